//! Advisory locks that SQL cannot name, so that no login can hold one or fake one.

use pgrx::pg_sys::{self, LOCKMODE, LOCKTAG, LockAcquireResult, Oid};

/// The last field of the lock's tag, where SQL's advisory locks have 1 or 2.
#[derive(Clone, Copy)]
enum Kind {
    Beacon = 0x7701,
    Claim,
    Turn,
}

fn tag(kind: Kind, key: u64) -> LOCKTAG {
    // An abort releases every lock of the default method, even one that was taken for the session.
    let method = match kind {
        Kind::Beacon => pg_sys::USER_LOCKMETHOD,
        Kind::Claim | Kind::Turn => pg_sys::DEFAULT_LOCKMETHOD,
    };
    LOCKTAG {
        // SAFETY: reads a variable of this backend.
        locktag_field1: unsafe { pg_sys::MyDatabaseId }.to_u32(),
        locktag_field2: (key >> 32) as u32,
        locktag_field3: key as u32,
        locktag_field4: kind as u16,
        locktag_type: pg_sys::LockTagType::LOCKTAG_ADVISORY as u8,
        locktag_lockmethodid: method as u8,
    }
}

/// Shows other connections `key` until this one ends.
pub fn light_beacon(key: u64) {
    let mode = pg_sys::RowExclusiveLock as LOCKMODE;
    // SAFETY: the lock manager copies the tag.
    unsafe { pg_sys::LockAcquire(&tag(Kind::Beacon, key), mode, true, false) };
}

/// Whether another connection shows `key`. Those that ask do not conflict with each other.
pub fn sees_beacon(key: u64) -> bool {
    let (tag, mode) = (tag(Kind::Beacon, key), pg_sys::ShareLock as LOCKMODE);
    // SAFETY: the lock manager copies the tag, and the lock is released only if it was granted.
    unsafe {
        let is_lit = pg_sys::LockAcquire(&tag, mode, false, true)
            == LockAcquireResult::LOCKACQUIRE_NOT_AVAIL;
        if !is_lit {
            pg_sys::LockRelease(&tag, mode, false);
        }
        is_lit
    }
}

/// Keeps `object` until this connection ends or rolls back. False if another connection has it.
pub fn claim(object: Oid) -> bool {
    let (tag, mode) = (tag(Kind::Claim, object.to_u32().into()), pg_sys::ExclusiveLock as LOCKMODE);
    // SAFETY: the lock manager copies the tag.
    unsafe {
        pg_sys::LockAcquire(&tag, mode, true, true) != LockAcquireResult::LOCKACQUIRE_NOT_AVAIL
    }
}

/// Runs `work`, which must be short, while no other connection does so for `object`.
pub(super) fn in_turn<T>(object: Oid, work: impl FnOnce() -> T) -> T {
    let (tag, mode) = (tag(Kind::Turn, object.to_u32().into()), pg_sys::ExclusiveLock as LOCKMODE);
    // SAFETY: the lock manager copies the tag. If `work` raises an error, the abort releases it.
    unsafe { pg_sys::LockAcquire(&tag, mode, false, false) };
    let result = work();
    // SAFETY: it was granted above.
    unsafe { pg_sys::LockRelease(&tag, mode, false) };
    result
}
