//! API keys and web sessions.

use wallet_tests::{ALICE, Cluster, Conn, Wallet, assert_contains, wait_until};

use super::{WHOAMI, assert_refused, last_refusal, login, stay_logged_in};
use crate::namespaces::{GET, WEB, as_ann, hosted};

/// Its id and its text. `before` runs in the same transaction.
#[track_caller]
fn create(conn: &Conn, before: &str, arguments: &str) -> (String, String) {
    let row =
        conn.rows(&format!("{before}; SELECT * FROM wallet_token_create({arguments})")).remove(0);
    row.split_once('|').map(|(id, token)| (id.to_owned(), token.to_owned())).unwrap()
}

#[test]
fn a_token_is_stored_hashed_and_a_login_writes_nothing() {
    let wallet = hosted(Wallet::on(
        &Cluster::builder()
            .config("shared_preload_libraries = wallet_ext\nlog_statement = all")
            .start(),
    ));
    let (alice, app) = (wallet.login(ALICE), wallet.login("app"));
    let (id, token) = create(&alice, "", "comment => 'deploys'");
    let listed = "SELECT id, comment, round(extract(epoch FROM expires - created_on) / 86400) FROM wallet_token_list()";
    assert_eq!(alice.rows(listed), [format!("{id}|deploys|30")]);
    wallet.unchanged_by(|| {
        assert_eq!(
            app.value(&format!("BEGIN READ ONLY; {}", login(&format!("Bearer {token}\n")))),
            ALICE
        );
        assert_eq!(
            app.rows(
                "SELECT wallet_whoami(), wallet_token_claims(), pg_current_xact_id_if_assigned()"
            ),
            [format!("{ALICE}||")]
        );
        assert_eq!(app.value(&format!("COMMIT; {WHOAMI}")), "app");
    });
    app.query("SELECT wallet_token_login($1)", &[&token]);
    assert_refused(&app, &token[..token.len() - 1]);
    wallet.refuses(&wallet.admin(), "TABLE wallet.tokens", "42501", "permission denied");
    for text in [wallet.pg_dump(&[]), wallet.cluster().log()] {
        assert!(text.contains("wallet_") && !text.contains(&token[4..40]));
    }
}

#[test]
fn each_thing_that_ends_a_token_ends_open_logins_and_its_descendants() {
    let wallet = hosted(Wallet::new());
    let (web, app) = (wallet.login(WEB), wallet.login("app"));
    for end in [
        "SELECT wallet_token_revoke($id)",
        "SELECT wallet_token_login('$token'); SELECT wallet_logout()",
        "SELECT wallet_user_set_password('app:bo', 'new')",
        "SELECT wallet_user_delete('app:bo'); SELECT wallet_user_create('app:bo')",
    ] {
        web.run("DELETE FROM wallet.users WHERE us_name = 'app:bo'; SELECT wallet_user_create('app:bo')");
        let (id, token) = create(&web, "", "'app:bo'");
        let (_, child) = create(&app, &login(&token), "");
        let (_, grandchild) = create(&app, &login(&child), "");
        assert_eq!(web.value("SELECT count(parent) FROM wallet_token_list('app:bo')"), "2");
        let open = [token.clone(), grandchild].map(|token| {
            let conn = wallet.login("app");
            stay_logged_in(&conn, &token);
            assert_eq!(
                conn.value(&format!("BEGIN ISOLATION LEVEL REPEATABLE READ; {WHOAMI}")),
                "app:bo"
            );
            (conn, token)
        });
        web.run(&end.replace("$id", &id).replace("$token", &token));
        for (conn, token) in open {
            conn.fails(WHOAMI, "28000", "the token has ended");
            conn.run("ROLLBACK");
            assert_refused(&conn, &token);
            assert_eq!(conn.value(WHOAMI), "app");
        }
        assert_eq!(web.value("SELECT count(*) FROM wallet_token_list('app:bo')"), "0");
    }
}

