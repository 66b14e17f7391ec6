//! The functions that change folders, and the triggers on their rows.

use super::{Folder, belonging, warn};
use crate::acl::lookup::{self, Reference};
use crate::entity::{PRIVILEGE, SCOPE_TYPE, changed};
use crate::error::{Error, Result};
use crate::input;
use crate::pg::db;
use crate::pg::trigger::Trigger;
use crate::pg::value::Row;
use crate::role::GLOBAL;

type Grants = [Option<i32>; 3];

pub fn prefix(prefix: &str) -> Result<&str> {
    if !input::name("prefix", prefix)?.ends_with('/') {
        return Err(Error::invalid(format!("invalid prefix {prefix}"))
            .hint(format!("A prefix ends in a slash, as in {prefix}/.")));
    }
    Ok(prefix)
}

fn each_held(
    names: [Option<&str>; 3],
    hold: impl Fn(&str) -> Result<Option<i32>>,
) -> Result<Grants> {
    let mut ids = [None; 3];
    for (id, name) in ids.iter_mut().zip(names) {
        *id = name.filter(|name| !name.is_empty()).map(&hold).transpose()?.flatten();
    }
    Ok(ids)
}

fn set(prefix: &str, acls: Grants, kind: Option<i32>, privileges: Grants) {
    let ([readers, writers, managers], [read, write, manage]) = (acls, privileges);
    db::write(
        "INSERT INTO wallet.folders VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT (fo_prefix) DO UPDATE SET
             fo_readers = $2, fo_writers = $3, fo_managers = $4, fo_scope_type = $5,
             fo_read_privilege = $6, fo_write_privilege = $7, fo_manage_privilege = $8",
        &[&prefix, &readers, &writers, &managers, &kind, &read, &write, &manage],
    );
}

pub fn by_acl(prefix: &str, acls: [Option<&str>; 3]) -> Result<()> {
    set(prefix, each_held(acls, |acl| lookup::hold_optional(Some(acl)))?, None, [None; 3]);
    Ok(())
}

pub fn by_scope(prefix: &str, kind: &str, privileges: [Option<&str>; 3]) -> Result<()> {
    let kind = SCOPE_TYPE.hold(kind)?;
    set(
        prefix,
        [None; 3],
        Some(kind),
        each_held(privileges, |name| PRIVILEGE.hold(name).map(Some))?,
    );
    Ok(())
}

pub fn delete(prefix: &str) -> Result<()> {
    changed(db::write("DELETE FROM wallet.folders WHERE fo_prefix = $1", &[&prefix]), || {
        Error::not_found(format!("folder {prefix} not found"))
    })
}

pub fn check(trigger: &Trigger<'_>) -> Result<()> {
    let (old, new) = input::rows(trigger, |row| input::column::<String>(row, "fo_prefix"))?;
    let Some((new, row)) = new.zip(trigger.new_row()) else { return Ok(()) };
    if old.is_some_and(|old| old != new) {
        return Err(Error::wrong_state("fo_prefix cannot change"));
    }
    prefix(input::new_name("prefix", &new)?)?;
    let Folder { scope_type, grants, .. } = Folder::from_tuple(row);
    if grants == [None; 3] {
        let what = if scope_type.is_some() { "privilege" } else { "ACL" };
        return Err(Error::invalid(format!("folder {new} needs at least one {what}"))
            .hint("wallet_folder_delete removes a folder."));
    }
    match scope_type {
        Some(GLOBAL) => Err(Error::invalid("the global scope has no key")
            .hint("Use wallet_folder_by_acl, with an ACL that has a role entry.")),
        Some(_) => Ok(()),
        None => grants
            .into_iter()
            .flatten()
            .try_for_each(|acl| lookup::hold(Reference::Id(acl)).map(drop)),
    }
}

/// Once the row is in place.
pub fn follow(trigger: &Trigger<'_>) {
    let [old, new] = [trigger.old_row(), trigger.new_row()].map(|row| row.map(Folder::from_tuple));
    match (&old, &new) {
        (None, Some(new)) => {
            warn::of_destroyed(&new.prefix);
            warn::of_shutting_out(&new.prefix);
        }
        (Some(old), Some(new)) => warn::of_dropped(old, new),
        (Some(old), None) => warn::of_takeover(&old.prefix),
        _ => {}
    }
    if let Some(Folder { prefix, scope_type: Some(kind), .. }) = new
        && old.and_then(|old| old.scope_type) != Some(kind)
    {
        belonging::follow_folder(&prefix, kind);
    }
}
