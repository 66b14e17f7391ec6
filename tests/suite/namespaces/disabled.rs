//! A disabled user keeps their grants, and nothing grants to them.

use wallet_tests::{Wallet, assert_contains};

use super::{GET, NONE, WEB, as_ann, hosted};

#[test]
fn every_way_in_ends_at_the_next_statement_and_comes_back_with_the_user() {
    let wallet = hosted(Wallet::new());
    let (admin, web) = (wallet.admin(), wallet.login(WEB));
    wallet.cluster().ensure_role("anns_own");
    admin.run("SELECT wallet_user_update('app:ann', db_role => 'anns_own'), wallet_user_set_password('app:ann', 'secret')");
    let token = web.value("SELECT token FROM wallet_token_create('app:ann')");
    let logins = [
        "SELECT wallet_login('app:ann', 'secret')".to_owned(),
        format!("SELECT wallet_token_login('{token}')"),
        as_ann(""),
    ];
    let mut conns = vec![(wallet.login("anns_own"), "")];
    conns.extend(logins.iter().map(|login| (wallet.login(WEB), login.as_str())));
    for (conn, login) in &conns {
        assert_eq!(
            conn.value(&format!("BEGIN ISOLATION LEVEL REPEATABLE READ; {login}; {GET}")),
            "grow"
        );
    }
    web.run("SELECT wallet_user_disable('app:ann')");
    for (conn, login) in &conns {
        assert_eq!(conn.rows("SELECT ob_name FROM wallet.objects"), NONE);
        conn.fails(GET, "28000", "");
        conn.run("ROLLBACK");
        conn.fails(&format!("{login}; {GET}"), "28000", "");
    }
    assert!(!web.is("SELECT wallet_user_check_password('app:ann', 'secret')"));
    web.run("UPDATE wallet.users SET us_disabled = false");
    for (conn, login) in &conns {
        assert_eq!(conn.value(&format!("{login}; {GET}")), "grow");
    }
}

#[test]
fn checks_listings_and_explanations_agree_about_a_disabled_user() {
    let wallet = hosted(Wallet::new());
    let admin = wallet.admin();
    admin.run("SELECT wallet_acl_add('team', 'krb5', 'sam'), wallet_role_assign('sam', 'viewer'), wallet_grant('user', 'sam', 't', 'p')");
    let answers = "SELECT wallet_acl_check('sam', 'team'), wallet_user_has_privilege('sam', 'read'), wallet_allowed('sam', 't', 'p'),
                          EXISTS (SELECT FROM wallet_privilege_holders('read')), EXISTS (SELECT FROM wallet_privilege_explain('sam', 'read')),
                          EXISTS (SELECT FROM wallet_report_access('file', 'plan') WHERE principal = 'sam')";
    assert_eq!(admin.rows(answers), ["t|t|t|t|t|t"]);
    wallet.admin().run("SELECT wallet_user_disable('sam')");
    assert_eq!(admin.rows(answers), ["f|f|f|f|f|f"]);
    assert_contains(
        &admin.value("SELECT error FROM wallet_acl_explain('sam', 'team')"),
        "disabled",
    );
    admin.run("BEGIN; SELECT wallet_user_enable('sam')");
    assert_eq!(admin.rows(answers), ["t|t|t|t|t|t"]);
    admin.run("ROLLBACK");
    assert_eq!(admin.rows(answers), ["f|f|f|f|f|f"]);
}
