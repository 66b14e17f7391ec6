//! Protecting a table, adding a protection, and unprotecting it.

use super::parent::{self, ForeignKey};
use super::protection::Protection;
use super::record::{self, Change};
use super::write::{self, OURS};
use crate::entity::{PRIVILEGE, SCOPE_TYPE};
use crate::error::{Error, Result};
use crate::identity::Caller;
use crate::input::{self, required};
use crate::pg::{Oid, connection, db, report};
use crate::protect::table::{Table, run_ddl};
use crate::role::GLOBAL;

/// What writing the policies would not find wrong by itself.
fn validate(table: &Table, protection: &Protection) -> Result<()> {
    match protection {
        Protection::Acl { .. } => Ok(()),
        Protection::Scope { kind, column, read, write, .. } => {
            if SCOPE_TYPE.hold(kind)? != GLOBAL {
                required("column", column.as_ref())?;
            } else if column.is_some() {
                return Err(Error::invalid("the global scope has no key, so column must be NULL"));
            }
            std::iter::once(read).chain(write).try_for_each(|name| PRIVILEGE.hold(name).map(drop))
        }
        Protection::User { prefix, .. } => input::printable("prefix", prefix).map(drop),
        Protection::Parent { column } => {
            let parent = ForeignKey::find(table, column)?.parent;
            if parent::is_protected(parent.id) {
                return Ok(());
            }
            Err(Error::wrong_state(format!("parent table {} is not protected", parent.name))
                .hint("Protect it first."))
        }
    }
}

/// The protections that a part has, provided that they account for its policies to the letter. Otherwise
/// writing the policies again would lose a protection, or undo what someone has narrowed.
fn protections_to_add_to(part: &Table, role: Oid) -> Result<Vec<Protection>> {
    let (protections, before) = (record::protections(part.id), write::existing(part.id));
    if before.is_empty() {
        return Ok(Vec::new());
    }
    let fault = if protections.is_empty() {
        "the wallet has no record of how it is protected"
    } else {
        write::policies(part, &protections, role)?;
        let after = write::existing(part.id);
        let agrees = before.len() == after.len()
            && before
                .iter()
                .zip(&after)
                .all(|(old, new)| old == new || write::awaits_migration(&old.1));
        if agrees {
            return Ok(protections);
        }
        "its policies differ from the wallet's record of them"
    };
    Err(Error::wrong_state(format!("cannot add a protection to {}: {fault}", part.name))
        .hint("Protect it without also, and then add each other protection again."))
}

/// Unless `also`, the protection replaces those that the table has.
pub fn protect(caller: &Caller, table: Oid, protection: &Protection, also: bool) -> Result<()> {
    let (table, role) = (Table::owned(caller, table, "protect")?, connection::current_role());
    validate(&table, protection)?;
    let mut of_table = Vec::new();
    for part in write::parts(&table) {
        let mut protections = if also { protections_to_add_to(&part, role)? } else { Vec::new() };
        if protections.is_empty() {
            protections.clone_from(&of_table);
        }
        if !protections.contains(protection) {
            protections.push(protection.clone());
        }
        write::policies(&part, &protections, role)?;
        if part.id == table.id {
            of_table = protections;
        }
    }
    record::add_history(caller, &table.name, Change::Protect { protection, also });
    warn_of_other_ways(&table);
    Ok(())
}

fn warn_of_other_ways(table: &Table) {
    let sql = format!(
        "SELECT polname::text FROM pg_policy WHERE polrelid = $1 AND polpermissive AND NOT {OURS}"
    );
    for other in db::rows::<String>(&sql, &[&table.id]) {
        report::warn(
            format!("policy {other} on {} also lets rows through", table.name),
            "Drop it, or make it AS RESTRICTIVE, unless that is what you want.",
        );
    }
    let sql =
        "SELECT inhparent::regclass::text FROM pg_inherits JOIN pg_class c ON c.oid = inhparent
               WHERE inhrelid = $1 AND NOT relrowsecurity";
    for parent in db::rows::<String>(sql, &[&table.id]) {
        report::warn(
            format!("a query on {parent} still shows every row of {}", table.name),
            "Protect that table instead.",
        );
    }
}

pub fn unprotect(caller: &Caller, table: Oid) -> Result<()> {
    let (table, role) = (Table::owned(caller, table, "unprotect")?, connection::current_role());
    for part in write::parts(&table) {
        let name = &part.name;
        let was_protected = write::drop_policies(&part, role) || !record::rows(part.id).is_empty();
        if !was_protected && part.id == table.id {
            return Err(Error::not_found(format!("{name} is not protected")));
        }
        record::replace(part.id, &[]);
        if was_protected
            && db::row::<()>("SELECT FROM pg_policy WHERE polrelid = $1", &[&part.id]).is_none()
        {
            run_ddl(
                part.least_role(role),
                &format!(
                    "ALTER TABLE ONLY {name} DISABLE ROW LEVEL SECURITY, NO FORCE ROW LEVEL SECURITY"
                ),
            );
        }
    }
    record::add_history(caller, &table.name, Change::Unprotect {});
    for child in parent::children(table.id) {
        report::warn(
            format!("{child} is protected by {}, and shows no rows that way", table.name),
            "Protect the parent again, or protect or unprotect the child.",
        );
    }
    Ok(())
}
