//! Whether this database has a wallet, for code that runs where there may be none. There anyone
//! could have made a schema `wallet`, with views that would run their code as a superuser.

use pgrx::pg_sys::{self, Oid};

use crate::pg::{c_string, owned_string};

fn extension() -> Option<Oid> {
    // SAFETY: a catalogue look-up of a terminated string.
    let id = unsafe { pg_sys::get_extension_oid(c"wallet_ext".as_ptr(), true) };
    (id != Oid::INVALID).then_some(id)
}

pub fn has_wallet() -> bool {
    extension().is_some()
}

/// Whether the relation has this name, and belongs to the extension.
pub fn is_own_table(relation: Oid, name: &str) -> bool {
    // SAFETY: catalogue look-ups, which give null and an invalid id for an unknown relation.
    unsafe {
        owned_string(pg_sys::get_rel_name(relation)).is_some_and(|found| found == name)
            && extension()
                == Some(pg_sys::getExtensionOfObject(pg_sys::RelationRelationId, relation))
    }
}

/// Locks these tables of schema `wallet` against a drop, without waiting.
/// False if one is locked, is missing or is not the extension's.
pub fn hold(tables: &[&str]) -> bool {
    tables.iter().all(|name| {
        // SAFETY: look-ups of terminated strings. Taking the lock brings the caches up to date.
        unsafe {
            let schema = pg_sys::get_namespace_oid(c"wallet".as_ptr(), true);
            let id = pg_sys::get_relname_relid(c_string(name).as_ptr(), schema);
            id != Oid::INVALID
                && pg_sys::ConditionalLockRelationOid(id, pg_sys::AccessShareLock as i32)
                && is_own_table(id, name)
        }
    })
}
