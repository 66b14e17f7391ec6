//! Limits of docs/reference/limits.md. The others are tested with their features.

use wallet_tests::{ALICE, BOB, Wallet};

const DEPTH: i32 = 2_000;

#[test]
fn acls_nest_deeply() {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    admin.run(&format!(
        "SELECT count(wallet_acl_create('a' || n)) FROM generate_series(0, {DEPTH}) n;
         SELECT count(wallet_acl_add('a' || n - 1, 'nested', 'a' || n)) FROM generate_series(1, {DEPTH}) n;
         SELECT wallet_acl_add('a{DEPTH}', 'krb5', '{ALICE}'), wallet_object_create('password', 'db', 'a0')"
    ));
    let (alice, bob) = (wallet.login(ALICE), wallet.login(BOB));
    assert!(alice.is("SELECT bool_and(wallet_on_acl('a0')) FROM generate_series(1, 10)"));
    assert_eq!(alice.value("SELECT cardinality(wallet_my_acls())"), (DEPTH + 1).to_string());
    let get = "SELECT wallet_object_get('password', 'db')";
    assert!(!alice.bytes(get).is_empty());
    wallet.refuses(&bob, get, "42501", "not authorized");
}

#[test]
fn roles_and_scopes_nest_deeply() {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    admin.run(&format!(
        "SELECT wallet_scope_type_create('folder'), wallet_scope_create('folder', '0');
         SELECT count(wallet_scope_create('folder', n::text, 'folder', (n - 1)::text)) FROM generate_series(1, {DEPTH}) n;
         SELECT count(wallet_role_create('r' || n)) FROM generate_series(0, {DEPTH}) n;
         SELECT count(wallet_role_add_role('r' || n - 1, 'r' || n)) FROM generate_series(1, {DEPTH}) n;
         SELECT wallet_privilege_create('read'), wallet_role_add_privilege('r{DEPTH}', 'read');
         SELECT wallet_user_create('{ALICE}'), wallet_role_assign('{ALICE}', 'r0', 'folder', '1')"
    ));
    let alice = wallet.login(ALICE);
    assert!(alice.is(&format!("SELECT wallet_has_privilege('read', 'folder', '{DEPTH}')")));
    assert!(!alice.is("SELECT wallet_has_privilege('read', 'folder', '0')"));
    assert_eq!(
        alice.value("SELECT cardinality(wallet_my_scopes('read', 'folder'))"),
        DEPTH.to_string()
    );
    let circle = format!("SELECT wallet_scope_add_parent('folder', '0', 'folder', '{DEPTH}')");
    wallet.refuses(&admin, &circle, "22023", "circle");
}

#[test]
fn a_challenge_has_at_most_2000_bytes() {
    let wallet = Wallet::new();
    wallet.superuser().run(
        "CREATE FUNCTION never(text, text, text) RETURNS boolean RETURN false;
         CREATE FUNCTION sized(username text) RETURNS text RETURN repeat('x', username::integer);
         SELECT wallet_auth_register('sized', 'never(text, text, text)', 'sized(text)')",
    );
    let pool = wallet.login(BOB);
    let create = |bytes| {
        format!("SELECT length(supplemental) FROM wallet_session_create('{bytes}', 'sized')")
    };
    assert_eq!(pool.value(&create(2000)), "2000");
    wallet.refuses(&pool, &create(2001), "54000", "too long a challenge");
}
