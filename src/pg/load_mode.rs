//! The settings by which a restore or a subscription switches triggers off.

use pgrx::pg_sys;

use super::setting::set;

/// Whether `session_replication_role` has switched ordinary triggers and foreign keys off.
pub fn triggers_are_off() -> bool {
    // SAFETY: reads a variable of this backend.
    unsafe { pg_sys::SessionReplicationRole == pg_sys::SESSION_REPLICATION_ROLE_REPLICA as i32 }
}

/// Does that, or undoes it, until the transaction ends.
pub fn switch_triggers_off(off: bool) {
    let role = if off { c"replica" } else { c"origin" };
    set(c"session_replication_role", role, pg_sys::GucAction::GUC_ACTION_LOCAL);
}

/// Whether the session has the settings that every script from `pg_dump` opens with.
pub fn look_like_a_restore() -> bool {
    // SAFETY: reads variables of this backend. The search path is a terminated string.
    let (checks_bodies, path) = unsafe {
        (pg_sys::check_function_bodies, super::owned_string(pg_sys::namespace_search_path))
    };
    !checks_bodies && path.is_some_and(|path| path.is_empty())
}
