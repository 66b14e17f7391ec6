//! PostgreSQL's table of locks, and the processes in it.
//!
//! Only `Marker::take` can wait, and nothing here reads a catalogue, so that `alarm` may call it.

use std::ffi::{CStr, c_char};

use pgrx::pg_sys::{self, LockTagType, Oid};

pub type Pid = i32;

pub const ROW_SHARE: u32 = pg_sys::RowShareLock;
/// The strongest mode that DML takes.
pub const ROW_EXCLUSIVE: u32 = pg_sys::RowExclusiveLock;
/// The weakest mode that stops DML.
pub const SHARE: u32 = pg_sys::ShareLock;

unsafe extern "C" {
    fn GetBackgroundWorkerTypeByPid(pid: Pid) -> *const c_char;
}

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Table(Oid),
    /// A place in the queue for one row of a table.
    Row(Oid),
    /// The end of a transaction, which is how a row's holder is waited for.
    Transaction,
    Marker,
    Other,
}

/// What one session holds or wants of one target. A parallel worker counts as its leader.
pub struct Lock {
    pub pid: Pid,
    pub target: Target,
    /// The strongest mode, or 0.
    pub held: u32,
    pub wanted: u32,
}

/// A lock that conflicts with nothing and that no SQL can take, by which a transaction tells the
/// others about itself without shared memory of our own. It is on a part of a schema, which has none.
#[derive(Clone, Copy)]
pub struct Marker(pub Oid);

impl Marker {
    const PART: u16 = 1;

    pub fn take(self) {
        let mode = pg_sys::AccessShareLock as i32;
        // SAFETY: takes a lock, which the transaction's end releases.
        unsafe {
            pg_sys::LockDatabaseObject(pg_sys::NamespaceRelationId, self.0, Self::PART, mode)
        };
    }

    /// Whether another transaction has it. Much cheaper than `all`.
    pub fn is_taken(self) -> bool {
        if crate::pg::backend::connection::is_standby() {
            return false;
        }
        let mut count = 0;
        // SAFETY: on a primary the list is freshly allocated.
        unsafe {
            let mode = pg_sys::AccessExclusiveLock as i32;
            pg_sys::pfree(pg_sys::GetLockConflicts(&self.tag(), mode, &mut count).cast());
        }
        count > 0
    }

    fn tag(self) -> pg_sys::LOCKTAG {
        let class = pg_sys::NamespaceRelationId;
        tag(LockTagType::LOCKTAG_OBJECT, class, self.0.to_u32(), Self::PART)
    }
}

fn tag(kind: LockTagType::Type, second: Oid, third: u32, fourth: u16) -> pg_sys::LOCKTAG {
    pg_sys::LOCKTAG {
        locktag_field1: database(),
        locktag_field2: second.to_u32(),
        locktag_field3: third,
        locktag_field4: fourth,
        locktag_type: kind as u8,
        locktag_lockmethodid: pg_sys::DEFAULT_LOCKMETHOD as u8,
    }
}

fn database() -> u32 {
    // SAFETY: reads a variable of this backend.
    unsafe { pg_sys::MyDatabaseId }.to_u32()
}

pub fn own_pid() -> Pid {
    // SAFETY: reads a variable of this backend.
    unsafe { pg_sys::MyProcPid }
}

fn target(tag: &pg_sys::LOCKTAG, marker: Marker) -> Target {
    let (second, own) = (Oid::from_u32(tag.locktag_field2), marker.tag());
    match LockTagType::Type::from(tag.locktag_type) {
        LockTagType::LOCKTAG_TRANSACTION => Target::Transaction,
        _ if tag.locktag_field1 != database() => Target::Other,
        LockTagType::LOCKTAG_RELATION => Target::Table(second),
        LockTagType::LOCKTAG_TUPLE => Target::Row(second),
        LockTagType::LOCKTAG_OBJECT
            if (tag.locktag_field2, tag.locktag_field3, tag.locktag_field4)
                == (own.locktag_field2, own.locktag_field3, own.locktag_field4) =>
        {
            Target::Marker
        }
        _ => Target::Other,
    }
}

/// The rows of `pg_locks`.
pub fn all(marker: Marker) -> Vec<Lock> {
    // SAFETY: the result is a fresh copy with `nelements` entries, and is freed once it is read.
    unsafe {
        let data = pg_sys::GetLockStatusData();
        let locks = std::slice::from_raw_parts((*data).locks, (*data).nelements as usize)
            .iter()
            .map(|lock| Lock {
                pid: lock.leaderPid,
                target: target(&lock.locktag, marker),
                held: lock.holdMask.checked_ilog2().unwrap_or(0),
                wanted: lock.waitLockMode as u32,
            })
            .collect();
        pg_sys::pfree((*data).locks.cast());
        pg_sys::pfree(data.cast());
        locks
    }
}

/// Whether this transaction has a lock on the table in that mode or a stronger one.
pub fn holds(table: Oid, least: u32) -> bool {
    let tag = tag(LockTagType::LOCKTAG_RELATION, table, 0, 0);
    // SAFETY: a look-up in this backend's own table of locks.
    (least..=pg_sys::AccessExclusiveLock).any(|mode| unsafe {
        pg_sys::LockHeldByMe(
            &tag,
            mode as i32,
            #[cfg(not(any(feature = "pg15", feature = "pg16")))]
            false,
        )
    })
}

/// `pg_blocking_pids`: the holders of what `pid` wants, and those ahead of it in the queue.
pub fn blockers(pid: Pid) -> Vec<Pid> {
    // SAFETY: the result is a fresh array of int4 without NULLs, so it has at most one length and
    // one lower bound, and then the elements. pgrx's own reader would consult the catalogue.
    unsafe {
        let array =
            pgrx::direct_function_call_as_datum(pg_sys::pg_blocking_pids, &[Some(pid.into())])
                .map(|datum| datum.cast_mut_ptr::<pg_sys::ArrayType>());
        let Some(array) = array.filter(|&array| (*array).ndim == 1) else { return Vec::new() };
        let length = array.add(1).cast::<i32>();
        std::slice::from_raw_parts(length.add(2), *length as usize).to_vec()
    }
}

/// The role that a process logged in as. None for a prepared transaction, a process that has
/// gone, autovacuum and a subscription's worker.
pub fn login_of(pid: Pid) -> Option<Oid> {
    // SAFETY: a PGPROC is in shared memory that is never freed, and the type is null or a
    // terminated string.
    unsafe {
        let role = pg_sys::BackendPidGetProc(pid).as_ref()?.roleId;
        let kind = GetBackgroundWorkerTypeByPid(pid);
        let replicates =
            !kind.is_null() && CStr::from_ptr(kind).to_bytes().starts_with(b"logical replication");
        (role != Oid::INVALID && !replicates).then_some(role)
    }
}

/// As `pg_terminate_backend`. A cancel would not reach a session that is idle in its transaction.
pub fn terminate(pid: Pid) -> bool {
    // SAFETY: signals one process.
    pid > 0 && unsafe { libc::kill(pid, libc::SIGTERM) } == 0
}

/// As `pg_cancel_backend` of this session.
pub fn cancel_own_statement() {
    // SAFETY: signals this process.
    unsafe { libc::kill(own_pid(), libc::SIGINT) };
}

/// A pause that a cancel ends.
pub fn pause(milliseconds: u32) {
    // SAFETY: only sleeps.
    unsafe { pg_sys::pg_usleep(i64::from(milliseconds) * 1000) };
    crate::pg::check_for_interrupts();
}
