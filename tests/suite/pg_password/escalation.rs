//! A role's password leads to that role and no further.

use wallet_tests::{ALICE, assert_contains};

use super::{DESTROY, GET, UPDATE, logs_in, managed};

#[test]
fn only_a_superuser_chooses_the_role() {
    let wallet = managed("");
    let (superuser, admin) = (wallet.superuser(), wallet.admin());
    superuser.run(
        "CREATE ROLE other LOGIN;
         CREATE FUNCTION anyone(text, text) RETURNS TABLE (a text, s text, i text) BEGIN ATOMIC SELECT 'web', NULL, NULL; END;
         SELECT wallet_hook_set('default_owner', 'anyone(text, text)')",
    );
    for sql in [
        "SELECT wallet_object_create('pg-password', 'other')",
        "SELECT wallet_object_autocreate('pg-password', 'other')",
        "INSERT INTO wallet.objects (ob_type, ob_name) VALUES ('pg-password', 'other')",
    ] {
        wallet.refuses(&admin, sql, "42501", "not authorized");
    }
    for sql in [
        "SELECT wallet_object_rename('pg-password', 'app', 'other')",
        "UPDATE wallet.objects SET ob_name = 'other'",
    ] {
        wallet.refuses(&admin, sql, "22023", "cannot be renamed");
    }
    wallet.refuses(
        &superuser,
        "SELECT wallet_object_create('pg-password', 'postgres')",
        "42501",
        "is a superuser",
    );
    wallet.refuses(&superuser, "SELECT wallet_type_register('pg-password')", "42710", "built in");
}

#[test]
fn a_role_that_gains_power_is_out_of_the_wallets_hands() {
    let wallet = managed("");
    let (superuser, alice) = (wallet.superuser(), wallet.login(ALICE));
    let password = alice.value(GET);
    superuser.run("CREATE ROLE team NOINHERIT ROLE app");
    let doctor = "SELECT status || detail FROM wallet_doctor() WHERE \"check\" = 'role passwords'";
    for (gain, lose) in [
        ("ALTER ROLE app SUPERUSER", "ALTER ROLE app NOSUPERUSER"),
        ("ALTER ROLE app REPLICATION", "ALTER ROLE app NOREPLICATION"),
        ("ALTER ROLE team CREATEROLE", "ALTER ROLE team NOCREATEROLE"),
        ("GRANT pg_read_all_data TO team", "REVOKE pg_read_all_data FROM team"),
        (
            "SELECT wallet_acl_create('front'), wallet_acl_add('front', 'krb5', 'app'), wallet_global_acl_set('delegate', 'front')",
            "SELECT wallet_global_acl_set('delegate', NULL)",
        ),
        (
            "GRANT ALTER SYSTEM ON PARAMETER archive_command TO team",
            "REVOKE ALL ON PARAMETER archive_command FROM team",
        ),
        (
            "GRANT SET ON PARAMETER session_preload_libraries TO app",
            "REVOKE ALL ON PARAMETER session_preload_libraries FROM app",
        ),
        (
            "GRANT EXECUTE ON FUNCTION lo_export(oid, text) TO app",
            "REVOKE ALL ON FUNCTION lo_export(oid, text) FROM app",
        ),
        ("GRANT postgres TO team", "REVOKE postgres FROM team"),
        ("GRANT pg_execute_server_program TO team", "REVOKE pg_execute_server_program FROM team"),
        ("GRANT pg_read_server_files TO app", "REVOKE pg_read_server_files FROM app"),
        (
            "SELECT wallet_acl_add('ADMIN', 'pg-role', 'team')",
            "SELECT wallet_acl_remove('ADMIN', 'pg-role', 'team')",
        ),
    ] {
        superuser.run(gain);
        for sql in [GET, UPDATE, "SELECT wallet_object_get('pg-password', 'app', 1)"] {
            wallet.refuses(&alice, sql, "42501", "pg-password:app: the role");
        }
        assert_contains(&superuser.value(doctor), "errorthese roles have gained power");
        superuser.run(lose);
        assert_eq!(alice.value(GET), password);
    }
    assert_contains(&superuser.value(doctor), "oknothing");
    superuser.run("ALTER ROLE app SUPERUSER");
    wallet.admin().warns(DESTROY, "keeps its password");
    assert!(logs_in(&wallet, "app", &password));
}

#[test]
fn a_role_that_takes_the_name_is_not_taken_over() {
    let wallet = managed("");
    let (superuser, alice) = (wallet.superuser(), wallet.login(ALICE));
    superuser.run("DROP ROLE app");
    wallet.refuses(&alice, UPDATE, "42704", "role app does not exist");
    superuser.run("CREATE ROLE app LOGIN");
    wallet.refuses(&alice, UPDATE, "55000", "changed outside the wallet");
    superuser.run("ALTER ROLE app PASSWORD 'theirs'");
    wallet.refuses(&alice, UPDATE, "55000", "changed outside the wallet");
    alice.warns(GET, "may be out of date");
    wallet.admin().run(&format!("BEGIN; {DESTROY}; ROLLBACK"));
    assert!(logs_in(&wallet, "app", "theirs"));

    superuser.run(UPDATE);
    assert!(logs_in(&wallet, "app", &alice.value(UPDATE)));
    superuser.run("ALTER ROLE app PASSWORD 'theirs'");
    wallet.admin().run(DESTROY);
    assert!(logs_in(&wallet, "app", "theirs"));
}

#[test]
fn a_role_that_is_renamed_and_gains_power_is_found_by_its_password() {
    let wallet = managed("");
    let superuser = wallet.superuser();
    superuser.run("ALTER ROLE app RENAME TO boss; ALTER ROLE boss SUPERUSER");
    wallet.refuses(&wallet.login(ALICE), GET, "42501", "boss, which has it, is a superuser");
    let doctor = "SELECT detail FROM wallet_doctor() WHERE \"check\" = 'role passwords'";
    assert_contains(&superuser.value(doctor), "boss is a superuser");
    superuser.warns(DESTROY, "role boss keeps its password");
}
