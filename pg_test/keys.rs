//! Keys, and the functions that a policy calls for each row.

use super::{Returned, assert_raises, run, select, show};
use crate::pg::keys::{Form, KeySet, KeyType};
use pgrx::pg_sys::{BPCHARARRAYOID, INT2ARRAYOID, UUIDARRAYOID};

const UUID: &str = "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11";

/// The text of the array that an index scan would be given.
fn array<const TYPE: u32>(key_type: KeyType, form: Form, keys: &[&str]) -> String {
    let array = key_type.array(&KeySet::of_texts(form, keys.iter().copied()));
    select(&format!("SELECT $1::text -- {TYPE}"), &[&Returned::<TYPE>::new(array)])
}

#[pgrx::pg_schema]
mod tests {
    use pgrx::pg_test;

    use super::*;

    #[pg_test]
    fn in_set_agrees_with_any_for_each_type_of_key() {
        let far = "(n * 9007199254740993)";
        for key in ["n::smallint", "n", far, "md5(n::text)::uuid", "n::text", "n::char(6)"] {
            let members = format!("ARRAY(SELECT {key} FROM generate_series(-70, 70, 7) n)");
            let counts = show(&format!(
            "SELECT (count(*) FILTER (WHERE found), count(*) FILTER (WHERE found <> (n % 7 = 0)))
             FROM (SELECT n, wallet.in_set({key}, {members}) AS found
                   FROM generate_series(-76, 76) n) q"
        ));
            assert_eq!(counts, "(21,0)", "{key}");
        }
    }

    #[pg_test]
    fn in_set_does_not_remember_an_array_that_changes() {
        let found = "SELECT array_agg(wallet.in_set(2, ARRAY[n])) FROM generate_series(1, 3) n";
        assert_eq!(show(found), "{f,t,f}");
    }

    #[pg_test]
    fn in_set_reads_a_compressed_key() {
        run(
            "CREATE TEMP TABLE long (key) AS VALUES ('a'), (repeat('b', 50000)), (repeat('c', 50000))",
        );
        let found = "SELECT array_agg(wallet.in_set(key, ARRAY[repeat('b', 50000)])) FROM long";
        assert_eq!(show(found), "{f,t,f}");
    }

    #[pg_test]
    fn a_null_or_a_made_up_handle_allows_no_key() {
        for call in [
            "in_set(NULL::integer, ARRAY[0, NULL])",
            "in_set(0, ARRAY[NULL::integer])",
            "in_set(0, NULL::integer[])",
            "has_key(0, NULL, NULL, NULL, NULL)",
            "has_key(0, '', NULL, NULL, NULL)",
            "has_key(0, '12345678', NULL, NULL, NULL)",
            "any_key(NULL::integer, true)",
        ] {
            assert_eq!(show(&format!("wallet.{call}")), "false", "{call}");
        }
    }

    #[pg_test]
    fn a_key_of_another_type_is_refused() {
        assert_raises("a key must be", || show("wallet.in_set(1.5, ARRAY[1.5])"));
    }

    #[pg_test]
    fn an_array_has_only_the_keys_that_its_type_can_hold() {
        let numbers = ["-7", "65543", "07"];
        assert_eq!(
            array::<{ INT2ARRAYOID.to_u32() }>(KeyType::Smallint, Form::Number, &numbers),
            "{-7}"
        );
        assert_eq!(
            array::<{ BPCHARARRAYOID.to_u32() }>(KeyType::Char, Form::Text, &["a", "b "]),
            "{a}"
        );
        let uuids = array::<{ UUIDARRAYOID.to_u32() }>(KeyType::Uuid, Form::Uuid, &[UUID, "1"]);
        assert_eq!(uuids, format!("{{{UUID}}}"));
    }
}
