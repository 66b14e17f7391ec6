//! The role that logged in, which not even `SET SESSION AUTHORIZATION` changes.

use pgrx::pg_sys::{self, Oid};

pub fn role() -> Oid {
    // SAFETY: reads a variable that is set before any SQL runs.
    unsafe { pg_sys::GetAuthenticatedUserId() }
}

/// Its name, or its id once it has been dropped.
pub fn name() -> String {
    super::roles::name(role()).unwrap_or_else(|| role().to_u32().to_string())
}
