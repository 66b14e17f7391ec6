//! Safe wrappers over PostgreSQL's C interface. This is the only module with unsafe code.
//!
//! All of it runs on the backend's one thread, inside a transaction. An error that PostgreSQL
//! raises arrives as a Rust unwind, which pgrx turns back into an error at the entry point.
#![allow(unsafe_code)]

// Each imports only from those listed after it.
pub mod planner;

pub mod keys;

mod hooks;

mod invalidation;

mod locks;

mod storage;

mod sql;

mod backend;

mod types;

mod runtime;

use std::ffi::{CStr, CString, c_char};

pub use backend::actor::{Actor, actor};
pub use backend::{
    background, connection, extension, installed, outcome, roles, setting, transaction, writing,
};
pub use hooks::{ddl_hooks, log, utility};
pub use invalidation::{changes, signal, subscription};
pub use locks::{alarm, beacon, lock, lock_targets, mutex};
pub use pgrx::pg_sys::Oid;
pub use runtime::{gss, last_resort, library, memory, os, report};
pub use sql::{
    alter_table, db, ddl, function, index, load_mode, row_security, table, trigger, version, visit,
};
pub use storage::{in_place, journal, page, sequence, wal};
pub use types::{buffer, json, time, value};

/// Text from PostgreSQL holds no NUL, so one here came from an external system and is dropped.
fn c_string(text: &str) -> CString {
    let mut bytes = Vec::new();
    memory::require(bytes.try_reserve_exact(text.len() + 1));
    text.split('\0').for_each(|part| bytes.extend_from_slice(part.as_bytes()));
    CString::new(bytes).unwrap_or_default()
}

/// # Safety
/// `text` must be null or point to a NUL-terminated string.
unsafe fn owned_string(text: *const c_char) -> Option<String> {
    // SAFETY: not null here, and terminated by the caller's promise.
    let text = (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })?;
    Some(memory::copy_text(&text.to_string_lossy()))
}

/// Lets a cancel, `statement_timeout`, or a want of memory, stop a long loop.
#[inline]
pub fn check_for_interrupts() {
    pgrx::check_for_interrupts!();
    memory::check();
}

/// Whether `check_for_interrupts` is about to raise, so that a wait can clean up first.
pub fn is_interrupted() -> bool {
    // SAFETY: reads flags that signal handlers set.
    unsafe {
        (&raw const pgrx::pg_sys::QueryCancelPending).read_volatile() != 0
            || (&raw const pgrx::pg_sys::ProcDiePending).read_volatile() != 0
    }
}

/// Runs `work`, which must be short, leaving a cancel or a shutdown pending until afterwards.
pub fn without_interrupts(work: impl FnOnce()) {
    // SAFETY: HOLD_INTERRUPTS. Whatever handles an error in `work` resets the count.
    unsafe { pgrx::pg_sys::InterruptHoldoffCount += 1 };
    work();
    // SAFETY: RESUME_INTERRUPTS.
    unsafe { pgrx::pg_sys::InterruptHoldoffCount -= 1 };
}
