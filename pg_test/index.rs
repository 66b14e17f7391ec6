//! Reading through an index.

use super::{assert_raises, run};
use crate::pg::db::Snapshot;
use crate::pg::index::{Condition, Index, Is};

/// The index has its columns in another order than the table.
fn create(table: &'static str, name: &'static str) -> Index {
    run(&format!(
        r#"CREATE TABLE wallet.{table} (name text COLLATE "C", kind integer);
           CREATE INDEX {name} ON wallet.{table} (kind, name);
           INSERT INTO wallet.{table} VALUES ('b', 1), ('a', 1), ('B', 1), ('é', 1), ('z', 2)"#
    ));
    Index { table, name }
}

fn names(index: &Index, at: &Snapshot, searches: &[&[Condition<'_>]], most: usize) -> Vec<String> {
    index.rows(at, searches, most, |row| row.get("name"))
}

#[pgrx::pg_schema]
mod tests {
    use pgrx::pg_test;

    use super::*;

    #[pg_test]
    fn an_index_gives_its_rows_in_byte_order_up_to_the_limit() {
        let (index, now) = (create("ordered", "ordered_key"), Snapshot::fresh());
        let [one, two]: [Condition<'_>; 2] = [(2, Is::Equal, &1), (2, Is::Equal, &2)];
        assert_eq!(names(&index, &now, &[&[one]], 9), ["B", "a", "b", "é"]);
        assert_eq!(names(&index, &now, &[&[two], &[one]], 2), ["z", "B"]);
        let between = [one, (1, Is::Greater, &"B"), (1, Is::Less, &"é")];
        assert_eq!(names(&index, &now, &[&between], 9), ["a", "b"]);
        assert_eq!(index.row(&now, &[one, (1, Is::Equal, &"z")], |_| ()), None);
    }

    #[pg_test]
    fn an_index_read_keeps_to_its_snapshot() {
        let (index, before) = (create("versioned", "versioned_key"), Snapshot::fresh());
        run("UPDATE wallet.versioned SET name = 'y' WHERE kind = 2");
        assert_eq!(names(&index, &before, &[&[(2, Is::Equal, &2)]], 9), ["z"]);
        assert_eq!(names(&index, &Snapshot::fresh(), &[&[(2, Is::Equal, &2)]], 9), ["y"]);
    }

    #[pg_test]
    fn an_index_read_refuses_a_table_that_is_not_as_expected() {
        let index = create("mistyped", "mistyped_key");
        let read = |index, condition| names(index, &Snapshot::fresh(), &[&[condition]], 9);
        assert_raises("has another type", || read(&index, (2, Is::Equal, &"1")));
        let missing = Index { name: "absent", ..index };
        assert_raises("wallet.absent is missing", || read(&missing, (2, Is::Equal, &1)));
    }
}
