//! PostgreSQL's own roles.

use pgrx::pg_sys::{self, Oid};

pub fn name(role: Oid) -> Option<String> {
    // SAFETY: returns null for a dropped role, or else a fresh string, which is freed here.
    unsafe {
        let text = pg_sys::GetUserNameFromId(role, true);
        let name = crate::pg::owned_string(text)?;
        pg_sys::pfree(text.cast());
        Some(name)
    }
}

/// For a record, which must name even a role that has been dropped.
pub fn name_or_id(role: Oid) -> String {
    name(role).unwrap_or_else(|| role.to_u32().to_string())
}

pub fn find(name: &str) -> Option<Oid> {
    // A longer name must not match the role that is its first 63 bytes.
    if name.len() >= pg_sys::NAMEDATALEN as usize {
        return None;
    }
    // SAFETY: a catalogue look-up of a terminated string.
    let role = unsafe { pg_sys::get_role_oid(crate::pg::c_string(name).as_ptr(), true) };
    (role != Oid::INVALID).then_some(role)
}

pub fn is_superuser(role: Oid) -> bool {
    // SAFETY: a catalogue look-up, which is false for an unknown role.
    unsafe { pg_sys::superuser_arg(role) }
}

/// Membership by `GRANT` alone: being a superuser does not count.
pub fn is_member(member: Oid, group: Oid) -> bool {
    // SAFETY: catalogue look-ups, which are false for unknown roles.
    unsafe { pg_sys::is_member_of_role_nosuper(member, group) }
}

/// Whether `role` has the rights of `owner`, as it needs to alter what `owner` owns.
pub fn has_rights_of(role: Oid, owner: Oid) -> bool {
    // SAFETY: catalogue look-ups, which are false for unknown roles.
    unsafe { pg_sys::has_privs_of_role(role, owner) }
}
