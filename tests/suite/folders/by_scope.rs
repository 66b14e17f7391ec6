//! Folders in which each tenant of an application keeps its own secrets.

use wallet_tests::{Conn, Wallet, assert_contains};

use super::{denied, get, on, put, seen, with};
use crate::object::fixture::acl;

/// `app:ann` runs the organisation 1 and `app:ben` the organisation 12. `app:vic` only reads in 1.
fn tenants() -> Wallet {
    let wallet = Wallet::new();
    acl(&wallet.admin(), "app", "app");
    wallet.admin().run(
        "SELECT wallet_namespace_create('app:', 'app'), wallet_scope_type_create('org');
         SELECT wallet_privilege_create(p) FROM unnest('{read,write,manage}'::text[]) p;
         SELECT wallet_role_create('viewer'), wallet_role_create('boss');
         SELECT wallet_role_add_privilege('viewer', 'read'), wallet_role_add_privilege('boss', 'manage');
         SELECT wallet_user_create('app:' || u) FROM unnest('{ann,ben,vic,new}'::text[]) u;
         SELECT wallet_folder_by_scope('orgs/', 'org', 'read', 'write', 'manage')",
    );
    wallet.superuser().run(
        "CREATE TABLE orgs (id integer PRIMARY KEY);
         CREATE TABLE members (who text, org integer REFERENCES orgs ON DELETE CASCADE ON UPDATE CASCADE, role text);
         SELECT wallet_link_scopes('orgs', 'org', 'id');
         SELECT wallet_link_roles('members', 'who', '{viewer,boss}', 'org', 'org', 'role', 'app:');
         INSERT INTO orgs VALUES (1), (12);
         INSERT INTO members VALUES ('ann', 1, 'boss'), ('vic', 1, 'viewer'), ('ben', 12, 'boss')",
    );
    for (user, name) in [("ann", "orgs/1/key"), ("ben", "orgs/12/key")] {
        let conn = acting(&wallet, user);
        put(&conn, name, user);
        conn.run("COMMIT");
    }
    wallet
}

/// The application, in a transaction for one of its users.
fn acting(wallet: &Wallet, user: &str) -> Conn {
    let app = wallet.login("app");
    app.run(&format!("BEGIN; SELECT wallet_act_as('app:{user}')"));
    app
}

#[test]
fn each_tenant_keeps_its_own_secrets() {
    let wallet = tenants();
    assert_eq!(acting(&wallet, "vic").value(&get("orgs/1/key")), "ann");
    assert_eq!(seen(&acting(&wallet, "vic")), ["orgs/1/key"]);
    assert_eq!(seen(&acting(&wallet, "ben")), ["orgs/12/key"]);
    let all = "SELECT name, encode(data, 'escape') FROM wallet_object_get_all('orgs/')";
    assert_eq!(acting(&wallet, "ben").rows(all), ["orgs/12/key|ben"]);
    assert!(seen(&wallet.login("app")).is_empty());
    for (user, sql) in [
        ("ben", get("orgs/1/key")),
        ("ben", on("create", "orgs/1/x")),
        ("ben", on("create", "orgs/012/x")),
        ("ben", on("create", "orgs/99/x")),
        ("ben", on("create", "orgs/12")),
        ("ben", on("create", "orgs//x")),
        ("ben", with("rename", "orgs/12/key", "orgs/1/gift")),
        ("vic", with("store", "orgs/1/key", "x")),
    ] {
        denied(&wallet, &acting(&wallet, user), &sql);
    }
    let ann = acting(&wallet, "ann");
    for sql in [
        with("rename", "orgs/1/key", "orgs/1/a/b"),
        on("destroy", "orgs/1/a/b"),
        on("restore", "orgs/1/a/b"),
    ] {
        ann.run(&sql);
    }
    assert_eq!(ann.value(&get("orgs/1/a/b")), "ann");
}

#[test]
fn a_privilege_counts_from_above_and_ends_at_once() {
    let wallet = tenants();
    let admin = wallet.admin();
    admin.run("SELECT wallet_role_assign('app:new', 'viewer')");
    assert_eq!(seen(&acting(&wallet, "new")), ["orgs/1/key", "orgs/12/key"]);

    let vic = acting(&wallet, "vic");
    assert_eq!(seen(&vic), ["orgs/1/key"]);
    wallet.superuser().run("DELETE FROM members WHERE who = 'vic'");
    assert!(seen(&vic).is_empty());
    vic.fails(&get("orgs/1/key"), "42501", "not authorized");
}

