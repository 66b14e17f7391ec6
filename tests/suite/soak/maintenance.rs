//! What a DBA does to the history meanwhile.

use postgres::Error;

use super::clients::Turn;

/// Stands for the program, among the SQL.
const REPACK: &str = "pg_repack";

pub const CHORES: [&str; 9] = [
    REPACK,
    "REINDEX TABLE CONCURRENTLY wallet.object_history",
    "VACUUM wallet.object_history, wallet.object_journal, wallet.denials, wallet.denial_journal",
    "DROP INDEX CONCURRENTLY IF EXISTS wallet.by_time",
    "CREATE INDEX CONCURRENTLY IF NOT EXISTS by_time ON wallet.object_history (oh_on)",
    "SELECT wallet_history_prune(now() - interval '1 day')",
    "REINDEX TABLE CONCURRENTLY wallet.denials",
    "VACUUM FULL wallet.object_journal",
    "SELECT wallet_history_flush()",
];

/// Old gets, for pruning to delete and for the rebuilds to take some time over.
const AGE: &str = "
    SET LOCAL session_replication_role = replica;
    INSERT INTO wallet.object_history (oh_id, oh_type, oh_name, oh_action, oh_by, oh_from, oh_on, oh_object)
    SELECT nextval('wallet.object_history_ids'), 'file', 'gone', 'get', 'old', 'old', now() - interval '1 year', 0
    FROM generate_series(1, 5000)";

/// What a kill leaves of a repack or of a concurrent build.
const TIDY: &str = "
    DROP EXTENSION IF EXISTS pg_repack CASCADE;
    CREATE EXTENSION pg_repack;
    DO $$
    DECLARE
        index regclass;
    BEGIN
        FOR index IN SELECT indexrelid FROM pg_index JOIN pg_class c ON c.oid = indrelid
                     WHERE NOT indisvalid AND relnamespace = 'wallet'::regnamespace
        LOOP
            EXECUTE format('DROP INDEX %s', index);
        END LOOP;
    END
    $$";

pub fn next_chore(turn: Turn<'_>) -> Result<(), Error> {
    let (chore, conn) = (CHORES[turn.soak.ledger().chores % CHORES.len()], &mut turn.conns[0]);
    if chore == REPACK {
        conn.batch_execute(TIDY)?;
        conn.batch_execute(AGE)?;
        let tables = ["--table=wallet.object_history", "--table=wallet.denials"];
        let ran = turn.soak.wallet.command(REPACK).arg("--no-kill-backend").args(tables).output();
        // It fails when the server is killed under it. The soak does not end until it has worked.
        if !ran.expect("cannot run pg_repack").status.success() {
            return conn.batch_execute("SELECT");
        }
    } else {
        conn.batch_execute(chore)?;
    }
    turn.soak.ledger().chores += 1;
    Ok(())
}
