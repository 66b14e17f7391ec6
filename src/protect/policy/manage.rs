//! Protecting a table, adding a way in, and unprotecting it.

use super::parent::{self, ForeignKey};
use super::record::{self, Change};
use super::way::Way;
use super::write::{self, OURS};
use crate::entity::{PRIVILEGE, SCOPE_TYPE};
use crate::error::{Error, Result};
use crate::identity::Caller;
use crate::input::{self, required};
use crate::pg::{Oid, connection, db, report};
use crate::protect::table::{Table, run_ddl};
use crate::role::GLOBAL;

/// What writing the policies would not find wrong by itself.
fn validate(table: &Table, way: &Way) -> Result<()> {
    match way {
        Way::Acl { .. } => Ok(()),
        Way::Scope { kind, column, read, write, .. } => {
            if SCOPE_TYPE.hold(kind)? != GLOBAL {
                required("column", column.as_ref())?;
            } else if column.is_some() {
                return Err(Error::invalid("the global scope has no key, so column must be NULL"));
            }
            std::iter::once(read).chain(write).try_for_each(|name| PRIVILEGE.hold(name).map(drop))
        }
        Way::User { prefix, .. } => input::printable("prefix", prefix).map(drop),
        Way::Parent { column } => {
            let parent = ForeignKey::find(table, column)?.parent;
            if parent::is_protected(parent.id) {
                return Ok(());
            }
            Err(Error::wrong_state(format!("parent table {} is not protected", parent.name))
                .hint("Protect it first."))
        }
    }
}

/// The ways that a part has, provided that they account for its policies to the letter. Otherwise
/// writing the policies again would lose a way in, or undo what someone has narrowed.
fn ways_to_add_to(part: &Table, role: Oid) -> Result<Vec<Way>> {
    let (ways, before) = (record::ways(part.id), write::existing(part.id));
    if before.is_empty() {
        return Ok(Vec::new());
    }
    let fault = if ways.is_empty() {
        "the wallet has no record of how it is protected"
    } else {
        write::policies(part, &ways, role)?;
        let after = write::existing(part.id);
        let agrees = before.len() == after.len()
            && before
                .iter()
                .zip(&after)
                .all(|(old, new)| old == new || write::awaits_migration(&old.1));
        if agrees {
            return Ok(ways);
        }
        "its policies differ from the wallet's record of them"
    };
    Err(Error::wrong_state(format!("cannot add a way in to {}: {fault}", part.name))
        .hint("Protect it without also, and then add each other way in again."))
}

/// Unless `also`, the way replaces those that the table has.
pub fn protect(caller: &Caller, table: Oid, way: &Way, also: bool) -> Result<()> {
    let (table, role) = (Table::owned(caller, table, "protect")?, connection::current_role());
    validate(&table, way)?;
    let mut of_table = Vec::new();
    for part in write::parts(&table) {
        let mut ways = if also { ways_to_add_to(&part, role)? } else { Vec::new() };
        if ways.is_empty() {
            ways.clone_from(&of_table);
        }
        if !ways.contains(way) {
            ways.push(way.clone());
        }
        write::policies(&part, &ways, role)?;
        if part.id == table.id {
            of_table = ways;
        }
    }
    record::add_history(caller, &table.name, Change::Protect { way, also });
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