#[test]
fn a_later_scope_with_the_same_key_gets_nothing() {
    for free_the_key in [
        "DELETE FROM orgs WHERE id = 1",
        "UPDATE orgs SET id = 2 WHERE id = 1",
        "TRUNCATE orgs CASCADE",
    ] {
        let wallet = tenants();
        let (admin, ann) = (wallet.admin(), acting(&wallet, "ann"));
        put(&ann, "orgs/1/gone", "ann");
        ann.run(&(on("destroy", "orgs/1/gone") + "; COMMIT"));
        wallet.superuser().run(&format!(
            "{free_the_key}; INSERT INTO orgs VALUES (1); INSERT INTO members VALUES ('new', 1, 'boss')"
        ));
        // Neither making the folder again nor moving the object aside hands it over.
        admin.run("SELECT wallet_folder_delete('orgs/'), wallet_folder_by_scope('orgs/', 'org', 'read', 'write', 'manage')");
        admin.run(&with("rename", "orgs/1/key", "orgs/1/old"));
        for sql in [
            get("orgs/1/old"),
            on("destroy", "orgs/1/old"),
            on("restore", "orgs/1/gone"),
            on("purge", "orgs/1/gone"),
        ] {
            denied(&wallet, &acting(&wallet, "new"), &sql);
        }
        assert_contains(&admin.value(&on("show", "orgs/1/old")), "Scope: none");
        admin.run(&on("destroy", "orgs/1/old"));
        admin.run(&on("restore", "orgs/1/old"));

        let new = acting(&wallet, "new");
        put(&new, "orgs/1/key", "new");
        assert_eq!(seen(&new), ["orgs/1/key"]);
        assert_eq!(new.rows("SELECT name FROM wallet_object_get_all('orgs/1/')"), ["orgs/1/key"]);
        assert!(new.rows("SELECT * FROM wallet_destroyed_objects()").is_empty());

        admin.run(
            &(with("rename", "orgs/1/old", "moving")
                + ";"
                + &with("rename", "moving", "orgs/1/old")),
        );
        assert_eq!(new.value(&get("orgs/1/old")), "ann");
    }
}

#[test]
fn objects_that_were_there_first_go_to_the_scopes_that_exist() {
    let wallet = tenants();
    let admin = wallet.admin();
    put(&admin, "more/1/key", "early");
    put(&admin, "more/7/key", "left over");
    admin.warns("SELECT wallet_folder_by_scope('more/', 'org', 'read')", "more/7/");
    wallet.refuses(&admin, &on("create", "more/7/x"), "42704", "scope org:7 not found");
    wallet
        .superuser()
        .run("INSERT INTO orgs VALUES (7); INSERT INTO members VALUES ('vic', 7, 'viewer')");
    admin.run("SELECT wallet_folder_by_scope('more/', 'org', 'read', 'write')");
    assert_eq!(seen(&acting(&wallet, "vic")), ["more/1/key", "orgs/1/key"]);
}

#[test]
fn each_user_has_a_folder_by_their_personal_scope() {
    let wallet = tenants();
    wallet.admin().run(
        "SELECT wallet_role_create('self', implicit => true), wallet_role_add_privilege('self', 'write');
         SELECT wallet_folder_by_scope('home/', 'personal', NULL, 'write')",
    );
    let new = acting(&wallet, "new");
    put(&new, "home/app:new/pin", "1234");
    assert_eq!(seen(&new), ["home/app:new/pin"]);
    new.run("COMMIT");
    denied(&wallet, &acting(&wallet, "ann"), &get("home/app:new/pin"));
    wallet.admin().run("SELECT wallet_user_delete('app:new')");
    denied(&wallet, &acting(&wallet, "new"), &get("home/app:new/pin"));
    wallet.admin().run("SELECT wallet_user_create('app:new')");
    denied(&wallet, &acting(&wallet, "new"), &get("home/app:new/pin"));
}

#[test]
fn reports_name_the_holders_and_whoever_may_act_as_them() {
    let wallet = tenants();
    let admin = wallet.admin();
    let report =
        "SELECT principal, source, identifier FROM wallet_report_access('file', 'orgs/1/key')
                  WHERE action = 'get' AND source <> 'ADMIN' ORDER BY principal COLLATE \"C\"";
    assert_eq!(
        admin.rows(report),
        ["app|manager|app", "app:ann|folder orgs/|manage@org:1", "app:vic|folder orgs/|read@org:1"]
    );
    assert_contains(
        &admin.value(&on("show", "orgs/1/key")),
        "Scope: org:1\n        Readers: privilege read\n",
    );
    wallet.refuses(&admin, "SELECT wallet_privilege_delete('write')", "2BP01", "folder orgs/");
}

#[test]
fn secrets_keep_their_scope_when_a_migration_links_its_table_again() {
    let wallet = tenants();
    let (superuser, unlink) = (wallet.superuser(), "SELECT wallet_unlink('orgs')");
    superuser.run("BEGIN");
    superuser.warns(unlink, "2 secrets' ties to their scopes");
    superuser.run("SELECT wallet_link_scopes('orgs', 'org', 'id'); COMMIT");
    assert_eq!(acting(&wallet, "vic").value(&get("orgs/1/key")), "ann");
    denied(&wallet, &acting(&wallet, "ben"), &get("orgs/1/key"));
}
