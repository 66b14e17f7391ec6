//! What a newcomer may do that succeeds, and is not what they meant.

use wallet_tests::{Wallet, assert_contains};

#[test]
fn a_rule_that_names_an_object_warns() {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    admin.run("SELECT wallet_user_create('alice'), wallet_acl_create('web')");
    for function in ["grant", "deny"] {
        admin.warns(
            &format!("SELECT wallet_{function}('user', 'alice', 'file:db/password', 'get')"),
            "wallet_acl_add",
        );
    }
    admin.run(
        "SELECT wallet_grant('user', 'alice', 'wiki:front', 'get'), wallet_grant('user', 'alice', 'file:report', 'print');
         SELECT wallet_acl_add('web', 'rule', 'get@file:db/password'), wallet_grant('user', 'alice', 'file:db/password', 'get')",
    );
    assert_eq!(admin.notices(), [""; 0]);
}

#[test]
fn a_krb5_entry_for_a_group_role_warns() {
    let wallet = Wallet::private();
    wallet.superuser().run("CREATE ROLE staff; CREATE ROLE alice LOGIN IN ROLE staff");
    let admin = wallet.admin();
    admin.run("SELECT wallet_acl_create('web')");
    admin.warns("SELECT wallet_acl_add('web', 'krb5', 'staff')", "use the scheme pg-role");
    admin.run(
        "SELECT wallet_acl_add('web', 'krb5', 'alice'), wallet_acl_add('web', 'pg-role', 'staff')",
    );
    assert_eq!(admin.notices(), [""; 0]);
}

#[test]
fn a_login_named_wallet_is_told_how_to_find_its_own_tables() {
    const CURE: &str = "ALTER ROLE wallet SET search_path = public";
    let wallet = Wallet::private();
    let superuser = wallet.superuser();
    superuser.run("SELECT wallet_whoami(); CREATE TABLE users AS SELECT 'ours' AS name; GRANT SELECT ON users TO PUBLIC");
    superuser.warns("CREATE ROLE wallet LOGIN", CURE);
    let other = wallet_tests::Database::on(wallet.cluster());
    other.superuser().warns("CREATE EXTENSION wallet_ext; SELECT wallet_init()", CURE);
    let doctor =
        "SELECT concat(status, ' ', hint) FROM wallet_doctor() WHERE \"check\" = 'search path'";
    assert_contains(&superuser.value(doctor), &format!("warning Run {CURE}"));

    superuser.run(CURE);
    assert_eq!(superuser.value(doctor), "ok ");
    assert_eq!(wallet.login("wallet").rows("TABLE users"), ["ours"]);
}
