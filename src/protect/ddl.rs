//! The event triggers, which keep policies and links in step with DDL on applications' tables.

use super::link;
use super::policy;
use super::table::{self, Table};
use crate::error::Result;
use crate::pg::ddl::Command;
use crate::pg::{Oid, db};

pub fn fired(event: &str, command: &Command) -> Result<()> {
    if table::in_own_ddl() {
        return Ok(());
    }
    if event == "sql_drop" {
        policy::forget_dropped()?;
        return link::ddl::follow_drops()?.iter().try_for_each(policy::refresh);
    }
    let mut renamed = None;
    if let Command::RenameColumn { old, new } = command {
        link::ddl::follow_rename(old, new);
        policy::follow_rename(old, new)?;
        renamed = Some((old.as_str(), new.as_str()));
    }
    let touched: Vec<Oid> = db::rows(
        "SELECT DISTINCT objid FROM pg_event_trigger_ddl_commands()
         WHERE object_type IN ('table', 'table column', 'foreign table')",
        &[],
    );
    for table in touched.into_iter().filter_map(|id| Table::find(id).ok()) {
        policy::follow_ddl(&table, renamed)?;
    }
    link::ddl::follow_commands(command)
}
