//! Journals, and rows that change under their page's lock.

use super::{assert_raises, rolled_back, run, show};
use crate::pg::journal::Journal;
use crate::pg::page::Position;

/// `kind` is `TABLE` or `UNLOGGED TABLE`. A dropped column must make no difference.
fn create(kind: &str, name: &'static str) -> Journal {
    run(&format!(
        "CREATE {kind} wallet.{name} (id integer, dropped bigint, note text);
         ALTER TABLE wallet.{name} DROP dropped"
    ));
    Journal(name)
}

fn rows(journal: Journal) -> String {
    show(&format!(
        "SELECT coalesce(string_agg(j::text, '' ORDER BY id), '') FROM wallet.{} j",
        journal.0
    ))
}

#[pgrx::pg_schema]
mod tests {
    use pgrx::pg_test;

    use super::*;

    #[pg_test]
    fn a_journal_row_and_its_changes_survive_a_rollback() {
        let journal = create("TABLE", "surviving");
        rolled_back(|| {
            let (position, _) = journal.append(&[&1, &"old"]);
            let _ = journal.append(&[&2, &None::<String>]);
            assert!(journal.change(position, |row| row.set("note", &"new")).is_some());
            run("INSERT INTO wallet.surviving VALUES (3, 'ordinary')");
        });
        assert_eq!(rows(journal), "(1,new)(2,)");
    }

    #[pg_test]
    fn a_batch_fills_pages_and_loses_no_row() {
        let journal = create("TABLE", "batched");
        let _ = journal.append_all(1000, |index, put| put(&[&(index as i32), &"x".repeat(index)]));
        let expected = "SELECT n, repeat('x', n) FROM generate_series(0, 999) n";
        assert_eq!(show(&format!("EXISTS ({expected} EXCEPT TABLE wallet.batched)")), "false");
        assert_eq!(show("SELECT count(*) FROM wallet.batched"), "1000");
        assert!((60..80).contains(&journal.pages()), "{} pages", journal.pages());
    }

    #[pg_test]
    fn a_journal_that_was_altered_takes_no_row() {
        let journal = create("TABLE", "altered");
        assert_raises("has been altered", || journal.append(&[&1]));
        assert_raises("has been altered", || journal.append(&[&1, &2]));
        assert_raises("has been altered", || journal.append(&[&1, &"a", &"b"]));
        assert_raises("has been altered", || journal.append_unlogged(&[&1, &"a"]));
        run("CREATE INDEX ON wallet.altered (id)");
        assert_raises("has been altered", || journal.append(&[&1, &"a"]));
        assert_eq!(rows(journal), "");
    }

    #[pg_test]
    fn a_change_cannot_spill_over_its_row() {
        let journal = create("TABLE", "spilling");
        let (position, _) = journal.append(&[&1, &"a"]);
        assert_raises("changed size", || {
            journal.change(position, |row| row.set("note", &"longer"))
        });
        assert_eq!(rows(journal), "(1,a)");
    }

    #[pg_test]
    fn a_change_visits_only_a_journal_row_that_is_there() {
        let journal = create("TABLE", "stale");
        let (first, _) = journal.append(&[&1, &"a"]);
        run("INSERT INTO wallet.stale VALUES (2, 'ordinary')");
        // The ordinary row, a slot past the last, no slot, and a page past the last.
        for position in [first.0 + 1, first.0 + 2, 0, first.0 + (1 << 16)] {
            assert!(journal.change(Position(position), |row| row.set("id", &9)).is_none());
        }
        assert_eq!(rows(journal), "(1,a)(2,ordinary)");
    }

    #[pg_test]
    fn a_row_that_is_being_deleted_is_claimed() {
        let (journal, mut claims) = (create("TABLE", "claimed"), Vec::new());
        let (position, _) = journal.append(&[&1, &"a"]);
        journal.change(position, |row| claims.push(row.is_claimed()));
        run("DELETE FROM wallet.claimed");
        journal.change(position, |row| claims.push(row.is_claimed()));
        assert_eq!(claims, [false, true]);
    }

    #[pg_test]
    fn removed_rows_stay_removed_and_their_space_is_used_again() {
        let journal = create("UNLOGGED TABLE", "reused");
        journal.append_unlogged(&[&0, &"kept"]);
        for _ in 0..20 {
            (1..=200).for_each(|id| journal.append_unlogged(&[&id, &"x".repeat(100)]));
            rolled_back(|| {
                journal.for_each(|row| {
                    if row.row().get::<i32>("id") != 0 {
                        row.remove();
                    }
                });
            });
        }
        assert_eq!(rows(journal), "(0,kept)");
        assert!(journal.pages() <= 8, "{} pages", journal.pages());
    }
}
