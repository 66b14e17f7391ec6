//! Gets on a standby, and what survives a failover.

use std::thread;

use wallet_tests::{ALICE, BOB, Cluster, Conn, Wallet, assert_contains, wait_until};

use super::fixture::{GET, SECRET, count, gets, policy, stock};

const WAITING: &str = "pg_stat_activity WHERE wait_event = 'SyncRep'";

/// The ways in which a client can ask not to wait. `@` is the call.
const HURRIED: [&str; 5] = [
    "SET synchronous_commit = off; @",
    "SET synchronous_commit = local; @",
    "BEGIN; @; SET LOCAL synchronous_commit = off; COMMIT",
    "SET synchronous_commit = off; BEGIN; SAVEPOINT a; @; RELEASE a; SAVEPOINT b; ROLLBACK TO b; COMMIT",
    "SET synchronous_commit = local; BEGIN; @; RESET ALL; SET synchronous_commit = off; COMMIT",
];

fn with_synchronous_standby(primary: &Wallet) -> Cluster {
    let standby = primary.cluster().standby();
    primary.cluster().configure("synchronous_standby_names = 'standby'");
    primary.cluster().reload();
    let superuser = primary.superuser();
    wait_until("the standby is synchronous", || {
        count(&superuser, "pg_stat_replication WHERE sync_state = 'sync'") == 1
    });
    standby
}

#[test]
fn a_get_on_a_standby_follows_the_policy_and_obeys_revocations() {
    let primary = stock(Wallet::private());
    primary.cluster().ensure_role(BOB);
    let standby = primary.cluster().standby();
    let replica = Wallet::existing(primary.on_standby(&standby));
    let alice = replica.login(ALICE);
    replica.refuses(&alice, GET, "25006", "cannot get file:db on a standby");
    replica.refuses(&alice, "SELECT wallet_object_store('file', 'db', 'x')", "25006", "standby");

    policy(&primary, "standby_get", "log");
    standby.catch_up_with(primary.cluster());
    alice.run("SET client_min_messages = log; BEGIN ISOLATION LEVEL REPEATABLE READ");
    assert_eq!(replica.unchanged_by(|| alice.value(GET)), SECRET);
    assert_eq!(standby.log().matches(&format!("wallet get: file:db by {ALICE} from")).count(), 1);
    replica.refuses(&replica.login(BOB), GET, "42501", "not authorized");
    assert_contains(&standby.log(), &format!("wallet denial: get by {BOB}"));

    alice.run("SAVEPOINT s");
    for (change, undo, sqlstate) in [
        (
            "object_set_flag('file', 'db', 'locked')",
            "object_clear_flag('file', 'db', 'locked')",
            "55000",
        ),
        ("object_set_owner('file', 'db', NULL)", "object_set_owner('file', 'db', 'web')", "42501"),
        ("policy_set('standby_get', 'refuse')", "policy_set('standby_get', 'log')", "25006"),
    ] {
        let replay = |call: &str| {
            primary.superuser().run(&format!("SELECT wallet_{call}"));
            standby.catch_up_with(primary.cluster());
        };
        replay(change);
        alice.fails(GET, sqlstate, "file:db");
        alice.run("ROLLBACK TO s");
        replay(undo);
        assert_eq!(alice.value(GET), SECRET);
    }
}

#[test]
fn a_standby_whose_log_would_drop_the_record_refuses_gets() {
    let primary = stock(Wallet::private());
    policy(&primary, "standby_get", "log");
    let standby =
        Cluster::builder().config("log_min_messages = fatal").start_standby_of(primary.cluster());
    let alice = primary.on_standby(&standby).login(ALICE);
    alice.fails(GET, "F0000", "log_min_messages");
}

#[test]
fn a_failover_loses_no_acknowledged_store_and_no_record_of_a_get() {
    let primary = stock(Wallet::private());
    let store =
        |at: usize, data: &str| format!("SELECT wallet_object_store('file', 'o{at}', '{data}')");
    for at in 0..HURRIED.len() {
        primary.admin().run(&format!("SELECT wallet_object_create('file', 'o{at}', 'web')"));
    }
    let standby = with_synchronous_standby(&primary);
    let promoted = Wallet::existing(primary.on_standby(&standby));
    let calls = |data: &str| -> Vec<String> {
        let both = |(at, shape): (usize, &&str)| {
            [
                shape.replace('@', &store(at, data)),
                shape.replace('@', GET).replace("COMMIT", "ROLLBACK"),
            ]
        };
        HURRIED.iter().enumerate().flat_map(both).collect()
    };
    calls("acknowledged").iter().for_each(|sql| primary.login(ALICE).run(sql));

    // What is acknowledged from here on is sure to be lost.
    standby.kill();
    let superuser = primary.superuser();
    thread::scope(|scope| {
        let start = |sql: String| {
            let alice = primary.login(ALICE);
            scope.spawn(move || alice.client().batch_execute(&sql).is_ok().then_some(sql))
        };
        let clients: Vec<_> = calls("in doubt").into_iter().map(start).collect();
        wait_until("each call has returned or waits", || {
            let returned = clients.iter().filter(|client| client.is_finished()).count();
            returned + count(&superuser, WAITING) as usize == clients.len()
        });
        primary.cluster().kill();
        let lost: Vec<_> =
            clients.into_iter().filter_map(|client| client.join().unwrap()).collect();
        assert!(lost.is_empty(), "acknowledged without a standby: {lost:#?}");
    });

    standby.start();
    assert!(standby.superuser().is("SELECT pg_promote()"));
    let admin = promoted.admin();
    assert_eq!(gets(&admin), HURRIED.len() as i64);
    for at in 0..HURRIED.len() {
        assert_eq!(
            admin.value(&format!("SELECT wallet_object_get_text('file', 'o{at}')")),
            "acknowledged"
        );
        assert_eq!(admin.value(&store(at, "afterwards")), "2");
    }
}

