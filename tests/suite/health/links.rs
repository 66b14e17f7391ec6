//! A link is compared with its table's rows.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use wallet_tests::{Wallet, assert_contains};

use super::{FAULTS, NONE, VERIFY, finding, finding_after};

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
    assert_eq!(
        finding(&admin, VERIFY, "linked rows"),
        "ok: each link matches its table, in 9 rows"
    );
    for (fault, status, expected) in [
        ("DELETE FROM orgs WHERE id = 3", "error", "public.high has no row for scope 3"),
        (
            "UPDATE orgs SET parent = 2 WHERE id = 3",
            "error",
            "row (3, 2) has its scope below another",
        ),
        (
            "DELETE FROM members WHERE who = 'ben'",
            "error",
            "no row for role editor of ben in scope 2",
        ),
        ("DELETE FROM members WHERE ctid = '(0,1)'", "error", "role viewer of ann in scope 1"),
        ("UPDATE members SET rank = 'viewer'", "error", "role editor of ben"),
        ("TRUNCATE staff", "error", "role viewer of ben in scope global"),
        ("INSERT INTO orgs VALUES (4, NULL)", "warning", "public.high row (4)"),
        ("DELETE FROM wallet.scope_parents", "warning", "public.low row (2, 1)"),
        ("INSERT INTO members VALUES ('ann', 2, 'editor')", "warning", "row (2, ann, editor)"),
        (
            "DELETE FROM wallet.assignments WHERE ag_scope = 1 AND ag_role = 100",
            "warning",
            "public.staff row (ben)",
        ),
    ] {
        let found = finding_after(&wallet, fault, VERIFY, "linked rows");
        assert!(found.starts_with(status) && found.contains(expected), "{fault}: {found}");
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
