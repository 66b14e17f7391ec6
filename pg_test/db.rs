//! The library's own statements, and their snapshots.

use super::{assert_raises, run, select};
use crate::pg::db::{self, Snapshot};

const NUMBERS: &str = "SELECT n FROM pg_temp.numbers ORDER BY n";

fn create_numbers() {
    run("CREATE TEMP TABLE numbers AS SELECT 1 AS n");
}

#[pgrx::pg_schema]
mod tests {
    use pgrx::pg_test;

    use super::*;

    #[pg_test]
    fn a_snapshot_sees_no_later_write() {
        create_numbers();
        let before = Snapshot::fresh();
        assert_eq!(db::write("INSERT INTO pg_temp.numbers VALUES ($1), ($1 + 1)", &[&2]), 2);
        assert_eq!(db::rows::<i32>(NUMBERS, &[]), [1, 2, 3]);
        assert_eq!(before.rows::<i32>(NUMBERS, &[]), [1]);
        let mut seen = Vec::new();
        before.each(NUMBERS, &[], |n: i32| seen.push(n));
        assert_eq!(seen, [1]);
    }

    #[pg_test]
    fn a_read_takes_no_transaction_id() {
        assert!(select::<bool>("SELECT count(*) >= 0 FROM wallet.login_quotas", &[]));
        assert!(select::<bool>("SELECT pg_current_xact_id_if_assigned() IS NULL", &[]));
    }

    #[pg_test]
    fn a_read_cannot_write() {
        create_numbers();
        assert_raises("not allowed", || {
            db::rows::<i32>("DELETE FROM pg_temp.numbers RETURNING n", &[])
        });
        assert_eq!(db::rows::<i32>(NUMBERS, &[]), [1]);
    }

    #[pg_test]
    fn each_visits_every_row_once_and_closes_its_cursor() {
        for count in [0, 999, 1000, 1001, 2000] {
            let mut seen = Vec::new();
            Snapshot::fresh()
                .each("SELECT generate_series(1, $1)", &[&count], |n: i32| seen.push(n));
            assert!(seen.into_iter().eq(1..=count), "{count} rows");
        }
        assert_eq!(select::<i64>("SELECT count(*) FROM pg_cursors WHERE name <> ''", &[]), 0);
    }

    #[pg_test]
    fn a_kept_plan_outlives_replanning_and_its_table() {
        create_numbers();
        (0..300).for_each(|_| assert_eq!(db::rows::<i32>(NUMBERS, &[]), [1]));
        run("DROP TABLE numbers; CREATE TEMP TABLE numbers AS SELECT 'other' AS first, 7 AS n");
        assert_eq!(db::rows::<i32>(NUMBERS, &[]), [7]);
    }

    #[pg_test]
    fn a_kept_plan_refuses_parameters_of_another_type() {
        assert_eq!(select::<String>("SELECT $1", &[&"text"]), "text");
        assert_raises("parameter types changed", || select::<String>("SELECT $1", &[&1]));
    }
}
