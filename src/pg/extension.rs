//! Finding the extension's own objects.

use pgrx::pg_sys::{self, Oid};

/// The id of a relation in schema `wallet`.
pub(super) fn relation_id(name: &str) -> Oid {
    // SAFETY: catalogue look-ups of terminated strings, which check no permissions.
    let id = unsafe {
        let schema = pg_sys::get_namespace_oid(c"wallet".as_ptr(), false);
        pg_sys::get_relname_relid(super::c_string(name).as_ptr(), schema)
    };
    if id == Oid::INVALID {
        super::report::altered(format!("wallet.{name} is missing"));
    }
    id
}
