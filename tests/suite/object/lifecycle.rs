//! An object's metadata, from creation through renaming to destruction.

use wallet_tests::{ALICE, BOB, assert_contains};

use super::fixture::{GET, SECRET, acl, actions, count, policy, stocked, store};

#[test]
fn fields_can_be_set_read_and_cleared() {
    let wallet = stocked();
    let admin = wallet.admin();
    let acls = ["get", "store", "show", "destroy", "flags"].map(|action| format!(", '{action}'"));
    let mut fields = vec![
        ("owner", "", "ADMIN"),
        ("comment", "", "für die Bestellungen"),
        ("expires", "", "2999-01-31 00:00:00+00"),
    ];
    fields.extend(acls.iter().map(|action| ("acl", action.as_str(), "web")));
    for (field, action, value) in fields {
        let read = format!("SELECT wallet_object_{field}('file', 'db'{action})");
        let set = format!("SELECT wallet_object_set_{field}('file', 'db'{action}");
        for nothing in ["NULL", "''"] {
            admin.run(&format!("{set}, '{value}')"));
            assert_eq!(admin.value(&read), value);
            admin.run(&format!("{set}, {nothing})"));
            assert_eq!(admin.optional(&read), None, "{read}");
        }
    }
}

#[test]
fn an_acl_may_be_given_by_id() {
    let wallet = stocked();
    let admin = wallet.admin();
    admin.run("SELECT wallet_object_create('file', 'new', '2')");
    assert_eq!(admin.value("SELECT wallet_object_owner('file', 'new')"), "web");
}

#[test]
fn a_flag_is_set_once_and_cleared_once() {
    let wallet = stocked();
    let admin = wallet.admin();
    let flags = "SELECT wallet_object_flags('file', 'db')";
    let set = "SELECT wallet_object_set_flag('file', 'db', 'locked')";
    let clear = "SELECT wallet_object_clear_flag('file', 'db', 'locked')";
    assert_eq!(admin.value(flags), "{}");
    admin.run("SELECT wallet_object_set_flag('file', 'db', 'unchanging')");
    admin.run(set);
    assert_eq!(admin.value(flags), "{locked,unchanging}");
    wallet.refuses(&admin, set, "42710", "cannot set flag locked on file:db: flag already set");
    admin.run(clear);
    wallet.refuses(&admin, clear, "42704", "cannot clear flag locked on file:db: flag not set");
    assert_eq!(admin.value(GET), SECRET);
}

#[test]
fn an_expired_object_refuses_get_and_update_unless_the_policy_is_off() {
    let wallet = stocked();
    let (admin, alice) = (wallet.admin(), wallet.login(ALICE));
    admin.run(
        "SELECT wallet_object_create('password', 'root', 'web');
         UPDATE wallet.objects SET ob_expires = '2020-02-29'",
    );
    let update = "SELECT wallet_object_update('password', 'root')";
    for conn in [&admin, &alice] {
        wallet.refuses(conn, GET, "55000", "expired");
        wallet.refuses(conn, update, "55000", "expired");
    }
    assert_eq!(count(&admin, "wallet.denials"), 4);
    alice.run(&store("two"));
    alice.run("SELECT wallet_object_show('file', 'db')");

    policy(&wallet, "enforce_expiry", "off");
    assert_eq!(alice.value(GET), "two");
    alice.run(update);
}

#[test]
fn data_flags_and_history_follow_a_rename() {
    let wallet = stocked();
    let (admin, alice) = (wallet.admin(), wallet.login(ALICE));
    let id = admin.value("SELECT ob_id FROM wallet.objects");
    admin.run("SELECT wallet_object_set_flag('file', 'db', 'unchanging')");
    let before = alice.value("SELECT wallet_object_history('file', 'db')");
    admin.run("SELECT wallet_object_rename('file', 'db', 'orders')");

    let after = alice.value("SELECT wallet_object_history('file', 'orders')");
    let added = after.strip_prefix(&before).expect("the old history is kept");
    assert_contains(added, "  rename from db\n");
    assert_eq!(added.lines().count(), 2, "{added}");
    assert_eq!(alice.value("SELECT wallet_object_get_text('file', 'orders')"), SECRET);
    assert_eq!(
        alice.rows("SELECT ob_id, ob_flags FROM wallet.object_details"),
        [format!("{id}|{{unchanging}}")]
    );
    alice.fails(GET, "42704", "cannot find file:db");
}

#[test]
fn the_owner_of_a_namesake_sees_none_of_the_old_history() {
    for make_room in ["rename('file', 'db', 'orders')", "destroy('file', 'db')"] {
        let wallet = stocked();
        let (admin, bob) = (wallet.admin(), wallet.login(BOB));
        wallet.login(ALICE).run(GET);
        acl(&admin, "ops", BOB);
        admin.run(&format!("SELECT wallet_object_{make_room}"));
        admin.run("SELECT wallet_object_create('file', 'db', 'ops')");

        for text in ["history", "show"] {
            let text = bob.value(&format!("SELECT wallet_object_{text}('file', 'db')"));
            assert!(!text.contains(ALICE), "{text}");
        }
        assert_eq!(
            count(&bob, "wallet.object_history WHERE oh_action NOT IN ('create', 'set')"),
            0
        );
        assert_eq!(bob.optional("SELECT ob_downloaded_by FROM wallet.object_details"), None);
        bob.fails(GET, "55000", "has not been stored");
    }
}

#[test]
fn destroying_removes_the_data_and_keeps_the_history() {
    let wallet = stocked();
    super::fixture::policy(&wallet, "keep_destroyed", "0");
    let admin = wallet.admin();
    admin.run("SELECT wallet_object_set_flag('file', 'db', 'unchanging')");
    let mut expected = actions(&admin, "db");
    expected.push("destroy".into());
    admin.run("SELECT wallet_object_destroy('file', 'db')");
    assert_eq!(actions(&admin, "db"), expected);
    for table in ["wallet.objects", "wallet.flags", "wallet.object_versions"] {
        assert_eq!(count(&wallet.superuser(), table), 0, "{table}");
    }
}

#[test]
fn a_destroy_acl_is_enough_to_destroy_a_flagged_object() {
    let wallet = stocked();
    let admin = wallet.admin();
    admin.run("SELECT wallet_object_set_flag('file', 'db', 'unchanging')");
    admin.run("SELECT wallet_object_set_acl('file', 'db', 'destroy', 'web')");
    wallet.login(ALICE).run("SELECT wallet_object_destroy('file', 'db')");
    assert_eq!(count(&admin, "wallet.flags"), 0);
}
