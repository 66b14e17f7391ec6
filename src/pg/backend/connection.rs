//! Facts about who is connected, and from where.

use std::ffi::{CStr, c_char, c_void};
use std::path::PathBuf;

use pgrx::pg_sys::{self, Oid};

use super::actor::{Actor, ENTERED_BY, actor};

// Every check calls these, and they cannot fail, so they go without pgrx's guard.
unsafe extern "C" {
    fn GetSessionUserId() -> Oid;
    fn GetUserId() -> Oid;
    fn GetOuterUserId() -> Oid;
    fn InSecurityRestrictedOperation() -> bool;
}

/// The role that logged in, which not even `SET SESSION AUTHORIZATION` changes.
pub fn login_role() -> Oid {
    // SAFETY: reads a variable that is set before any SQL runs.
    unsafe { pg_sys::GetAuthenticatedUserId() }
}

pub fn login_name() -> String {
    super::roles::name_or_id(login_role())
}

pub fn session_role() -> Oid {
    // SAFETY: reads a variable that is set before any SQL runs.
    unsafe { GetSessionUserId() }
}

pub fn current_role() -> Oid {
    // SAFETY: as in `session_role`.
    unsafe { GetUserId() }
}

/// The role that `SET ROLE` chose, whatever security-definer function is running.
pub fn outer_role() -> Oid {
    // SAFETY: as in `session_role`.
    unsafe { GetOuterUserId() }
}

/// The role whose rights the calling code has. The library's own statements do not count.
#[inline]
pub(in crate::pg) fn calling_role() -> Oid {
    if actor() == Actor::Extension { ENTERED_BY.get() } else { current_role() }
}

/// Whether the calling code has the rights of a role that is neither the session's nor a
/// superuser, as in a user's definer function or after `SET ROLE`.
#[inline]
pub fn runs_as_lesser_role() -> bool {
    let role = calling_role();
    role != session_role() && !super::roles::is_superuser(role)
}

/// Whether a superuser logged in, and the calling code has a superuser's rights too.
pub fn is_superuser() -> bool {
    super::roles::is_superuser(session_role()) && !runs_as_lesser_role()
}

/// The Kerberos principal that logged in, unless `SET SESSION AUTHORIZATION` has left it behind.
///
/// `pg_stat_gssapi` cuts it at 63 bytes. The functions are found at run time because a server
/// built without GSSAPI lacks them.
pub fn kerberos_principal() -> Option<Vec<u8>> {
    type Authenticated = unsafe extern "C" fn(*mut c_void) -> bool;
    type Principal = unsafe extern "C" fn(*mut c_void) -> *const c_char;
    // SAFETY: the types are those in libpq-be.h, null symbols become None, both functions only
    // read the port, and the name lives as long as the connection.
    unsafe {
        let port: *mut c_void = pg_sys::MyProcPort.cast();
        if port.is_null() || login_role() != session_role() {
            return None;
        }
        let find = |name: &CStr| libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr());
        let authenticated: Option<Authenticated> = std::mem::transmute(find(c"be_gssapi_get_auth"));
        let principal: Option<Principal> = std::mem::transmute(find(c"be_gssapi_get_princ"));
        // Encryption alone does not prove that pg_hba.conf accepted the principal.
        if !authenticated?(port) {
            return None;
        }
        let name = principal?(port);
        (!name.is_null()).then(|| CStr::from_ptr(name).to_bytes().to_vec())
    }
}

pub fn is_parallel_worker() -> bool {
    // SAFETY: reads a variable of this backend.
    unsafe { pg_sys::ParallelWorkerNumber >= 0 }
}

pub fn is_standby() -> bool {
    // SAFETY: reads shared state that is always mapped in a backend.
    unsafe { pg_sys::RecoveryInProgress() }
}

/// Whether one user's code is running on another's connection, as in an index expression.
pub fn in_restricted_operation() -> bool {
    // SAFETY: reads a variable of this backend.
    unsafe { InSecurityRestrictedOperation() }
}

pub fn data_directory() -> PathBuf {
    // SAFETY: set to a terminated string at start-up.
    unsafe { crate::pg::owned_string(pg_sys::DataDir) }.unwrap_or_default().into()
}

/// The keytab with which the server accepts Kerberos logins.
pub fn server_keytab() -> String {
    // SAFETY: takes a terminated name, and returns a terminated string or null.
    let setting = unsafe {
        crate::pg::owned_string(pg_sys::GetConfigOption(
            c"krb_server_keyfile".as_ptr(),
            true,
            false,
        ))
    };
    (setting.filter(|name| !name.is_empty()))
        .or_else(|| std::env::var("KRB5_KTNAME").ok())
        .unwrap_or_else(|| "/etc/krb5.keytab".to_owned())
}
