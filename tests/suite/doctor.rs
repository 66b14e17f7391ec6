//! `wallet_doctor` finds what is wrong with the wallet itself. Each external service's tests cover its own check.

use wallet_tests::{BOB, Conn, Database, Wallet, assert_contains};

fn finding(conn: &Conn, check: &str) -> String {
    conn.value(&format!("SELECT concat_ws(': ', status, detail, hint) FROM wallet_doctor() WHERE \"check\" = '{check}'"))
}

#[test]
fn each_fault_turns_its_check_from_ok() {
    let wallet = Wallet::private();
    let (superuser, admin) = (wallet.superuser(), wallet.admin());
    superuser.run(
        "CREATE FUNCTION namer(text, text) RETURNS text LANGUAGE sql AS 'SELECT NULL';
         SELECT wallet_hook_set('verify_acl_name', 'namer(text, text)')",
    );
    for (check, fault, expected) in [
        (
            "role creators",
            "CREATE ROLE maker CREATEROLE",
            "warning: these roles can make a login named like any principal: maker",
        ),
        ("powerful roles", "CREATE ROLE copier LOGIN IN ROLE pg_read_server_files", "copier"),
        (
            "all-data roles",
            "CREATE ROLE reader LOGIN IN ROLE pg_read_all_data",
            "sequences: reader",
        ),
        (
            "extension schema",
            "CREATE ROLE landlord LOGIN; ALTER SCHEMA public OWNER TO landlord",
            "in their place: landlord",
        ),
        (
            "registered functions",
            "ALTER FUNCTION namer OWNER TO maker",
            "error: cannot call a registered function",
        ),
        (
            "table guards",
            "ALTER TABLE wallet.flags DISABLE TRIGGER check_row",
            "switched off on: wallet.flags",
        ),
    ] {
        assert!(finding(&admin, check).starts_with("ok"), "{check}");
        superuser.run(fault);
        assert_contains(&finding(&admin, check), expected);
    }
    assert_contains(&finding(&admin, "durability"), "fsync");
    assert_contains(&finding(&admin, "trust logins"), "warning");
}

#[test]
fn the_key_is_read_afresh() {
    let wallet = Wallet::private();
    let superuser = wallet.superuser();
    superuser.run("SELECT wallet_object_create('password', 'unwraps the key')");
    assert_contains(&finding(&superuser, "master key"), "ok");
    assert_contains(&finding(&superuser, "key location"), "warning");

    let other = wallet.cluster().write_file("other.key", "ab".repeat(32));
    superuser.run(&format!("SET wallet.key_file = '{}'", other.display()));
    assert_contains(&finding(&superuser, "master key"), "error: wrong master key");
    assert_contains(&finding(&superuser, "key location"), "ok");
}

#[test]
fn it_is_for_auditors_and_says_when_to_initialize() {
    let wallet = Wallet::new();
    wallet.refuses(&wallet.login(BOB), "SELECT wallet_doctor()", "42501", "not authorized");
    assert_eq!(
        wallet.admin().value("SELECT count(*) FROM wallet_doctor() WHERE status = 'error'"),
        "0"
    );

    let database = Database::new();
    database.superuser().run("CREATE EXTENSION wallet_ext");
    assert_contains(&finding(&database.superuser(), "initialization"), "wallet_init");
}

#[test]
fn rights_held_through_another_role_are_found() {
    let wallet = Wallet::private();
    let superuser = wallet.superuser();
    superuser.run(&format!(
        "CREATE ROLE staff IN ROLE pg_write_all_data; CREATE ROLE clerk LOGIN IN ROLE staff;
         ALTER DATABASE {} OWNER TO staff",
        wallet.name()
    ));
    assert_contains(&finding(&superuser, "all-data roles"), "sequences: clerk:");
    assert_contains(&finding(&superuser, "extension schema"), "in their place: clerk:");
    superuser.run("ALTER SCHEMA public OWNER TO CURRENT_USER");
    assert!(finding(&superuser, "extension schema").starts_with("ok"));
}
