//! The groups, roles and scopes that ACL entries name.

use crate::entity::Kind;
use crate::error::{Error, Result};
use crate::pg::db;

/// For a group or a role. The foreign key holds this under concurrency.
pub fn require_unnamed(kind: &Kind, id: i32, name: &str) -> Result<()> {
    let noun = kind.noun;
    let sql = format!(
        "SELECT ac_name FROM wallet.acl_entries JOIN wallet.acls ON ac_id = ae_id WHERE ae_{noun} = $1 LIMIT 1"
    );
    db::row::<String>(&sql, &[&id]).map_or(Ok(()), |acl| {
        Err(Error::in_use(format!("cannot delete {noun} {name}: it is in use by ACL {acl}")))
    })
}

/// Spells afresh the entries whose `column` holds `id`.
pub fn follow_rename(column: &str, id: i32) {
    let sql = format!(
        "UPDATE wallet.acl_entries SET ae_identifier = concat(
             (SELECT gr_name FROM wallet.groups WHERE gr_id = ae_group),
             (SELECT ro_name FROM wallet.roles WHERE ro_id = ae_role),
             (SELECT format('@%s:%s', sy_name, sc_key) FROM wallet.scopes JOIN wallet.scope_types ON sy_id = sc_type
              WHERE sc_id = ae_scope))
         WHERE {column} = $1"
    );
    db::write(&sql, &[&id]);
}
