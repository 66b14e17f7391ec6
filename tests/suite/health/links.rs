//! A link is compared with its table's rows.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use wallet_tests::{Wallet, assert_contains};

use super::{FAULTS, NONE, VERIFY, finding, finding_after};

/// Only a change to the catalogue itself keeps a link from following its rows.
const UNSEEN: &str = "UPDATE pg_trigger SET tgenabled = 'D' WHERE tgfoid = 'wallet.follow_link'::regproc;
    UPDATE pg_class SET relhastriggers = true WHERE relnamespace = 'public'::regnamespace AND relhastriggers";

fn linked() -> Wallet {
    let wallet = Wallet::new();
    wallet.superuser().run(
        "SELECT wallet_user_create('ann'), wallet_user_create('ben'), wallet_scope_type_create('org'),
                wallet_role_create('viewer'), wallet_role_create('editor');
         CREATE TYPE rank AS ENUM ('viewer', 'editor');
         CREATE TABLE orgs (id integer, parent integer) PARTITION BY RANGE (id);
         CREATE TABLE low PARTITION OF orgs FOR VALUES FROM (0) TO (3);
         CREATE TABLE high PARTITION OF orgs DEFAULT;
         CREATE TABLE members (who text, org integer, rank rank);
         CREATE TABLE staff (who text);
         INSERT INTO orgs VALUES (1, NULL), (2, 1), (3, 1), (NULL, NULL);
         INSERT INTO members VALUES ('ann', 1, 'viewer'), ('ann', 1, 'viewer'), ('ben', 2, 'editor'), (NULL, 1, 'editor');
         INSERT INTO staff VALUES ('ben');
         SELECT wallet_link_scopes('orgs', 'org', 'id', 'org', 'parent');
         SELECT wallet_link_roles('members', 'who', '{viewer,editor}', 'org', 'org', 'rank');
         SELECT wallet_link_roles('staff', 'who', '{viewer,editor}', 'global', NULL)",
    );
    wallet
}

#[test]
fn a_change_behind_the_triggers_back_is_found() {
    let wallet = linked();
    let admin = wallet.admin();
    assert_eq!(finding(&admin, VERIFY, "linked rows"), "ok: 3 linked tables match their rows");
    for (fault, expected) in [
        ("DELETE FROM orgs WHERE id = 3", "public.orgs (1: no row has scope org:3)"),
        ("UPDATE orgs SET parent = 2 WHERE id = 3", "the scope of row 3 is in another place"),
        ("DELETE FROM members WHERE who = 'ben'", "no row gives ben a role in 2"),
        ("DELETE FROM members WHERE ctid = '(0,1)'", "(1: no row gives ann a role in 1)"),
        ("UPDATE members SET rank = 'viewer'", "no row gives ben a role in 2"),
        ("TRUNCATE staff", "no row gives ben a role in the global scope"),
        ("INSERT INTO orgs VALUES (4, NULL)", "row 4 has no scope"),
        ("DELETE FROM wallet.scope_parents", "the scope of row 2 is in another place"),
        ("INSERT INTO members VALUES ('ann', 2, 'editor')", "a row should give ann a role in 2"),
        (
            "DELETE FROM wallet.assignments WHERE ag_scope = 1 AND ag_role = 100",
            "public.staff (1: a row should give ben",
        ),
    ] {
        let found = finding_after(&wallet, &format!("{UNSEEN}; {fault}"), VERIFY, "linked rows");
        assert!(found.starts_with("error") && found.contains(expected), "{fault}: {found}");
    }
    let fault = "DELETE FROM wallet.roles WHERE ro_id = 100";
    assert_contains(&finding_after(&wallet, fault, VERIFY, "references"), "(li_roles)=(100)");

    wallet.superuser().run(
        "UPDATE wallet.roles SET ro_name = 'reader' WHERE ro_name = 'viewer';
         ALTER TYPE rank RENAME VALUE 'viewer' TO 'reader';
         SELECT wallet_user_update('ben', 'benjamin')",
    );
    assert_eq!(admin.rows(FAULTS), NONE);
}

#[test]
fn changes_that_are_under_way_are_no_fault() {
    let (wallet, is_done) = (linked(), AtomicBool::new(false));
    let faults = thread::scope(|scope| {
        scope.spawn(|| {
            let writer = wallet.superuser();
            while !is_done.load(Ordering::Relaxed) {
                writer.run("INSERT INTO orgs VALUES (7, 1); INSERT INTO members VALUES ('ann', 7, 'editor')");
                writer.run("DELETE FROM members WHERE org = 7; DELETE FROM orgs WHERE id = 7");
            }
        });
        let verifier = scope.spawn(|| {
            let admin = wallet.admin();
            (0..30).flat_map(|_| admin.rows(FAULTS)).collect::<Vec<_>>()
        });
        let faults = verifier.join();
        is_done.store(true, Ordering::Relaxed);
        faults.unwrap()
    });
    assert_eq!(faults, NONE);
}
