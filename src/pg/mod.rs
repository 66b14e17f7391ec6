//! Safe wrappers over PostgreSQL's C interface. This is the only module with unsafe code.
//!
//! All of it runs on the backend's one thread, inside a transaction. An error that PostgreSQL
//! raises arrives as a Rust unwind, which pgrx turns back into an error at the entry point.
#![allow(unsafe_code)]

mod actor;
pub mod alarm;
pub mod alter_table;
pub mod background;
pub mod beacon;
pub mod buffer;
pub mod changes;
pub mod connection;
pub mod db;
pub mod ddl;
pub mod ddl_hooks;
pub mod extension;
pub mod function;
pub mod gss;
pub mod in_place;
pub mod index;
pub mod installed;
pub mod journal;
pub mod json;
pub mod keys;
pub mod last_resort;
pub mod library;
pub mod load_mode;
pub mod lock;
pub mod lock_targets;
pub mod log;
pub mod memory;
pub mod mutex;
mod node;
pub mod os;
pub mod outcome;
pub mod page;
pub mod planner;
pub mod report;
pub mod roles;
pub mod row_security;
mod run_as;
pub mod sequence;
pub mod setting;
pub mod signal;
mod snapshot;
pub mod subscription;
pub mod table;
pub mod time;
pub mod transaction;
pub mod trigger;
pub mod utility;
pub mod value;
pub mod version;
pub mod visit;
pub mod wal;

use std::ffi::{CStr, CString, c_char};

pub use actor::{Actor, actor};
pub use pgrx::pg_sys::Oid;

/// Text from PostgreSQL holds no NUL, so one here came from an outside system and is dropped.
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
