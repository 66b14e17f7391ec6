//! Schema changes on linked and protected tables.
//!
//! A migration lives in its connection's memory. To show its owner every row it adds a policy as
//! queries are rewritten, which changes no catalogue and takes no lock. Only a change of type alters
//! triggers and policies, under the lock that the change needs anyway, and until the commit.

mod foreign_keys;
mod migrator;
mod retype;
mod visibility;

use serde::Serialize;

use self::migrator::Migrator;
use super::table;
use crate::error::Result;
use crate::history::{self, denial::Attempt};
use crate::identity::{self, Caller, Lifetime};
use crate::pg::alter_table::Alteration;
use crate::pg::{connection, db, extension, outcome, report, roles, row_security, transaction};

pub use migrator::{covers, forget};

pub fn install() {
    row_security::install(row_security::Hooks {
        extra_policy: visibility::extra_policy,
        validates_by_row: foreign_keys::validates_by_row,
    });
    outcome::after_transaction(migrator::after_transaction);
}

fn record(caller: &Caller, action: &str, migrator: Migrator) {
    #[derive(Serialize)]
    struct Migration {
        role: Option<String>,
        local: bool,
    }
    let migration = Migration {
        role: roles::name(migrator.role),
        local: migrator.lifetime == Lifetime::Transaction,
    };
    history::admin::record_facts(caller, "migrations", action, &migration);
}

/// A first migration starts with no tables.
fn may_own_tables() -> bool {
    let sql = "SELECT WHERE has_database_privilege($1, current_database(), 'CREATE')
        OR EXISTS (SELECT FROM pg_namespace WHERE nspname !~ '^pg_' AND has_schema_privilege($1, oid, 'CREATE'))
        OR EXISTS (SELECT FROM pg_class WHERE relkind IN ('r', 'p') AND relpersistence <> 't'
                   AND pg_has_role($1, relowner, 'USAGE'))";
    db::row::<()>(sql, &[&connection::current_role()]).is_some()
}

pub fn begin(caller: &Caller, is_local: bool) -> Result<()> {
    let refuse = |hint: &str| {
        Err(Attempt::new("migrate", None).not_authorized(caller, "begin a migration").hint(hint))
    };
    if identity::assumed().is_some() {
        return refuse("Begin it as the connection's own user, before acting as anyone else.");
    }
    if connection::current_role() != connection::outer_role() {
        return refuse("Call it directly, and not from another role's security-definer function.");
    }
    if !may_own_tables() {
        return refuse("Only a role that owns tables, or can create them, may.");
    }
    if is_local && transaction::ends_with_this_call() {
        report::warn(
            "the migration ends with this statement",
            "Call it after BEGIN, or pass local => false.",
        );
    }
    let lifetime = if is_local { Lifetime::Transaction } else { Lifetime::Connection };
    if let Some(migrator) = migrator::enter(lifetime) {
        record(caller, "begin", migrator);
    }
    Ok(())
}

pub fn end(caller: &Caller) -> Result<()> {
    match migrator::any() {
        Some(migrator) => {
            forget();
            record(caller, "end", migrator);
        }
        None => report::warn(
            "there is no migration in progress",
            "One that was begun without local => false ends with its transaction.",
        ),
    }
    retype::finish()
}

fn follows_ddl() -> bool {
    !table::in_own_ddl() && !extension::is_in_own_script() && extension::is_current()
}

/// For the event triggers around `ALTER TABLE`. `read` locks the table, so it is called only if needed.
pub fn around_alter(event: &str, read: impl FnOnce() -> Option<Alteration>) -> Result<()> {
    if !follows_ddl() {
        return Ok(());
    }
    if event == "ddl_command_end" {
        retype::restore_others();
        return Ok(());
    }
    match read() {
        Some(Alteration { table, detached: Some(partition), .. }) => {
            foreign_keys::check_detach(table, partition)
        }
        Some(Alteration { table, retyped, .. }) => retype::prepare(table, &retyped),
        None => Ok(()),
    }
}
