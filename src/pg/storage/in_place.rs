//! Rows of an unlogged table that are found by a key, and change outside any transaction.
//!
//! The key's index is that of an exclusion constraint, because concurrent rebuilds and pg_repack
//! leave those alone. Either would mistake a frozen row for one that it had already seen.

use std::ptr;

use pgrx::IntoDatum;
use pgrx::pg_sys::{self, Datum, Relation};

use super::page::{self, Locked};
use crate::pg::backend::extension::relation_id;
use crate::pg::sql::db::Params;

const LOCK: i32 = pg_sys::RowExclusiveLock as i32;

/// A table in schema `wallet`, whose only index is on a text that is collated `C`.
pub struct Keyed {
    pub table: &'static str,
    pub index: &'static str,
}

impl Keyed {
    fn with_open<T>(&self, work: impl FnOnce(Relation) -> T) -> T {
        // SAFETY: the table is open and locked while `work` runs. An abort closes it.
        unsafe {
            let relation = pg_sys::table_open(relation_id(self.table), LOCK);
            if page::is_logged(relation) {
                page::altered(self.table);
            }
            let result = work(relation);
            pg_sys::table_close(relation, LOCK);
            result
        }
    }

    /// Adds one value for each column. It takes a transaction id, which parallel mode refuses.
    ///
    /// Freezing last means that an error half-way leaves only an ordinary dead row, and never
    /// one that the index has missed.
    pub fn insert(&self, values: Params<'_>) {
        // SAFETY: the tuple is formed for the open table, and nothing can remove an uncommitted row.
        self.with_open(|relation| unsafe {
            let tuple =
                page::form_tuple(relation, values).unwrap_or_else(|| page::altered(self.table));
            let command = pg_sys::GetCurrentCommandId(true);
            pg_sys::heap_insert(relation, tuple, command, 0, ptr::null_mut());
            index(relation, tuple);
            let (block, offset) = pgrx::itemptr::item_pointer_get_both((*tuple).t_self);
            page::with_unlogged(relation, block, |buffer, visited| {
                // A value moved to the TOAST table would vanish with a rollback.
                let (header, _) = page::header_at(pg_sys::BufferGetPage(buffer), offset)
                    .filter(|row| u32::from((*row.0).t_infomask) & pg_sys::HEAP_HASEXTERNAL == 0)
                    .unwrap_or_else(|| page::altered(self.table));
                (*header).t_infomask |= pg_sys::HEAP_XMIN_FROZEN as u16;
                visited.is_changed = true;
            });
            pg_sys::heap_freetuple(tuple);
        });
    }

    pub fn with_row<T>(&self, key: &str, visit: impl FnOnce(&mut Locked<'_>) -> T) -> Option<T> {
        let (mut visit, mut result) = (Some(visit), None);
        self.scan((pg_sys::BTEqualStrategyNumber, pg_sys::F_TEXTEQ), key, 1, |row| {
            result = visit.take().map(|visit| visit(row));
        });
        result
    }

    /// Visits up to `most` rows whose keys follow that one, and returns how many.
    pub fn with_rows_after(
        &self,
        key: &str,
        most: usize,
        visit: impl FnMut(&mut Locked<'_>),
    ) -> usize {
        self.scan((pg_sys::BTGreaterStrategyNumber, pg_sys::F_TEXT_GT), key, most, visit)
    }

    fn scan(
        &self,
        (strategy, comparison): (u32, u32),
        key: &str,
        most: usize,
        mut visit: impl FnMut(&mut Locked<'_>),
    ) -> usize {
        // SAFETY: the steps of a catalogue scan, which keeps the current row's page pinned, so that
        // the row cannot move. An abort releases all that is held.
        self.with_open(|relation| unsafe {
            let (index, mut rows) = (relation_id(self.index), 0);
            let opened = pg_sys::index_open(index, LOCK);
            let column = *(*(*opened).rd_index).indkey.values.as_ptr();
            let mut condition = pg_sys::ScanKeyData::default();
            let key = key.into_datum().unwrap_or(Datum::null());
            pg_sys::ScanKeyInit(&mut condition, column, strategy as u16, comparison.into(), key);
            let snapshot = &raw mut pg_sys::SnapshotSelfData;
            let scan =
                pg_sys::systable_beginscan(relation, index, true, snapshot, 1, &mut condition);
            while rows < most
                && let Some(found) = pg_sys::systable_getnext(scan).as_ref()
            {
                let (block, offset) = pgrx::itemptr::item_pointer_get_both(found.t_self);
                let visited = page::with_unlogged(relation, block, |buffer, visited| {
                    visited.visit(relation, (pg_sys::BufferGetPage(buffer), offset), &mut visit);
                });
                rows += visited.rows;
            }
            pg_sys::systable_endscan(scan);
            pg_sys::index_close(opened, LOCK);
            rows
        })
    }
}

/// # Safety
/// `tuple` must have just been inserted into `relation`.
unsafe fn index(relation: Relation, tuple: pg_sys::HeapTuple) {
    // SAFETY: the steps of ExecSimpleRelationInsert. Each resource is released below, or by
    // the abort.
    unsafe {
        let state = pg_sys::CreateExecutorState();
        let mut target =
            pg_sys::ResultRelInfo { type_: pg_sys::NodeTag::T_ResultRelInfo, ..Default::default() };
        pg_sys::InitResultRelInfo(&mut target, relation, 0, ptr::null_mut(), 0);
        pg_sys::ExecOpenIndices(&mut target, false);
        let slot = pg_sys::MakeSingleTupleTableSlot(
            (*relation).rd_att,
            &raw const pg_sys::TTSOpsHeapTuple,
        );
        pg_sys::ExecStoreHeapTuple(tuple, slot, false);
        (*slot).tts_tableOid = (*relation).rd_id;
        pg_sys::ExecInsertIndexTuples(
            &mut target,
            slot,
            state,
            false,
            false,
            ptr::null_mut(),
            ptr::null_mut(),
            #[cfg(not(feature = "pg15"))]
            false,
        );
        pg_sys::ExecCloseIndices(&mut target);
        pg_sys::ExecDropSingleTupleTableSlot(slot);
        pg_sys::FreeExecutorState(state);
    }
}
