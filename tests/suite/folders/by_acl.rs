//! Folders whose readers, writers and managers are ACLs.

use wallet_tests::assert_contains;

use super::{denied, get, on, put, seen, shop, with};
use crate::object::fixture::acl;

#[test]
fn each_level_may_do_what_the_one_below_may_and_no_more() {
    let wallet = shop();
    for (level, role) in ["nobody", "rita", "will", "mona"].into_iter().enumerate() {
        let conn = wallet.login(role);
        for (needed, sql) in [
            (1, get("shop/db")),
            (1, on("show", "shop/db")),
            (1, on("history", "shop/db")),
            (2, with("store", "shop/db", "two")),
            (2, on("create", "shop/new/key")),
            (2, on("autocreate", "shop/new/key")),
            (3, with("rename", "shop/db", "shop/old/db")),
            (3, "UPDATE wallet.objects SET ob_name = 'shop/x' RETURNING 1".to_owned()),
            (3, on("destroy", "shop/db")),
            (4, with("create", "shop/mine", "writers")),
            (4, with("set_owner", "shop/db", "managers")),
            (4, with("set_flag", "shop/db", "locked")),
            (4, with("set_expires", "shop/db", "2999-01-01")),
            (4, "SELECT wallet_folder_by_acl('shop/x/', 'managers')".to_owned()),
            (4, "SELECT wallet_folder_delete('shop/')".to_owned()),
            (4, "INSERT INTO wallet.folders VALUES ('shop/x/', 2)".to_owned()),
        ] {
            if level >= needed {
                conn.run(&format!("BEGIN; {sql}; ROLLBACK"));
            } else if level > 0 || !sql.starts_with("UPDATE") {
                denied(&wallet, &conn, &sql);
            }
        }
    }
}

#[test]
fn a_reader_cannot_replace_a_password_by_updating_it() {
    let wallet = shop();
    let update = "SELECT wallet_object_update('password', 'shop/p')";
    wallet
        .login("will")
        .run(&format!("SELECT wallet_object_create('password', 'shop/p'); {update}"));
    denied(&wallet, &wallet.login("rita"), update);
}

#[test]
fn only_the_longest_whole_prefix_counts() {
    let wallet = shop();
    let [admin, rita, will, pat] =
        [wallet.admin(), wallet.login("rita"), wallet.login("will"), wallet.login("pat")];
    acl(&admin, "prod", "pat");
    admin.run("SELECT wallet_folder_by_acl('shop/prod/', NULL, 'prod')");
    put(&pat, "shop/prod/db", "live");
    for name in ["shopping/db", "shop", "shop/", "shop0", "Shop/db", "x/shop/db", "shop/prod/x"] {
        denied(&wallet, &will, &on("create", name));
        put(&admin, name, "other");
        denied(&wallet, &rita, &get(name));
    }
    put(&will, "shop/production", "fine");
    assert_eq!(seen(&rita), ["shop/db", "shop/production"]);
    assert_eq!(seen(&pat), ["shop/prod/db", "shop/prod/x"]);

    admin.run("SELECT wallet_folder_delete('shop/prod/')");
    assert_eq!(rita.value(&get("shop/prod/db")), "live");
    assert!(seen(&pat).is_empty());
}

#[test]
fn an_owner_or_an_actions_own_acl_takes_the_folders_place() {
    let wallet = shop();
    let [admin, rita, mona, pat] =
        [wallet.admin(), wallet.login("rita"), wallet.login("mona"), wallet.login("pat")];
    acl(&admin, "pat", "pat");
    admin.run("SELECT wallet_object_set_acl('file', 'shop/db', 'get', 'pat')");
    denied(&wallet, &mona, &get("shop/db"));
    assert_eq!(pat.value(&get("shop/db")), "one");
    admin.run("SELECT wallet_object_set_acl('file', 'shop/db', 'show', 'readers')");
    assert_eq!(rita.rows("SELECT name, actions FROM wallet_my_objects()"), ["shop/db|{show}"]);
    assert_eq!(mona.rows("SELECT actions FROM wallet_my_objects()"), ["{store,destroy}"]);

    admin.run(&with("set_owner", "shop/db", "pat"));
    for sql in [
        with("store", "shop/db", "x"),
        on("destroy", "shop/db"),
        with("rename", "shop/db", "shop/x"),
    ] {
        denied(&wallet, &mona, &sql);
    }
    assert!(seen(&mona).is_empty());
}

#[test]
fn a_manager_renames_only_within_the_folder() {
    let wallet = shop();
    let (admin, mona) = (wallet.admin(), wallet.login("mona"));
    admin.run("SELECT wallet_folder_by_acl('shop/prod/', 'managers'), wallet_folder_by_acl('lab/', NULL, 'managers')");
    for target in ["db", "shopping/db", "shop/prod/db", "lab/db", "shop/"] {
        denied(&wallet, &mona, &with("rename", "shop/db", target));
        denied(&wallet, &mona, &format!("UPDATE wallet.objects SET ob_name = '{target}'"));
    }
    mona.run(&with("rename", "shop/db", "shop/old/db"));
    admin.run(&with("rename", "shop/old/db", "lab/db"));
    assert_eq!(mona.value(&get("lab/db")), "one");
}