#[test]
fn a_token_expires_and_takes_its_children_with_it() {
    let wallet = hosted(Wallet::new());
    let (web, app) = (wallet.login(WEB), wallet.login("app"));
    let (_, token) = create(&web, "", "'app:ann', now() + '1 hour'");
    create(&app, &login(&token), "expires => 'infinity'");
    assert_eq!(web.value("SELECT count(DISTINCT expires) FROM wallet_token_list('app:ann')"), "1");
    wait_until("a login comes in time", || {
        let (_, token) = create(&web, "", "'app:ann', clock_timestamp() + '2s'");
        app.try_run(&format!("SELECT wallet_token_login('{token}', false)")).is_ok()
    });
    app.run("SELECT pg_sleep(2)");
    app.fails(GET, "28000", "the token has ended");
    wallet.refuses(&web, "SELECT wallet_token_create('app:ann', now())", "22023", "expired");
}

#[test]
fn a_token_follows_its_user_to_a_new_name_and_a_rolled_back_one_is_nothing() {
    let wallet = hosted(Wallet::new());
    let web = wallet.login(WEB);
    let (_, token) = create(&web, "", "'app:ann'");
    web.run(&login(&token));
    web.run("SELECT wallet_user_update('app:ann', 'app:anna'), wallet_user_create('app:ann')");
    assert_eq!(web.value(&login(&token)), "app:anna");
    let (_, token) = create(&web, "BEGIN", "'app:ann'");
    web.run(&format!("{}; ROLLBACK", login(&token)));
    assert_refused(&web, &token);
    assert_contains(&last_refusal(&wallet.admin()), "unknown");
}

#[test]
fn a_borrowed_identity_makes_no_token_unless_a_manager_borrowed_it() {
    let wallet = hosted(Wallet::new());
    let (admin, pool, sam) = (wallet.admin(), wallet.login("pool"), wallet.login("sam"));
    admin.run(
        "SELECT wallet_acl_create('pool'), wallet_acl_add('pool', 'krb5', 'pool'), wallet_global_acl_set('delegate', 'pool');
         SELECT wallet_role_assign('sam', 'superuser')",
    );
    let (id, _) = create(&wallet.login(WEB), &as_ann(""), "");
    for (conn, sql) in [
        (&pool, "wallet_act_as('app:ann'); SELECT wallet_token_create()"),
        (&pool, "wallet_act_as('web'); SELECT wallet_token_create('app:ann')"),
        (&sam, "wallet_become_user('app:ann'); SELECT wallet_token_create()"),
        (&sam, "wallet_become_user('app:ann'); SELECT wallet_token_list()"),
        (&sam, "wallet_token_create('app:ann')"),
        (&sam, &format!("wallet_token_revoke({id})")),
    ] {
        wallet.refuses(conn, &format!("SELECT {sql}"), "42501", "not authorized");
    }
    wallet.refuses(&admin, "SELECT wallet_token_create('nobody')", "42704", "not found");
}

#[test]
fn one_principal_cannot_fill_the_tables_and_require_gssapi_turns_tokens_off() {
    let wallet = Wallet::new();
    let alice = wallet.login(ALICE);
    let (_, token) = create(&alice, "", "");
    alice.run("SELECT wallet_token_revoke(id) FROM (SELECT (wallet_token_create()).id FROM generate_series(2, 1000)) made");
    wallet.refuses(&alice, "SELECT wallet_token_create()", "54000", "too many tokens");
    wallet.superuser().run("SELECT wallet_policy_set('require_gssapi', 'on')");
    assert_refused(&alice, &token);
}

#[test]
fn what_a_manager_knows_does_not_leave_the_namespace_with_a_user() {
    let wallet = hosted(Wallet::new());
    let (admin, web) = (wallet.admin(), wallet.login(WEB));
    web.run("SELECT wallet_user_set_password('app:ann', 'known')");
    let (_, token) = create(&web, "", "'app:ann'");
    admin.warns("SELECT wallet_user_update('app:ann', 'ann')", "has left namespace app:");
    assert_refused(&web, &token);
    assert!(!admin.is("SELECT wallet_user_check_password('ann', 'known')"));
}
