//! `wallet_object_get_all`.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use wallet_tests::{Cluster, Wallet};

use super::{on, open_shop, put, shop, with};
use crate::object::fixture::gets;

const ALL: &str =
    "SELECT name, encode(data, 'escape'), version FROM wallet_object_get_all('shop/')";

#[test]
fn it_returns_what_is_stored_and_allowed_and_records_each() {
    let wallet = shop();
    let (admin, will, rita) = (wallet.admin(), wallet.login("will"), wallet.login("rita"));
    will.run(&(with("store", "shop/db", "two") + ";" + &on("create", "shop/unstored")));
    put(&will, "shop/a/b", "");
    will.run("SELECT wallet_object_create('password', 'shop/p')");
    for name in ["shopping/x", "shop/owned", "shop/inner/x"] {
        put(&admin, name, "hidden");
    }
    admin.run(
        &(with("set_owner", "shop/owned", "managers")
            + ";"
            + &with("set_flag", "shop/owned", "locked")),
    );
    admin.run("SELECT wallet_folder_by_acl('shop/inner/', 'managers')");

    rita.run("BEGIN");
    assert_eq!(rita.rows(ALL), ["shop/a/b||1", "shop/db|two|2"]);
    rita.run("ROLLBACK");
    let records = "SELECT oh_name, oh_version, oh_by FROM wallet.object_history WHERE oh_action = 'get' ORDER BY oh_id";
    assert_eq!(admin.rows(records), ["shop/a/b|1|rita", "shop/db|2|rita"]);
    assert_eq!(
        rita.rows("SELECT name, length(data) FROM wallet_object_get_all('shop/', 'password')"),
        ["shop/p|32"]
    );
    assert_eq!(rita.rows("SELECT (wallet_object_get_all('shop/')).name LIMIT 1"), ["shop/a/b"]);
    assert!(wallet.unchanged_by(|| wallet.login("nobody").rows(ALL)).is_empty());
    let refused =
        "SELECT count(*) FROM wallet.denials WHERE dn_by = 'nobody' AND dn_name = 'shop/'";
    assert_eq!(admin.value(refused), "1");
    wallet.refuses(&rita, "SELECT wallet_object_get_all('shop')", "22023", "invalid prefix");
    wallet.refuses(&rita, "SELECT wallet_object_get_all('shop/', 'keytab')", "22023", "in a batch");
}

#[test]
fn a_locked_or_expired_secret_is_named_and_nothing_leaves() {
    let wallet = shop();
    let admin = wallet.admin();
    for name in ["shop/a", "shop/z"] {
        put(&admin, name, "x");
    }
    admin.run(
        &(with("set_flag", "shop/db", "locked")
            + ";"
            + &with("set_expires", "shop/z", "2020-01-01")),
    );
    wallet.refuses(&wallet.login("rita"), ALL, "55000", "shop/db is locked, shop/z has expired");
    assert_eq!(
        admin.rows("SELECT dn_action, dn_name, dn_by FROM wallet.denials"),
        ["get|shop/|rita"]
    );
}

#[test]
fn a_verifier_that_looks_at_the_object_is_asked_about_each() {
    let wallet = shop();
    wallet.superuser().run(
        "CREATE FUNCTION named(text, text, text, text) RETURNS boolean STABLE RETURN 1 / (length($4) - 8) < 9 AND $4 LIKE $2;
         SELECT wallet_scheme_register('named', 'named(text, text, text, text)'), wallet_acl_add('readers', 'named', '%/b')",
    );
    for name in ["shop/a", "shop/b", "shop/c", "shop/bad"] {
        put(&wallet.admin(), name, "x");
    }
    let pat = wallet.login("pat");
    assert_eq!(pat.rows(ALL), ["shop/b|x|1"]);
    pat.warns(ALL, "left out");
}

#[test]
fn a_batch_never_mixes_two_commits() {
    let wallet = shop();
    let will = wallet.login("will");
    put(&will, "shop/user", "one");
    let (rita, is_done) = (wallet.login("rita"), &AtomicBool::new(false));
    thread::scope(|scope| {
        scope.spawn(move || {
            for round in 0..100 {
                let _ = will.try_run(
                    &["shop/db", "shop/user"]
                        .map(|name| with("store", name, &round.to_string()))
                        .join(";"),
                );
            }
            is_done.store(true, Ordering::Relaxed);
        });
        while !is_done.load(Ordering::Relaxed) {
            assert_eq!(
                rita.value("SELECT count(DISTINCT data) FROM wallet_object_get_all('shop/')"),
                "1"
            );
        }
    });
    assert_eq!(rita.rows(ALL), ["shop/db|99|101", "shop/user|99|101"]);
}

#[test]
fn a_large_batchs_records_survive_a_crash_and_reach_a_standby() {
    let wallet = open_shop(Wallet::on(&Cluster::new()));
    wallet.login("will").run(
        "SELECT wallet_object_create('file', name), wallet_object_store('file', name, name)
         FROM generate_series(1, 299) n, concat('shop/', n, repeat('é', n % 240)) name",
    );
    let (standby, rita) = (wallet.cluster().standby(), wallet.login("rita"));
    rita.run("BEGIN");
    assert_eq!(rita.value("SELECT count(*) FROM wallet_object_get_all('shop/') WHERE data = convert_to(name, 'UTF8')"), "299");
    wallet.cluster().crash_and_recover();
    assert_eq!(gets(&wallet.admin()), 300);
    standby.catch_up_with(wallet.cluster());
    let copy = Wallet::existing(wallet.on_standby(&standby));
    assert_eq!(gets(&copy.admin()), 300);
    copy.login("rita").fails(ALL, "25006", "standby");
}

#[test]
fn versions_under_several_keys_open_and_a_missing_one_is_named() {
    let wallet = shop();
    let admin = wallet.admin();
    admin.run("SELECT wallet_key_rotate()");
    put(&admin, "shop/a", "new");
    assert_eq!(admin.rows(ALL), ["shop/a|new|1", "shop/db|one|1"]);
    wallet.superuser().run("SET session_replication_role = replica; DELETE FROM wallet.object_versions WHERE ov_key = 2");
    wallet.refuses(&admin, ALL, "42704", "version 1 of file:shop/a");
}
