//! Points in time.

use std::time::Duration;

use super::{run, select};
use crate::pg::time::Timestamp;

#[pgrx::pg_schema]
mod tests {
    use pgrx::pg_test;

    use super::*;

    #[pg_test]
    fn a_time_prints_in_utc_whatever_the_session_says() {
        run("SET LOCAL timezone = 'Asia/Tokyo'; SET LOCAL datestyle = 'German'");
        for text in ["2037-01-31 23:59:58", "1969-07-20 20:17:40", "infinity", "-infinity"] {
            let time: Timestamp = select("SELECT $1::timestamp AT TIME ZONE 'UTC'", &[&text]);
            assert_eq!(time.to_string(), text);
        }
    }

    #[pg_test]
    fn unix_time_agrees_with_the_server() {
        let time: Timestamp = select("SELECT to_timestamp(1700000000.5)", &[]);
        assert_eq!(Timestamp::from_unix(1_700_000_000.5), time);
    }

    #[pg_test]
    fn now_is_the_clock_and_not_the_statement() {
        let start: Timestamp = select("SELECT statement_timestamp() FROM pg_sleep(0.01)", &[]);
        assert_eq!(Timestamp::statement_start(), start);
        assert!(Timestamp::now() > start && start.has_passed());
        assert!(!start.plus(Duration::MAX).has_passed());
    }
}
