//! A principal goes when, and only when, no committed object stands for it.

use std::thread;

use wallet_tests::{BOB, Database, Wallet, assert_contains, wait_until};

use super::site::{Flavor, Site, WEB, call, finding};

with_each_kdc!(
    only_a_committed_destroy_deletes_the_principal,
    a_create_that_rolls_back_leaves_no_principal
);

const OTHER: &str = "host/other.example.com";

fn only_a_committed_destroy_deletes_the_principal(flavor: Flavor) {
    let site = Site::with_keytab(flavor);
    let (admin, destroy) = (site.admin(), call("destroy", WEB));
    let keytab = admin.bytes(&call("get", WEB));
    admin.run(&format!("BEGIN; {destroy}"));
    assert_eq!(admin.value("SELECT wallet_cleanup()"), "0");
    assert_eq!(site.admin().value("SELECT wallet_cleanup()"), "0");
    admin.run("ROLLBACK");
    admin.run(&format!("BEGIN; SAVEPOINT s; {destroy}; ROLLBACK TO s; COMMIT"));
    site.admin().run(&format!("BEGIN; {destroy}"));
    admin.run(&call("create", OTHER));
    site.settle();
    assert!(site.accepts(&keytab));

    admin.run(&destroy);
    admin.run("DELETE FROM wallet.objects");
    site.settle();
    assert!(!site.has_principal(WEB) && !site.has_principal(OTHER) && !site.accepts(&keytab));
    assert!(site.pending().is_empty());
}

fn a_create_that_rolls_back_leaves_no_principal(flavor: Flavor) {
    let site = Site::new(flavor);
    let (admin, create) = (site.admin(), call("create", WEB));
    admin.run(&format!("BEGIN; {create}"));
    assert_eq!(site.admin().value("SELECT wallet_cleanup()"), "0");
    assert!(site.has_principal(WEB));
    admin.run("ROLLBACK");
    site.settle();
    assert!(!site.has_principal(WEB));

    let other = call("create", OTHER);
    admin.run(&format!(
        "BEGIN ISOLATION LEVEL SERIALIZABLE; {other}; SAVEPOINT s; {create}; ROLLBACK TO s; COMMIT"
    ));
    site.settle();
    assert!(site.has_principal(OTHER) && !site.has_principal(WEB));
    assert!(site.pending().is_empty());
}

#[test]
fn a_failed_deletion_is_reported_and_waits_for_the_cleanup() {
    let site = Site::with_keytab(Flavor::Mit);
    site.settle();
    site.mit().kadmind.stop();
    site.admin().run(&call("destroy", WEB));
    site.settle();
    site.cluster().crash_and_recover();
    let (admin, bob) = (site.admin(), site.login(BOB));
    assert_contains(&finding(&admin, "pending deletions"), &format!("{WEB} (cannot delete"));
    admin.warns("SELECT wallet_cleanup()", "cannot delete principal");
    site.refuses(&bob, "SELECT wallet_cleanup()", "42501", "not authorized");
    assert!(bob.rows("TABLE wallet.pending_deletions").is_empty());
    let forged =
        format!("INSERT INTO wallet.pending_deletions VALUES ('keytab', '{OTHER}', 3, now())");
    site.refuses(&admin, &forged, "42501", "");
    assert!(site.has_principal(WEB));

    site.mit().kadmind.start();
    assert_eq!(admin.value("SELECT wallet_cleanup()"), "1");
    assert!(!site.has_principal(WEB) && site.pending().is_empty());
}

#[test]
fn a_crash_or_a_lack_of_workers_leaves_the_work_to_the_cleanup() {
    let site = Site::with_keytab(Flavor::Mit);
    let interrupted = site.admin();
    interrupted.run(&format!("BEGIN; {}", call("create", OTHER)));
    site.cluster().configure("max_worker_processes = 0");
    site.cluster().crash_and_recover();
    let admin = site.admin();
    admin.warns(&call("destroy", WEB), "no background worker is free");
    assert_eq!(site.pending(), [WEB, OTHER]);
    assert_eq!(admin.value("SELECT wallet_cleanup()"), "2");
    assert!(!site.has_principal(WEB) && !site.has_principal(OTHER));
}

