//! Unlinking a table or dropping a linked column, and linking again.

use wallet_tests::{Wallet, assert_contains};

use super::{LINK_MEMBER, LINK_ORG, NONE, assert_in_step, assignments, doctor, linked, readable};

const ENTRIES: &str = "SELECT identifier FROM wallet_acl_list('ops')";

/// With a role and an ACL entry that were given in org 1 by hand.
fn with_gifts() -> Wallet {
    let wallet = linked();
    wallet.admin().run(
        "SELECT wallet_role_assign('bea', 'viewer', 'org', '1');
         SELECT wallet_acl_create('ops'), wallet_acl_add('ops', 'role', 'viewer@org:1')",
    );
    wallet
}

#[test]
fn unlinking_warns_and_linking_again_restores_what_other_links_give() {
    let wallet = with_gifts();
    let (admin, ann) = (wallet.admin(), wallet.login("ann"));
    admin.warns("SELECT wallet_unlink('org')", "2 scopes, 3 assignments, 1 ACL entry");
    assert_eq!(assignments(&admin), NONE);
    assert_contains(&doctor(&admin), "public.member");
    admin.run("DELETE FROM member WHERE who = 'bea'");
    admin.run(LINK_ORG);
    assert_eq!(assignments(&admin), ["ann viewer 1"]);
    assert_eq!(readable(&ann, "project"), ["10"]);
    assert_contains(&doctor(&admin), "ok");
    assert_in_step(&admin);
}

#[test]
fn linking_again_in_the_same_transaction_loses_nothing() {
    let wallet = with_gifts();
    let admin = wallet.admin();
    let before = assignments(&admin);
    admin.run(&format!("BEGIN; SELECT wallet_unlink('org'); ALTER TABLE org ALTER id TYPE bigint; {LINK_ORG}; COMMIT"));
    assert_eq!(assignments(&admin), before);
    assert_eq!(admin.rows(ENTRIES), ["viewer@org:1"]);
    assert_eq!(readable(&wallet.login("bea"), "project"), ["10", "20"]);
}

#[test]
fn dropping_a_linked_column_says_what_it_takes_back() {
    let wallet = with_gifts();
    let admin = wallet.admin();
    wallet.refuses(&admin, "ALTER TABLE member DROP role", "2BP01", "depend");
    admin.warns("ALTER TABLE member DROP role CASCADE", "takes back 2 assignments");
    assert_eq!(assignments(&admin), ["bea viewer 1"]);
    wallet.unchanged_by(|| admin.run("INSERT INTO member VALUES ('ann', 2)"));
    admin
        .warns("ALTER TABLE org DROP id CASCADE", "takes back 2 scopes, 1 assignment, 1 ACL entry");
    assert_eq!(admin.rows(ENTRIES), NONE);
}

#[test]
fn a_column_may_go_with_its_type_or_with_other_columns() {
    let wallet = linked();
    let admin = wallet.admin();
    admin
        .warns("ALTER TABLE member DROP who CASCADE, DROP org CASCADE", "takes back 2 assignments");
    admin.run(&format!(
        "CREATE DOMAIN username AS text; ALTER TABLE member ADD who username DEFAULT 'ann', ADD org integer DEFAULT 1;
         {LINK_MEMBER}"
    ));
    assert_eq!(assignments(&admin), ["ann editor 1", "ann viewer 1"]);
    admin.warns("DROP DOMAIN username CASCADE", "takes back 2 assignments");
    assert_eq!(assignments(&admin), NONE);
    assert_contains(&doctor(&admin), "ok");
}

#[test]
fn a_tables_other_links_outlive_a_dropped_column() {
    let wallet = linked();
    let admin = wallet.admin();
    admin.run(
        "ALTER TABLE project ADD lead text DEFAULT 'bea';
         SELECT wallet_link_roles('project', 'lead', '{viewer}', 'project', 'id')",
    );
    admin.warns("ALTER TABLE project DROP lead CASCADE", "takes back 2 assignments");
    admin.run("UPDATE project SET org = 1");
    assert_eq!(readable(&wallet.login("ann"), "project"), ["10", "20"]);
    assert_eq!(readable(&wallet.login("bea"), "project"), NONE);
}
