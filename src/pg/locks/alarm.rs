//! Running code while this backend sleeps on a lock, for which PostgreSQL has no hook.
//!
//! A timeout's handler runs in a signal handler. It calls out only if it has interrupted the
//! latch wait in `ProcSleep`, where the backend is in no allocator, and holds no lightweight lock.
//! A background worker would not do: any login can use up the slots with a parallel query.

use std::cell::Cell;
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::SeqCst};

use pgrx::{PgMemoryContexts, PgTryBuilder, pg_sys};

// From timeout.h.
unsafe extern "C-unwind" {
    fn RegisterTimeout(id: i32, handler: extern "C" fn()) -> i32;
    fn enable_timeout_after(id: i32, delay_ms: i32);
    fn get_timeout_active(id: i32) -> bool;
}

/// Any id from `USER_TIMEOUT` up, which differs between versions, asks for a free one.
const ANY_FREE: i32 = i32::MAX;
const WAIT_CLASS: u32 = 0xFF00_0000;
const WAIT_FOR_LOCK: u32 = 0x0300_0000;

/// Milliseconds between looks.
pub const TICK: u32 = 50;

static ID: AtomicI32 = AtomicI32::new(ANY_FREE);
static IS_ON: AtomicBool = AtomicBool::new(false);

thread_local! {
    static ON_WAIT: Cell<fn() -> u32> = const { Cell::new(|| TICK) };
}

/// Until `stop`, calls `on_wait` now and then during waits for locks. It returns the milliseconds
/// until its next call, and must take no lock, read no catalogue and report nothing.
pub fn start(on_wait: fn() -> u32) {
    ON_WAIT.set(on_wait);
    IS_ON.store(true, SeqCst);
    // SAFETY: the declarations match timeout.h, and the handler lives as long as the process.
    unsafe {
        pg_sys::ffi::pg_guard_ffi_boundary(|| {
            if ID.load(SeqCst) == ANY_FREE {
                ID.store(RegisterTimeout(ANY_FREE, ring), SeqCst);
            }
            if !get_timeout_active(ID.load(SeqCst)) {
                enable_timeout_after(ID.load(SeqCst), TICK as i32);
            }
        });
    }
}

/// It cannot fail.
pub fn stop() {
    IS_ON.store(false, SeqCst);
}

extern "C" fn ring() {
    if !IS_ON.load(SeqCst) {
        return;
    }
    // SAFETY: the timeout machinery calls this with interrupts held and the alarm blocked, and
    // reads its list afresh afterwards. See the top of the file for why `look` may run.
    unsafe {
        if pg_sys::proc_exit_inprogress || pg_sys::MyProc.is_null() {
            return;
        }
        let event = &raw mut (*pg_sys::MyProc).wait_event_info;
        let (waiting_for, mut delay) = (event.read_volatile(), TICK);
        // A page that is being split stays locked while its index waits to grow. Each such lock
        // holds off interrupts, as the timeout machinery has done once.
        if waiting_for & WAIT_CLASS == WAIT_FOR_LOCK && pg_sys::InterruptHoldoffCount == 1 {
            delay = look();
            // A wait for a lightweight lock will have cleared it.
            event.write_volatile(waiting_for);
        }
        enable_timeout_after(ID.load(SeqCst), delay as i32);
    }
}

/// An error, which can only be a lack of memory, must not jump out of a signal handler.
///
/// # Safety
/// The backend must be asleep on a lock, and hold no lightweight one.
unsafe fn look() -> u32 {
    // SAFETY: puts back what an error would have changed. No lightweight lock was held before.
    unsafe {
        let (memory, callbacks) = (pg_sys::CurrentMemoryContext, pg_sys::error_context_stack);
        let held = (pg_sys::InterruptHoldoffCount, pg_sys::QueryCancelHoldoffCount);
        pg_sys::error_context_stack = std::ptr::null_mut();
        let delay = PgTryBuilder::new(AssertUnwindSafe(|| {
            PgMemoryContexts::new("wallet_ext lock wait").switch_to(|_| ON_WAIT.get()())
        }))
        .catch_others(|_| {
            pg_sys::LWLockReleaseAll();
            TICK
        })
        .execute();
        (pg_sys::CurrentMemoryContext, pg_sys::error_context_stack) = (memory, callbacks);
        (pg_sys::InterruptHoldoffCount, pg_sys::QueryCancelHoldoffCount) = held;
        delay
    }
}
