//! What is kept of destroyed objects: its time, its keys and its dumps.

use wallet_tests::{Database, Wallet, assert_contains, wait_until};

use super::{get, on, put, shop};
use crate::object::fixture::{count, policy};

const VERSIONS: &str = "wallet.object_versions";

fn destroyed() -> Wallet {
    let wallet = shop();
    put(&wallet.admin(), "shop/other", "stays");
    wallet.admin().run(&on("destroy", "shop/db"));
    wallet
}

fn load(wallet: &Wallet, sql: &str) {
    wallet.superuser().run(&format!("SET session_replication_role = replica; {sql}"));
}

#[test]
fn they_go_when_their_time_is_up_with_no_job() {
    for usual_work in
        [get("shop/other"), "SELECT wallet_object_store('file', 'shop/other', 'x')".to_owned()]
    {
        let wallet = destroyed();
        let (admin, superuser) = (wallet.admin(), wallet.superuser());
        load(&wallet, "UPDATE wallet.destroyed_objects SET do_kept_until = now()");
        assert!(admin.rows("SELECT * FROM wallet_destroyed_objects()").is_empty());
        wallet.refuses(&admin, &on("restore", "shop/db"), "42704", "cannot find a destroyed");
        let strays =
            "wallet.object_versions WHERE ov_object NOT IN (SELECT ob_id FROM wallet.objects)";
        assert_eq!(count(&superuser, strays), 1);
        wait_until("they are erased", || {
            admin.run(&usual_work);
            count(&superuser, strays) == 0
        });
    }
}

#[test]
fn a_shorter_policy_applies_at_once_and_zero_keeps_nothing() {
    let wallet = destroyed();
    let superuser = wallet.superuser();
    let kept = "SELECT kept_until - destroyed_on FROM wallet_destroyed_objects()";
    for time in ["1h", "30d"] {
        policy(&wallet, "keep_destroyed", time);
        assert_eq!(superuser.value(kept), "01:00:00");
    }
    for bad in ["7", "-1d", "week", "0x"] {
        wallet.refuses(
            &superuser,
            &format!("SELECT wallet_policy_set('keep_destroyed', '{bad}')"),
            "22023",
            "invalid value",
        );
    }
    policy(&wallet, "keep_destroyed", "0");
    assert_eq!(count(&superuser, VERSIONS), 1);
    superuser.run(&on("destroy", "shop/other"));
    assert_eq!(count(&superuser, VERSIONS), 0);
}

#[test]
fn they_take_part_in_rotation_dumps_and_checks() {
    let wallet = destroyed();
    let admin = wallet.admin();
    admin.run("SELECT wallet_key_rotate()");
    assert_eq!(admin.value("SELECT wallet_key_reencrypt()"), "2");
    assert_eq!(admin.rows("SELECT id, versions FROM wallet_key_list()"), ["1|0", "2|2"]);

    let (file, copy) = (format!("{}.dump", wallet.name()), Wallet::existing(Database::new()));
    wallet.pg_dump(&["--format=custom", "--no-sync", "--file", &file]);
    copy.pg_restore(&["--jobs=2", &file]);
    let faults = "SELECT detail FROM wallet_verify() WHERE status <> 'ok'";
    assert_eq!(copy.admin().rows(faults), [""; 0]);
    copy.login("mona").run(&on("restore", "shop/db"));
    assert_eq!(copy.login("rita").value(&get("shop/db")), "one");

    load(
        &wallet,
        "UPDATE wallet.object_versions SET ov_data = ov_data || 'x' WHERE ov_object IN (SELECT do_id FROM wallet.destroyed_objects)",
    );
    assert_contains(&admin.value(faults), "the destroyed file:shop/db version 1");
    load(&wallet, "DELETE FROM wallet.destroyed_objects");
    assert_contains(&admin.rows(faults).concat(), "wallet.object_versions (ov_object)");
}
