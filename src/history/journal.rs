//! Moving the journals' rows up into the history, and keeping journals fit for their job.
//!
//! A journal inherits from its history table, so a query sees each row once, before and after it
//! moves. The move is an ordinary transaction, which indexes, triggers and publications all see.

use super::quota;
use super::table::{self, Table};
use crate::error::{Error, Result};
use crate::pg::journal::Journal;
use crate::pg::mutex::{Mutex, Purpose};
use crate::pg::time::Timestamp;
use crate::pg::{Oid, db, transaction};

/// The tables whose rows are written outside any transaction.
const UNTRANSACTIONAL: &str = "SELECT oid FROM pg_class WHERE relnamespace = 'wallet'::regnamespace
    AND relname IN ('object_journal', 'admin_journal', 'denial_journal', 'pending_deletions',
                    'login_attempts', 'login_quotas', 'sessions')";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rows {
    All,
    /// All but a count of refusals that may still rise.
    Settled,
    /// Those of them that are on a journal's last pages.
    Recent,
}

pub(super) fn journals() -> impl Iterator<Item = (&'static Table, Journal)> {
    table::ALL.iter().filter_map(|table| Some((table, table.journal?)))
}

fn lock() -> Mutex {
    Mutex::in_database(Purpose::MovingJournals, 0)
}

/// Moves every row now, and returns how many. Nobody else moves any until this transaction ends.
pub fn flush() -> u64 {
    lock().lock();
    move_up(Rows::All)
}

/// `None` if someone else is moving rows.
pub(super) fn try_move(rows: Rows) -> Option<u64> {
    lock().try_lock().then(|| move_up(rows))
}

fn move_up(rows: Rows) -> u64 {
    let move_rows = |(table, journal): (&Table, Journal)| {
        let open_since = if rows == Rows::All { Timestamp(i64::MAX) } else { quota::tally_start() };
        let from = if rows == Rows::Recent { table::recent_rows(journal) } else { "(0,0)".into() };
        let (Table { name, prefix, .. }, journal) = (table, journal.0);
        let sql = format!(
            "WITH moved AS (DELETE FROM wallet.{journal}
                            WHERE ctid >= $1::tid AND NOT ({prefix}_action = $2 AND {prefix}_on > $3) RETURNING *)
             INSERT INTO wallet.{name} TABLE moved"
        );
        let run = || db::write(&sql, &[&from, &quota::TALLY, &open_since]);
        transaction::catch(run).unwrap_or_else(|_| {
            renumber_duplicates(table, journal);
            run()
        })
    };
    journals().filter(|(_, journal)| journal.pages() > 0).map(move_rows).sum()
}

/// `setval` can make a sequence give an id twice. No row may be lost or held up over that.
fn renumber_duplicates(table: &Table, journal: &str) {
    let Table { name, prefix, .. } = table;
    let duplicates = format!(
        "SELECT position::text FROM (
             SELECT ctid AS position, {prefix}_id AS id, row_number() OVER (PARTITION BY {prefix}_id) AS nth
             FROM wallet.{journal}) j
         WHERE nth > 1 OR EXISTS (SELECT FROM ONLY wallet.{name} WHERE {prefix}_id = id) ORDER BY j.id"
    );
    let renumber = format!("UPDATE wallet.{journal} SET {prefix}_id = $2 WHERE ctid = $1::tid");
    table.id_above_all();
    for position in db::rows::<String>(&duplicates, &[]) {
        db::write(&renumber, &[&position, &table.next_id()]);
    }
}

/// For `wallet_doctor`.
pub fn probe() -> Result<String> {
    let oldest = |(table, journal): (&Table, Journal)| {
        let (prefix, journal) = (table.prefix, journal.0);
        let sql = format!(
            "SELECT count(*) FROM wallet.{journal} WHERE {prefix}_on < clock_timestamp() - interval '1 minute'"
        );
        db::row::<i64>(&sql, &[]).unwrap_or(0)
    };
    let waiting: i64 = journals().map(oldest).sum();
    if waiting > 1000 {
        return Err(Error::wrong_state(format!(
            "{waiting} rows have waited in the journals for over a minute"
        ))
        .hint(
            "Call wallet_history_flush(), and see that max_worker_processes leaves a worker free.",
        ));
    }
    let pages = || journals().map(|(_, journal)| journal.pages()).max().unwrap_or(0);
    if !crate::pg::connection::is_standby() && pages() > 10 * table::RECENT_PAGES {
        return Err(Error::wrong_state(
            "moved rows fill the journals, and slow queries on the history",
        )
        .hint(
            "End the oldest open transaction, and VACUUM FULL the journals if they stay large.",
        ));
    }
    Ok("rows move up into the history".to_owned())
}

/// An event trigger's check. `to_index` is the table of a `CREATE INDEX` that has yet to run, since
/// a concurrent one commits before it ends.
pub fn refuse_indexes_and_triggers(to_index: Option<Oid>) -> Result<()> {
    let sql = format!(
        "SELECT t.oid::regclass::text FROM ({UNTRANSACTIONAL}) t WHERE t.oid = $1
            OR EXISTS (SELECT FROM pg_index WHERE indrelid = t.oid AND indexrelid <> 'wallet.sessions_se_id_excl'::regclass)
            OR EXISTS (SELECT FROM pg_trigger JOIN pg_proc p ON p.oid = tgfoid
                       WHERE tgrelid = t.oid AND pronamespace <> 'wallet'::regnamespace)"
    );
    db::row::<String>(&sql, &[&to_index]).map_or(Ok(()), |table| {
        Err(Error::wrong_state(format!("{table} can have no index or trigger of yours"))
            .detail("Its rows are written outside any transaction, and would be missed.")
            .hint("A journal's rows move up into the table that it inherits from. Put it there."))
    })
}
