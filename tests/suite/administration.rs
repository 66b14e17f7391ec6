//! Installing, `wallet_init`, policies, hooks, registration and their history.

use wallet_tests::{ADMIN, ALICE, Cluster, Database, Wallet, assert_contains};

use crate::acls::{assert_denied, create_acl};

const FUNCTIONS: &str = "
    CREATE FUNCTION verify(text, text, text, text) RETURNS boolean STABLE RETURN true;
    CREATE FUNCTION no_capitals(name text, principal text) RETURNS text
        RETURN CASE WHEN name <> lower(name) THEN principal || ' used capitals' END";

fn with_functions() -> Wallet {
    let wallet = Wallet::new();
    wallet.superuser().run(FUNCTIONS);
    wallet
}

fn uninitialized() -> Database {
    let database = Database::new();
    database.superuser().run("CREATE EXTENSION wallet_ext");
    database
}

#[test]
fn a_database_that_is_not_utf8_is_refused_at_install() {
    for encoding in ["LATIN1", "SQL_ASCII"] {
        let database =
            Database::with_options(&Cluster::shared(), &format!("ENCODING '{encoding}'"));
        database.superuser().fails("CREATE EXTENSION wallet_ext", "0A000", "needs a UTF8 database");
    }
}

#[test]
fn the_functions_install_into_a_chosen_schema() {
    let database = Database::new();
    database.superuser().run(&format!(
        "CREATE SCHEMA vault; GRANT USAGE ON SCHEMA vault TO PUBLIC;
         CREATE EXTENSION wallet_ext SCHEMA vault; SELECT vault.wallet_init('{ADMIN}')"
    ));
    assert_eq!(database.login(ADMIN).value("SELECT vault.wallet_acl_create('web')"), "2");
}

#[test]
fn calls_before_init_say_to_run_it() {
    let database = uninitialized();
    for conn in [database.login(ALICE), database.superuser()] {
        for sql in [
            "SELECT wallet_acl_create('web')",
            "SELECT wallet_acl_check(wallet_whoami(), 'ADMIN')",
            "SELECT wallet_object_get('file', 'db')",
            "INSERT INTO wallet.acls (ac_name) VALUES ('web')",
        ] {
            assert_contains(&conn.fails(sql, "F0000", "").to_string(), "wallet_init");
        }
    }
}

#[test]
fn init_is_for_a_superuser_once() {
    let wallet = Wallet::existing(uninitialized());
    let superuser = wallet.superuser();
    wallet.refuses(&wallet.login(ALICE), "SELECT wallet_init()", "42501", "");
    wallet.refuses(&superuser, "SELECT wallet_init('')", "22023", "");
    superuser.run("SELECT wallet_init()");
    assert_eq!(
        superuser.value("SELECT wallet_acl_show('ADMIN')"),
        "Members of ACL ADMIN (id: 1) are:\n  krb5 postgres\n"
    );
    assert_eq!(
        superuser.value("SELECT ad_by FROM wallet.admin_history WHERE ad_action = 'init'"),
        "postgres"
    );
    wallet.refuses(&superuser, &format!("SELECT wallet_init('{ALICE}')"), "42710", "already");
}

#[test]
fn a_rolled_back_init_can_be_run_again() {
    let database = uninitialized();
    let superuser = database.superuser();
    superuser.run(&format!(
        "BEGIN; SELECT wallet_init('{ALICE}'); SELECT wallet_acl_create('web'); ROLLBACK"
    ));
    superuser.fails("SELECT wallet_acl_create('web')", "F0000", "");
    superuser.run(&format!("SELECT wallet_init('{ADMIN}')"));
    database.login(ALICE).fails("SELECT wallet_acl_create('web')", "42501", "not authorized");
    create_acl(&database.login(ADMIN), "web", &[]);
}

#[test]
fn policies_start_at_their_defaults_and_anyone_reads_them() {
    let wallet = Wallet::new();
    let policies = wallet.login(ALICE).rows("TABLE wallet.policies");
    for default in [
        "admin_data_access|on",
        "owner_can_destroy|off",
        "adopt_principals|off",
        "enforce_expiry|on",
        "require_gssapi|off",
        "standby_get|refuse",
        "versions_kept|10",
        "max_object_size|64MB",
    ] {
        assert!(policies.iter().any(|row| row == default), "{default} in {policies:?}");
    }
}

#[test]
fn configuration_is_closed_even_to_admin() {
    let wallet = with_functions();
    let admin = wallet.admin();
    for sql in [
        "SELECT wallet_policy_set('owner_can_destroy', 'on')",
        "SELECT wallet_hook_set('verify_acl_name', 'no_capitals(text, text)')",
        "SELECT wallet_scheme_register('custom', 'verify(text, text, text, text)')",
        "SELECT wallet_type_register('note')",
    ] {
        assert_denied(&wallet, &admin, sql, "not authorized");
    }
    for sql in [
        "UPDATE wallet.policies SET po_value = 'on' WHERE po_name = 'owner_can_destroy'",
        "INSERT INTO wallet.hooks VALUES ('verify_acl_name', 'public.no_capitals(text,text)', 'postgres')",
        "INSERT INTO wallet.acl_schemes (as_name) VALUES ('custom')",
        "INSERT INTO wallet.types (ty_name) VALUES ('note')",
    ] {
        wallet.refuses(&admin, sql, "42501", "");
    }
}

