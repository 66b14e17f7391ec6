//! The event triggers, which keep policies and links in step with DDL on applications' tables.

use super::link;
use super::policy::{self, Protection};
use super::table::{self, Table};
use crate::error::Result;
use crate::pg::ddl::Command;
use crate::pg::{Oid, connection, db, report};

pub fn fired(event: &str, command: &Command) -> Result<()> {
    if table::in_own_ddl() {
        return Ok(());
    }
    if event == "sql_drop" {
        return link::ddl::follow_drops()?.iter().try_for_each(policy::refresh);
    }
    if let Command::RenameColumn { old, new } = command {
        link::ddl::follow_rename(old, new);
    }
    let touched: Vec<(Oid, Option<String>)> = db::rows(
        "SELECT DISTINCT objid, (SELECT attname::text FROM pg_attribute WHERE attrelid = objid AND attnum = objsubid)
         FROM pg_event_trigger_ddl_commands() WHERE object_type IN ('table', 'table column', 'foreign table')",
        &[],
    );
    for (id, renamed_to) in touched {
        if let Ok(table) = Table::find(id) {
            if let Some(name) = renamed_to {
                follow_rename(&table, &name)?;
            }
            protect_new_parts(&table)?;
        }
    }
    link::ddl::follow_commands(command)
}

/// The column that has a new name is the one that can no longer be found.
fn follow_rename(table: &Table, name: &str) -> Result<()> {
    let Some(mut protection) = Protection::of(table.id) else { return Ok(()) };
    let mut lost: Vec<&mut String> =
        protection.columns().into_iter().filter(|old| !table.has_column(old)).collect();
    if lost.is_empty() {
        return Ok(());
    }
    lost.iter_mut().for_each(|old| name.clone_into(old));
    protection.apply(table, connection::current_role())
}

/// A partition can be queried by its own name, and then only its own policies apply.
fn protect_new_parts(table: &Table) -> Result<()> {
    let bare: Vec<(Oid, Oid)> = db::rows(
        "SELECT inhparent, inhrelid FROM pg_inherits JOIN pg_class c ON c.oid = inhrelid
         WHERE $1 IN (inhparent, inhrelid) AND relkind IN ('r', 'p')
           AND EXISTS (SELECT FROM pg_policy WHERE polrelid = inhparent AND polname = 'wallet_select')
           AND NOT EXISTS (SELECT FROM pg_policy WHERE polrelid = inhrelid AND polname = 'wallet_select')",
        &[&table.id],
    );
    for (parent, part) in bare {
        let part = Table::find(part)?;
        match Protection::of(parent) {
            _ if !part.is_callers() => {}
            Some(protection) => protection.apply(&part, connection::current_role())?,
            None => close(&part),
        }
    }
    Ok(())
}

/// For when the comment that says how to protect a partition is lost, as in a dump without comments.
fn close(table: &Table) {
    for Table { name, owner, .. } in
        table.parts().iter().filter(|part| part.is_table && part.is_callers())
    {
        let sql =
            format!("ALTER TABLE ONLY {name} ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY");
        table::run_ddl(*owner, &sql);
    }
    report::warn(
        format!("{} did not get its parent's policies, and shows rows only through it", table.name),
        "The comment on the parent's policy wallet_select is lost. Protect the parent again.",
    );
}
