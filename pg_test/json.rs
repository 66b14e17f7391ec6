//! `jsonb` as text.

use super::{assert_raises, select};
use crate::pg::json::{JsonText, from_text, to_text};

#[pgrx::pg_schema]
mod tests {
    use pgrx::pg_test;

    use super::*;

    #[pg_test]
    fn json_numbers_keep_every_digit() {
        let text = r#"{"n": 123456789012345678901234567890.000000000000000000001}"#;
        assert_eq!(to_text(from_text(text)).as_deref(), Some(text));
        assert_eq!(select::<String>("SELECT $1::text", &[&JsonText(text)]), text);
    }

    #[pg_test]
    fn a_null_is_not_json_null() {
        assert_eq!(to_text(None.into()), None);
        assert_eq!(to_text(from_text("null")).as_deref(), Some("null"));
    }

    #[pg_test]
    fn bad_json_is_an_error() {
        assert_raises("invalid input syntax for type json", || from_text("{"));
        assert_raises("stack depth limit exceeded", || from_text(&"[".repeat(1_000_000)));
    }
}
