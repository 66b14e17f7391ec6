//! The history's tables, and their ids.

use std::cell::RefCell;

use foldhash::HashSet;

use crate::pg::journal::Journal;
use crate::pg::signal::{Cached, Signal};
use crate::pg::{db, sequence};

/// A journal is longer than this only while an old snapshot keeps its moved rows from being removed.
pub(super) const RECENT_PAGES: u32 = 1000;

pub(super) struct Table {
    pub name: &'static str,
    /// What its columns' names begin with.
    pub prefix: &'static str,
    /// Where rows that must survive a rollback go first.
    pub journal: Option<Journal>,
    sequence: &'static str,
}

pub(super) const OBJECT_JOURNAL: Journal = Journal("object_journal");
pub(super) const ADMIN_JOURNAL: Journal = Journal("admin_journal");
pub(super) const DENIAL_JOURNAL: Journal = Journal("denial_journal");

pub(super) const OBJECTS: Table = Table {
    name: "object_history",
    prefix: "oh",
    journal: Some(OBJECT_JOURNAL),
    sequence: "object_history_ids",
};
pub(super) const ACLS: Table =
    Table { name: "acl_history", prefix: "ah", journal: None, sequence: "acl_history_ids" };
pub(super) const ADMIN: Table = Table {
    name: "admin_history",
    prefix: "ad",
    journal: Some(ADMIN_JOURNAL),
    sequence: "admin_history_ids",
};
pub(super) const DENIALS: Table =
    Table { name: "denials", prefix: "dn", journal: Some(DENIAL_JOURNAL), sequence: "denials_ids" };

pub(super) static ALL: [Table; 4] = [OBJECTS, ACLS, ADMIN, DENIALS];

thread_local! {
    static CHECKED: Cached<RefCell<HashSet<&'static str>>> = const { Cached::until(Signal::Config) };
}

/// Moves each sequence past its table's rows, so that deleting them frees no id for use again.
pub fn retire_ids() {
    for table in &ALL {
        table.id_above_all();
    }
}

/// The position, as a `tid`, from which a journal has its newest rows.
pub(super) fn recent_rows(journal: Journal) -> String {
    format!("({},0)", journal.pages().saturating_sub(RECENT_PAGES))
}

impl Table {
    /// A journal's row is visible to a dump that began before it, so a restored table can be ahead
    /// of its sequence. Each connection's first id therefore skips past the table's highest.
    pub fn next_id(&self) -> i64 {
        let checked = CHECKED.with(|checked| checked.get(RefCell::default));
        if checked.borrow().contains(self.name) {
            return sequence::next_value(self.sequence);
        }
        let id = self.id_above_all();
        checked.borrow_mut().insert(self.name);
        id
    }

    pub fn id_above_all(&self) -> i64 {
        let Self { name, prefix, .. } = self;
        let moved = format!("SELECT max({prefix}_id) FROM ONLY wallet.{name}");
        let highest: Option<Option<i64>> = match self.journal {
            Some(journal) => db::row(
                &format!(
                    "SELECT greatest(({moved}), max({prefix}_id)) FROM wallet.{} WHERE ctid >= $1::tid",
                    journal.0
                ),
                &[&recent_rows(journal)],
            ),
            None => db::row(&moved, &[]),
        };
        sequence::next_above(self.sequence, highest.flatten().unwrap_or(0))
    }
}
