//! Keeping policies, and the record of them, in step with DDL and with links.

use super::parent::{self, ForeignKey};
use super::protection::Protection;
use super::record;
use super::write::{self, OURS};
use crate::error::Result;
use crate::pg::{Oid, connection, db, report};
use crate::protect::table::{Table, identifier};

/// Writes again the policies that depend on the table's links, or that a migration has closed.
pub fn refresh(table: &Table) -> Result<()> {
    for part in write::parts(table) {
        let protections = record::protections(part.id);
        let is_closed = write::existing(part.id).iter().any(|(_, it)| write::awaits_migration(it));
        if protections.iter().any(|protection| {
            is_closed || matches!(protection, Protection::Scope { column: Some(_), .. })
        }) {
            write::policies(&part, &protections, part.owner)?;
        } else if protections.is_empty() && part.id == table.id && parent::is_protected(part.id) {
            report::warn(
                format!(
                    "the policies of {} stay as they are: the wallet has no record of them",
                    part.name
                ),
                "Protect it again.",
            );
        }
    }
    Ok(())
}

/// After a command that made or altered the table, and perhaps renamed a column from and to.
pub fn follow_ddl(table: &Table, renamed: Option<(&str, &str)>) -> Result<()> {
    if let Some((old, new)) = renamed {
        write::parts(table).try_for_each(|part| rename_column(&part, old, new))?;
    }
    protect_new_parts(table)?;
    follow_foreign_keys(table)
}

/// A rename can also reach a table through its type, and then the command names no table.
pub fn follow_rename(old: &str, new: &str) -> Result<()> {
    let sql = "SELECT DISTINCT pt_table::oid FROM wallet.protections WHERE $1 IN (pt_column, pt_write_column)
               AND NOT EXISTS (SELECT FROM pg_attribute WHERE attrelid = pt_table AND attname::text = $1)";
    let tables = db::rows::<Oid>(sql, &[&old]).into_iter().filter_map(|id| Table::find(id).ok());
    tables.into_iter().try_for_each(|part| rename_column(&part, old, new))
}

fn rename_column(part: &Table, old: &str, new: &str) -> Result<()> {
    let mut protections = record::protections(part.id);
    let is_named = protections.iter().flat_map(Protection::columns).any(|column| column == old);
    if !is_named || part.has_column(old) || !part.has_column(new) {
        return Ok(());
    }
    protections.iter_mut().for_each(|protection| protection.rename(old, new));
    rewrite(part, &protections)
}

fn rewrite(part: &Table, protections: &[Protection]) -> Result<()> {
    write::policies(part, protections, part.owner)?;
    record::add_ddl_history(&part.name, protections);
    Ok(())
}

/// A foreign key that is added again may name another table or other columns.
fn follow_foreign_keys(table: &Table) -> Result<()> {
    let is_behind = |part: &Table, protection: &Protection| match protection {
        Protection::Parent { column } => ForeignKey::find(part, column)
            .is_ok_and(|key| !parent::is_joined(part.id, column, key.parent.id)),
        _ => false,
    };
    if !record::protections(table.id).iter().any(|protection| is_behind(table, protection)) {
        return Ok(());
    }
    for part in write::parts(table) {
        let protections = record::protections(part.id);
        if protections.iter().any(|protection| is_behind(&part, protection)) {
            write::policies(&part, &protections, part.owner)?;
        }
    }
    Ok(())
}

/// A partition can be queried by its own name, and then only its own policies apply.
fn protect_new_parts(table: &Table) -> Result<()> {
    let sql = format!(
        "SELECT inhparent, inhrelid FROM pg_inherits JOIN pg_class c ON c.oid = inhrelid
         WHERE $1 IN (inhparent, inhrelid) AND relkind IN ('r', 'p')
           AND EXISTS (SELECT FROM pg_policy WHERE polrelid = inhparent AND {OURS})
           AND NOT EXISTS (SELECT FROM pg_policy WHERE polrelid = inhrelid AND polname = 'wallet_select')"
    );
    for (parent, new) in db::rows::<(Oid, Oid)>(&sql, &[&table.id]) {
        let (protections, new) = (record::protections(parent), Table::find(new)?);
        if !new.is_callers() {
            continue;
        }
        if protections.is_empty() {
            close(&new);
            continue;
        }
        for part in write::parts(&new) {
            write::policies(&part, &protections, connection::current_role())?;
        }
        record::add_ddl_history(&new.name, &protections);
    }
    Ok(())
}

/// For when nothing says how to protect a partition, as in a schema-only copy.
fn close(table: &Table) {
    for part in write::parts(table).filter(Table::is_callers) {
        write::force_row_security(&part, part.owner);
    }
    report::warn(
        format!("{} did not get its parent's policies, and shows rows only through it", table.name),
        "The wallet has no record of how the parent is protected. Protect the parent again.",
    );
}

/// At the event `sql_drop`, before anything else writes policies.
pub fn forget_dropped() -> Result<()> {
    let tables: Vec<(Oid, String)> = db::rows(
        "SELECT objid, object_identity FROM pg_event_trigger_dropped_objects()
         WHERE classid = 'pg_class'::regclass AND objsubid = 0
           AND EXISTS (SELECT FROM wallet.protections WHERE pt_table = objid)",
        &[],
    );
    for (table, name) in tables {
        forget(table, &name);
    }
    // For each table that is still there: whether by DROP POLICY, and whether `wallet_select` went.
    let robbed: Vec<(Oid, bool, bool)> = db::rows(
        "SELECT c.oid, bool_or(original), bool_or(address_names[3] = 'wallet_select')
         FROM pg_event_trigger_dropped_objects() JOIN pg_namespace n ON nspname::text = address_names[1]
         JOIN pg_class c ON relnamespace = n.oid AND relname = address_names[2]::name
         WHERE object_type = 'policy' AND address_names[3] IN ('wallet_select', 'wallet_insert', 'wallet_update', 'wallet_delete')
         GROUP BY c.oid ORDER BY c.oid",
        &[],
    );
    for (id, is_by_hand, lost_select) in robbed {
        match Table::find(id) {
            Ok(part) if !is_by_hand => mend(&part)?,
            Ok(part) if lost_select && !record::rows(id).is_empty() => forget(id, &part.name),
            _ => {}
        }
    }
    // A policy that a migration has closed reads no column, and so is not dropped with one.
    let sql = "SELECT DISTINCT objid FROM pg_event_trigger_dropped_objects() JOIN wallet.protections ON pt_table = objid
               WHERE object_type = 'table column' AND address_names[3] IN (pt_column, pt_write_column)";
    db::rows::<Oid>(sql, &[]).into_iter().try_for_each(|id| mend(&Table::find(id)?))
}

fn forget(table: Oid, name: &str) {
    record::replace(table, &[]);
    record::add_ddl_history(name, &[]);
}

/// `CASCADE` took policies along with a column or a parent. The other protections stay, and the table
/// stays protected even with none.
fn mend(part: &Table) -> Result<()> {
    let mut protections = record::rows(part.id);
    if protections.is_empty() && parent::is_protected(part.id) {
        return Ok(());
    }
    protections.retain(|protection| {
        let lost = protection.columns().into_iter().find(|column| !part.has_column(column));
        if let Some(column) = lost.filter(|_| !part.has_parent) {
            report::warn(
                format!(
                    "dropping column {} of {} ends the protection that read it",
                    identifier(column),
                    part.name
                ),
                "Protect the table again by another column, or unprotect it.",
            );
        }
        lost.is_none()
    });
    rewrite(part, &protections)
}