#[test]
fn only_a_transaction_that_stored_has_its_setting_raised() {
    let primary = stock(Wallet::private());
    with_synchronous_standby(&primary).kill();
    let alice = primary.login(ALICE);
    alice.run("SET synchronous_commit = off");
    // Neither could return if it waited.
    alice.run("BEGIN; SAVEPOINT s; SELECT wallet_object_store('file', 'db', 'x'); ROLLBACK TO s; SELECT lo_create(0); COMMIT");
    alice.run("SELECT lo_create(0)");

    let superuser = primary.superuser();
    thread::scope(|scope| {
        let client = scope.spawn(move || {
            alice.run("SELECT wallet_object_store('file', 'db', 'y')");
            assert_eq!(alice.value("SHOW synchronous_commit"), "off");
            assert_contains(&alice.notices().join("\n"), "might not have been replicated");
        });
        wait_until("the store waits", || client.is_finished() || count(&superuser, WAITING) == 1);
        superuser.run(&format!("SELECT pg_cancel_backend(pid) FROM {WAITING}"));
    });
}

#[test]
fn a_store_survives_kill_9_under_synchronous_commit_off() {
    let wallet = stock(Wallet::on(&Cluster::builder().config("wal_writer_delay = 10s").start()));
    wallet
        .login(ALICE)
        .run(&HURRIED[2].replace('@', "SELECT wallet_object_store('file', 'db', 'new')"));
    wallet.cluster().crash_and_recover();
    assert_eq!(wallet.login(ALICE).value(GET), "new");
}

/// Tries to smuggle the secret out in a notice, which an error would not take back.
#[track_caller]
fn assert_withheld(alice: &Conn, sqlstate: &str, fragment: &str) {
    alice.fails(&format!("DO $$ BEGIN RAISE NOTICE '%', ({GET}); END $$"), sqlstate, fragment);
    assert!(!alice.notices().concat().contains(SECRET));
}

#[test]
fn no_secret_is_returned_unless_the_standby_has_its_record() {
    let primary = stock(Wallet::private());
    let standby = with_synchronous_standby(&primary);
    standby.stop();
    let (alice, superuser) = (primary.login(ALICE), primary.superuser());
    alice.run("SET synchronous_commit = off");
    let alice = thread::scope(|scope| {
        let client = scope.spawn(move || {
            assert_withheld(&alice, "57014", "no synchronous standby confirmed");
            alice
        });
        wait_until("the get waits", || client.is_finished() || count(&superuser, WAITING) == 1);
        superuser.run(&format!("SELECT pg_cancel_backend(pid) FROM {WAITING}"));
        client.join().unwrap()
    });
    standby.start();
    assert_eq!(alice.value(GET), SECRET);
}

#[test]
fn no_secret_is_returned_when_the_history_cannot_be_written() {
    let wallet = stock(Wallet::new());
    let (alice, superuser) = (wallet.login(ALICE), wallet.superuser());
    for (fault, cure, sqlstate, fragment) in [
        ("BEGIN; LOCK wallet.object_history IN SHARE MODE", "ROLLBACK", "55P03", "lock timeout"),
        (
            "SELECT setval('wallet.object_history_ids', 1000); ALTER SEQUENCE wallet.object_history_ids MAXVALUE 1000",
            "ALTER SEQUENCE wallet.object_history_ids NO MAXVALUE",
            "2200H",
            "no values left",
        ),
    ] {
        superuser.run(fault);
        alice.run(if sqlstate == "55P03" { "SET lock_timeout = 50" } else { "RESET lock_timeout" });
        assert_withheld(&alice, sqlstate, fragment);
        superuser.run(cure);
        assert_eq!(gets(&superuser), 0);
    }
    assert_eq!(alice.value(GET), SECRET);
    assert_eq!(gets(&superuser), 1);
}