#[test]
fn no_folder_covers_what_stands_for_something_else() {
    let wallet = shop();
    let mona = wallet.login("mona");
    for kind in ["keytab", "duo", "pg-password"] {
        denied(&wallet, &mona, &format!("SELECT wallet_object_create('{kind}', 'shop/www')"));
        wallet.superuser().run(&format!(
            "SET session_replication_role = replica;
             INSERT INTO wallet.objects (ob_type, ob_name, ob_id, ob_created_by, ob_created_from, ob_created_on)
             VALUES ('{kind}', 'shop/www', nextval('wallet.object_history_ids'), 'a', 'b', now())"
        ));
        for function in ["get", "show", "destroy"] {
            denied(
                &wallet,
                &mona,
                &format!("SELECT wallet_object_{function}('{kind}', 'shop/www')"),
            );
        }
    }
    assert_eq!(seen(&mona), ["shop/db"]);
}

#[test]
fn revocation_reaches_an_open_transaction_and_its_prepared_plans() {
    for revoke in [
        "SELECT wallet_folder_delete('shop/')",
        "SELECT wallet_folder_by_acl('shop/', 'writers')",
        "UPDATE wallet.folders SET fo_readers = NULL",
        "SELECT wallet_acl_remove('readers', 'krb5', 'rita')",
    ] {
        let wallet = shop();
        let rita = wallet.login("rita");
        rita.run("BEGIN ISOLATION LEVEL REPEATABLE READ; PREPARE names AS SELECT ob_name FROM wallet.objects");
        assert_eq!([rita.value("EXECUTE names"), rita.value(&get("shop/db"))], ["shop/db", "one"]);
        wallet.admin().run(revoke);
        assert!(rita.rows("EXECUTE names").is_empty() && seen(&rita).is_empty(), "{revoke}");
        assert!(rita.rows("SELECT name FROM wallet_object_get_all('shop/')").is_empty());
        rita.fails(&get("shop/db"), "42501", "not authorized");
    }
}

#[test]
fn a_folder_shows_wherever_access_is_explained() {
    let wallet = shop();
    let (admin, rita) = (wallet.admin(), wallet.login("rita"));
    assert_contains(
        &rita.value(&on("show", "shop/db")),
        "         Folder: shop/\n        Readers: readers\n        Writers: writers\n       Managers: managers\n",
    );
    let refusal = rita.fails(&with("store", "shop/db", "x"), "42501", "not authorized");
    assert_eq!(refusal.detail(), Some("Folder shop/ decides, and allows it to its writers."));
    let report = "SELECT action, string_agg(principal, ' ' ORDER BY principal) FROM wallet_report_access('file', 'shop/db')
                  WHERE source = 'folder shop/' GROUP BY 1 ORDER BY 1";
    assert_eq!(
        admin.rows(report),
        [
            "destroy|mona",
            "get|mona rita will",
            "rename|mona",
            "show|mona rita will",
            "store|mona will"
        ]
    );
    assert_eq!(
        admin.value(
            "SELECT ad_new->>'fo_prefix' FROM wallet.admin_history WHERE ad_subject = 'folders'"
        ),
        "shop/"
    );
    assert_eq!(admin.rows("SELECT name FROM wallet_report_acls_unused()"), ["ADMIN"]);
}

#[test]
fn a_bad_folder_is_refused() {
    let wallet = shop();
    let admin = wallet.admin();
    for (sql, sqlstate, fragment) in [
        ("SELECT wallet_folder_by_acl('shop', 'readers')", "22023", "invalid prefix shop"),
        ("SELECT wallet_folder_by_acl('', 'readers')", "22023", "empty"),
        ("SELECT wallet_folder_by_acl('lab/', NULL)", "22023", "at least one ACL"),
        ("SELECT wallet_folder_by_acl('lab/', 'readers', 'typo')", "42704", "ACL typo not found"),
        ("SELECT wallet_folder_by_scope('lab/', 'global', 'connect')", "22023", "no key"),
        ("SELECT wallet_folder_by_scope('lab/', 'personal', 'typo')", "42704", "privilege typo"),
        ("SELECT wallet_folder_delete('lab/')", "42704", "folder lab/ not found"),
        ("UPDATE wallet.folders SET fo_prefix = 'lab/'", "55000", "cannot change"),
        ("SELECT wallet_acl_destroy('writers')", "2BP01", "in use by folder shop/"),
    ] {
        wallet.refuses(&admin, sql, sqlstate, fragment);
    }
}

#[test]
fn removing_a_folder_says_who_takes_over() {
    let wallet = shop();
    let admin = wallet.admin();
    admin.run("SELECT wallet_folder_by_acl('shop/prod/', 'managers')");
    admin.warns("SELECT wallet_folder_delete('shop/prod/')", "folder shop/ now decides");
}

#[test]
fn a_store_acl_keeps_the_folders_writers_from_updating() {
    let wallet = shop();
    let (will, update) =
        (wallet.login("will"), "SELECT wallet_object_update('password', 'shop/p')");
    will.run(&format!("SELECT wallet_object_create('password', 'shop/p'); {update}"));
    wallet.admin().run("SELECT wallet_object_set_acl('password', 'shop/p', 'store', 'managers')");
    denied(&wallet, &will, update);
}

#[test]
fn a_grant_that_takes_access_away_says_so() {
    let wallet = shop();
    let admin = wallet.admin();
    put(&admin, "shop/prod/key", "x");
    admin.notices();
    admin.run("SELECT wallet_folder_by_acl('shop/empty/', 'readers')");
    admin.run("SELECT wallet_folder_by_acl('shop/', 'writers', 'readers', 'managers')");
    assert_eq!(admin.notices(), [""; 0]);
    admin.warns("SELECT wallet_folder_by_acl('shop/prod/', 'readers')", "shop/ no longer decides");
    admin.warns("SELECT wallet_folder_by_acl('shop/', 'readers')", "access to managers, writers");
}
