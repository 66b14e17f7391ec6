//! The guard on each statement that changes a wallet table, and load mode.

use std::cell::Cell;

use super::door::{caller, unrestricted};
use crate::config;
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::pg::signal::Signal;
use crate::pg::trigger::Trigger;
use crate::pg::{connection, load_mode, roles};

thread_local! {
    /// Whether the running statement entered load mode by itself, and so must leave it.
    static IS_RESTORING: Cell<bool> = const { Cell::new(false) };
}

/// Whether a superuser is restoring a dump, which brings its own links and policies.
pub fn is_restoring() -> bool {
    load_mode::look_like_a_restore() && roles::is_superuser(connection::session_role())
}

/// Runs before and after each statement on a table in schema `wallet`, in load mode too.
pub fn guard_statement(trigger: &Trigger<'_>, table: &str) -> Result<()> {
    crate::lock::on_statement_trigger(trigger);
    // Before, so that a statement that fails half-way empties caches filled meanwhile; and after,
    // for those that the statement's own triggers filled.
    if let Some(signal) = trigger.argument(1).as_deref().and_then(Signal::named) {
        signal.send();
        // No row trigger will say which ACLs the entries are of.
        if matches!(signal, Signal::Entries) && (load_mode::triggers_are_off() || is_restoring()) {
            Signal::Acls.send();
        }
    }
    if !trigger.is_from_client() || trigger.is_cascade() {
        return Ok(());
    }
    if !trigger.is_before() {
        if IS_RESTORING.take() {
            load_mode::switch_triggers_off(false);
        }
        return Ok(());
    }
    IS_RESTORING.set(false);
    let caller = unrestricted(caller()?)?;
    let operation = trigger.operation();
    let refuse = |message: String| {
        Attempt::new(operation, Some(table)).refuse(&caller, Error::not_authorized(message))
    };
    if load_mode::triggers_are_off() {
        return if caller.is_superuser {
            Ok(())
        } else {
            Err(refuse("only a superuser may load wallet tables".into()))
        };
    }
    if caller.is_superuser && operation == "insert" && load_mode::look_like_a_restore() {
        // Foreign keys go off with the triggers, since a parallel restore loads tables in any order.
        load_mode::switch_triggers_off(true);
        IS_RESTORING.set(true);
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
