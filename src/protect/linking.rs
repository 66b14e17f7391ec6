//! Who may make, mend and end a link, and what that does to the table's policies.

use super::link::manage::{self, RoleColumns};
use super::policy;
use super::table::Table;
use crate::acl::authority::Authority;
use crate::error::Result;
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::pg::{Oid, report, transaction};

fn require_admin(caller: &Caller, table: &Table, action: &str) -> Result<()> {
    let name = &table.name;
    Authority::Admin.require(caller, Attempt::new(action, Some(name)), &format!("{action} {name}"))
}

fn link(caller: &Caller, table: Oid, add: impl FnOnce(&Table) -> Result<()>) -> Result<()> {
    require_admin(caller, &Table::find(table)?, "link")?;
    let table = Table::owned(caller, table, "link")?;
    add(&table)?;
    policy::refresh(&table)
}

pub fn scopes(
    caller: &Caller,
    table: Oid,
    kind: &str,
    key_column: &str,
    parent: (Option<&str>, Option<&str>),
    creator_role: Option<&str>,
) -> Result<()> {
    link(caller, table, |table| manage::link_scopes(table, kind, key_column, parent, creator_role))
}

pub fn groups(
    caller: &Caller,
    table: Oid,
    group_column: &str,
    user_column: &str,
    prefix: &str,
) -> Result<()> {
    link(caller, table, |table| manage::link_groups(table, group_column, user_column, prefix))
}

pub fn roles(caller: &Caller, table: Oid, columns: &RoleColumns<'_>) -> Result<()> {
    link(caller, table, |table| manage::link_roles(table, columns))
}

fn for_owner_or_admin(caller: &Caller, table: Oid, action: &str) -> Result<Table> {
    let table = Table::find(table)?;
    if !table.is_callers() {
        require_admin(caller, &table, action)?;
    }
    Ok(table)
}

pub fn sync(caller: &Caller, table: Oid) -> Result<i32> {
    let changed = manage::sync(&for_owner_or_admin(caller, table, "sync")?.lock()?)?;
    Ok(i32::try_from(changed).unwrap_or(i32::MAX))
}

pub fn unlink(caller: &Caller, table: Oid) -> Result<()> {
    let table = for_owner_or_admin(caller, table, "unlink")?;
    // Nothing that the owner has done to the table or its policies may keep the link alive.
    let _ = transaction::catch(|| table.lock());
    manage::unlink(&table)?;
    let tidied = attempt(|| {
        manage::remove_triggers(&table);
        policy::refresh(&table)
    });
    if let Err(cause) = tidied {
        report::warn(
            format!("{} is unlinked, but its triggers or policies stay: {cause}", table.name),
            "Its owner should protect it again.",
        );
    }
    Ok(())
}

/// Brings up to date the tables that 0.1.0 linked. No table's state may hold up an upgrade.
pub fn adopt_all(caller: &Caller) -> Result<()> {
    Authority::Superuser.require(caller, Attempt::new("adopt links", None), "adopt links")?;
    for table in manage::tables() {
        let name = Table::find(table).map(|table| table.name).unwrap_or_default();
        if let Err(cause) = attempt(|| manage::upgrade(&Table::find(table)?.lock()?)) {
            report::warn(
                format!("the wallet may differ from the rows of {name}: {cause}"),
                "Mend that, and call wallet_link_sync for the table.",
            );
        }
        if let Err(cause) = attempt(|| policy::rewrite_select(&Table::find(table)?)) {
            report::warn(
                format!("listing the rows of {name} goes on reading all of them: {cause}"),
                "Protect it again to let it use its indexes.",
            );
        }
    }
    Ok(())
}

/// If `work` fails, it is undone.
fn attempt(work: impl FnOnce() -> Result<()>) -> std::result::Result<(), String> {
    transaction::catch(|| work().unwrap_or_else(|error| error.raise()))
}
