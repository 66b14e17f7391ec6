//! Keeping those outside ADMIN from holding anyone up: `refuse` turns their table locks away, and
//! `watch` ends their transactions when an administrator's change has waited long enough.

mod exemption;
mod graph;
mod refuse;
mod watch;

use std::cell::Cell;

use crate::error::{Error, Result};
use crate::pg::extension::wallet_schema;
use crate::pg::transaction::{self, EndHooks};
use crate::pg::trigger::Trigger;
use crate::pg::utility::{self, LockHooks};
use crate::pg::{Oid, db, lock, lock_targets, log};

pub use refuse::drop_refusal;
pub use watch::as_manager;

thread_local! {
    /// The statement that loaded the library, which began before the hooks were in place.
    static LOADED_BY: Cell<Option<i64>> = const { Cell::new(None) };
}

pub fn install(find_caller: exemption::FindCaller) {
    exemption::FIND_CALLER.set(find_caller);
    LOADED_BY.set((!log::is_preloaded()).then(log::statement_stamp));
    utility::install(LockHooks {
        before_utility: refuse::before_utility,
        after_lock: refuse::after_lock,
        before_plan,
    });
    transaction::on_end(EndHooks { before: before_end, after: watch::stop });
}

fn before_plan(tables: &[(Oid, u32)]) {
    let Some(schema) = wallet_schema() else { return };
    let contended = tables.iter().filter(|&&(table, _)| {
        lock_targets::name_in(schema, table).is_some_and(|name| !is_append_only(&name))
    });
    if let Some(mode) = contended.map(|&(_, mode)| mode).min() {
        before_locking_rows(schema, mode);
    }
}

/// No change waits for a row of these, and a get may write them.
fn is_append_only(table: &str) -> bool {
    table == "denials" || table.ends_with("_history") || table.ends_with("_journal")
}

fn before_locking_rows(schema: Oid, mode: u32) {
    if lock_targets::is_installing() {
        return;
    }
    if watch::is_for_caller() || exemption::is_admin() {
        watch::as_admin(schema);
    } else {
        refuse::note_row_locks();
        if mode == lock::ROW_SHARE {
            watch::give_way(schema);
        }
    }
}

fn loaded_the_library() -> bool {
    LOADED_BY.get().is_some_and(|stamp| stamp == log::statement_stamp())
}

/// For the trigger that runs before and after each statement on a wallet table.
pub fn on_statement_trigger(trigger: &Trigger<'_>) {
    if !trigger.is_before() {
        watch::record_ended();
    } else if loaded_the_library() {
        before_plan(&[(trigger.table(), lock::ROW_EXCLUSIVE)]);
    }
}

/// For the policies, through which `SELECT … FOR UPDATE` loads the library.
pub fn on_policy() {
    if loaded_the_library()
        && let Some(schema) = wallet_schema()
        && exemption::catalogue(schema).is_locked(lock::ROW_SHARE)
    {
        before_locking_rows(schema, lock::ROW_SHARE);
    }
}

fn before_end(is_prepare: bool) {
    watch::record_ended();
    if is_prepare {
        refuse::before_prepare();
    }
}

/// For the doctor.
pub fn probe() -> Result<String> {
    let prepared: Option<Option<String>> = db::row(
        "SELECT string_agg(DISTINCT quote_literal(gid), ', ')
         FROM pg_prepared_xacts p
         JOIN pg_locks own ON own.transactionid = p.transaction AND own.granted
         JOIN pg_locks l ON l.virtualtransaction = own.virtualtransaction AND l.pid IS NULL
         JOIN pg_class c ON c.oid = l.relation
         WHERE p.database = current_database() AND relnamespace = $1 AND relkind = 'r'
           AND l.mode <> 'AccessShareLock'",
        &[&wallet_schema().unwrap_or(Oid::INVALID)],
    );
    if let Some(names) = prepared.flatten() {
        return Err(Error::wrong_state(format!(
            "prepared transactions hold locks in the wallet: {names}"
        ))
        .hint("Finish them with COMMIT PREPARED or ROLLBACK PREPARED."));
    }
    if !log::is_preloaded() {
        return Err(Error::unconfigured(
            "any login can stop gets and revocations with a table lock: the library is not preloaded",
        )
        .hint("Add wallet_ext to the end of shared_preload_libraries, and restart."));
    }
    Ok("only ADMIN can lock the wallet's tables, or hold up its changes".to_owned())
}
