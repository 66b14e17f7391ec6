//! What a subscriber does before the cut-over.

use wallet_tests::{ALICE, BOB, Wallet, assert_contains, wait_until};

use super::{Move, address, server, steps};
use crate::object::fixture::{GET, SECRET, policy, stock, store};

fn prepared() -> Move {
    let old = stock(Wallet::on(&server()));
    old.login(BOB);
    old.superuser().run(&format!(
        "SELECT wallet_user_create('{ALICE}', 'sesame'), wallet_privilege_create('read'), wallet_role_create('ops');
         SELECT wallet_role_add_privilege('ops', 'read');
         CREATE TABLE members (who text);
         SELECT wallet_link_roles('members', 'who', '{{ops}}', 'global', NULL);
         SELECT wallet_acl_create('ops'), wallet_acl_add('ops', 'role', 'ops');
         SELECT wallet_acl_create('editors'), wallet_acl_add('editors', 'rule', 'edit@wiki')"
    ));
    Move::prepare(old)
}

#[test]
fn a_subscriber_obeys_each_revocation_and_writes_no_history() {
    let moving = prepared();
    moving.run(&steps("Subscribing"));
    assert_eq!(moving.new.state(), moving.old.state());
    open_connections_obey_revocations(&moving);
    nothing_is_written(&moving);
}

fn open_connections_obey_revocations(moving: &Move) {
    let (publisher, alice) = (moving.old.superuser(), moving.new.login(ALICE));
    let entry = format!("('web', 'krb5', '{ALICE}')");
    let member = format!("INSERT INTO members VALUES ('{ALICE}')");
    let truncate =
        "BEGIN; SET LOCAL session_replication_role = replica; TRUNCATE wallet.rules; COMMIT";
    alice.run("BEGIN ISOLATION LEVEL REPEATABLE READ");
    for (acl, grant, revoke) in [
        ("web", "", &*format!("SELECT wallet_acl_remove{entry}")),
        (
            "web",
            &*format!("SELECT wallet_acl_add{entry}"),
            "UPDATE wallet.acl_entries SET ae_expires = '2001-01-01' WHERE ae_id = 2",
        ),
        ("ops", &*member, "DELETE FROM members"),
        ("ops", &*member, "TRUNCATE members"),
        ("editors", "SELECT wallet_grant('default', NULL, 'wiki', 'edit')", truncate),
    ] {
        for (change, is_granted) in [(grant, true), (revoke, false)] {
            if change == truncate {
                // It would wait for the locks of her transaction.
                alice.run("COMMIT");
            }
            publisher.run(change);
            moving.catch_up();
            assert_eq!(alice.is(&format!("SELECT wallet_on_acl('{acl}')")), is_granted, "{change}");
        }
    }
    publisher.run("UPDATE wallet.acl_entries SET ae_expires = NULL");
    moving.catch_up();
}

fn nothing_is_written(moving: &Move) {
    let Move { old, new } = moving;
    let (superuser, alice) = (new.superuser(), new.login(ALICE));
    for (conn, sql) in [
        (&alice, GET),
        (&alice, &store("other")),
        (&alice, &format!("SELECT wallet_login('{ALICE}', 'guess')")),
        (&alice, &format!("SELECT wallet_user_check_password('{ALICE}', 'guess')")),
        (&new.admin(), "DELETE FROM wallet.acl_entries WHERE ae_id = 2"),
        (&superuser, &format!("INSERT INTO members VALUES ('{ALICE}')")),
        (&superuser, "SELECT wallet_key_rotate()"),
        (&superuser, "SELECT wallet_cleanup()"),
    ] {
        new.refuses(conn, sql, "25006", "on a subscriber");
    }
    policy(old, "standby_get", "log");
    moving.catch_up();
    assert_eq!(new.unchanged_by(|| alice.value(GET)), SECRET);
    new.refuses(&new.login(BOB), GET, "42501", "not authorized");
    assert!(superuser.rows("TABLE wallet.denials").is_empty());
    for line in [format!("wallet get: file:db by {ALICE}"), format!("wallet denial: get by {BOB}")]
    {
        assert_contains(&new.cluster().log(), &line);
    }

    old.login(ALICE).run(GET);
    wait_until("the publisher's get arrives", || new.state() == old.state());
}

#[test]
fn a_subscription_that_would_garble_the_wallet_is_refused() {
    let Move { old, new } = prepared();
    let superuser = new.superuser();
    let logged = |text: &str| wait_until(text, || new.cluster().log().contains(text));
    old.superuser().run(
        "CREATE PUBLICATION part FOR TABLE wallet.data_keys, wallet.users;
         CREATE PUBLICATION links FOR TABLE wallet.links",
    );
    let subscribe = |name: &str, options: &str| {
        let address = address(&old);
        superuser.run(&format!(
            "CREATE SUBSCRIPTION {name} CONNECTION '{address}' PUBLICATION {name} {options}"
        ));
    };
    superuser.run("SELECT wallet_init()");
    new.unchanged_by(|| {
        subscribe("part", "");
        logged("cannot replicate into a wallet that is already initialized");
        superuser.run("DROP SUBSCRIPTION part");

        subscribe("links", "WITH (binary, copy_data = false)");
        old.superuser().run(
            "CREATE TABLE staff (who text); SELECT wallet_link_roles('staff', 'who', '{ops}', 'global', NULL)",
        );
        logged("cannot replicate wallet.links in binary");
    });
}
