//! Restoring and purging.

use wallet_tests::assert_contains;

use super::{denied, get, on, put, seen, shop, with};
use crate::object::fixture::{acl, actions, count, policy};

#[test]
fn a_restore_brings_back_versions_acls_and_history() {
    for destroy in [on("destroy", "shop/db"), "DELETE FROM wallet.objects".to_owned()] {
        let wallet = shop();
        let (admin, mona, rita) = (wallet.admin(), wallet.login("mona"), wallet.login("rita"));
        admin.run(
            "SELECT wallet_object_store('file', 'shop/db', 'two'), wallet_object_set_flag('file', 'shop/db', 'unchanging');
             UPDATE wallet.objects SET ob_acl_store = 3, ob_comment = 'ours', ob_expires = '2999-01-01'",
        );
        let before = admin.value(&on("show", "shop/db"));
        mona.run(&destroy);
        wallet.refuses(&rita, &get("shop/db"), "42704", "cannot find");
        assert!(seen(&rita).is_empty());
        let kept = "SELECT name, version, destroyed_by, kept_until - destroyed_on FROM wallet_destroyed_objects()";
        assert_eq!(rita.rows(kept), ["shop/db|2|mona|7 days"]);
        assert!(wallet.login("nobody").rows(kept).is_empty());
        for function in ["restore", "purge"] {
            denied(&wallet, &wallet.login("will"), &on(function, "shop/db"));
        }
        wallet.unchanged_by(|| mona.run(&format!("BEGIN; {}; ROLLBACK", on("restore", "shop/db"))));

        mona.run(&on("restore", "shop/db"));
        assert_eq!(admin.value(&on("show", "shop/db")), before);
        let versions =
            "SELECT wallet_object_get_text('file', 'shop/db', v) FROM generate_series(1, 2) v";
        assert_eq!(rita.rows(versions), ["one", "two"]);
        assert_eq!(actions(&rita, "shop/db")[..2], ["create", "store"]);
        assert_contains(&rita.value(&on("history", "shop/db")), "restore");
        assert!(admin.rows(kept).is_empty());
        assert_eq!(admin.value(&with("store", "shop/db", "three")), "3");
    }
}

#[test]
fn a_namesake_is_never_overwritten_and_the_last_destroyed_comes_back_first() {
    let wallet = shop();
    let mona = wallet.login("mona");
    mona.run(&on("destroy", "shop/db"));
    put(&mona, "shop/db", "second");
    wallet.refuses(&mona, &on("restore", "shop/db"), "42710", "already exists");
    for sql in [
        on("destroy", "shop/db"),
        on("restore", "shop/db"),
        with("rename", "shop/db", "shop/b"),
        on("restore", "shop/db"),
    ] {
        mona.run(&sql);
    }
    assert_eq!([mona.value(&get("shop/db")), mona.value(&get("shop/b"))], ["one", "second"]);
    wallet.refuses(&mona, &on("restore", "shop/db"), "42704", "cannot find a destroyed");
}

#[test]
fn a_purge_takes_every_destroyed_namesake_and_leaves_the_living_one() {
    let wallet = shop();
    let mona = wallet.login("mona");
    wallet.refuses(&mona, &on("purge", "shop/db"), "42704", "cannot find a destroyed");
    for data in ["second", "third"] {
        mona.run(&on("destroy", "shop/db"));
        put(&mona, "shop/db", data);
    }
    mona.run(&on("purge", "shop/db"));
    assert_eq!(count(&wallet.superuser(), "wallet.object_versions"), 1);
    assert_eq!(count(&wallet.admin(), "wallet.object_history WHERE oh_action = 'purge'"), 2);
    assert_eq!(mona.value(&get("shop/db")), "third");
}

#[test]
fn a_destroyed_acl_leaves_its_place_to_admin_and_not_to_the_folder() {
    let wallet = shop();
    let admin = wallet.admin();
    acl(&admin, "pat", "pat");
    admin.run(
        &[
            with("set_owner", "shop/db", "pat"),
            on("destroy", "shop/db"),
            "SELECT wallet_acl_destroy('pat')".into(),
        ]
        .join(";"),
    );
    denied(&wallet, &wallet.login("mona"), &on("restore", "shop/db"));
    admin.warns(&on("restore", "shop/db"), "the owner of file:shop/db is now ADMIN");
    denied(&wallet, &wallet.login("rita"), &get("shop/db"));
    assert_eq!(admin.value(&get("shop/db")), "one");
}

#[test]
fn a_purge_that_waits_for_a_restore_takes_nothing() {
    let wallet = shop();
    let (mona, other) = (wallet.login("mona"), wallet.login("mona"));
    mona.run(&format!("{}; COMMIT; BEGIN; {}", on("destroy", "shop/db"), on("restore", "shop/db")));
    let purge = std::thread::spawn(move || {
        drop(other.fails(&on("purge", "shop/db"), "42704", "cannot find"))
    });
    let waiting = "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock' AND usename = 'mona'";
    wallet_tests::wait_until("the purge waits", || count(&wallet.superuser(), waiting) > 0);
    mona.run("COMMIT");
    purge.join().unwrap();
    assert_eq!(mona.value(&get("shop/db")), "one");
}

#[test]
fn a_restore_inside_the_statement_that_destroys_loses_nothing() {
    let wallet = shop();
    let mona = wallet.login("mona");
    mona.run("DELETE FROM wallet.objects RETURNING wallet_object_restore(ob_type, ob_name)");
    assert_eq!(mona.value(&get("shop/db")), "one");
}

#[test]
fn a_new_folder_warns_of_the_destroyed_objects_that_it_covers() {
    let wallet = shop();
    let admin = wallet.admin();
    put(&admin, "old/key", "x");
    admin.run(&on("destroy", "old/key"));
    admin.warns("SELECT wallet_folder_by_acl('old/', 'readers')", "such as old/key");
}

#[test]
fn a_replaced_acl_cannot_restore_what_it_owned() {
    let wallet = shop();
    policy(&wallet, "owner_can_destroy", "on");
    let admin = wallet.admin();
    admin.run(&(with("create", "kept", "readers") + ";" + &with("create", "gone", "readers")));
    admin.run(&on("destroy", "gone"));
    admin
        .warns("SELECT wallet_acl_replace('readers', 'writers')", "through folders, such as shop/");
    denied(&wallet, &wallet.login("rita"), &on("restore", "gone"));
    wallet.login("will").run(&on("restore", "gone"));
}

#[test]
fn an_insert_of_the_policy_that_does_nothing_erases_nothing() {
    let wallet = shop();
    wallet.admin().run(&on("destroy", "shop/db"));
    let insert =
        "INSERT INTO wallet.policies VALUES ('keep_destroyed', '0') ON CONFLICT DO NOTHING";
    wallet.unchanged_by(|| wallet.superuser().run(insert));
    wallet.admin().run(&on("restore", "shop/db"));
}
