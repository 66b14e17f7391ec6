//! The history's tables, and their ids.

use crate::ids;
use crate::pg::journal::Journal;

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
    pub fn next_id(&self) -> i64 {
        ids::next(self.sequence)
    }

    pub fn next_ids(&self, count: usize) -> i64 {
        ids::next_run(self.sequence, count)
    }

    pub fn id_above_all(&self) -> i64 {
        ids::above_all(self.sequence)
    }
}
