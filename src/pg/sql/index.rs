//! Reading the wallet's rows straight through an index, where a query would cost more than the work.

use pgrx::pg_sys::{self, Datum};

use super::db::{Snapshot, count_read};
use crate::pg::backend::extension::relation_id;
use crate::pg::runtime::memory;
use crate::pg::types::value::{Param, Tuple, require_type};

#[derive(Clone, Copy)]
pub enum Is {
    Less,
    Equal,
    Greater,
}

/// A column, counted from 1 in its table, and what it is compared with. Text is collated `C`.
pub type Condition<'a> = (i16, Is, &'a dyn Param);

pub struct Index {
    pub table: &'static str,
    pub name: &'static str,
}

/// # Safety
/// `relation` must be open.
unsafe fn scan_key(
    relation: pg_sys::Relation,
    &(column, is, value): &Condition<'_>,
) -> pg_sys::ScanKeyData {
    let (strategy, function) = match (is, value.type_oid()) {
        (Is::Equal, pg_sys::INT4OID) => (pg_sys::BTEqualStrategyNumber, pg_sys::F_INT4EQ),
        (Is::Equal, pg_sys::INT8OID) => (pg_sys::BTEqualStrategyNumber, pg_sys::F_INT8EQ),
        (Is::Equal, pg_sys::TEXTOID) => (pg_sys::BTEqualStrategyNumber, pg_sys::F_TEXTEQ),
        (Is::Less, pg_sys::TEXTOID) => (pg_sys::BTLessStrategyNumber, pg_sys::F_TEXT_LT),
        (Is::Greater, pg_sys::TEXTOID) => (pg_sys::BTGreaterStrategyNumber, pg_sys::F_TEXT_GT),
        _ => unreachable!("no such comparison is made"),
    };
    let mut key = pg_sys::ScanKeyData::default();
    // SAFETY: the value's type is checked against the column's, and chose the function.
    unsafe {
        require_type((*relation).rd_att, column.into(), value.type_oid());
        let value: Datum = value.datum().expect("a value");
        pg_sys::ScanKeyInit(&mut key, column, strategy as u16, function.into(), value);
    }
    key
}

impl Index {
    /// For each list of conditions in turn, which are in the index's order, the rows that meet
    /// them. It stops once it has `most`.
    pub fn rows<'a, R>(
        &self,
        snapshot: &Snapshot,
        searches: &[impl AsRef<[Condition<'a>]>],
        most: usize,
        read: impl Fn(Tuple<'_>) -> R,
    ) -> Vec<R> {
        count_read();
        let (lock, mut rows) = (pg_sys::AccessShareLock as i32, Vec::new());
        // SAFETY: the steps of a catalogue scan, in memory of its own. Each row is copied out
        // before the next is read, and an abort releases all that is held.
        unsafe {
            let relation = pg_sys::table_open(relation_id(self.table), lock);
            // Only under the table's lock: until then REINDEX CONCURRENTLY can retire the index.
            let index = relation_id(self.name);
            pgrx::PgMemoryContexts::new("wallet index read").switch_to(|_| {
                for conditions in searches {
                    let mut keys: Vec<_> = conditions
                        .as_ref()
                        .iter()
                        .map(|condition| scan_key(relation, condition))
                        .collect();
                    let scan = pg_sys::systable_beginscan(
                        relation,
                        index,
                        true,
                        snapshot.0,
                        keys.len() as i32,
                        keys.as_mut_ptr(),
                    );
                    while rows.len() < most
                        && let Some(data) = pg_sys::systable_getnext(scan).as_ref()
                    {
                        let row = read(Tuple { data, descriptor: (*relation).rd_att });
                        memory::push(&mut rows, row);
                    }
                    pg_sys::systable_endscan(scan);
                }
            });
            pg_sys::table_close(relation, lock);
        }
        rows
    }

    pub fn row<R>(
        &self,
        snapshot: &Snapshot,
        conditions: &[Condition<'_>],
        read: impl Fn(Tuple<'_>) -> R,
    ) -> Option<R> {
        self.rows(snapshot, &[conditions], 1, read).pop()
    }
}
