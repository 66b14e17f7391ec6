//! The current transaction: its state, values that end with it, and catching errors inside it.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::panic::AssertUnwindSafe;

use pgrx::pg_sys::panic::CaughtError;
use pgrx::pg_sys::{self, SubTransactionId, SubXactEvent, XactEvent};
use pgrx::{PgSqlErrorCode, PgTryBuilder};

thread_local! {
    /// Every `Mark` that still stands, oldest first.
    static LIVE: RefCell<Vec<(u64, SubTransactionId)>> = const { RefCell::new(Vec::new()) };
    static NEXT_SERIAL: Cell<u64> = const { Cell::new(0) };
    static MUST_BE_DURABLE: Local<()> = const { Local::unset() };
    static END_HOOKS: Cell<Option<EndHooks>> = const { Cell::new(None) };
    static LAST_STEPS: RefCell<Vec<fn()>> = const { RefCell::new(Vec::new()) };
    static AT_EXIT: Cell<Option<fn() -> bool>> = const { Cell::new(None) };
}

#[derive(Clone, Copy)]
pub struct EndHooks {
    /// Before a commit, or a `PREPARE TRANSACTION` if given true. It may raise an error.
    pub before: fn(bool),
    /// After those, and after an abort. It must not fail.
    pub after: fn(),
}

pub fn on_end(hooks: EndHooks) {
    END_HOOKS.set(Some(hooks));
}

/// Runs `step` once, when this transaction commits or prepares, after its deferred triggers. A
/// savepoint's rollback does not take it back. It may run SQL, add further steps, and raise an error.
pub fn before_commit(step: fn()) {
    LAST_STEPS.with_borrow_mut(|steps| {
        if !steps.iter().any(|&other| std::ptr::fn_addr_eq(other, step)) {
            steps.push(step);
        }
    });
}

#[pgrx::pg_guard]
extern "C-unwind" fn before_end(is_prepare: bool) {
    while let Some(step) = LAST_STEPS.with_borrow_mut(Vec::pop) {
        let snapshot = super::snapshot::Snapshot::fresh();
        // SAFETY: the snapshot is registered. After an error, the abort pops it.
        unsafe { pg_sys::PushActiveSnapshot(snapshot.0) };
        step();
        // SAFETY: pops what was pushed above.
        unsafe { pg_sys::PopActiveSnapshot() };
    }
    if let Some(hooks) = END_HOOKS.get() {
        (hooks.before)(is_prepare);
    }
}

/// When the connection closes, commits an empty transaction, and so runs `EndHooks::before`, if
/// `is_wanted` then says so.
pub fn commit_at_exit(is_wanted: fn() -> bool) {
    #[pgrx::pg_guard]
    unsafe extern "C-unwind" fn at_exit(_code: i32, _argument: pg_sys::Datum) {
        if AT_EXIT.get().is_some_and(|is_wanted| is_wanted()) {
            // SAFETY: the sequence with which PostgreSQL drops temporary tables at this stage.
            unsafe {
                pg_sys::AbortOutOfAnyTransaction();
                pg_sys::StartTransactionCommand();
                pg_sys::CommitTransactionCommand();
            }
        }
    }
    if AT_EXIT.replace(Some(is_wanted)).is_none() {
        // SAFETY: the callback lives as long as the process.
        unsafe { pg_sys::before_shmem_exit(Some(at_exit), pg_sys::Datum::null()) };
    }
}

pub fn listen() {
    // SAFETY: the callbacks live as long as the process, and can fail only before a commit.
    unsafe {
        pg_sys::RegisterXactCallback(Some(on_transaction), std::ptr::null_mut());
        pg_sys::RegisterSubXactCallback(Some(on_subtransaction), std::ptr::null_mut());
    }
}

