//! What the rows of scopes, roles and assignments must satisfy, and what follows from them.

use super::{GLOBAL, PERSONAL, SUPERUSER, scope};
use crate::entity::{ROLE, SCOPE_TYPE};
use crate::error::{Error, Result};
use crate::pg::db::{self, Reader};
use crate::pg::report;
use crate::pg::trigger::Trigger;
use crate::pg::value::Tuple;
use crate::{config, input};

/// An ACL entry spells a role `role@type:key`.
pub fn forbid(row: Tuple<'_>, column: &str, noun: &str, character: char) -> Result<()> {
    if input::column::<String>(row, column)?.contains(character) {
        return Err(Error::invalid(format!("{noun} name may not contain {character}")));
    }
    Ok(())
}

pub fn check_scope(trigger: &Trigger<'_>) -> Result<()> {
    let (old, new) = (trigger.old_row(), trigger.new_row());
    if let Some(new) = new {
        input::new_name("scope key", &input::column::<String>(new, "sc_key")?)?;
    }
    if !trigger.is_from_client() {
        return Ok(());
    }
    match (old, new) {
        (Some(old), None) => scope::require_deletable(old.get("sc_id")),
        (Some(old), Some(_)) => scope::require_hand_made(old.get("sc_id")),
        (_, new) => new.map_or(Ok(()), |new| {
            scope::require_own_type(input::column(new, "sc_type")?).map(drop)
        }),
    }
}

/// Each user has a personal scope, keyed by their name.
pub fn follow_user(trigger: &Trigger<'_>) {
    let Some(new) = trigger.new_row() else { return };
    let (id, name): (i32, String) = (new.get("us_id"), new.get("us_name"));
    match trigger.old_row().map(|old| old.get::<String>("us_name")) {
        Some(old) if old == name => {}
        Some(_) => drop(db::write(
            "UPDATE wallet.scopes SET sc_key = $2 WHERE sc_user = $1",
            &[&id, &name],
        )),
        None => drop(db::write(
            "INSERT INTO wallet.scopes (sc_user, sc_key, sc_type) VALUES ($1, $2, $3)",
            &[&id, &name, &PERSONAL],
        )),
    }
}

/// Its trigger calls this once the row is in place, so that it sees the rest of its statement's.
pub fn require_no_circle(inner: i32, parent: i32) -> Result<()> {
    let has_children = || {
        db::row::<()>("SELECT FROM wallet.scope_parents WHERE sp_parent = $1 LIMIT 1", &[&inner])
            .is_some()
    };
    if inner != GLOBAL && inner != parent && !has_children() {
        // It closes no circle, provided that nobody is putting a scope below it.
        db::write("SELECT FROM wallet.scopes WHERE sc_id = $1 FOR UPDATE", &[&inner]);
        if !has_children() {
            return Ok(());
        }
    }
    // One at a time, or two transactions could each make half of a circle.
    db::write("SELECT FROM wallet.scopes WHERE sc_id = $1 FOR NO KEY UPDATE", &[&GLOBAL]);
    let circle = db::row::<()>(
        "WITH RECURSIVE enclosing (id) AS (
             VALUES ($2), (1) UNION SELECT sp_parent FROM enclosing,
                 LATERAL (SELECT sp_parent FROM wallet.scope_parents WHERE sp_scope = id OFFSET 0) parents)
         SELECT FROM enclosing WHERE id = $1 LIMIT 1",
        &[&inner, &parent],
    );
    circle.map_or(Ok(()), |()| {
        let [inner, parent] = [inner, parent].map(|scope| scope::name(scope).unwrap_or_default());
        Err(Error::invalid(format!(
            "cannot put scope {inner} below {parent}: that would make a circle"
        )))
    })
}

/// Refuses a role that has the flag in `column`.
fn refuse_flagged(role: i32, column: &str, reason: &str) -> Result<()> {
    let sql = format!("SELECT ro_name FROM wallet.roles WHERE ro_id = $1 AND {column}");
    db::row::<String>(&sql, &[&role])
        .map_or(Ok(()), |name| Err(Error::invalid(format!("role {name} is {reason}"))))
}

