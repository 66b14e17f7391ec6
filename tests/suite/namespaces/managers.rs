//! What a manager may do, and where that ends.

use wallet_tests::{BOB, Wallet};

use super::{GET, NONE, WEB, as_ann, hosted};

#[test]
fn a_manager_runs_the_namespaces_users_by_function_and_by_dml() {
    let wallet = hosted(Wallet::new());
    let web = wallet.login(WEB);
    web.run(
        "SELECT wallet_user_create('app:bo', 'first'), wallet_group_create('app:all');
         SELECT wallet_user_update('app:bo', 'app:bob'), wallet_user_set_password('app:bob', 'second');
         SELECT wallet_group_add_user('app:all', 'app:bob'), wallet_group_add_group('app:team', 'app:all');
         INSERT INTO wallet.users (us_name) VALUES ('app:cy');
         INSERT INTO wallet.group_members SELECT gr_id, us_id FROM wallet.groups, wallet.users
         WHERE (gr_name, us_name) = ('app:all', 'app:cy');
         UPDATE wallet.users SET us_attributes = '{\"seen\": true}'",
    );
    assert!(web.is("SELECT wallet_user_check_password('app:bob', 'second')"));
    assert!(web.is("SELECT wallet_acl_check('app:cy', 'team')"));
    assert_eq!(web.value(&format!("SELECT wallet_act_as('app:bob'); {GET}")), "grow");
    for listing in
        ["SELECT username FROM wallet_user_search()", "SELECT us_name FROM wallet.users ORDER BY 1"]
    {
        assert_eq!(web.rows(listing), ["app:ann", "app:bob", "app:cy"]);
    }
    assert_eq!(
        web.rows("SELECT name, members FROM wallet_group_search()"),
        ["app:all|{app:bob,app:cy}", "app:team|{app:ann}"]
    );
    assert_eq!(web.rows("SELECT ns_prefix FROM wallet.namespaces"), ["app:"]);
    let admin = wallet.admin();
    assert_eq!(admin.value("SELECT count(*) FROM wallet.users WHERE us_attributes <> '{}'"), "3");
    assert_eq!(
        admin.value(
            "SELECT oh_by || ' ' || oh_via FROM wallet.object_history WHERE oh_action = 'get'"
        ),
        "app:bob web"
    );
    web.run("SELECT wallet_user_delete('app:bob'), wallet_group_delete('app:all'); DELETE FROM wallet.users");
    assert_eq!(admin.rows("SELECT username FROM wallet_user_search()"), ["other:olga", "sam"]);
}

#[test]
fn a_manager_who_reaches_outside_is_refused_on_record() {
    let wallet = hosted(Wallet::new());
    let (admin, web) = (wallet.admin(), wallet.login(WEB));
    admin.run("SELECT wallet_role_assign('sam', 'viewer'); SELECT wallet_token_create('sam')");
    let token = admin.value("SELECT id FROM wallet_token_list('sam')");
    let mut statements = vec![format!("SELECT wallet_token_revoke({token})"), GET.to_owned()];
    for (user, group) in [("sam", "staff"), ("other:olga", "other:team")] {
        let id = |sql: String| admin.value(&sql);
        let (user_id, group_id) = (
            id(format!("SELECT id FROM wallet_user_get('{user}')")),
            id(format!("SELECT id FROM wallet_group_get('{group}')")),
        );
        let calls = format!(
            "user_create('{user}2'); user_update('{user}', 'app:new'); user_update('app:ann', '{user}2'); user_delete('{user}');
             user_disable('{user}'); user_enable('{user}'); user_set_password('{user}', 'x'); user_set_password_hash('{user}', 'x');
             user_check_password('{user}', 'x'); user_get('{user}'); token_create('{user}'); token_list('{user}'); act_as('{user}');
             acl_check('{user}', 'team'); allowed('{user}', 't', 'p'); privilege_explain('{user}', 'read');
             user_has_privilege('{user}', 'read'); user_scopes('{user}', 'read', 'global'); role_unassign('{user}', 'viewer');
             group_create('{group}2'); group_update('{group}', 'app:new'); group_update('app:team', '{group}2'); group_delete('{group}');
             group_get('{group}'); group_add_user('{group}', 'app:ann'); group_add_user('app:team', '{user}');
             group_remove_user('{group}', '{user}'); group_add_group('{group}', 'app:team'); group_add_group('app:team', '{group}')"
        );
        statements.extend(calls.split(';').map(|call| format!("SELECT wallet_{}", call.trim())));
        statements.extend([
            format!("INSERT INTO wallet.users (us_name) VALUES ('{user}2')"),
            format!("UPDATE wallet.users SET us_name = '{user}2'"),
            format!("UPDATE wallet.groups SET gr_name = '{group}2'"),
            format!("INSERT INTO wallet.group_members SELECT {group_id}, us_id FROM wallet.users"),
            format!("UPDATE wallet.group_members SET gm_user = {user_id}"),
            format!("INSERT INTO wallet.group_groups SELECT {group_id}, gr_id FROM wallet.groups"),
        ]);
    }
    statements.extend(
        [
            "SELECT wallet_user_create('app:me', db_role => 'web')",
            "SELECT wallet_user_update('app:ann', db_role => 'postgres')",
            "UPDATE wallet.users SET us_db_role = 'postgres'",
            "SELECT wallet_group_add_user('app:team', 'web')",
            "SELECT wallet_role_assign('app:ann', 'superuser')",
            "SELECT wallet_role_assign_group('app:team', 'superuser')",
            "SELECT wallet_role_unassign_everyone('viewer')",
            "INSERT INTO wallet.assignments SELECT us_id, 1 FROM wallet.users",
            "SELECT wallet_grant('user', 'app:ann', 't', 'p')",
            "SELECT wallet_namespace_set_managers('other:', 'web')",
            "UPDATE wallet.namespaces SET ns_managers = NULL",
            "SELECT wallet_act_as('app:ann'); SELECT wallet_user_create('app:new')",
        ]
        .map(str::to_owned),
    );
    wallet.unchanged_by(|| {
        statements.iter().for_each(|sql| drop(web.fails(sql, "42501", "not authorized")))
    });
    assert_eq!(admin.value("SELECT count(*) FROM wallet.denials"), statements.len().to_string());
    let bob = wallet.login(BOB);
    wallet.refuses(&bob, "SELECT wallet_user_create('app:new')", "42501", "not authorized");
    assert_eq!(
        bob.rows(
            "SELECT gr_name FROM wallet.groups UNION ALL SELECT ns_prefix FROM wallet.namespaces"
        ),
        NONE
    );
}