#[test]
fn bad_configuration_is_refused() {
    let wallet = with_functions();
    let superuser = wallet.superuser();
    for (call, sqlstate) in [
        ("wallet_policy_set('nonsense', 'on')", "42704"),
        ("wallet_policy_set('enforce_expiry', 'maybe')", "22023"),
        ("wallet_policy_set('standby_get', 'on')", "22023"),
        ("wallet_policy_set('versions_kept', '0')", "22023"),
        ("wallet_policy_set('max_object_size', 'large')", "22023"),
        ("wallet_hook_set('nonsense', 'no_capitals(text, text)')", "42704"),
        ("wallet_hook_set('verify_name', 'no_capitals(text, text)')", "22023"),
        ("wallet_hook_set('default_owner', 'no_capitals(text, text)')", "22023"),
        ("wallet_scheme_register('custom', 'no_capitals(text, text)')", "22023"),
        ("wallet_scheme_register('Not Valid', 'verify(text, text, text, text)')", "22023"),
        ("wallet_scheme_register('krb5', 'verify(text, text, text, text)')", "42710"),
        ("wallet_type_register('Not Valid')", "22023"),
        ("wallet_type_register('file')", "42710"),
        ("wallet_type_register('note', 'verify(text, text, text, text)')", "22023"),
        ("wallet_global_acl_set('nonsense', 'ADMIN')", "22023"),
    ] {
        wallet.refuses(&superuser, &format!("SELECT {call}"), sqlstate, "");
    }
    let update = "UPDATE wallet.policies SET po_value = 'maybe' WHERE po_name = 'enforce_expiry'";
    wallet.refuses(&superuser, update, "22023", "enforce_expiry");
}

#[test]
fn a_naming_hook_judges_new_acl_names_until_it_is_cleared() {
    let wallet = with_functions();
    let (admin, superuser) = (wallet.admin(), wallet.superuser());
    superuser.run("SELECT wallet_hook_set('verify_acl_name', 'no_capitals(text, text)')");
    create_acl(&admin, "web", &[]);
    for sql in [
        "SELECT wallet_acl_create('Ops')",
        "SELECT wallet_acl_rename('web', 'Ops')",
        "INSERT INTO wallet.acls (ac_name) VALUES ('Ops')",
        "UPDATE wallet.acls SET ac_name = 'Ops' WHERE ac_name = 'web'",
    ] {
        wallet.refuses(&admin, sql, "22023", &format!("Ops rejected: {ADMIN} used capitals"));
    }
    superuser.run("SELECT wallet_hook_set('verify_acl_name', NULL)");
    create_acl(&admin, "Ops", &[]);
}

#[test]
fn a_hook_that_no_longer_matches_fails_closed() {
    for change in ["DROP FUNCTION no_capitals", "ALTER FUNCTION no_capitals OWNER TO pg_monitor"] {
        let wallet = with_functions();
        let (admin, superuser) = (wallet.admin(), wallet.superuser());
        superuser.run("SELECT wallet_hook_set('verify_acl_name', 'no_capitals(text, text)')");
        create_acl(&admin, "before", &[]);
        superuser.run(change);
        wallet.refuses(&admin, "SELECT wallet_acl_create('after')", "F0000", "no_capitals");
    }
}

#[test]
fn every_other_change_is_in_the_admin_history() {
    let wallet = with_functions();
    let (admin, superuser) = (wallet.admin(), wallet.superuser());
    let start = admin.value("SELECT max(ad_id) FROM wallet.admin_history");
    superuser.run(
        "SELECT wallet_policy_set('versions_kept', '3');
         UPDATE wallet.policies SET po_value = '4' WHERE po_name = 'versions_kept';
         SELECT wallet_hook_set('verify_acl_name', 'no_capitals(text, text)');
         SELECT wallet_scheme_register('custom', 'verify(text, text, text, text)');
         SELECT wallet_type_register('note')",
    );
    admin.run("SELECT wallet_global_acl_set('audit', 'ADMIN'); DELETE FROM wallet.global_acls");
    let history = admin.rows(&format!(
        "SELECT ad_subject, ad_action, ad_by, ad_old ->> 'po_value', ad_new ->> 'po_value'
         FROM wallet.admin_history WHERE ad_id > {start} ORDER BY ad_id"
    ));
    let expected = [
        "policies|update|postgres|10|3",
        "policies|update|postgres|3|4",
        "hooks|insert|postgres||",
        "acl_schemes|insert|postgres||",
        "types|insert|postgres||",
        "global_acls|insert|admin@EXAMPLE.COM||",
        "global_acls|delete|admin@EXAMPLE.COM||",
    ];
    assert_eq!(history, expected);
}
