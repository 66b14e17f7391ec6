//! Rows that are written and changed under their page's lock, outside any transaction.
//!
//! Such a row is marked frozen, which makes it visible to every snapshot. No rollback undoes a
//! change to it, and nobody waits for anyone's transaction.

use std::ptr;

use pgrx::pg_sys::{self, BlockNumber, Datum, OffsetNumber, Relation};

use crate::pg::sql::db::Params;
use crate::pg::types::value::{Param, Tuple};

/// Where a row is, until something removes it or rewrites its table.
#[derive(Clone, Copy, PartialEq)]
pub struct Position(pub i64);

impl Position {
    pub(in crate::pg) fn new(block: BlockNumber, offset: OffsetNumber) -> Self {
        Self(i64::from(block) << 16 | i64::from(offset))
    }

    pub(in crate::pg) fn block(self) -> BlockNumber {
        (self.0 >> 16) as BlockNumber
    }

    pub(in crate::pg) fn offset(self) -> OffsetNumber {
        self.0 as OffsetNumber
    }
}

/// A row whose page is locked. Whoever holds one must not touch the database.
pub struct Locked<'a> {
    row: Tuple<'a>,
    pub(in crate::pg) is_changed: bool,
    pub(in crate::pg) is_removed: bool,
}

impl Locked<'_> {
    pub fn row(&self) -> Tuple<'_> {
        self.row
    }

    /// Whether a transaction has begun to delete the row.
    pub fn is_claimed(&self) -> bool {
        // SAFETY: a live tuple has its header.
        u32::from(unsafe { (*self.row.data.t_data).t_infomask }) & pg_sys::HEAP_XMAX_INVALID == 0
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

    /// For a row of an unlogged table.
    pub fn remove(&mut self) {
        self.is_removed = true;
    }
}

pub(in crate::pg) fn altered(table: &str) -> ! {
    crate::pg::runtime::report::altered(format!("wallet.{table} has been altered"))
}

/// # Safety
/// `relation` must be open.
pub(in crate::pg) unsafe fn is_logged(relation: Relation) -> bool {
    // SAFETY: an open relation has its pg_class row.
    unsafe { (*(*relation).rd_rel).relpersistence as u8 == pg_sys::RELPERSISTENCE_PERMANENT }
}

/// A row with one value for each column, or `None` if the table's columns are others.
///
/// # Safety
/// `relation` must be open.
pub(in crate::pg) unsafe fn form_tuple(
    relation: Relation,
    values: Params<'_>,
) -> Option<pg_sys::HeapTuple> {
    // SAFETY: the values' number and types are checked against the table's. A dropped column has
    // no type, and is NULL.
    unsafe {
        let (descriptor, mut values) = ((*relation).rd_att, values.iter());
        let (mut datums, mut nulls) = (Vec::new(), Vec::new());
        for number in 1..=(*descriptor).natts {
            let datum = match pg_sys::SPI_gettypeid(descriptor, number) {
                pg_sys::Oid::INVALID => None,
                column => values.next().filter(|value| value.type_oid() == column)?.datum(),
            };
            nulls.push(datum.is_none());
            datums.push(datum.unwrap_or(Datum::null()));
        }
        let form = || pg_sys::heap_form_tuple(descriptor, datums.as_mut_ptr(), nulls.as_mut_ptr());
        values.next().is_none().then(form)
    }
}

/// # Safety
/// `page` must be a heap page that is locked, or a copy of one.
pub(in crate::pg) unsafe fn header_at(
    page: pg_sys::Page,
    offset: OffsetNumber,
) -> Option<(pg_sys::HeapTupleHeader, u32)> {
    // SAFETY: the offset is checked against the page's, and a normal item points at a row.
    unsafe {
        let item = (1..=pg_sys::PageGetMaxOffsetNumber(page))
            .contains(&offset)
            .then(|| pg_sys::PageGetItemId(page, offset))
            .filter(|&item| (*item).lp_flags() == pg_sys::LP_NORMAL)?;
        Some((pg_sys::PageGetItem(page, item).cast(), (*item).lp_len()))
    }
}

/// What a visit did to a page.
#[derive(Default)]
pub(in crate::pg) struct Visited {
    pub rows: usize,
    pub is_changed: bool,
    pub is_removed: bool,
}

impl Visited {
    /// Visits the row at `offset`, if there is a frozen one.
    ///
    /// # Safety
    /// `page` must be of `relation` and exclusively locked, or the WAL machinery's copy of such a page.
    pub unsafe fn visit(
        &mut self,
        relation: Relation,
        (page, offset): (pg_sys::Page, OffsetNumber),
        visit: impl FnOnce(&mut Locked<'_>),
    ) {
        // SAFETY: the row lies in the page, which nobody else can change.
        unsafe {
            let Some((header, t_len)) = header_at(page, offset) else { return };
            if u32::from((*header).t_infomask) & pg_sys::HEAP_XMIN_FROZEN
                != pg_sys::HEAP_XMIN_FROZEN
            {
                return;
            }
            let data = pg_sys::HeapTupleData { t_len, t_data: header, ..Default::default() };
            let row = Tuple { data: &data, descriptor: (*relation).rd_att };
            let mut locked = Locked { row, is_changed: false, is_removed: false };
            visit(&mut locked);
            if locked.is_removed {
                // What is left of "frozen" says that its insert was rolled back, so VACUUM takes it.
                (*header).t_infomask &= !(pg_sys::HEAP_XMIN_COMMITTED as u16);
                // The old id may be from before the table's freeze horizon, where none may remain.
                (*header).t_choice.t_heap.t_xmin = pg_sys::InvalidTransactionId;
            }
            self.rows += 1;
            self.is_changed |= locked.is_changed || locked.is_removed;
            self.is_removed |= locked.is_removed;
        }
    }
}

/// Runs `work` on one page of an unlogged table, under its lock.
///
/// # Safety
/// `relation` must be open, unlogged and locked, and have that block.
pub(in crate::pg) unsafe fn with_unlogged(
    relation: Relation,
    block: BlockNumber,
    work: impl FnOnce(pg_sys::Buffer, &mut Visited),
) -> Visited {
    let mut visited = Visited::default();
    // SAFETY: the page is locked throughout, and an unlogged table's changes need no WAL.
    unsafe {
        let (buffer, mut map) = (pg_sys::ReadBuffer(relation, block), pg_sys::InvalidBuffer as i32);
        pg_sys::visibilitymap_pin(relation, block, &mut map);
        pg_sys::LockBuffer(buffer, pg_sys::BUFFER_LOCK_EXCLUSIVE as i32);
        work(buffer, &mut visited);
        if visited.is_removed {
            let page = pg_sys::BufferGetPage(buffer).cast::<pg_sys::PageHeaderData>();
            (*page).pd_flags &= !(pg_sys::PD_ALL_VISIBLE as u16);
            let all = pg_sys::VISIBILITYMAP_VALID_BITS as u8;
            pg_sys::visibilitymap_clear(relation, block, map, all);
        }
        if visited.is_changed {
            pg_sys::MarkBufferDirty(buffer);
        }
        pg_sys::UnlockReleaseBuffer(buffer);
        pg_sys::ReleaseBuffer(map);
    }
    visited
}