#[test]
fn losing_the_namespace_ends_an_open_act_as() {
    let wallet = hosted(Wallet::new());
    let web = wallet.login(WEB);
    assert_eq!(
        web.value(&format!("BEGIN ISOLATION LEVEL REPEATABLE READ; {}", as_ann(GET))),
        "grow"
    );
    wallet.admin().run("SELECT wallet_namespace_set_managers('app:', NULL)");
    web.fails(GET, "42501", "not authorized to act as");
}

#[test]
fn a_namespace_is_refused_while_its_prefix_is_in_use() {
    let wallet = hosted(Wallet::new());
    let admin = wallet.admin();
    wallet.cluster().ensure_role("taken-by-role:x");
    admin.run("SELECT wallet_user_create('u:x'), wallet_group_create('g:x'), wallet_acl_add('team', 'krb5', 'k:x')");
    for (call, sqlstate, fragment) in [
        ("create('u:')", "55000", "in use by user u:x"),
        ("create('g:')", "55000", "in use by group"),
        ("create('k:')", "55000", "in use by ACL entry"),
        ("create('taken-by-role:')", "55000", "in use by database role"),
        ("create('app:')", "42710", "already exists"),
        ("create('app:inner:')", "42710", "overlap"),
        ("create('app')", "22023", "invalid prefix"),
        ("create(':')", "22023", "invalid prefix"),
        ("create('new:', 'nobody')", "42704", "not found"),
        ("delete('app:')", "2BP01", "in use"),
        ("delete('new:')", "42704", "not found"),
    ] {
        wallet.refuses(&admin, &format!("SELECT wallet_namespace_{call}"), sqlstate, fragment);
    }
    wallet.refuses(
        &admin,
        "UPDATE wallet.namespaces SET ns_prefix = 'x' || ns_prefix",
        "55000",
        "cannot change",
    );
    wallet.refuses(&admin, "SELECT wallet_acl_destroy('web')", "2BP01", "namespace app:");
    admin.run("SELECT wallet_namespace_create('new:'); SELECT wallet_namespace_delete('new:')");
}

#[test]
fn a_namespace_is_not_deleted_from_under_a_user_who_is_being_created() {
    let wallet = hosted(Wallet::new());
    let (admin, web) = (wallet.admin(), wallet.login(WEB));
    admin.run("SELECT wallet_namespace_create('new:', 'web')");
    web.run("BEGIN; SELECT wallet_user_create('new:x@EXAMPLE.COM')");
    admin.fails(
        "SET LOCAL lock_timeout = 50; SELECT wallet_namespace_delete('new:')",
        "55P03",
        "lock timeout",
    );
    web.run("COMMIT");
    wallet.refuses(&admin, "SELECT wallet_namespace_delete('new:')", "2BP01", "in use");
}
