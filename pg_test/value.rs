//! Values and tuples.

use super::{assert_raises, run, select, table_id};
use crate::pg::time::Timestamp;
use crate::pg::value::{Column, Tuple};
use crate::pg::{Oid, db, table};

fn assert_comes_back<T: Column + PartialEq + std::fmt::Debug>(value: T) {
    // A plan is kept by its text, so each type needs its own.
    assert_eq!(select::<T>(&format!("SELECT $1 -- {:?}", T::OID), &[&value]), value);
}

/// Visits the row that the query gives, once it has been stored in a table.
fn with_stored(query: &str, visit: impl Fn(Tuple<'_>)) {
    run(&format!("CREATE TEMP TABLE stored AS {query}"));
    let stopped = table::scan(table_id("pg_temp.stored"), |row| {
        visit(row);
        Err("visited")
    });
    assert_eq!(stopped, Err("visited"));
}

#[pgrx::pg_schema]
mod tests {
    use pgrx::pg_test;

    use super::*;

    #[pg_test]
    fn each_type_comes_back_as_it_went() {
        assert_comes_back(true);
        assert_comes_back(i32::MIN);
        assert_comes_back(i64::MAX);
        assert_comes_back(Oid::from_u32(u32::MAX));
        assert_comes_back(Timestamp::NEVER);
        assert_comes_back("'; naïve 🔑 \\".to_owned());
        assert_comes_back(String::new());
        assert_comes_back((0..=255).collect::<Vec<u8>>());
        assert_comes_back(vec![i32::MIN, 0, i32::MAX]);
        assert_comes_back(Vec::<i64>::new());
        assert_comes_back(vec!["NULL".to_owned(), String::new(), "{a,\"b\"}".to_owned()]);
        assert_comes_back(None::<String>);
        assert_comes_back(Some(0));
    }

    #[pg_test]
    fn a_value_of_another_type_is_never_read() {
        assert_raises("has another type", || select::<String>("SELECT 1", &[]));
        assert_raises("has another type", || select::<i32>("SELECT 1::bigint", &[]));
        assert_raises("column is missing", || db::row::<(i32, i32)>("SELECT 1", &[]));
    }

    #[pg_test]
    fn an_unexpected_null_is_an_error() {
        assert_raises("is NULL", || select::<i32>("SELECT NULL::integer", &[]));
        assert_raises("is NULL", || select::<String>("SELECT NULL::text", &[]));
        assert_raises("is NULL", || select::<Vec<i32>>("SELECT ARRAY[1, NULL]", &[]));
    }

    #[pg_test]
    fn compressed_and_toasted_values_are_read_whole() {
        let query =
            "SELECT repeat('ab', 20000) AS packed, string_agg(sha256(int4send(n)), '') AS apart
                 FROM generate_series(1, 5000) n";
        let apart: Vec<u8> = select(&format!("SELECT apart FROM ({query}) q"), &[]);
        with_stored(query, |row| {
            assert!(row.get::<String>("packed") == "ab".repeat(20000));
            assert!(row.get::<Vec<u8>>("apart") == apart);
        });
    }

    #[pg_test]
    fn only_a_char_key_loses_its_padding() {
        with_stored(
            "SELECT 'a'::char(4) AS padded, 'a  ' AS spaced, NULL::integer AS empty",
            |row| {
                assert_eq!(row.text("padded").as_deref(), Some("a   "));
                assert_eq!(row.key_text("padded"), Some(Some("a".into())));
                assert_eq!(row.key_text("spaced"), Some(Some("a  ".into())));
                assert_eq!(row.key_text("empty"), Some(None));
                assert_eq!(row.key_text("ctid"), None);
                assert_eq!(row.key_text(&"long".repeat(40)), None);
            },
        );
    }

    #[pg_test]
    fn dates_and_times_are_read_as_utc() {
        run("SET LOCAL timezone = 'Asia/Tokyo'");
        let query = "SELECT date '1999-12-31' AS day, timestamp '2000-01-01 00:00:01' AS plain,
                 date 'infinity' AS never, 1 AS number";
        with_stored(query, |row| {
            assert_eq!(row.time("day"), Some(Some(Timestamp(-86_400_000_000))));
            assert_eq!(row.time("plain"), Some(Some(Timestamp(1_000_000))));
            assert_eq!(row.time("never"), Some(Some(Timestamp::NEVER)));
            assert_eq!(row.time("number"), None);
        });
    }

    #[pg_test]
    fn a_view_cannot_be_scanned() {
        assert_raises("holds no rows", || table::scan(table_id("pg_roles"), |_| Ok::<_, ()>(())));
    }
}
