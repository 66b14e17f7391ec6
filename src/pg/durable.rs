//! Rows that stay when their transaction rolls back.
//!
//! The row is inserted and indexed as usual, and then marked frozen, which makes it visible to
//! everyone whatever becomes of the transaction. Freezing last means that an error or a crash
//! half-way leaves only an ordinary dead row, and never one that an index has missed.

use std::ptr;

use pgrx::pg_sys::{self, Datum};

use super::db::Params;
use super::extension::relation_id;
use super::run_as::RunAs;

unsafe extern "C-unwind" {
    fn nextval_internal(sequence: pg_sys::Oid, check_permissions: bool) -> i64;
}

/// The next value of a sequence in schema `wallet`, in a read-only transaction too.
pub fn next_value(sequence: &str) -> i64 {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            // SAFETY: a plain variable of this backend.
            unsafe { pg_sys::XactReadOnly = self.0 };
        }
    }
    let sequence = relation_id(sequence);
    // SAFETY: the declaration matches sequence.h, and the guard turns its errors into unwinds.
    // On a standby the flag stays set, so the call refuses.
    unsafe {
        let _restore = Restore(pg_sys::XactReadOnly);
        pg_sys::XactReadOnly = pg_sys::RecoveryInProgress();
        pg_sys::ffi::pg_guard_ffi_boundary(|| nextval_internal(sequence, false))
    }
}

/// Whether this is a primary and no subscriber, outside a parallel query.
pub fn is_possible() -> bool {
    !super::connection::is_standby()
        && !super::transaction::in_parallel_mode()
        && !super::subscription::is_subscriber()
}

/// A row that is on the local disk.
#[must_use = "a synchronous standby may not have it yet"]
pub struct Flushed(pg_sys::XLogRecPtr);

/// Inserts one value for each column of a table in schema `wallet`, and flushes the WAL.
///
/// Triggers, defaults and constraints are skipped. The row must fit in a page.
pub fn insert(table: &str, values: Params<'_>) -> Flushed {
    assert!(is_possible(), "a durable insert needs the primary");
    let lock = pg_sys::RowExclusiveLock as i32;
    // SAFETY: the table stays open and locked throughout, and the tuple is formed for it.
    unsafe {
        let wrote_before = pg_sys::XactLastRecEnd != 0;
        let relation = pg_sys::table_open(relation_id(table), lock);
        let tuple = form_tuple(relation, values);
        pg_sys::heap_insert(relation, tuple, pg_sys::GetCurrentCommandId(true), 0, ptr::null_mut());
        index(relation, tuple);
        let end = freeze(relation, &(*tuple).t_self);
        pg_sys::heap_freetuple(tuple);
        pg_sys::table_close(relation, lock);
        pg_sys::XLogFlush(end);
        if !wrote_before {
            // The row does not depend on the commit, so spare the commit a flush of its own.
            // Any later write sets this again.
            pg_sys::XactLastRecEnd = 0;
        }
        Flushed(end)
    }
}

/// # Safety
/// `relation` must be open.
unsafe fn form_tuple(relation: pg_sys::Relation, values: Params<'_>) -> pg_sys::HeapTuple {
    // SAFETY: the values' number and types are checked against the table's.
    unsafe {
        let descriptor = (*relation).rd_att;
        let columns =
            (1..=(*descriptor).natts).map(|number| pg_sys::SPI_gettypeid(descriptor, number));
        assert!(
            columns.eq(values.iter().map(|value| value.type_oid())),
            "a history table was altered"
        );
        let (mut datums, mut nulls): (Vec<Datum>, Vec<bool>) = values
            .iter()
            .map(|value| value.datum().map_or((Datum::null(), true), |datum| (datum, false)))
            .unzip();
        pg_sys::heap_form_tuple(descriptor, datums.as_mut_ptr(), nulls.as_mut_ptr())
    }
}

