//! Roles that are held through groups, by everyone, or until a time.

use wallet_tests::{BOB, Wallet, wait_until};

use super::{VIEW_ROCKET, company, has};

/// Cy is in `inner`, which is in `outer`. The viewers of `rocket` own a secret and see a row.
fn nested() -> Wallet {
    let wallet = company(Wallet::new());
    wallet.admin().run(
        "SELECT wallet_user_create('cy'), wallet_group_create('inner'), wallet_group_create('outer');
         SELECT wallet_group_add_user('inner', 'cy'), wallet_group_add_group('outer', 'inner');
         SELECT wallet_acl_create('viewers'), wallet_acl_add('viewers', 'role', 'viewer@project:rocket');
         SELECT wallet_object_create('file', 'plan', 'viewers')",
    );
    wallet.superuser().run(
        "CREATE TABLE by_scope AS SELECT 'rocket' AS project; CREATE TABLE by_acl AS SELECT ac_id FROM wallet.acls;
         GRANT SELECT ON by_scope, by_acl TO PUBLIC;
         SELECT wallet_protect_by_scope('by_scope', 'project', 'project', 'view'), wallet_protect_by_acl('by_acl', 'ac_id')",
    );
    wallet
}

const SEEN: &str =
    "SELECT wallet_has_privilege('view', 'project', 'rocket'), wallet_on_acl('viewers'),
    EXISTS (TABLE by_scope), EXISTS (TABLE by_acl), EXISTS (TABLE wallet.objects)";
const HOW: &str = "SELECT how FROM wallet_privilege_explain('cy', 'view', 'project', 'rocket')";
const REPORTED: &str = "SELECT expires AT TIME ZONE 'UTC' FROM wallet_report_access('file', 'plan') WHERE (principal, action) = ('cy', 'get')";

#[test]
fn each_step_from_user_to_role_binds_the_next_statement() {
    let wallet = nested();
    let (admin, cy) = (wallet.admin(), wallet.login("cy"));
    admin.run("SELECT wallet_role_assign_group('outer', 'viewer', 'org', 'acme', '2999-01-01 00:00Z'), wallet_group_add_group('inner', 'outer')");
    assert_eq!(
        admin.rows(HOW),
        ["inherited, as a member of group outer, until 2999-01-01 00:00:00"]
    );
    assert_eq!(admin.rows(REPORTED), ["2999-01-01 00:00:00"]);
    cy.run(&format!("BEGIN ISOLATION LEVEL REPEATABLE READ; PREPARE seen AS {SEEN}"));
    for (take, give, arguments) in [
        ("group_remove_user", "group_add_user", "'inner', 'cy'"),
        ("group_remove_group", "group_add_group", "'outer', 'inner'"),
        ("role_unassign_group", "role_assign_group", "'outer', 'viewer', 'org', 'acme'"),
    ] {
        assert_eq!(cy.rows("EXECUTE seen"), ["t|t|t|t|t"]);
        admin.run(&format!("SELECT wallet_{take}({arguments})"));
        assert_eq!(cy.rows("EXECUTE seen"), ["f|f|f|f|f"], "{take}");
        admin.run(&format!("SELECT wallet_{give}({arguments})"));
    }
    assert_eq!(cy.rows("EXECUTE seen"), ["t|t|t|t|t"]);
    admin.run("SELECT wallet_group_delete('inner')");
    assert_eq!(cy.rows("EXECUTE seen"), ["f|f|f|f|f"]);
}

#[test]
fn an_expiry_ends_a_role_with_no_change_to_announce_it() {
    let wallet = nested();
    let (admin, cy) = (wallet.admin(), wallet.login("cy"));
    cy.run(&format!("BEGIN ISOLATION LEVEL REPEATABLE READ; PREPARE seen AS {SEEN}"));
    // On a busy machine, the first looks may come too late.
    wait_until("the role is seen while it lasts", || {
        admin.run(
            "SELECT wallet_role_assign('cy', 'viewer', 'org', 'acme', clock_timestamp() + '2s')",
        );
        cy.rows("EXECUTE seen") == ["t|t|t|t|t"]
    });
    admin.run("SELECT pg_sleep_until(max(ag_expires)) FROM wallet.assignments");
    assert_eq!(cy.rows("EXECUTE seen"), ["f|f|f|f|f"]);
    assert!(admin.rows(HOW).is_empty() && admin.rows(REPORTED).is_empty());
    admin.run("SELECT wallet_role_assign('cy', 'viewer', 'org', 'acme')");
    assert_eq!(cy.rows("EXECUTE seen"), ["t|t|t|t|t"]);
    wallet.refuses(
        &admin,
        "SELECT wallet_role_assign('cy', 'viewer', 'org', 'acme')",
        "42710",
        "already has",
    );
}

#[test]
fn everyone_means_every_user_and_no_other_principal() {
    let wallet = nested();
    let (admin, cy, bob) = (wallet.admin(), wallet.login("cy"), wallet.login(BOB));
    assert!(!has(&cy, VIEW_ROCKET));
    admin.run("SELECT wallet_role_assign_everyone('viewer', 'project', 'rocket')");
    assert_eq!([cy.rows(SEEN), bob.rows(SEEN)], [["t|t|t|t|t"], ["f|f|f|f|f"]]);
    assert_eq!([admin.rows(HOW), admin.rows(REPORTED)], [["direct, as everyone"], [""]]);
    admin.run(&format!("SELECT wallet_user_create('{BOB}')"));
    assert!(has(&bob, VIEW_ROCKET));
    wallet.refuses(&bob, "SELECT wallet_privilege_holders('view')", "42501", "not authorized");
    wallet.refuses(
        &bob,
        "SELECT wallet_user_has_privilege('cy', 'view')",
        "42501",
        "not authorized",
    );
    admin.run("SELECT wallet_role_unassign_everyone('viewer', 'project', 'rocket')");
    assert!(!has(&cy, VIEW_ROCKET));
}
