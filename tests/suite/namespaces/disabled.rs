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

#[test]
fn a_user_cannot_hold_up_their_managers_revocation() {
    let wallet = hosted(Wallet::new());
    wallet
        .superuser()
        .run(&format!("ALTER DATABASE {} SET wallet.lock_grace = '100ms'", wallet.name()));
    let web = wallet.login(WEB);
    for (hold, revoke) in [
        (
            "SELECT wallet_token_revoke(id) FROM wallet_token_list()",
            "SELECT wallet_token_revoke(id) FROM wallet_token_list('app:ann')",
        ),
        ("SELECT FROM wallet.users FOR UPDATE", "SELECT wallet_user_disable('app:ann')"),
    ] {
        let (token, ann) =
            (web.value("SELECT token FROM wallet_token_create('app:ann')"), wallet.login("app"));
        ann.run(&format!("BEGIN; SELECT wallet_token_login('{token}'); {hold}"));
        web.run(revoke);
        assert!(ann.client().batch_execute("SELECT").is_err());
    }
    let ended = "SELECT dn_by, dn_name FROM wallet.denials WHERE dn_action = 'end session'";
    assert_eq!(wallet.admin().rows(ended), ["web|app"; 2]);
}

#[test]
fn a_principal_with_no_row_can_be_disabled_and_a_linked_role_stays_bound() {
    let wallet = hosted(Wallet::new());
    let web = wallet.login(WEB);
    web.warns("SELECT wallet_user_disable('app:new')", "one was created");
    web.fails("SELECT wallet_act_as('app:new')", "28000", "disabled");
    wallet.refuses(&wallet.admin(), "SELECT wallet_user_disable('nobody')", "42704", "not found");
    wallet.cluster().ensure_role("anns_own");
    wallet.admin().run("SELECT wallet_user_update('app:ann', db_role => 'anns_own')");
    for delete in ["SELECT wallet_user_delete('app:ann')", "DELETE FROM wallet.users"] {
        wallet.refuses(&web, delete, "42501", "not authorized");
    }
}
