//! Ending only this connection when Rust gives up for want of memory.
//!
//! Rust answers a failed allocation with `abort`, and the postmaster answers that by restarting
//! the cluster. The allocator cannot step in, since it cannot tell `try_reserve` from a request
//! that must succeed. So the abort is caught, and becomes a FATAL error.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::{null, null_mut};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use pgrx::{PgSqlErrorCode, pg_sys};

use super::memory;

static EARLIER_ACTION: OnceLock<libc::sigaction> = OnceLock::new();
static IS_ENDING: AtomicBool = AtomicBool::new(false);

// Without pgrx's wrappers, which allocate.
unsafe extern "C-unwind" {
    fn errstart(level: c_int, domain: *const c_char) -> bool;
    fn errcode(code: c_int) -> c_int;
    fn errmsg_internal(format: *const c_char, ...) -> c_int;
    fn errfinish(file: *const c_char, line: c_int, function: *const c_char);
}

unsafe extern "C" {
    fn _Unwind_Backtrace(
        visit: extern "C" fn(*mut c_void, *mut c_void) -> c_int,
        state: *mut c_void,
    ) -> c_int;
    fn _Unwind_GetIP(frame: *mut c_void) -> *const c_void;
}

pub fn install() {
    // SAFETY: all zeros is a valid action, and the handler lives as long as the process.
    EARLIER_ACTION.get_or_init(|| unsafe {
        let [mut action, mut earlier]: [libc::sigaction; 2] = std::mem::zeroed();
        action.sa_sigaction = on_abort as extern "C" fn(c_int) as usize;
        libc::sigaction(libc::SIGABRT, &action, &mut earlier);
        earlier
    });
}

/// Whether the backend is exiting from the middle of Rust code, which may hold any `RefCell`.
/// A callback that runs during an abort must then do nothing.
pub fn is_ending() -> bool {
    IS_ENDING.load(Relaxed)
}

extern "C" fn on_abort(signal: c_int) {
    // SAFETY: a thread that called `abort` itself was interrupted in nothing, so it may do what
    // it could have done in place of that call. Any other signal meets only calls that are safe
    // in a handler, and a walk of the stack.
    unsafe {
        let is_backend = pg_sys::IsUnderPostmaster && pg_sys::MyProcPid == libc::getpid();
        if is_backend && memory::has_failed() && is_own_abort() {
            memory::release_reserve();
            if libc::gettid() != libc::getpid() {
                // PostgreSQL belongs to the main thread, which gives up waiting for this one.
                libc::kill(libc::getpid(), libc::SIGTERM);
                loop {
                    libc::pause();
                }
            }
            // In a critical section, shared memory is half changed and only a restart mends it.
            if pg_sys::CritSectionCount == 0 && !IS_ENDING.swap(true, Relaxed) {
                end_connection();
            }
        }
        libc::signal(signal, libc::SIG_DFL);
        if let Some(earlier) = EARLIER_ACTION.get() {
            libc::sigaction(signal, earlier, null_mut());
        }
        libc::raise(signal);
    }
}

/// # Safety
/// Only on a backend's main thread, outside a critical section.
unsafe fn end_connection() {
    // SAFETY: `ereport(FATAL)`, which rolls back, releases all that is shared, and exits.
    unsafe {
        // The log's filter may be what failed, so the entry holds nothing that needs filtering.
        pg_sys::emit_log_hook = None;
        pg_sys::debug_query_string = null();
        pg_sys::error_context_stack = null_mut();
        errstart(pg_sys::FATAL as c_int, null());
        errcode(PgSqlErrorCode::ERRCODE_OUT_OF_MEMORY as c_int);
        errmsg_internal(c"terminating connection because wallet_ext is out of memory".as_ptr());
        errfinish(c"last_resort.rs".as_ptr(), line!() as c_int, c"end_connection".as_ptr());
    }
}

/// The program or library that holds this code.
fn library_of(code: *const c_void) -> *mut c_void {
    // SAFETY: all zeros is a valid result, and stays if the address is in no library.
    unsafe {
        let mut found: libc::Dl_info = std::mem::zeroed();
        libc::dladdr(code, &mut found);
        found.dli_fbase
    }
}

/// Whether this library called `abort`. PostgreSQL's own, after a PANIC, must restart the cluster.
fn is_own_abort() -> bool {
    #[derive(Default)]
    struct Walk {
        is_past_handler: bool,
        is_own: bool,
    }
    /// From the top, the stack holds this handler, then the C library, then the caller.
    extern "C" fn visit(frame: *mut c_void, walk: *mut c_void) -> c_int {
        const GO_ON: c_int = 0;
        const STOP: c_int = 5;
        // SAFETY: the unwinder lends a live frame, and passes on the pointer that it was given.
        let (code, walk) = unsafe { (_Unwind_GetIP(frame), &mut *walk.cast::<Walk>()) };
        let library = library_of(code);
        if library == library_of(libc::abort as *const c_void) {
            walk.is_past_handler = true;
        } else if walk.is_past_handler {
            walk.is_own = library == library_of(install as *const c_void);
            return STOP;
        }
        GO_ON
    }
    let mut walk = Walk::default();
    // SAFETY: `walk` outlives the call.
    unsafe { _Unwind_Backtrace(visit, (&raw mut walk).cast()) };
    walk.is_own
}
