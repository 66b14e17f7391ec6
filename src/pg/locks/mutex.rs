//! Locks between connections that need no shared memory of ours, and that no SQL can take.

use std::sync::Once;

use pgrx::pg_sys::{self, Datum, LockAcquireResult, Oid};

/// It stands where a catalogue's id would, and no catalogue has it.
const CLASS: u32 = u32::from_be_bytes(*b"wlt\0");
const MODE: i32 = pg_sys::ExclusiveLock as i32;

/// What the wallet has locks for.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// Being this database's journal worker.
    JournalWorker,
    /// Being one of the server's few journal workers.
    JournalWorkerSlot,
    MovingJournals,
    LoginAttempt,
    RestoredTable,
    WaitingRows,
}

/// A lock of PostgreSQL's lock manager.
pub struct Mutex(pg_sys::LOCKTAG);

impl Mutex {
    pub fn in_database(purpose: Purpose, number: u32) -> Self {
        // SAFETY: reads a variable of this backend.
        Self::new(unsafe { pg_sys::MyDatabaseId }, purpose, number)
    }

    pub fn in_cluster(purpose: Purpose, number: u32) -> Self {
        Self::new(Oid::INVALID, purpose, number)
    }

    fn new(database: Oid, purpose: Purpose, number: u32) -> Self {
        Self(pg_sys::LOCKTAG {
            locktag_field1: database.to_u32(),
            locktag_field2: CLASS + purpose as u32,
            locktag_field3: number,
            locktag_field4: 0,
            locktag_type: pg_sys::LockTagType::LOCKTAG_OBJECT as u8,
            locktag_lockmethodid: pg_sys::DEFAULT_LOCKMETHOD as u8,
        })
    }

    fn acquire(&self, mode: i32, for_session: bool, waits: bool) -> bool {
        // SAFETY: the tag is whole, and the lock manager copies it.
        let result = unsafe { pg_sys::LockAcquire(&self.0, mode, for_session, !waits) };
        result != LockAcquireResult::LOCKACQUIRE_NOT_AVAIL
    }

    /// Until `unlock`, or until the transaction or savepoint ends.
    pub fn lock(&self) {
        self.acquire(MODE, false, true);
    }

    /// Keeps out only those who `lock`.
    pub fn lock_shared(&self) {
        self.acquire(pg_sys::ShareLock as i32, false, true);
    }

    pub fn try_lock(&self) -> bool {
        self.acquire(MODE, false, false)
    }

    /// Until the process ends, or a transaction of its aborts.
    pub fn try_lock_for_session(&self) -> bool {
        static RELEASED_AT_EXIT: Once = Once::new();
        // SAFETY: the callback lives as long as the process.
        RELEASED_AT_EXIT
            .call_once(|| unsafe { pg_sys::before_shmem_exit(Some(release_all), Datum::null()) });
        self.acquire(MODE, true, false)
    }

    pub fn unlock(&self) {
        // SAFETY: at worst it warns that the lock is not held.
        unsafe { pg_sys::LockRelease(&self.0, MODE, false) };
    }

    pub fn unlock_for_session(&self) {
        // SAFETY: at worst it warns that the lock is not held.
        unsafe { pg_sys::LockRelease(&self.0, MODE, true) };
    }

    /// Whether another connection has it. Those who ask do not get in each other's way.
    pub fn is_taken(&self) -> bool {
        let mode = pg_sys::ShareLock as i32;
        // SAFETY: releases what has just been acquired.
        !(self.acquire(mode, false, false) && unsafe { pg_sys::LockRelease(&self.0, mode, false) })
    }
}

/// PostgreSQL does this only for a process that ends inside a transaction.
#[pgrx::pg_guard]
extern "C-unwind" fn release_all(_status: i32, _argument: Datum) {
    // SAFETY: shared memory is still attached.
    unsafe { pg_sys::LockReleaseSession(pg_sys::DEFAULT_LOCKMETHOD as u16) };
}
