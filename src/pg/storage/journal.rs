//! Journals: tables with no index and no trigger, whose rows stay when their transaction rolls back.
//!
//! A row is put on its page already frozen, by one WAL record. That needs no transaction id, so it
//! works in parallel mode and conflicts with no serializable transaction. An index or a trigger
//! would miss such a row, or meet it twice, which is why a journal may have neither.

use std::ptr;

use pgrx::pg_sys::{self, BlockNumber, Buffer, Relation};

use super::page::{self, Locked, Position, Visited};
use super::wal::Logged;
use crate::pg::backend::extension::relation_id;
use crate::pg::sql::db::Params;

// pgrx has no binding for hio.h.
unsafe extern "C-unwind" {
    fn RelationGetBufferForTuple(
        relation: Relation,
        length: usize,
        other: Buffer,
        options: i32,
        bulk_state: *mut pg_sys::BulkInsertStateData,
        map: *mut Buffer,
        other_map: *mut Buffer,
        #[cfg(not(feature = "pg15"))] pages: i32,
    ) -> Buffer;
}

const LOCK: i32 = pg_sys::RowExclusiveLock as i32;
const NO_BUFFER: Buffer = pg_sys::InvalidBuffer as Buffer;

const FORMED_AT_ONCE: usize = 64;

/// The name of a table in schema `wallet`. Only the primary can use one.
#[derive(Clone, Copy)]
pub struct Journal(pub &'static str);

impl Journal {
    /// The lock is let go at once, so that no open transaction holds up maintenance.
    fn with_open<T>(self, work: impl FnOnce(Relation) -> T) -> T {
        // SAFETY: the table is open and locked while `work` runs. An abort closes it.
        unsafe {
            let relation = pg_sys::table_open(relation_id(self.0), LOCK);
            let class = &*(*relation).rd_rel;
            if class.relam != pg_sys::HEAP_TABLE_AM_OID
                || class.relhasindex && !pg_sys::RelationGetIndexList(relation).is_null()
            {
                page::altered(self.0);
            }
            let result = keeping_commit_quick(|| work(relation));
            pg_sys::table_close(relation, LOCK);
            result
        }
    }

    /// Adds one value for each column. Defaults and constraints are skipped, and the row must fit
    /// in a page.
    pub fn append(self, values: Params<'_>) -> (Position, Logged) {
        self.put(values, true)
    }

    /// The same for an unlogged journal, which a crash empties.
    pub fn append_unlogged(self, values: Params<'_>) {
        let _nothing_to_flush = self.put(values, false);
    }

    /// Appends `count` rows, at least one, with a WAL record for each page. `row` is called with
    /// each index, and passes on that row's values.
    pub fn append_all(
        self,
        count: usize,
        row: impl Fn(usize, &mut dyn FnMut(Params<'_>)),
    ) -> Logged {
        // SAFETY: the tuples are formed for the open table.
        self.with_open(|relation| unsafe {
            let mut end = 0;
            for first in (0..count).step_by(FORMED_AT_ONCE) {
                let mut tuples = Vec::new();
                for index in first..count.min(first + FORMED_AT_ONCE) {
                    row(index, &mut |values| tuples.push(self.form(relation, values, true)));
                }
                let mut rest = &tuples[..];
                while !rest.is_empty() {
                    let (placed, _, logged) = place(relation, rest);
                    (rest, end) = (&rest[placed..], logged.0);
                }
            }
            Logged(end)
        })
    }

    fn put(self, values: Params<'_>, is_logged: bool) -> (Position, Logged) {
        // SAFETY: the tuple is formed for the open table.
        self.with_open(|relation| unsafe {
            let (_, position, logged) = place(relation, &[self.form(relation, values, is_logged)]);
            (position, logged)
        })
    }

    /// # Safety
    /// `relation` must be this journal, open.
    unsafe fn form(
        self,
        relation: Relation,
        values: Params<'_>,
        is_logged: bool,
    ) -> pg_sys::HeapTuple {
        // SAFETY: the caller's promise.
        unsafe {
            page::form_tuple(relation, values)
                .filter(|_| page::is_logged(relation) == is_logged)
                .unwrap_or_else(|| page::altered(self.0))
        }
    }

    /// Lets `change` set columns of the row at `position`, which by now may be another or none.
    /// `None` if nothing was set.
    pub fn change(
        self,
        position: Position,
        change: impl FnOnce(&mut Locked<'_>),
    ) -> Option<Logged> {
        // SAFETY: the table's lock keeps it from shrinking, and the page is locked while the WAL
        // machinery's copy of it is changed.
        self.with_open(|relation| unsafe {
            if position.block() >= blocks(relation) {
                return None;
            }
            let buffer = pg_sys::ReadBuffer(relation, position.block());
            pg_sys::LockBuffer(buffer, pg_sys::BUFFER_LOCK_EXCLUSIVE as i32);
            let (record, mut visited) = (pg_sys::GenericXLogStart(relation), Visited::default());
            let copy = pg_sys::GenericXLogRegisterBuffer(record, buffer, 0);
            visited.visit(relation, (copy, position.offset()), change);
            let end = if visited.is_changed {
                Some(Logged(pg_sys::GenericXLogFinish(record)))
            } else {
                pg_sys::GenericXLogAbort(record);
                None
            };
            pg_sys::UnlockReleaseBuffer(buffer);
            end
        })
    }

    /// Visits each row of an unlogged journal. The space of removed rows is used again with no vacuum.
    pub fn for_each(self, mut visit: impl FnMut(&mut Locked<'_>)) {
        // SAFETY: the table is checked to be unlogged, and its lock keeps it from shrinking.
        self.with_open(|relation| unsafe {
            if page::is_logged(relation) {
                page::altered(self.0);
            }
            let blocks = blocks(relation);
            for block in 0..blocks {
                let mut room = None;
                page::with_unlogged(relation, block, |buffer, visited| {
                    let page = pg_sys::BufferGetPage(buffer);
                    for offset in 1..=pg_sys::PageGetMaxOffsetNumber(page) {
                        visited.visit(relation, (page, offset), &mut visit);
                    }
                    room = visited.is_removed.then(|| compact(buffer));
                });
                // An append finds an only page by itself.
                if let Some(room) = room.filter(|_| blocks > 1) {
                    pg_sys::RecordPageWithFreeSpace(relation, block, room);
                    pg_sys::FreeSpaceMapVacuumRange(relation, block, block + 1);
                }
            }
        });
    }

    pub fn pages(self) -> u32 {
        // SAFETY: the table is open.
        self.with_open(|relation| unsafe { blocks(relation) })
    }

    /// Frees the space of deleted rows, unless someone else is at it. Shrinking the file takes a
    /// lock that stops appends for a moment.
    pub fn vacuum(self, may_shrink: bool) {
        use pg_sys::VacOptValue::{VACOPTVALUE_AUTO, VACOPTVALUE_DISABLED, VACOPTVALUE_ENABLED};
        let mut options = pg_sys::VacuumParams {
            options: pg_sys::VACOPT_VACUUM,
            freeze_min_age: -1,
            freeze_table_age: -1,
            multixact_freeze_min_age: -1,
            multixact_freeze_table_age: -1,
            log_min_duration: -1,
            index_cleanup: VACOPTVALUE_AUTO,
            truncate: if may_shrink { VACOPTVALUE_ENABLED } else { VACOPTVALUE_DISABLED },
            nworkers: -1,
            ..Default::default()
        };
        let (id, lock) = (relation_id(self.0), pg_sys::ShareUpdateExclusiveLock as i32);
        // SAFETY: what VACUUM does once it has the lock, on a table that is checked to be a heap.
        unsafe {
            if pg_sys::ConditionalLockRelationOid(id, lock) {
                self.with_open(|table| {
                    pg_sys::heap_vacuum_rel(table, &mut options, ptr::null_mut())
                });
            }
        }
    }
}

/// Puts the first tuple on a page, and as many of the next as fit there, and frees them. Returns
/// how many, and where the last one is.
///
/// # Safety
/// `relation` must be open, and there must be at least one tuple, each formed for it.
unsafe fn place(relation: Relation, tuples: &[pg_sys::HeapTuple]) -> (usize, Position, Logged) {
    // SAFETY: the page is locked while the WAL machinery's copy of it is changed, and stays
    // all-visible if it was, as the rows are frozen.
    unsafe {
        let (length, mut map) = ((*tuples[0]).t_len as usize, NO_BUFFER);
        let buffer = pg_sys::ffi::pg_guard_ffi_boundary(|| {
            RelationGetBufferForTuple(
                relation,
                length,
                NO_BUFFER,
                0,
                ptr::null_mut(),
                &mut map,
                ptr::null_mut(),
                #[cfg(not(feature = "pg15"))]
                0,
            )
        });
        // The making of a new page is not in the WAL, so there is nothing to replay a change on.
        let is_new = pg_sys::PageGetMaxOffsetNumber(pg_sys::BufferGetPage(buffer)) == 0;
        let flags = if is_new { pg_sys::GENERIC_XLOG_FULL_IMAGE as i32 } else { 0 };
        let record = pg_sys::GenericXLogStart(relation);
        let copy = pg_sys::GenericXLogRegisterBuffer(record, buffer, flags);
        let (block, mut offset, mut placed) = (pg_sys::BufferGetBlockNumber(buffer), 0, 0);
        for &tuple in tuples {
            let length = (*tuple).t_len as usize;
            let aligned = length.next_multiple_of(pg_sys::MAXIMUM_ALIGNOF as usize);
            if placed > 0 && pg_sys::PageGetHeapFreeSpace(copy) < aligned {
                break;
            }
            let is_heap = pg_sys::PAI_IS_HEAP as i32;
            offset = pg_sys::PageAddItemExtended(copy, (*tuple).t_data.cast(), length, 0, is_heap);
            let (header, _) = page::header_at(copy, offset).expect("the page had room");
            // As in `heap_insert`. From PostgreSQL 15.20 some of these bits mark a fresh tuple as a datum.
            (*header).t_infomask &= !(pg_sys::HEAP_XACT_MASK as u16);
            (*header).t_infomask |= (pg_sys::HEAP_XMIN_FROZEN | pg_sys::HEAP_XMAX_INVALID) as u16;
            (*header).t_choice.t_heap = pg_sys::HeapTupleFields {
                t_xmin: pg_sys::FrozenTransactionId,
                ..Default::default()
            };
            pgrx::itemptr::item_pointer_set_all(&mut (*header).t_ctid, block, offset);
            pg_sys::heap_freetuple(tuple);
            placed += 1;
        }
        let end = pg_sys::GenericXLogFinish(record);
        pg_sys::UnlockReleaseBuffer(buffer);
        if map != NO_BUFFER {
            pg_sys::ReleaseBuffer(map);
        }
        (placed, Position::new(block, offset), Logged(end))
    }
}

/// What `work` logs does not depend on the commit, so it need not make the commit flush the WAL.
pub(in crate::pg) fn keeping_commit_quick<T>(work: impl FnOnce() -> T) -> T {
    // SAFETY: a plain variable of this backend, which any later write sets again.
    unsafe {
        let wrote_before = pg_sys::XactLastRecEnd != 0;
        let result = work();
        if !wrote_before && pg_sys::GetTopTransactionIdIfAny() == pg_sys::InvalidTransactionId {
            pg_sys::XactLastRecEnd = 0;
        }
        result
    }
}

/// # Safety
/// `relation` must be open.
unsafe fn blocks(relation: Relation) -> BlockNumber {
    // SAFETY: the caller's promise.
    unsafe { pg_sys::RelationGetNumberOfBlocksInFork(relation, pg_sys::ForkNumber::MAIN_FORKNUM) }
}

/// Takes removed rows off the page, unless someone is reading it, and returns its free space.
///
/// # Safety
/// `buffer` must be exclusively locked, and of an unlogged table with no index.
unsafe fn compact(buffer: Buffer) -> usize {
    // SAFETY: with the only pin, nobody has a pointer into the page.
    unsafe {
        let page = pg_sys::BufferGetPage(buffer);
        if pg_sys::IsBufferCleanupOK(buffer) {
            for offset in 1..=pg_sys::PageGetMaxOffsetNumber(page) {
                if page::header_at(page, offset).is_some_and(|(header, _)| {
                    (*header).t_choice.t_heap.t_xmin == pg_sys::InvalidTransactionId
                }) {
                    *pg_sys::PageGetItemId(page, offset) = pg_sys::ItemIdData::default();
                }
            }
            pg_sys::PageRepairFragmentation(page);
        }
        pg_sys::PageGetHeapFreeSpace(page)
    }
}
