//! The functions that change privileges and roles. The triggers validate and record.

use super::scope::Place;
use crate::entity::{PRIVILEGE, ROLE, ROLE_TYPE, SCOPE_TYPE, changed};
use crate::error::{Error, Result};
use crate::pg::db::{self, Reader};

pub fn create_privilege(name: &str, promote_to: Option<&str>) -> Result<()> {
    let promote_to = promote_to.map(|kind| SCOPE_TYPE.hold(kind)).transpose()?;
    PRIVILEGE.create_with(name, ", pr_promote_to", ", $2", &[&promote_to]).map(drop)
}

pub fn create_role(name: &str, role_type: &str, implicit: bool, immutable: bool) -> Result<()> {
    let (columns, role_type) = (", ro_type, ro_implicit, ro_immutable", ROLE_TYPE.hold(role_type)?);
    ROLE.create_with(name, columns, ", $2, $3, $4", &[&role_type, &implicit, &immutable]).map(drop)
}

pub fn add_privilege(role: &str, privilege: &str) -> Result<()> {
    let sql = "INSERT INTO wallet.role_privileges VALUES ($1, $2) ON CONFLICT DO NOTHING";
    changed(db::write(sql, &[&ROLE.hold(role)?, &PRIVILEGE.hold(privilege)?]), || {
        Error::exists(format!("role {role} already has privilege {privilege}"))
    })
}

pub fn remove_privilege(role: &str, privilege: &str) -> Result<()> {
    let sql = "DELETE FROM wallet.role_privileges WHERE rp_role = $1 AND rp_privilege = $2";
    changed(db::write(sql, &[&ROLE.hold(role)?, &PRIVILEGE.hold(privilege)?]), || {
        Error::not_found(format!("role {role} does not have privilege {privilege}"))
    })
}

pub fn add_role(role: &str, included: &str, context: Place<'_>) -> Result<()> {
    let sql = "INSERT INTO wallet.role_roles VALUES ($1, $2, $3) ON CONFLICT DO NOTHING";
    changed(db::write(sql, &[&context.hold()?, &ROLE.hold(role)?, &ROLE.hold(included)?]), || {
        Error::exists(format!("role {role} already includes {included} in {context}"))
    })
}

pub fn remove_role(role: &str, included: &str, context: Place<'_>) -> Result<()> {
    let sql =
        "DELETE FROM wallet.role_roles WHERE rr_scope = $1 AND rr_role = $2 AND rr_included = $3";
    changed(db::write(sql, &[&context.hold()?, &ROLE.hold(role)?, &ROLE.hold(included)?]), || {
        Error::not_found(format!("role {role} does not include {included} in {context}"))
    })
}

pub fn alias(role: &str, name: &str, place: Place<'_>) -> Result<()> {
    let sql = "INSERT INTO wallet.role_aliases VALUES ($1, $2, $3) ON CONFLICT DO NOTHING";
    changed(db::write(sql, &[&place.hold()?, &ROLE.hold(role)?, &name]), || {
        Error::exists(format!("{place} already has a name for role {role}, or a role named {name}"))
    })
}

pub fn unalias(role: &str, place: Place<'_>) -> Result<()> {
    let sql = "DELETE FROM wallet.role_aliases WHERE ra_scope = $1 AND ra_role = $2";
    changed(db::write(sql, &[&place.hold()?, &ROLE.hold(role)?]), || {
        Error::not_found(format!("{place} has no name for role {role}"))
    })
}

/// The role with that name, or else the one that the scope or those above it call so.
pub fn role_in(scope: i32, name: &str) -> Result<i32> {
    if ROLE.id(Reader(None), ROLE.checked(name)?).is_some() {
        return ROLE.hold(name);
    }
    let aliased: Vec<i32> = db::rows(
        "WITH RECURSIVE enclosing (id) AS (
             VALUES ($1), (1) UNION SELECT sp_parent FROM enclosing JOIN wallet.scope_parents ON sp_scope = id)
         SELECT DISTINCT ra_role FROM enclosing JOIN wallet.role_aliases ON ra_scope = id AND ra_name = $2",
        &[&scope, &name],
    );
    match aliased[..] {
        [role] => Ok(role),
        [] => Err(ROLE.not_found(name)),
        _ => Err(Error::invalid(format!("{name} is an alias of several roles in that scope"))
            .hint("Give the role's own name.")),
    }
}
