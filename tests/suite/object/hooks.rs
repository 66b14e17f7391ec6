//! Autocreation and the site's naming rules.

use wallet_tests::{ALICE, BOB, Wallet};

use super::fixture::{acl, count, stocked};

const AUTOCREATE: &str = "SELECT wallet_object_autocreate('file', 'alice/key')";

/// `USER/anything` belongs to the ACL `user/USER`, whose member is that user.
fn with_default_owner() -> Wallet {
    let wallet = Wallet::new();
    wallet.superuser().run(
        "CREATE FUNCTION default_owner(type text, name text)
         RETURNS TABLE (acl text, scheme text, identifier text) LANGUAGE sql AS $$
             SELECT 'user/' || who, 'krb5', who || '@EXAMPLE.COM'
             FROM split_part(name, '/', 1) who WHERE name LIKE '%/%' $$;
         SELECT wallet_hook_set('default_owner', 'default_owner(text, text)')",
    );
    wallet
}

fn forbid_spaces(wallet: &Wallet) {
    wallet.superuser().run(
        "CREATE FUNCTION verify_name(type text, name text, principal text) RETURNS text
             RETURN CASE WHEN name LIKE '% %' THEN 'no spaces, ' || principal END;
         SELECT wallet_hook_set('verify_name', 'verify_name(text, text, text)')",
    );
}

#[test]
fn autocreate_makes_the_object_and_its_acl() {
    let wallet = with_default_owner();
    let alice = wallet.login(ALICE);
    alice.run(AUTOCREATE);
    alice.run("SELECT wallet_object_autocreate('password', 'alice/login')");
    alice.run("SELECT wallet_object_store('file', 'alice/key', 'x')");
    alice.run("SELECT wallet_object_get('password', 'alice/login')");
    assert_eq!(
        alice.rows("SELECT DISTINCT ob_owner_name, ob_created_by FROM wallet.object_details"),
        [format!("user/alice|{ALICE}")]
    );
    assert_eq!(
        wallet.admin().rows(
            "SELECT ah_action, ah_by FROM wallet.acl_history WHERE ah_acl > 1 ORDER BY ah_id"
        ),
        [format!("create|{ALICE}"), format!("add|{ALICE}")]
    );
    wallet.refuses(&alice, AUTOCREATE, "42710", "file:alice/key");
}

#[test]
fn a_refused_autocreate_leaves_only_a_denial() {
    let wallet = with_default_owner();
    let bob = wallet.login(BOB);
    let refusal = format!("{BOB} not authorized to create file:alice/key");
    wallet.refuses(&bob, AUTOCREATE, "42501", &refusal);
    wallet.refuses(
        &bob,
        "SELECT wallet_object_autocreate('file', 'bob')",
        "42501",
        "not authorized",
    );
    assert_eq!(count(&wallet.admin(), "wallet.denials"), 2);
}

#[test]
fn autocreate_needs_a_hook() {
    let wallet = Wallet::new();
    wallet.refuses(&wallet.login(ALICE), AUTOCREATE, "42501", "not authorized to create");
}

#[test]
fn autocreate_does_not_join_an_existing_acl_of_other_members() {
    let wallet = with_default_owner();
    acl(&wallet.admin(), "user/alice", BOB);
    let alice = wallet.login(ALICE);
    wallet.unchanged_by(|| alice.try_run(AUTOCREATE)).unwrap_err();
}

#[test]
fn autocreate_lends_no_rights_to_the_rest_of_the_transaction() {
    let wallet = with_default_owner();
    let alice = wallet.login(ALICE);
    for next in [
        "SELECT wallet_acl_create('mine')",
        "INSERT INTO wallet.objects (ob_type, ob_name) VALUES ('file', 'mine')",
    ] {
        wallet.refuses(&alice, &format!("{AUTOCREATE}; {next}"), "42501", "not authorized");
    }
}

