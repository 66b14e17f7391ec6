//! Rows of an unlogged table that change outside any transaction.
//!
//! A row is read, changed or removed under its page's lock, which is held for a moment. So no
//! rollback undoes the change, and nobody waits for anyone's transaction.

use std::ptr;

use pgrx::IntoDatum;
use pgrx::pg_sys::{self, Datum};

use super::extension::relation_id;
use super::value::{Param, Tuple};

/// A row whose page is locked. Whoever holds one must not touch the database.
pub struct Locked<'a> {
    row: Tuple<'a>,
    is_changed: bool,
    is_removed: bool,
}

impl Locked<'_> {
    pub fn row(&self) -> Tuple<'_> {
        self.row
    }

    /// The new value must be as long as the old, and not NULL.
    pub fn set(&mut self, column: &str, value: &dyn Param) {
        let (row, mut is_null) = (self.row, false);
        let (mut number, mut datum) = (row.number_of(column), value.datum().expect("a value"));
        // SAFETY: the type is checked, and the copy's data goes back only if its layout is the same.
        unsafe {
            assert_eq!(pg_sys::SPI_gettypeid(row.descriptor, number), value.type_oid());
            let copy = pg_sys::heap_modify_tuple_by_cols(
                row.pointer(),
                row.descriptor,
                1,
                &mut number,
                &mut datum,
                &mut is_null,
            );
            let (old, new) = (row.data.t_data, (*copy).t_data);
            assert!(
                (*copy).t_len == row.data.t_len && (*old).t_hoff == (*new).t_hoff,
                "a row changed size"
            );
            let start = usize::from((*old).t_hoff);
            let length = row.data.t_len as usize - start;
            ptr::copy_nonoverlapping(
                new.cast::<u8>().add(start),
                old.cast::<u8>().add(start),
                length,
            );
            pg_sys::heap_freetuple(copy);
        }
        self.is_changed = true;
    }

    pub fn remove(&mut self) {
        self.is_removed = true;
    }
}

/// Visits the row with that text as its primary key, which is collated `C`.
pub fn with_row<T>(table: &str, key: &str, visit: impl FnOnce(&mut Locked<'_>) -> T) -> Option<T> {
    let (mut visit, mut result) = (Some(visit), None);
    scan(table, (pg_sys::BTEqualStrategyNumber, pg_sys::F_TEXTEQ), key, 1, |row| {
        result = visit.take().map(|visit| visit(row));
    });
    result
}

/// Visits up to `most` rows whose keys follow that one, and returns how many.
pub fn with_rows_after(
    table: &str,
    key: &str,
    most: usize,
    visit: impl FnMut(&mut Locked<'_>),
) -> usize {
    scan(table, (pg_sys::BTGreaterStrategyNumber, pg_sys::F_TEXT_GT), key, most, visit)
}

fn scan(
    table: &str,
    (strategy, comparison): (u32, u32),
    key: &str,
    most: usize,
    mut visit: impl FnMut(&mut Locked<'_>),
) -> usize {
    let (lock, mut visited) = (pg_sys::RowExclusiveLock as i32, 0);
    // SAFETY: the steps of a catalogue scan, which keeps the current row's page pinned, so that
    // the row cannot move. An abort releases all that is held.
    unsafe {
        let relation = pg_sys::table_open(relation_id(table), lock);
        assert_eq!(
            (*(*relation).rd_rel).relpersistence as u8,
            pg_sys::RELPERSISTENCE_UNLOGGED,
            "wallet.{table} was altered"
        );
        let index = pg_sys::RelationGetPrimaryKeyIndex(
            relation,
            #[cfg(feature = "pg18")]
            false,
        );
        let opened = pg_sys::index_open(index, lock);
        let column = *(*(*opened).rd_index).indkey.values.as_ptr();
        let mut condition = pg_sys::ScanKeyData::default();
        let key = key.into_datum().unwrap_or(Datum::null());
        pg_sys::ScanKeyInit(&mut condition, column, strategy as u16, comparison.into(), key);
        let snapshot = &raw mut pg_sys::SnapshotSelfData;
        let scan = pg_sys::systable_beginscan(relation, index, true, snapshot, 1, &mut condition);
        while visited < most
            && let Some(found) = pg_sys::systable_getnext(scan).as_ref()
        {
            visited += usize::from(lock_and_visit(relation, found, &mut visit));
        }
        pg_sys::systable_endscan(scan);
        pg_sys::index_close(opened, lock);
        pg_sys::table_close(relation, lock);
    }
    visited
}

/// False if someone has just removed the row.
///
/// # Safety
/// `found` must be a row of `relation` whose page is pinned.
unsafe fn lock_and_visit(
    relation: pg_sys::Relation,
    found: &pg_sys::HeapTupleData,
    visit: &mut impl FnMut(&mut Locked<'_>),
) -> bool {
    let (block, offset) = pgrx::itemptr::item_pointer_get_both(found.t_self);
    // SAFETY: the page is locked throughout, and an unlogged table's changes need no WAL.
    unsafe {
        let (buffer, mut map) = (pg_sys::ReadBuffer(relation, block), pg_sys::InvalidBuffer as i32);
        pg_sys::visibilitymap_pin(relation, block, &mut map);
        pg_sys::LockBuffer(buffer, pg_sys::BUFFER_LOCK_EXCLUSIVE as i32);
        let page = pg_sys::BufferGetPage(buffer);
        let header = pg_sys::PageGetItem(page, pg_sys::PageGetItemId(page, offset)).cast();
        let data = pg_sys::HeapTupleData { t_data: header, ..*found };
        let is_live =
            u32::from((*header).t_infomask) & pg_sys::HEAP_XMIN_FROZEN == pg_sys::HEAP_XMIN_FROZEN;
        let row = Tuple { data: &data, descriptor: (*relation).rd_att };
        let mut locked = Locked { row, is_changed: false, is_removed: false };
        if is_live {
            visit(&mut locked);
        }
        if locked.is_removed {
            // What is left of "frozen" says that its insert was rolled back, so VACUUM takes it.
            (*header).t_infomask &= !(pg_sys::HEAP_XMIN_COMMITTED as u16);
            // The old id may be from before the table's freeze horizon, where none may remain.
            (*header).t_choice.t_heap.t_xmin = pg_sys::InvalidTransactionId;
            (*page.cast::<pg_sys::PageHeaderData>()).pd_flags &= !(pg_sys::PD_ALL_VISIBLE as u16);
            pg_sys::visibilitymap_clear(
                relation,
                block,
                map,
                pg_sys::VISIBILITYMAP_VALID_BITS as u8,
            );
        }
        if locked.is_changed || locked.is_removed {
            pg_sys::MarkBufferDirty(buffer);
        }
        pg_sys::UnlockReleaseBuffer(buffer);
        pg_sys::ReleaseBuffer(map);
        is_live
    }
}
