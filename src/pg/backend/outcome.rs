//! Learning how a transaction ended.

use std::cell::Cell;
use std::ffi::c_void;

use pgrx::pg_sys::{self, XactEvent};

thread_local! {
    static NOTICE: Cell<fn(bool)> = const { Cell::new(|_| {}) };
}

/// Calls `notice` after each transaction, with whether it committed. It must neither fail nor
/// touch the database.
pub fn after_transaction(notice: fn(bool)) {
    NOTICE.set(notice);
    // SAFETY: the callback lives as long as the process, and cannot fail.
    unsafe { pg_sys::RegisterXactCallback(Some(on_transaction), std::ptr::null_mut()) };
}

extern "C-unwind" fn on_transaction(event: XactEvent::Type, _: *mut c_void) {
    match event {
        _ if crate::pg::runtime::last_resort::is_ending() => {}
        XactEvent::XACT_EVENT_COMMIT => NOTICE.get()(true),
        XactEvent::XACT_EVENT_ABORT | XactEvent::XACT_EVENT_PREPARE => NOTICE.get()(false),
        _ => {}
    }
}