extern "C-unwind" fn on_transaction(event: XactEvent::Type, _: *mut c_void) {
    if crate::pg::runtime::last_resort::is_ending() {
        return;
    }
    // Deferred triggers have run by the time of all of these.
    if matches!(event, XactEvent::XACT_EVENT_PRE_COMMIT | XactEvent::XACT_EVENT_PRE_PREPARE) {
        before_end(event == XactEvent::XACT_EVENT_PRE_PREPARE);
        if MUST_BE_DURABLE.with(Local::get).is_some() {
            raise_synchronous_commit();
        }
    }
    if matches!(
        event,
        XactEvent::XACT_EVENT_COMMIT | XactEvent::XACT_EVENT_ABORT | XactEvent::XACT_EVENT_PREPARE
    ) {
        LIVE.with_borrow_mut(Vec::clear);
        super::writing::end_since(0);
        LAST_STEPS.with_borrow_mut(Vec::clear);
        if let Some(hooks) = END_HOOKS.get() {
            (hooks.after)();
        }
    }
}

extern "C-unwind" fn on_subtransaction(
    event: SubXactEvent::Type,
    ended: SubTransactionId,
    _: SubTransactionId,
    _: *mut c_void,
) {
    if event == SubXactEvent::SUBXACT_EVENT_ABORT_SUB
        && !crate::pg::runtime::last_resort::is_ending()
    {
        // Ids only rise, so a later one belongs to a child of the savepoint.
        LIVE.with_borrow_mut(|live| live.retain(|&(_, set_in)| set_in < ended));
        super::writing::end_since(ended);
    }
}

/// A point in a transaction, which stands until that ends or rolls back to an earlier savepoint.
#[derive(Clone, Copy)]
pub struct Mark(u64);

impl Mark {
    pub fn now() -> Self {
        // SAFETY: reads the state of the open transaction.
        let set_in = unsafe { pg_sys::GetCurrentSubTransactionId() };
        LIVE.with_borrow_mut(|live| match live.last() {
            Some(&(serial, last)) if last == set_in => Self(serial),
            _ => {
                let serial = NEXT_SERIAL.replace(NEXT_SERIAL.get() + 1);
                live.push((serial, set_in));
                Self(serial)
            }
        })
    }

    pub fn stands(self) -> bool {
        LIVE.with_borrow(|live| live.binary_search_by_key(&self.0, |entry| entry.0).is_ok())
    }
}

/// A value that behaves like `SET LOCAL`: the transaction's end or a savepoint's rollback undoes it.
pub struct Local<T>(RefCell<Vec<(Mark, T)>>);

impl<T: Clone> Local<T> {
    pub const fn unset() -> Self {
        Self(RefCell::new(Vec::new()))
    }

    pub fn set(&self, value: T) {
        self.forget_ended();
        let (mark, mut values) = (Mark::now(), self.0.borrow_mut());
        values.pop_if(|(last, _)| last.0 == mark.0);
        values.push((mark, value));
    }

    pub fn get(&self) -> Option<T> {
        self.forget_ended();
        self.0.borrow().last().map(|(_, value)| value.clone())
    }

    /// No rollback to a savepoint brings back what this clears.
    pub fn clear(&self) {
        self.0.take();
    }

    fn forget_ended(&self) {
        let mut values = self.0.borrow_mut();
        while values.pop_if(|(mark, _)| !mark.stands()).is_some() {}
    }
}

/// Whether the client called this directly, outside a transaction block.
pub fn ends_with_this_call() -> bool {
    // SAFETY: reads the state of the open transaction. A calling function sets an error context.
    unsafe { !pg_sys::IsTransactionBlock() && pg_sys::error_context_stack.is_null() }
}

pub fn is_read_only() -> bool {
    // SAFETY: reads a variable of this backend.
    unsafe { pg_sys::XactReadOnly }
}

pub fn in_parallel_mode() -> bool {
    // SAFETY: reads the state of the open transaction.
    unsafe { pg_sys::IsInParallelMode() }
}

