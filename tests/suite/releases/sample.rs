//! The wallet that tests/releases/fill.sql makes, and what its users expect of it after a move.

use wallet_tests::{Cluster, Database, Wallet};

pub const KEY_FILE: &str = "wallet_ext.key";
const GET: &str = "SELECT wallet_object_get_text('file', 'db')";

pub fn create_roles(cluster: &Cluster) {
    for role in ["admin", "app", "alice", "bob", "carol"] {
        cluster.ensure_role(role);
    }
}

pub fn fill(cluster: &Cluster) -> Wallet {
    create_roles(cluster);
    cluster.write_file("fill.sql", include_str!("../../releases/fill.sql"));
    let wallet = Wallet::existing(Database::on(cluster));
    wallet.psql(&["--quiet", "--output=fill.out", "--file=fill.sql"]);
    // Rows that outlive their transactions.
    wallet.login("alice").run(&format!("BEGIN; {GET}; ROLLBACK"));
    wallet.login("bob").fails(GET, "42501", "not authorized");
    wallet
}

pub fn in_the_first_version() -> Wallet {
    let cluster = Cluster::new();
    create_roles(&cluster);
    let key = include_str!("../../releases/0.1.0/test-only.key");
    cluster.write_file(cluster.data_dir().join(KEY_FILE), key);
    cluster.write_file("dump.sql", include_str!("../../releases/0.1.0/dump.sql"));
    let wallet = Wallet::existing(Database::on(&cluster));
    wallet.superuser().run("CREATE EXTENSION wallet_ext VERSION '0.1.0'");
    wallet.psql(&["--file=dump.sql"]);
    wallet
}

pub fn assert_works(wallet: &Wallet) {
    secrets_open(wallet);
    users_are_known(wallet);
    tables_are_protected_and_linked(wallet);
    let errors = "SELECT * FROM wallet_doctor() WHERE status = 'error' AND \"check\" !~* 'duo|kadmin|keytab'";
    assert_eq!(wallet.login("admin").rows(errors), [""; 0]);
    let faults = "SELECT * FROM wallet_verify() WHERE status <> 'ok'";
    assert_eq!(wallet.login("admin").rows(faults), [""; 0]);
}

fn secrets_open(wallet: &Wallet) {
    let [admin, alice, bob, carol] =
        ["admin", "alice", "bob", "carol"].map(|role| wallet.login(role));
    assert!(wallet.superuser().is("SELECT count(DISTINCT ov_key) > 1 FROM wallet.object_versions"));
    let gets =
        "SELECT count(*) FROM wallet.object_history WHERE (oh_action, oh_by) = ('get', 'alice')";
    assert_eq!(admin.value(gets), "1");
    assert_eq!(admin.rows("SELECT dn_by FROM wallet.denials"), ["bob"]);
    let doomed =
        "SELECT oh_action FROM wallet.object_history WHERE oh_name = 'doomed' ORDER BY oh_id";
    assert_eq!(admin.rows(doomed), ["create", "destroy"]);

    let versions = "SELECT wallet_object_get_text('file', 'db', v) FROM generate_series(1, 3) v";
    assert_eq!(alice.rows(versions), ["one", "two", "three"]);
    assert_eq!(admin.value(gets), "4");
    let binary = carol.bytes("SELECT wallet_object_get('file', 'clé à molette')");
    assert_eq!(binary, b"\0\xff\n\\".repeat(600));
    assert_eq!(alice.value("SELECT wallet_object_get_text('pin', 'door')"), "4711");
    let frozen = "SELECT wallet_object_get_text('password', 'frozen')";
    wallet.refuses(&alice, frozen, "55000", "locked");
    admin.run("SELECT wallet_object_clear_flag('password', 'frozen', 'locked')");
    assert_eq!(alice.value(frozen), "ice");
    wallet.refuses(&bob, GET, "42501", "not authorized");
    wallet.refuses(&bob, "TABLE wallet.object_versions", "42501", "permission denied");
    wallet.refuses(&admin, "DELETE FROM wallet.object_history", "42501", "");

    assert_eq!(alice.value("SELECT wallet_object_store('file', 'db', 'four')"), "4");
    assert_eq!(alice.value(GET), "four");
    assert_eq!(admin.value("SELECT wallet_acl_create('new')"), "5");
    admin.run("SELECT wallet_object_create('file', 'new', 'new')");
    wallet.refuses(&admin, "SELECT wallet_object_create('file', 'table')", "22023", "no tabs");
}

fn users_are_known(wallet: &Wallet) {
    let admin = wallet.login("admin");
    assert!(admin.is("SELECT wallet_user_check_password('alice', 'correct horse')"));
    assert!(!admin.is("SELECT wallet_user_check_password('alice', 'wrong horse')"));
    let editors = "SELECT us_name FROM wallet.users WHERE wallet_allowed(us_name, 'wiki', 'edit')";
    assert_eq!(admin.rows(editors), ["alice"]);
    admin.run("SELECT wallet_role_add_privilege('viewer', 'connect'), wallet_role_assign('alice', 'viewer')");
    let app = wallet.login("app");
    app.run("SELECT wallet_login('alice', 'correct horse', local => false)");
    assert_eq!(app.value(GET), "four");
    admin.run("SELECT wallet_role_unassign('alice', 'viewer')");
}

fn tables_are_protected_and_linked(wallet: &Wallet) {
    let [app, alice, bob, carol] = ["app", "alice", "bob", "carol"].map(|role| wallet.login(role));
    assert_eq!(alice.rows("SELECT body FROM notes"), ["for web"]);
    assert_eq!(alice.rows("SELECT id FROM projects"), ["10"]);
    assert_eq!(bob.rows("SELECT id FROM zone_2"), ["20"]);
    assert!(alice.rows("TABLE zone_2").is_empty() && app.rows("TABLE projects").is_empty());
    alice.fails("INSERT INTO projects VALUES (30, 2, 1)", "42501", "row-level security");

    let projects = "SELECT unnest(wallet_my_scopes('read', 'project')) ORDER BY 1";
    assert_eq!(carol.rows(projects), ["20"]);
    app.run("CREATE TABLE zone_3 PARTITION OF projects DEFAULT");
    alice.run("INSERT INTO zone_1 VALUES (30, 1, 1); INSERT INTO projects VALUES (40, 1, 3)");
    assert_eq!(alice.rows(projects), ["10", "30", "40"]);
    assert!(bob.rows("TABLE zone_3").is_empty());
    app.run("DELETE FROM members WHERE who = 'bob'");
    assert!(bob.rows("TABLE projects").is_empty());
    app.run("DROP TABLE zone_2");
    assert!(carol.rows(projects).is_empty());
}
