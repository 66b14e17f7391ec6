//! Loading this library into a process, wholly or not at all.

use pgrx::pg_sys;

/// Runs the body of `_PG_init`. After an error there, PostgreSQL would run it again at the next
/// call, and each hook would be chained to itself. So an error ends the connection, and a cancel
/// waits until afterwards.
///
/// A client can bring about both, since each `wallet.` setting that it has made draws a warning.
pub fn load(install: impl FnOnce()) {
    // SAFETY: plain variables of this process, which does not outlive an error in `install`.
    unsafe {
        let exits_on_error = pg_sys::ExitOnAnyError;
        pg_sys::ExitOnAnyError = true;
        pg_sys::QueryCancelHoldoffCount += 1;
        install();
        pg_sys::QueryCancelHoldoffCount -= 1;
        pg_sys::ExitOnAnyError = exits_on_error;
    }
}