#[test]
fn the_worker_ignores_defaults_that_are_meant_for_clients() {
    let site = Site::with_keytab(Flavor::Mit);
    let admin = site.admin();
    site.superuser()
        .run(&format!("ALTER DATABASE {} SET default_transaction_read_only = on", site.name()));
    admin.run(&call("destroy", WEB));
    site.settle();
    assert!(!site.has_principal(WEB));
}

#[test]
fn a_namesake_inherits_neither_the_keys_nor_the_deletion() {
    let site = Site::with_keytab(Flavor::Mit);
    let (create, destroy) = (call("create", WEB), call("destroy", WEB));
    let old = site.admin().bytes(&call("get", WEB));
    let both = format!("{destroy}; {create}");
    site.refuses(&site.admin(), &both, "55000", "this transaction has queued its deletion");
    site.settle();
    assert!(site.accepts(&old));

    site.mit().kadmind.stop();
    site.admin().run(&destroy);
    site.settle();
    site.mit().kadmind.start();
    site.admin().run(&create);
    assert_eq!(site.admin().value("SELECT wallet_cleanup()"), "0");
    assert!(site.has_principal(WEB) && !site.accepts(&old) && site.pending().is_empty());
}

#[test]
fn a_create_that_waited_for_a_namesake_keeps_its_principal() {
    let site = Site::new(Flavor::Mit);
    let (first, create) = (site.admin(), &call("create", WEB));
    for (action, end) in [(create, "ROLLBACK"), (&call("destroy", WEB), "COMMIT")] {
        first.run(&format!("BEGIN; {action}"));
        let second = site.admin();
        thread::scope(|scope| {
            scope.spawn(move || second.run(create));
            site.wait_for_a_waiter();
            first.run(end);
        });
        site.settle();
        assert!(site.accepts(&first.bytes(&call("get", WEB))) && site.pending().is_empty());
    }
}

#[test]
fn a_prepared_destroy_waits_for_its_verdict() {
    let site = Site::with_keytab(Flavor::Mit);
    site.cluster().configure("max_prepared_transactions = 1");
    site.cluster().restart();
    let admin = site.admin();
    admin.run(&format!("BEGIN; {}; PREPARE TRANSACTION 'p'", call("destroy", WEB)));
    assert_eq!(admin.value("SELECT wallet_cleanup()"), "0");
    assert!(site.has_principal(WEB));
    admin.run("COMMIT PREPARED 'p'");
    wait_until("the principal is deleted", || !site.has_principal(WEB));
}

#[test]
fn load_mode_never_runs_kadmin() {
    let site = Site::with_keytab(Flavor::Mit);
    site.admin().run(&format!(
        "INSERT INTO wallet.enctypes VALUES ('aes128-cts'); INSERT INTO wallet.keytab_enctypes VALUES ('{WEB}', 'aes128-cts')"
    ));
    site.settle();
    let dump = site.dir().join("dump").display().to_string();
    site.pg_dump(&["--format=custom", "--file", &dump]);
    let script =
        site.dir().write("script", "#!/bin/sh\necho \"$*\" >>\"$0.log\"; exec kadmin \"$@\"\n");
    site.cluster().configure(&format!("wallet.kadmin_command = '{}'", script.display()));
    site.cluster().reload();

    let copy = Wallet::existing(Database::on(site.cluster()));
    copy.pg_restore(&[&dump]);
    site.superuser().run("SET session_replication_role = replica; DELETE FROM wallet.keytab_enctypes; DELETE FROM wallet.objects");
    assert!(site.pending().is_empty() && site.script_log().is_empty());

    let keytab = copy.admin().bytes(&call("get", WEB));
    assert!(site.accepts(&keytab));
    let rekeyings = site.script_log().iter().filter(|line| line.contains("ktadd")).count();
    assert_eq!((site.keys_in(&keytab).len(), rekeyings), (1, 1));
}

#[test]
fn a_loaded_object_saves_its_principal_from_a_waiting_deletion() {
    let site = Site::with_keytab(Flavor::Mit);
    let superuser = site.superuser();
    superuser.run("CREATE TABLE saved AS TABLE wallet.objects");
    site.mit().kadmind.stop();
    superuser.run(&call("destroy", WEB));
    site.settle();
    superuser.run("SET session_replication_role = replica; INSERT INTO wallet.objects TABLE saved");
    site.mit().kadmind.start();
    site.admin().run("SELECT wallet_cleanup()");
    assert!(site.has_principal(WEB) && site.pending().is_empty());
}
