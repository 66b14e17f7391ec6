//! The record beside logical decoding, standbys and index rebuilds. The soak adds pg_repack.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use wallet_tests::{ALICE, BOB, Cluster, Wallet, wait_until};

use super::{waiting, with_workers};
use crate::object::fixture::{GET, count, gets, stock, stocked};

#[test]
fn logical_decoding_carries_gets_and_refusals_that_rolled_back() {
    let wallet = with_workers();
    let superuser = wallet.superuser();
    superuser.run("CREATE PUBLICATION everything FOR ALL TABLES");
    superuser.run("SELECT pg_create_logical_replication_slot('audit', 'pgoutput')");
    wallet.login(ALICE).run(&format!("BEGIN; {GET} FROM generate_series(1, 3); ROLLBACK"));
    wallet.login(BOB).fails(GET, "42501", "not authorized");
    wait_until("the rows have moved", || waiting(&superuser) == 0);

    // An insert's message is the letter I, and then the table's id.
    let inserts = |table: &str| {
        count(&superuser, &format!(
            "pg_logical_slot_peek_binary_changes('audit', NULL, NULL, 'proto_version', '1', 'publication_names', 'everything')
             WHERE substr(data, 1, 5) = 'I'::bytea || oidsend('wallet.{table}'::regclass)"
        ))
    };
    wait_until("the move is decoded", || inserts("denials") > 0);
    assert_eq!((inserts("object_history"), inserts("denials")), (3, 1));
}

#[test]
fn a_standby_replays_the_journals_page_for_page() {
    let checked = Cluster::builder().config("wal_consistency_checking = 'heap, heap2'");
    let wallet = stock(Wallet::on(&checked.initdb_option("--data-checksums").start()));
    let (standby, superuser) = (wallet.cluster().standby(), wallet.superuser());
    for round in 1..=2 {
        wallet.login(ALICE).run(&format!("BEGIN; {GET} FROM generate_series(1, 200); ROLLBACK"));
        assert_eq!(gets(&wallet.on_standby(&standby).superuser()), 200 * round);
        superuser.run("SELECT wallet_history_flush()");
        superuser.run("VACUUM wallet.object_journal");
        assert_eq!(gets(&wallet.on_standby(&standby).superuser()), 200 * round);
    }
}

#[test]
fn no_storm_of_cancels_gets_a_secret_past_an_absent_standby() {
    let wallet = stock(Wallet::private());
    let (alice, canceller) = (wallet.login(ALICE), wallet.login(ALICE));
    wallet.cluster().configure("synchronous_standby_names = 'absent'");
    wallet.cluster().reload();
    alice.run("SELECT 1");
    let pid = alice.value("SELECT pg_backend_pid()");
    let is_over = AtomicBool::new(false);
    let outcomes: Vec<_> = thread::scope(|scope| {
        let (is_over, pid) = (&is_over, &pid);
        scope.spawn(move || {
            while !is_over.load(Ordering::Relaxed) {
                canceller.run(&format!(
                    "SELECT pg_cancel_backend(pid) FROM pg_stat_activity, generate_series(1, 200)
                     WHERE pid = {pid} AND wait_event = 'SyncRep'"
                ));
            }
        });
        let outcomes = (0..200).map(|_| alice.client().batch_execute(GET)).collect();
        is_over.store(true, Ordering::Relaxed);
        outcomes
    });
    for outcome in outcomes {
        assert_eq!(outcome.unwrap_err().code().unwrap().code(), "57014");
    }
}

#[test]
fn a_concurrent_rebuild_of_the_schema_passes_the_sessions_over() {
    let wallet = stocked();
    let (pool, superuser) = (wallet.login("pool"), wallet.superuser());
    superuser.run("SELECT wallet_user_create('ann', 'secret')");
    let id = pool.value("SELECT session_id FROM wallet_session_create('ann')");
    superuser.warns("REINDEX SCHEMA CONCURRENTLY wallet", "sessions_se_id_excl");
    pool.run(&format!("SELECT wallet_session_open('{id}', 1, 'secret', false)"));
    assert_eq!(pool.value("SELECT wallet_whoami()"), "ann");
}