/// Makes what the running statement has written so far visible to fresh snapshots.
pub fn show_own_writes() {
    // SAFETY: what every volatile function does before each of its queries.
    unsafe { pg_sys::CommandCounterIncrement() };
}

/// Makes the commit wait for the local disk and for any synchronous standbys, whatever the
/// session's `synchronous_commit`.
pub fn commit_durably() {
    MUST_BE_DURABLE.with(|must| must.set(()));
}

/// At the last moment, so that no `SET` later in the transaction can lower it again.
#[pgrx::pg_guard]
extern "C-unwind" fn raise_synchronous_commit() {
    let on = pg_sys::SyncCommitLevel::SYNCHRONOUS_COMMIT_REMOTE_FLUSH as i32;
    // SAFETY: reads a variable of this backend.
    if unsafe { pg_sys::synchronous_commit } < on {
        super::setting::set(c"synchronous_commit", c"on", pg_sys::GucAction::GUC_ACTION_LOCAL);
    }
}

/// From PostgreSQL 17 a subtransaction may start in parallel mode. Its children cannot leave it.
const PARALLEL_MODE_BARS_SUBTRANSACTIONS: bool = pg_sys::PG_MAJORVERSION_NUM < 17;

/// Leaves parallel mode, before any worker has started, for the life of this value.
struct Serial(usize);

impl Serial {
    fn enter() -> Self {
        let mut levels = 0;
        while in_parallel_mode() {
            // SAFETY: only counts down, and `drop` counts back up.
            unsafe { pg_sys::ExitParallelMode() };
            levels += 1;
        }
        Self(levels)
    }
}

impl Drop for Serial {
    fn drop(&mut self) {
        for _ in 0..self.0 {
            // SAFETY: only counts up.
            unsafe { pg_sys::EnterParallelMode() };
        }
    }
}

/// Runs `work` in a subtransaction, and returns the message of any error that it raises.
/// A cancel or timeout is not caught.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    // SAFETY: reads a list of this backend.
    let has_workers = in_parallel_mode() && unsafe { pg_sys::ParallelContextActive() }
        || super::connection::is_parallel_worker();
    if PARALLEL_MODE_BARS_SUBTRANSACTIONS && has_workers {
        // No subtransaction can start while workers run, so an error fails the whole statement.
        return Ok(work());
    }
    let _serial = PARALLEL_MODE_BARS_SUBTRANSACTIONS.then(Serial::enter);
    // SAFETY: the sequence of a PL/pgSQL exception block. pgrx has flushed the error state by
    // the time that it hands over the error.
    unsafe {
        let (memory, owner) = (pg_sys::CurrentMemoryContext, pg_sys::CurrentResourceOwner);
        // PostgreSQL's errors zero this count, and ours leave it as it was under a page's lock.
        let held_off = pg_sys::InterruptHoldoffCount;
        pg_sys::BeginInternalSubTransaction(std::ptr::null());
        pg_sys::CurrentMemoryContext = memory;
        let outcome = PgTryBuilder::new(AssertUnwindSafe(|| Ok(work())))
            .catch_others(|error| Err(Box::new(error)))
            .execute();
        match outcome {
            Ok(_) => pg_sys::ReleaseCurrentSubTransaction(),
            Err(_) => pg_sys::RollbackAndReleaseCurrentSubTransaction(),
        }
        (pg_sys::CurrentMemoryContext, pg_sys::CurrentResourceOwner) = (memory, owner);
        pg_sys::InterruptHoldoffCount = held_off;
        outcome.map_err(|error| {
            let (CaughtError::PostgresError(report)
            | CaughtError::ErrorReport(report)
            | CaughtError::RustPanic { ereport: report, .. }) = &*error;
            if report.sql_error_code() == PgSqlErrorCode::ERRCODE_QUERY_CANCELED {
                error.rethrow();
            }
            report.message().to_owned()
        })
    }
}