/// Goes through the executor, so that an index of the DBA's own is kept up too.
///
/// # Safety
/// `tuple` must have just been inserted into `relation`.
unsafe fn index(relation: pg_sys::Relation, tuple: pg_sys::HeapTuple) {
    // SAFETY: the steps of ExecSimpleRelationInsert. Each resource is released below, or by
    // the abort.
    unsafe {
        let state = pg_sys::CreateExecutorState();
        let mut target =
            pg_sys::ResultRelInfo { type_: pg_sys::NodeTag::T_ResultRelInfo, ..Default::default() };
        pg_sys::InitResultRelInfo(&mut target, relation, 0, ptr::null_mut(), 0);
        pg_sys::ExecOpenIndices(&mut target, false);
        // An index's expression or predicate must not run with the caller's rights or search path.
        let runs_code = |at: usize| {
            let index = &**target.ri_IndexRelationInfo.add(at);
            !index.ii_Expressions.is_null() || !index.ii_Predicate.is_null()
        };
        let _extension = (0..target.ri_NumIndices as usize).any(runs_code).then(RunAs::extension);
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

/// Returns the end of the WAL record that freezes the row.
///
/// # Safety
/// `position` must be that of a row that this transaction has just inserted into `relation`.
unsafe fn freeze(
    relation: pg_sys::Relation,
    position: &pg_sys::ItemPointerData,
) -> pg_sys::XLogRecPtr {
    let (block, offset) = pgrx::itemptr::item_pointer_get_both(*position);
    // SAFETY: nothing can remove an uncommitted row, and the page is locked while the generic
    // WAL machinery's copy of it is changed.
    unsafe {
        let buffer = pg_sys::ReadBuffer(relation, block);
        pg_sys::LockBuffer(buffer, pg_sys::BUFFER_LOCK_EXCLUSIVE as i32);
        let record = pg_sys::GenericXLogStart(relation);
        let page = pg_sys::GenericXLogRegisterBuffer(record, buffer, 0);
        let item = pg_sys::PageGetItem(page, pg_sys::PageGetItemId(page, offset));
        let header = &mut *item.cast::<pg_sys::HeapTupleHeaderData>();
        // A value moved to the TOAST table would vanish with a rollback.
        assert_eq!(
            u32::from(header.t_infomask) & pg_sys::HEAP_HASEXTERNAL,
            0,
            "a history row was toasted"
        );
        header.t_infomask |= pg_sys::HEAP_XMIN_FROZEN as u16;
        let end = pg_sys::GenericXLogFinish(record);
        pg_sys::UnlockReleaseBuffer(buffer);
        end
    }
}

impl Flushed {
    /// Waits for the synchronous standbys, if there are any, whatever the session's own
    /// `synchronous_commit`. False if the wait was cancelled.
    pub fn replicate(self) -> bool {
        // SAFETY: the setting is a terminated string or null.
        if unsafe { pg_sys::SyncRepStandbyNames.as_ref() }.is_none_or(|first| *first == 0) {
            return true;
        }
        let extension = RunAs::extension();
        extension.set(c"synchronous_commit", c"on");
        // SAFETY: the wait needs interrupts held, and an abort resets the count. The flag is
        // one that a signal handler may set at any time.
        let confirmed = unsafe {
            pg_sys::InterruptHoldoffCount += 1;
            pg_sys::SyncRepWaitForLSN(self.0, false);
            // A cancelled wait only warns. So ask again with a cancel pending: it is consumed
            // only if there is still something to wait for.
            let cancel = &raw mut pg_sys::QueryCancelPending;
            let was_pending = cancel.read_volatile();
            cancel.write_volatile(1);
            pg_sys::SyncRepWaitForLSN(self.0, false);
            let confirmed = cancel.read_volatile() != 0;
            cancel.write_volatile(was_pending);
            pg_sys::InterruptHoldoffCount -= 1;
            confirmed
        };
        super::check_for_interrupts();
        confirmed
    }
}
