//! A sign that one connection shows to the others for as long as it lasts, through errors too.
//!
//! It is an advisory lock that SQL cannot name, so no login can fake one.

use pgrx::pg_sys::{self, LOCKMODE, LOCKTAG, LockAcquireResult};

/// The last field of the lock's tag, where SQL's advisory locks have 1 or 2.
const KIND: u16 = 0x7701;

fn tag(key: u64) -> LOCKTAG {
    LOCKTAG {
        // SAFETY: reads a variable of this backend.
        locktag_field1: unsafe { pg_sys::MyDatabaseId }.to_u32(),
        locktag_field2: (key >> 32) as u32,
        locktag_field3: key as u32,
        locktag_field4: KIND,
        locktag_type: pg_sys::LockTagType::LOCKTAG_ADVISORY as u8,
        locktag_lockmethodid: pg_sys::USER_LOCKMETHOD as u8,
    }
}

pub fn light(key: u64) {
    let mode = pg_sys::RowExclusiveLock as LOCKMODE;
    // SAFETY: the lock manager copies the tag.
    unsafe { pg_sys::LockAcquire(&tag(key), mode, true, false) };
}

/// Whether another connection shows `key`. Those that ask do not conflict with each other.
pub fn is_lit(key: u64) -> bool {
    let (tag, mode) = (tag(key), pg_sys::ShareLock as LOCKMODE);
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
