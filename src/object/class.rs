//! What the name of a type says about its objects.

use crate::config;
use crate::pg::db::Snapshot;

pub const PG_PASSWORD: &str = "pg-password";

/// A query for the names of the Duo types. Version 0.1.0 imported all but five as registered types,
/// and a dump of it brings them back so, but with their integration keys, which no other type has.
pub const DUO_TYPES: &str = "SELECT ty_name FROM wallet.types WHERE CASE ty_class
    WHEN 'built-in' THEN ty_name ~ '^duo(-|$)'
    WHEN 'registered' THEN ty_function IS NULL AND EXISTS (SELECT FROM wallet.duo WHERE du_type = ty_name)
    ELSE ty_class = 'duo' END";

pub fn is_duo(object_type: &str) -> bool {
    match object_type {
        "file" | "password" | "keytab" => false,
        "duo" | "duo-ldap" | "duo-pam" | "duo-radius" | "duo-rdp" => true,
        _ => {
            let sql = format!("SELECT FROM ({DUO_TYPES}) duo WHERE ty_name = $1");
            Snapshot::fresh().row::<()>(&sql, &[&object_type]).is_some()
        }
    }
}

/// False for a type that the site registered under this name.
pub fn is_pg_password(object_type: &str) -> bool {
    object_type == PG_PASSWORD && config::current().has_pg_password
}

/// Whether the type's objects stand for nothing but their data. Only those are covered by folders,
/// and kept when they are destroyed.
pub fn is_plain(object_type: &str) -> bool {
    object_type != "keytab" && !is_duo(object_type) && !is_pg_password(object_type)
}