#[test]
fn the_naming_hook_judges_every_way_to_name_an_object() {
    let wallet = stocked();
    forbid_spaces(&wallet);
    let admin = wallet.admin();
    for sql in [
        "SELECT wallet_object_create('file', 'a b')",
        "SELECT wallet_object_rename('file', 'db', 'a b')",
        "INSERT INTO wallet.objects (ob_type, ob_name) VALUES ('file', 'a b')",
        "UPDATE wallet.objects SET ob_name = 'a b'",
    ] {
        wallet.refuses(&admin, sql, "22023", "file:a b rejected: no spaces, admin@EXAMPLE.COM");
    }
    admin.run("SELECT wallet_object_create('file', 'a-b')");
    wallet.superuser().run("SELECT wallet_hook_set('verify_name', NULL)");
    admin.run("SELECT wallet_object_create('file', 'a b')");
}

#[test]
fn the_naming_hook_judges_autocreate() {
    let wallet = with_default_owner();
    forbid_spaces(&wallet);
    let sql = "SELECT wallet_object_autocreate('file', 'alice/a b')";
    wallet.refuses(&wallet.login(ALICE), sql, "22023", "rejected: no spaces");
}

#[test]
fn the_acl_naming_hook_judges_create_and_rename() {
    let wallet = stocked();
    wallet.superuser().run(
        "CREATE FUNCTION verify_acl_name(name text, principal text) RETURNS text
             RETURN CASE WHEN name NOT LIKE 'group/%' THEN 'not a group' END;
         SELECT wallet_hook_set('verify_acl_name', 'verify_acl_name(text, text)')",
    );
    let admin = wallet.admin();
    for call in ["create('ops')", "rename('web', 'ops')"] {
        wallet.refuses(
            &admin,
            &format!("SELECT wallet_acl_{call}"),
            "22023",
            "ops rejected: not a group",
        );
    }
    admin.run("SELECT wallet_acl_create('group/ops')");
}

#[test]
fn a_hook_runs_as_its_owner_and_stops_working_under_another() {
    let wallet = Wallet::new();
    wallet.cluster().ensure_role("hook_owner");
    let (superuser, admin) = (wallet.superuser(), wallet.admin());
    superuser.run(
        "CREATE FUNCTION verify_name(text, text, text) RETURNS text
             RETURN CASE $2 WHEN 'who' THEN current_user || ' in ' || current_setting('search_path') END;
         ALTER FUNCTION verify_name OWNER TO hook_owner;
         SELECT wallet_hook_set('verify_name', 'verify_name(text, text, text)')",
    );
    admin.fails("SELECT wallet_object_create('file', 'who')", "22023", "hook_owner in pg_catalog");
    superuser.run("ALTER FUNCTION verify_name OWNER TO CURRENT_USER");
    let create = || admin.try_run("SELECT wallet_object_create('file', 'fine')");
    wallet.unchanged_by(create).unwrap_err();
}

#[test]
fn hooks_work_when_all_identifiers_are_quoted() {
    let wallet = with_default_owner();
    let quote = format!("ALTER DATABASE {} SET quote_all_identifiers = on", wallet.name());
    wallet.superuser().run(&quote);
    forbid_spaces(&wallet);
    let alice = wallet.login(ALICE);
    alice.run(AUTOCREATE);
    assert_eq!(alice.value("SHOW quote_all_identifiers"), "on");
    for setting in ["on", "off"] {
        alice.run(&format!("SET quote_all_identifiers = {setting}"));
        let sql = "SELECT wallet_object_autocreate('file', 'alice/a b')";
        wallet.refuses(&alice, sql, "22023", "rejected: no spaces");
    }
}

#[test]
fn autocreate_gives_the_naming_hooks_reason_first() {
    let wallet = wallet_tests::Wallet::new();
    wallet.superuser().run(
        "CREATE FUNCTION qualified(text, text, text) RETURNS text RETURN CASE WHEN $2 !~ '[.]' THEN 'add the domain' END;
         SELECT wallet_hook_set('verify_name', 'qualified(text, text, text)')",
    );
    let bob = wallet.login(BOB);
    let autocreate = |name| format!("SELECT wallet_object_autocreate('file', '{name}')");
    wallet.refuses(&bob, &autocreate("www"), "22023", "file:www rejected: add the domain");
    wallet.refuses(&bob, &autocreate("www.example.com"), "42501", "not authorized");
    let denials = wallet.admin().rows("SELECT dn_name FROM wallet.denials ORDER BY dn_id");
    assert_eq!(denials, ["www", "www.example.com"]);
}
