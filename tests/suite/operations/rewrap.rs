//! Changing the master key.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::thread;

use wallet_tests::{ALICE, Database, Wallet, assert_contains};

use super::{REENCRYPT, REWRAP, ROTATE, finding, recorded, set, wait_for_activity};
use crate::object::fixture::{GET, SECRET, policy, stock, stocked, store};

const DEFAULT_FILE: &str = "wallet_ext.key";

/// The path of a new key file, made of this pair of digits.
fn key_file(database: &Database, digits: &str) -> String {
    let name = format!("{}-{digits}.key", database.name());
    database.cluster().write_file(name, digits.repeat(32)).display().to_string()
}

/// A new connection can get and store.
#[track_caller]
fn assert_usable(wallet: &Wallet) {
    assert_eq!(wallet.login(ALICE).value(GET), SECRET);
    wallet.login(ALICE).run(&store(SECRET));
}

#[test]
fn every_stage_serves_old_and_new_connections() {
    let wallet = stock(Wallet::private());
    let early = wallet.login(ALICE);
    wallet.admin().run(ROTATE);
    assert_eq!(early.value(GET), SECRET);
    set(&wallet, "previous_key_file", DEFAULT_FILE);
    set(&wallet, "key_command", &format!("cat {}", key_file(&wallet, "11")));
    let (admin, superuser) = (wallet.admin(), wallet.superuser());
    assert_usable(&wallet);
    assert!(finding(&admin, "master key").starts_with("ok"));
    assert_contains(&finding(&admin, "rewrap"), "warning: the rewrap is unfinished");
    let error = wallet.refuses(&admin, ROTATE, "F0000", "wrong master key");
    assert_contains(error.hint().unwrap(), "wallet_key_rewrap");
    assert_eq!(admin.value(REENCRYPT), "1");

    wallet.unchanged_by(|| superuser.run(&format!("BEGIN; {REWRAP}; ROLLBACK")));
    assert_eq!(superuser.value(&format!("BEGIN; {REWRAP}")), "2");
    assert_usable(&wallet);
    superuser.run("COMMIT");
    assert_usable(&wallet);
    assert_eq!(wallet.unchanged_by(|| superuser.value(REWRAP)), "0");
    assert_contains(&finding(&admin, "rewrap"), "no longer needs the previous");
    assert_eq!(recorded(&wallet).last().unwrap(), r#"postgres|rewrap|{"keys": 2}"#);

    // It has only the old setting.
    early.run(&store(SECRET));
    assert_eq!(early.value(GET), SECRET);
    set(&wallet, "previous_key_file", "");
    assert_usable(&wallet);
    assert!(finding(&wallet.admin(), "rewrap").starts_with("ok"));
    set(&wallet, "key_command", "");
    wallet.login(ALICE).fails(GET, "F0000", "wrong master key");
}

#[test]
fn the_previous_key_is_needed_until_every_database_has_moved() {
    let first = stock(Wallet::private());
    let cluster = first.cluster();
    let (second, apart) = (stock(Wallet::on(cluster)), Database::on(cluster));
    set(&apart, "key_file", &key_file(&apart, "33"));
    let _apart = Wallet::install(apart);
    // Were this read, it would fail as a superuser's query.
    let lookalike = Database::on(cluster);
    lookalike.superuser().run(
        "CREATE SCHEMA wallet; CREATE VIEW wallet.data_keys AS SELECT 1 / 0 AS dk_id, ''::bytea AS dk_wrapped",
    );
    let new = key_file(&first, "11");
    cluster.configure(&format!(
        "wallet.previous_key_file = '{DEFAULT_FILE}'\nwallet.key_file = '{new}'"
    ));
    cluster.reload();

    let needed = format!("other databases still need the previous master key: {}", second.name());
    let (superuser, admin) = (first.superuser(), first.admin());
    superuser.warns(REWRAP, &needed);
    assert_eq!(finding(&admin, "rewrap"), format!("warning: {needed}"));
    let allow = |allowed| format!("ALTER DATABASE {} ALLOW_CONNECTIONS {allowed}", second.name());
    superuser.run(&allow(false));
    assert_eq!(finding(&admin, "rewrap"), format!("warning: {needed}"));
    superuser.run(&allow(true));

    let other = second.superuser();
    other.run(&format!("BEGIN; {REWRAP}"));
    assert_eq!(other.notices(), [""; 0]);
    assert_contains(&finding(&admin, "rewrap"), &needed);
    other.run("COMMIT; BEGIN; LOCK wallet.data_keys");
    assert_contains(&finding(&admin, "rewrap"), "cannot tell whether");
    other.run("COMMIT");
    assert_contains(&finding(&admin, "rewrap"), "no longer needs");

    cluster.configure("max_worker_processes = 0");
    cluster.restart();
    assert_contains(&finding(&first.admin(), "rewrap"), "no background worker is free");
    first.superuser().warns(REWRAP, "cannot tell whether");
}

#[test]
fn a_bad_key_on_either_side_changes_nothing() {
    let wallet = stocked();
    let refuses = |message| drop(wallet.refuses(&wallet.superuser(), REWRAP, "F0000", message));
    refuses("no previous master key");
    set(&wallet, "previous_key_file", DEFAULT_FILE);
    set(&wallet, "key_command", "head -c 32 /dev/urandom | base64");
    refuses("a different key each time");
    set(&wallet, "key_command", "");
    set(&wallet, "key_file", "mistyped.key");
    refuses("cannot read the master key file");
    assert_usable(&wallet);
    assert_contains(&finding(&wallet.admin(), "master key"), "error: cannot read");

    set(&wallet, "key_file", &key_file(&wallet, "11"));
    let wrong = key_file(&wallet, "22");
    set(&wallet, "previous_key_file", &wrong);
    refuses("wrong master key");
    fs::set_permissions(&wrong, Permissions::from_mode(0o644)).unwrap();
    refuses("group or world access");
    set(&wallet, "previous_key_command", "cat wallet_ext.key");
    refuses("are both set");
    set(&wallet, "previous_key_file", "");
    assert_eq!(wallet.superuser().value(REWRAP), "1");
}

#[test]
fn a_rotation_with_the_old_key_is_rewrapped_or_refused() {
    let wallet = stocked();
    let stale = wallet.admin();
    set(&wallet, "previous_key_file", DEFAULT_FILE);
    set(&wallet, "key_file", &key_file(&wallet, "11"));
    stale.run(&format!("BEGIN; {ROTATE}; {REENCRYPT}"));
    thread::scope(|scope| {
        let rewrap = scope.spawn(|| wallet.superuser().value(REWRAP));
        wait_for_activity(&wallet, "wait_event_type = 'Lock'");
        stale.run("COMMIT");
        assert_eq!(rewrap.join().unwrap(), "2");
    });
    wallet.refuses(&stale, ROTATE, "F0000", "wrong master key");
    set(&wallet, "previous_key_file", "");
    assert_usable(&wallet);
}

#[test]
fn a_key_that_only_this_session_knows_gets_a_warning() {
    let wallet = stocked();
    let (superuser, new) = (wallet.superuser(), key_file(&wallet, "11"));
    superuser.run(&format!(
        "SET wallet.previous_key_file = '{DEFAULT_FILE}'; SET wallet.key_file = '{new}'"
    ));
    superuser.warns(REWRAP, "only this session");
}

#[test]
fn a_statement_may_outlast_the_reload_and_a_crash_loses_no_rewrap() {
    let wallet = stock(Wallet::private());
    let cluster = wallet.cluster();
    let gate = wallet.superuser();
    gate.run("SELECT pg_advisory_lock(1)");
    thread::scope(|scope| {
        let slow =
            scope.spawn(|| wallet.login(ALICE).value(&format!("{GET} FROM pg_advisory_lock(1)")));
        wait_for_activity(&wallet, "wait_event = 'advisory'");
        let new = key_file(&wallet, "11");
        cluster.configure(&format!(
            "wallet.previous_key_file = '{DEFAULT_FILE}'\nwallet.key_file = '{new}'"
        ));
        cluster.reload();
        wallet.superuser().run(&format!("BEGIN; {REWRAP}"));
        assert_eq!(wallet.superuser().value(REWRAP), "1");
        drop(gate);
        assert_eq!(slow.join().unwrap(), SECRET);
    });

    let (old, new) = (key_file(&wallet, "11"), key_file(&wallet, "22"));
    cluster.configure(&format!(
        "wallet.previous_key_file = '{old}'\nwallet.key_file = '{new}'\nsynchronous_commit = off\nwal_writer_delay = 10s"
    ));
    cluster.reload();
    let interrupted = wallet.superuser();
    interrupted.run(&format!("BEGIN; {REWRAP}; CHECKPOINT"));
    cluster.crash_and_recover();
    assert_usable(&wallet);
    assert_eq!(wallet.superuser().value(REWRAP), "1");
    fs::remove_file(old).unwrap();
    cluster.crash_and_recover();
    assert_usable(&wallet);
}

#[test]
fn a_standby_serves_gets_before_and_after_it_replays_the_rewrap() {
    let wallet = stock(Wallet::private());
    policy(&wallet, "standby_get", "log");
    let new = key_file(&wallet, "11");
    wallet.cluster().configure(&format!(
        "wallet.previous_key_file = '{DEFAULT_FILE}'\nwallet.key_file = '{new}'"
    ));
    wallet.cluster().reload();
    let standby = wallet.cluster().standby();
    let replica = wallet.on_standby(&standby);
    let early = replica.login(ALICE);
    assert_eq!(early.value(GET), SECRET);
    assert_contains(&finding(&replica.superuser(), "rewrap"), "unfinished");
    for sql in [ROTATE, REENCRYPT, REWRAP, "SELECT wallet_history_prune(now())"] {
        replica.superuser().fails(sql, "25006", "standby");
    }

    wallet.superuser().run(&format!("{REWRAP}; {ROTATE}; {REENCRYPT}"));
    standby.catch_up_with(wallet.cluster());
    fs::remove_file(standby.data_dir().join(DEFAULT_FILE)).unwrap();
    assert_eq!(early.value(GET), SECRET);
    assert_eq!(replica.login(ALICE).value(GET), SECRET);
    assert_contains(&finding(&replica.superuser(), "rewrap"), "no longer needs");
}
