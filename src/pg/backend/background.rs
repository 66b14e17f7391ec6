//! Running a function of this library in a background worker, which needs no preloading.

use std::cell::Cell;
use std::ffi::CStr;
use std::panic::AssertUnwindSafe;
use std::time::Duration;

use pgrx::bgworkers::{BackgroundWorker, BackgroundWorkerBuilder};
use pgrx::pg_sys::{self, Datum, Oid, TransactionId};

/// A database's defaults are meant for its clients, and would stop the worker.
const SETTINGS: &[(&CStr, &CStr)] = &[
    (c"default_transaction_read_only", c"off"),
    (c"default_transaction_isolation", c"read committed"),
    (c"lock_timeout", c"0"),
    #[cfg(not(any(feature = "pg15", feature = "pg16")))]
    (c"transaction_timeout", c"0"),
];

thread_local! {
    static FOLLOWED: Cell<Option<TransactionId>> = const { Cell::new(None) };
}

/// Starts a worker for this database. `entry` is an exported function that calls `connect`.
/// False if the server has no worker to spare.
pub fn launch(name: &str, entry: &str, argument: u32) -> bool {
    // SAFETY: reads a variable of this backend.
    let database = unsafe { pg_sys::MyDatabaseId };
    BackgroundWorkerBuilder::new(name)
        .set_library("wallet_ext")
        .set_function(entry)
        .set_argument(Some(Datum::from(argument)))
        .set_extra(&database.to_u32().to_string())
        .enable_spi_access()
        .load_dynamic()
        .is_ok()
}

/// Starts one worker for this transaction. `entry` calls `follow`.
pub fn launch_follower(name: &str, entry: &str) -> bool {
    // SAFETY: reads the state of the open transaction.
    let transaction = unsafe { pg_sys::GetTopTransactionId() };
    let is_launched =
        FOLLOWED.get() == Some(transaction) || launch(name, entry, transaction.into_inner());
    FOLLOWED.set(is_launched.then_some(transaction));
    is_launched
}

/// In the worker: connects to the launcher's database, as a superuser.
pub fn connect() {
    connect_to(Oid::from_u32(BackgroundWorker::get_extra().parse().unwrap_or_default()), 0);
}

pub(in crate::pg) fn connect_to(database: Oid, flags: u32) {
    // SAFETY: a worker's start-up sequence. Its default handler for SIGTERM exits on the spot,
    // and `die` lets it first stop any child process.
    unsafe {
        unsafe extern "C" {
            fn die(signal: i32);
        }
        libc::signal(libc::SIGTERM, die as *const () as usize);
        pg_sys::BackgroundWorkerUnblockSignals();
        // No role means the bootstrap superuser, even where that may not log in.
        pg_sys::BackgroundWorkerInitializeConnectionByOid(database, Oid::INVALID, flags);
    }
    for (name, value) in SETTINGS {
        super::setting::set(name, value, pg_sys::GucAction::GUC_ACTION_SET);
    }
}

/// In the worker: lets commits wait for neither the disk nor a standby.
pub fn commit_asynchronously() {
    super::setting::set(c"synchronous_commit", c"off", pg_sys::GucAction::GUC_ACTION_SET);
}

/// In the worker.
pub fn transaction<T>(work: impl FnOnce() -> T) -> T {
    let result = BackgroundWorker::transaction(AssertUnwindSafe(work));
    // SAFETY: called between transactions, as a backend does. Autovacuum goes by these counts.
    unsafe { pg_sys::pgstat_report_stat(false) };
    result
}

/// In the worker: waits for the launching transaction to end, then calls `step` in one
/// transaction after another until it returns false.
pub fn follow(argument: Datum, mut step: impl FnMut() -> bool) {
    connect();
    // SAFETY: a transaction with no snapshot, so that a long wait holds nothing back.
    unsafe {
        pg_sys::StartTransactionCommand();
        pg_sys::XactLockTableWait(
            TransactionId::from_inner(argument.value() as u32),
            std::ptr::null_mut(),
            std::ptr::null_mut(),
            pg_sys::XLTW_Oper::XLTW_None,
        );
        pg_sys::CommitTransactionCommand();
    }
    while transaction(&mut step) {}
}

/// In any backend: waits that long, unless a cancel or a shutdown comes.
pub fn sleep(time: Duration) {
    let (began, events) = (
        std::time::Instant::now(),
        pg_sys::WL_LATCH_SET | pg_sys::WL_TIMEOUT | pg_sys::WL_EXIT_ON_PM_DEATH,
    );
    while let Some(left) = time.checked_sub(began.elapsed()) {
        // SAFETY: the usual wait on this process's own latch.
        unsafe {
            let left = left.as_millis() as i64 + 1;
            pg_sys::WaitLatch(pg_sys::MyLatch, events as i32, left, pg_sys::PG_WAIT_EXTENSION);
            pg_sys::ResetLatch(pg_sys::MyLatch);
        }
        crate::pg::check_for_interrupts();
    }
}

/// In a client's backend, for when no worker is free: runs `work` just before this transaction
/// commits, if that may write and sees what others have committed. No client can stall it there.
pub fn before_commit(work: fn()) {
    pgrx::register_xact_callback(pgrx::PgXactCallbackEvent::PreCommit, move || {
        // SAFETY: reads variables of this backend, whose transaction is still open. Queries need
        // an active snapshot, which an abort pops.
        unsafe {
            if !pg_sys::XactReadOnly && pg_sys::XactIsoLevel < pg_sys::XACT_REPEATABLE_READ as i32 {
                pg_sys::PushActiveSnapshot(pg_sys::GetTransactionSnapshot());
                work();
                pg_sys::PopActiveSnapshot();
            }
        }
    });
}
