//! A migration gives nothing to any other role or identity, and nothing of anyone else's tables.

use wallet_tests::{ALICE, BOB, Wallet};

use super::{BEGIN, COUNT, FOR_CONNECTION, OWNER, app};

fn definer(name: &str, body: &str) -> String {
    format!(
        "CREATE FUNCTION {name}() RETURNS bigint SECURITY DEFINER LANGUAGE plpgsql AS 'BEGIN {body}; END'"
    )
}

#[test]
fn another_roles_migration_shows_nothing_of_the_owners_tables() {
    let wallet = app();
    let (owner, bob) = (wallet.login(OWNER), wallet.login(BOB));
    owner.run(&definer("counted", &format!("RETURN ({COUNT})")));
    owner.run(&definer("opened", "PERFORM wallet_migration_begin(); RETURN 0"));
    owner.run("CREATE VIEW all_tasks AS TABLE tasks");
    wallet.refuses(&bob, "SELECT opened()", "42501", "not authorized to begin a migration");
    bob.run(FOR_CONNECTION);
    for sql in [COUNT, "SELECT counted()", "SELECT count(*) FROM all_tasks"] {
        assert_eq!(bob.value(sql), "1", "{sql}");
    }
    assert_eq!(bob.value("SELECT count(*) FROM wallet.acl_entries"), "0");
    wallet.refuses(&bob, "ALTER TABLE tasks ALTER org TYPE bigint", "42501", "must be owner");
}

#[test]
fn other_roles_on_the_migrators_connection_get_nothing() {
    let wallet = app();
    let (deployer, bob) = (wallet.login("migration_deployer"), wallet.login(BOB));
    wallet.superuser().run(&format!(r#"GRANT {OWNER}, "{BOB}" TO migration_deployer"#));
    bob.run(&definer("bobs_count", &format!("RETURN ({COUNT})")));
    bob.run("CREATE VIEW bobs_view AS TABLE tasks");
    deployer.run(&definer("own_count", &format!("RETURN ({COUNT})")));
    wallet.login(OWNER).run("CREATE VIEW owners_view AS TABLE tasks");
    deployer.run(FOR_CONNECTION);
    for (sql, expected) in [
        (COUNT, "3"),
        ("SELECT count(*) FROM owners_view", "3"),
        ("SELECT own_count()", "3"),
        ("SELECT bobs_count()", "0"),
        ("SELECT count(*) FROM bobs_view", "0"),
        (&format!(r#"SET ROLE "{BOB}"; {COUNT}"#), "0"),
        ("SELECT count(*) FROM owners_view", "0"),
        ("SELECT own_count()", "0"),
        (&format!("RESET ROLE; {COUNT}"), "3"),
    ] {
        assert_eq!(deployer.value(sql), expected, "{sql}");
    }
}

#[test]
fn a_user_whom_the_connection_acts_as_sees_only_their_own() {
    let wallet = app();
    let owner = wallet.login(OWNER);
    wallet.admin().run(&format!(
        "SELECT wallet_acl_create('delegate'); SELECT wallet_acl_add('delegate', 'krb5', '{OWNER}');
         SELECT wallet_global_acl_set('delegate', 'delegate')"
    ));
    let act = format!("SELECT wallet_act_as('{ALICE}')");
    wallet.refuses(&owner, &format!("{act}; {BEGIN}"), "42501", "not authorized to begin");
    owner.run(&format!("{FOR_CONNECTION}; PREPARE kept AS {COUNT}"));
    assert_eq!(owner.value("EXECUTE kept"), "3");
    assert_eq!(owner.value(&format!("{act}; EXECUTE kept")), "2");
    let alter = format!("{act}; ALTER TABLE tasks ALTER org TYPE bigint");
    wallet.refuses(&owner, &alter, "0A000", "cannot alter type");
    assert_eq!(owner.value("EXECUTE kept"), "3");
}

#[test]
fn losing_the_owners_rights_counts_at_once() {
    let wallet = app();
    let (leaver, superuser) = (wallet.login("migration_leaver"), wallet.superuser());
    superuser.run(&format!("GRANT {OWNER} TO migration_leaver"));
    leaver.run(&format!("{FOR_CONNECTION}; PREPARE kept AS {COUNT}"));
    assert_eq!(leaver.value("EXECUTE kept"), "3");
    superuser.run(&format!("REVOKE {OWNER} FROM migration_leaver"));
    assert_eq!(leaver.value("EXECUTE kept"), "0");
}

#[test]
fn a_role_that_can_own_no_table_is_refused() {
    let wallet = Wallet::new();
    wallet.refuses(&wallet.login(BOB), BEGIN, "42501", "not authorized to begin a migration");
    assert_eq!(wallet.admin().rows("SELECT dn_action FROM wallet.denials"), ["migrate"]);
}