pub fn require_assignable(role: i32) -> Result<()> {
    refuse_flagged(role, "ro_implicit", "implicit, and cannot be assigned")
}

pub fn check_role_privilege(row: Tuple<'_>) -> Result<()> {
    if input::column::<i32>(row, "rp_role")? == SUPERUSER {
        return Err(Error::exists("role superuser already has every privilege"));
    }
    Ok(())
}

pub fn check_mapping(row: Tuple<'_>) -> Result<()> {
    refuse_flagged(
        input::column(row, "rr_role")?,
        "ro_immutable",
        "immutable, and takes no other roles",
    )?;
    require_assignable(input::column(row, "rr_included")?)?;
    let mapping_type = &config::current().policies.mapping_scope_type;
    if let Some((kind, Some(_))) = scope::describe(vec![input::column(row, "rr_scope")?]).pop()
        && kind != *mapping_type
    {
        report::warn(
            format!(
                "this mapping has no effect while the policy mapping_scope_type is {mapping_type}"
            ),
            format!("A superuser can set it to {kind}."),
        );
    }
    Ok(())
}

pub fn check_alias(row: Tuple<'_>) -> Result<()> {
    let name: String = input::column(row, "ra_name")?;
    match ROLE.id(Reader(None), input::new_name("role alias", &name)?) {
        Some(_) => {
            Err(ROLE.exists(&name).detail("An alias with a role's own name would never be used."))
        }
        None => Ok(()),
    }
}

/// A role that took an alias's name would take over its tenant's assignments too.
pub fn check_role(row: Tuple<'_>) -> Result<()> {
    forbid(row, "ro_name", "role", '@')?;
    let name: String = row.get("ro_name");
    match db::row::<()>("SELECT FROM wallet.role_aliases WHERE ra_name = $1 LIMIT 1", &[&name]) {
        Some(()) => Err(Error::exists(format!("{name} is already an alias of a role"))),
        None => Ok(()),
    }
}

/// The foreign keys hold most of these under concurrency. This says what is in the way.
pub fn require_unused(table: &str, id: i32, name: &str) -> Result<()> {
    let (noun, sql) = match table {
        "scope_types" if name == config::current().policies.mapping_scope_type => {
            (SCOPE_TYPE.noun, "SELECT 'the policy mapping_scope_type' WHERE $1 IS NOT NULL")
        }
        "scope_types" => (
            SCOPE_TYPE.noun,
            "(SELECT 'scope ' || sc_key FROM wallet.scopes WHERE sc_type = $1 LIMIT 1)
             UNION ALL SELECT 'privilege ' || pr_name FROM wallet.privileges WHERE pr_promote_to = $1
             UNION ALL SELECT 'the link of ' || li_table::text FROM wallet.links WHERE $1 IN (li_type, li_parent_type)
             UNION ALL SELECT 'folder ' || fo_prefix FROM wallet.folders WHERE fo_scope_type = $1",
        ),
        "privileges" => (
            "privilege",
            "SELECT 'folder ' || fo_prefix FROM wallet.folders
             WHERE fo_scope_type IS NOT NULL AND $1 IN (fo_read_privilege, fo_write_privilege, fo_manage_privilege)",
        ),
        "role_types" => ("role type", "SELECT 'role ' || ro_name FROM wallet.roles WHERE ro_type = $1 LIMIT 1"),
        "roles" => (ROLE.noun, "SELECT 'the link of ' || li_table::text FROM wallet.links WHERE $1 = ANY (li_roles || li_creator_role)"),
        _ => return Ok(()),
    };
    db::row::<String>(sql, &[&id]).map_or(Ok(()), |user| {
        Err(Error::in_use(format!("cannot delete {noun} {name}: it is in use by {user}")))
    })
}
