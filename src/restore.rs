//! Telling a restore from everything else.
//!
//! A dump's settings only say that a statement may belong to one, since any function can make them.
//! What lets it in is the wallet's state, which nobody but a superuser can bring about: either the
//! wallet has no data key, or the connection that restored its data keys is still open. That holds
//! from start to end of `psql` and `pg_restore`, whose parallel jobs all stay until the last is done.

use std::cell::RefCell;

use pgrx::pg_sys::FunctionCallInfo;

use crate::error::{Error, Result};
use crate::identity;
use crate::pg::mutex::{Mutex, Purpose};
use crate::pg::trigger::Trigger;
use crate::pg::{Oid, beacon, db, load_mode};

/// What this connection has restored.
#[derive(Default)]
struct Progress {
    /// In order. A dump takes each table once, so one that comes round again is another dump's.
    tables: Vec<Oid>,
    /// The wallet whose data keys it loaded.
    wallet: Option<u64>,
    /// Once one table has been refused, so are the rest: `psql` goes on after an error.
    is_refused: bool,
}

thread_local! {
    static PROGRESS: RefCell<Progress> = RefCell::default();
}

/// Tells this wallet from any other by its first data key. None until it has one.
fn wallet() -> Option<u64> {
    let sql = "SELECT hashtextextended(encode(dk_label, 'hex') COLLATE \"C\", 0)
               FROM wallet.data_keys ORDER BY dk_id LIMIT 1";
    db::row::<i64>(sql, &[]).map(|hash| hash as u64)
}

/// Keeps a table until this connection ends or rolls back. False if another connection has it.
fn claim(table: Oid) -> bool {
    Mutex::in_database(Purpose::RestoredTable, table.to_u32()).try_lock_for_session()
}

fn is_under_way(wallet: u64) -> bool {
    let (own, is_refused) = PROGRESS.with_borrow(|progress| (progress.wallet, progress.is_refused));
    !is_refused && (own == Some(wallet) || beacon::is_lit(wallet))
}

/// Whether a superuser seems to be replaying a dump, into whatever wallet.
pub fn is_attempted() -> bool {
    load_mode::has_dump_settings()
        && load_mode::runs_as_superuser()
        && identity::assumed().is_none()
}

fn is_restoring() -> bool {
    is_attempted() && wallet().is_none_or(is_under_way)
}

/// Whether a linked table's row comes from a dump, which brings what the row gave too.
pub fn brings_row(trigger: &Trigger<'_>) -> bool {
    trigger.operation() == "insert" && is_restoring()
}

/// Whether DDL comes from a dump, which brings its own triggers and policies.
///
/// Its last section may be run later, or as each table's owner. Whoever poses as that gains
/// nothing, since those statements change nothing that links or policies follow.
pub fn brings_ddl(event: &str, call: FunctionCallInfo) -> bool {
    event != "sql_drop"
        && load_mode::has_dump_settings()
        && (load_mode::only_finishes_a_table(call) || is_restoring())
}

/// Undoes what `--disable-triggers` does to the wallet's tables. Disabling would pass the guard by,
/// and enabling would leave no trigger that fires in load mode or for a subscription.
pub fn keep_guards(event: &str) {
    if event != "ddl_command_end" || !is_attempted() {
        return;
    }
    let statements: Vec<String> = db::rows(
        "SELECT format('ALTER TABLE ONLY %s ENABLE TRIGGER ALL, %s', tgrelid::regclass, string_agg(format(
                    'ENABLE %s TRIGGER %I', CASE proname WHEN 'guard_statement' THEN 'ALWAYS' ELSE 'REPLICA' END, tgname), ', '))
         FROM pg_trigger JOIN pg_proc p ON p.oid = tgfoid
         WHERE tgrelid IN (SELECT objid FROM pg_event_trigger_ddl_commands()
                           WHERE schema_name = 'wallet' AND command_tag = 'ALTER TABLE')
           AND pronamespace = 'wallet'::regnamespace
           AND proname IN ('guard_statement', 'signal_replicated', 'replace_twin', 'require_names', 'skip_replicated')
         GROUP BY tgrelid",
        &[],
    );
    statements.iter().for_each(|statement| db::load(statement));
}

/// Lets a dump's rows into a table, unless the wallet is complete without them.
pub fn admit(table: Oid) -> Result<()> {
    let (is_next, is_repeat) = PROGRESS.with_borrow(|Progress { tables, .. }| {
        let is_next = tables.last() != Some(&table);
        (is_next, is_next && tables.contains(&table))
    });
    let wallet = wallet();
    let is_admitted =
        wallet.is_none_or(|wallet| is_under_way(wallet) && !is_repeat && claim(table));
    PROGRESS.with_borrow_mut(|progress| {
        if wallet.is_none() && (is_repeat || progress.wallet.is_some()) {
            // The earlier restore was rolled back, or its wallet was dropped.
            *progress = Progress { tables: vec![table], ..Progress::default() };
        } else if is_admitted && is_next {
            progress.tables.push(table);
        }
        progress.is_refused = !is_admitted;
    });
    if is_admitted {
        return Ok(());
    }
    Err(Error::wrong_state("cannot restore into a wallet that is already initialized")
        .detail("This session has set an empty search_path and turned check_function_bodies off, as a dump does.")
        .hint("Restore into a new database, and do not run wallet_init there. If this is no restore, connect again."))
}

/// Call it before the data keys commit, so that other jobs never see them without the beacon.
pub fn keys_are_loaded() {
    let Some(wallet) = wallet() else { return };
    beacon::light(wallet);
    let tables = PROGRESS.with_borrow_mut(|progress| {
        progress.wallet = Some(wallet);
        progress.tables.clone()
    });
    for table in tables {
        claim(table);
    }
}
