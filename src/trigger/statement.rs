//! The guard on each statement that changes a wallet table, and load mode.

use super::invalidation;
use crate::auth::caller;
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::pg::transaction::Local;
use crate::pg::trigger::{self, Trigger};
use crate::pg::{Oid, connection, load_mode, roles, subscription, writing};
use crate::{config, restore, subscriber};

thread_local! {
    /// The table for which the running statement entered load mode by itself, and so must leave it.
    static RESTORING: Local<Oid> = const { Local::unset() };
}

/// Runs before and after each statement on a table in schema `wallet`, in load mode too.
pub fn guard_statement(trigger: &Trigger<'_>, table: &str) -> Result<()> {
    crate::lock::on_statement_trigger(trigger);
    invalidation::around_statement(trigger, table);
    if trigger.is_from_client() {
        if trigger.is_before() {
            writing::begin_if_unseen(trigger::depth() - 1)
        } else {
            writing::end_if_unseen()
        }
    }
    if !trigger.is_before() {
        leave_restore(trigger, table);
        return Ok(());
    }
    if !load_mode::triggers_are_off() {
        subscriber::refuse_change()?;
    }
    if !trigger.is_from_client() || trigger.is_cascade() {
        return Ok(());
    }
    let is_insert = trigger.operation() == "insert";
    if subscription::is_worker() && roles::is_superuser(connection::current_role()) {
        return if is_insert { subscriber::admit_copy() } else { Ok(()) };
    }
    if is_insert && !load_mode::triggers_are_off() && restore::is_attempted() {
        restore::admit(trigger.table())?;
        // Foreign keys go off with the triggers, since a parallel restore loads tables in any order.
        load_mode::switch_triggers_off(true);
        RESTORING.with(|restoring| restoring.set(trigger.table()));
        return Ok(());
    }
    guard_client(trigger, table)
}

fn leave_restore(trigger: &Trigger<'_>, table: &str) {
    if RESTORING.with(Local::get) == Some(trigger.table()) {
        RESTORING.with(Local::clear);
        load_mode::switch_triggers_off(false);
        if table == "data_keys" {
            restore::keys_are_loaded();
        }
    }
}

fn guard_client(trigger: &Trigger<'_>, table: &str) -> Result<()> {
    let caller = caller::unrestricted(caller::current()?)?;
    let operation = trigger.operation();
    let refuse = |message: String| {
        Attempt::new(operation, Some(table)).refuse(&caller, Error::not_authorized(message))
    };
    if load_mode::triggers_are_off() {
        if !caller.is_superuser || !roles::is_superuser(connection::current_role()) {
            return Err(refuse("only a superuser may load wallet tables".into()));
        }
        if !load_mode::is_superusers_choice() {
            return Err(refuse("no superuser set session_replication_role to replica".into())
                .hint("Set it yourself: to origin, or to replica for load mode."));
        }
        return Ok(());
    }
    config::require_ready()?;
    if operation == "truncate" {
        return Err(refuse(format!("cannot truncate wallet.{table}: that would leave no history"))
            .hint("Use DELETE."));
    }
    if trigger.argument(0).as_deref() == Some("sealed") {
        return Err(refuse(format!(
            "cannot {operation} rows of wallet.{table}: only the wallet writes it"
        )));
    }
    Ok(())
}
