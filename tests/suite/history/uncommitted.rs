//! A get leaves a lasting trace of what its transaction had changed.

use wallet_tests::{ADMIN, ALICE, Conn, Wallet, assert_contains};

use crate::object::fixture::{GET, SECRET, count, policy, stocked};

const TRACES: &str = "wallet.admin_history WHERE ad_action = 'uncommitted'";

fn guarded() -> Wallet {
    let wallet = stocked();
    policy(&wallet, "admin_data_access", "off");
    wallet
}

/// The changes traced for the latest get.
fn traced(admin: &Conn) -> Vec<String> {
    admin.rows(&format!(
        "SELECT jsonb_array_elements(ad_new -> 'changes') FROM {TRACES}
         AND (ad_new -> 'get')::bigint = (SELECT max(oh_id) FROM wallet.object_history WHERE oh_action = 'get')
         AND ad_login = '{ADMIN}' ORDER BY ad_id"
    ))
}

#[test]
fn a_grant_that_is_rolled_back_stays_on_record_with_the_get() {
    let wallet = guarded();
    let admin = wallet.admin();
    let join = format!("SELECT wallet_acl_add('web', 'krb5', '{ADMIN}')");
    let insert = format!("INSERT INTO wallet.acl_entries VALUES (2, 'krb5', '{ADMIN}')");
    let get = GET.trim_start_matches("SELECT ");
    for sql in [
        format!("BEGIN; {join}; {GET}; ROLLBACK"),
        format!("BEGIN; SAVEPOINT s; {insert}; {GET}; ROLLBACK TO s; COMMIT"),
        format!("BEGIN; SAVEPOINT s; {join}; RELEASE s; {GET}; ROLLBACK"),
        // Their rows' history is written only after the get.
        format!("BEGIN; {insert} RETURNING {get}; ROLLBACK"),
        format!("BEGIN; WITH added AS ({insert} RETURNING 1) {GET} FROM added; ROLLBACK"),
    ] {
        admin.run(&sql);
        let changes = traced(&admin);
        assert_eq!(changes.len(), 1, "{sql}: {changes:?}");
        assert_contains(&changes[0], &format!("_identifier\": \"{ADMIN}\""));
    }
    wallet.refuses(&admin, GET, "42501", "not authorized");
}

#[test]
fn no_padding_crowds_a_change_out_of_the_trace() {
    let wallet = guarded();
    let admin = wallet.admin();
    admin.run(&format!(
        "BEGIN;
         SELECT wallet_group_create(repeat(U&'\\+01F600', 250) || n) FROM generate_series(1, 30) n;
         SELECT wallet_user_create('{ALICE}', attributes => jsonb_build_object('a', repeat('x', 500000)));
         SELECT wallet_grant('user', '{ALICE}', repeat(U&'\\+01F600', 255), repeat(U&'\\+01F601', 255)),
                wallet_deny('user', '{ALICE}', repeat(U&'\\+01F600', 255), repeat(U&'\\+01F601', 255));
         SELECT wallet_object_rename('file', 'db', 'harmless');
         SELECT wallet_user_update('{ALICE}', db_role => '\"{ADMIN}\"');
         SELECT wallet_object_get('file', 'harmless');
         ROLLBACK"
    ));
    let changes = traced(&admin);
    assert_eq!(changes.len(), 36, "with the user's personal scope");
    assert_contains(&changes[0], r#""oh_old": "db""#);
    assert_contains(&changes[35], &format!(r#""us_db_role": "{ADMIN}""#));
}

#[test]
fn a_transaction_that_creates_grants_stores_and_gets_works() {
    let wallet = guarded();
    let admin = wallet.admin();
    let get = "SELECT wallet_object_get_text('file', 'new')";
    admin.run(&format!(
        "BEGIN; SELECT wallet_acl_create('mine'), wallet_acl_add('mine', 'krb5', '{ADMIN}');
         SELECT wallet_object_create('file', 'new', 'mine'), wallet_object_store('file', 'new', '{SECRET}')"
    ));
    assert_eq!(admin.value(get), SECRET);
    assert_eq!(traced(&admin).len(), 5);
    admin.run(&format!("{get}; COMMIT"));
    let traces = format!(
        "SELECT (ad_new -> 'first_trace')::bigint = min(ad_id) OVER (), jsonb_array_length(ad_new -> 'changes'),
                ad_new::text LIKE '%{SECRET}%' FROM {TRACES} ORDER BY ad_id"
    );
    assert_eq!(admin.rows(&traces), ["t|5|f", "t|0|f"]);
}

#[test]
fn a_get_with_nothing_uncommitted_leaves_no_trace() {
    let wallet = stocked();
    let admin = wallet.admin();
    admin.run("SELECT wallet_object_create('password', 'p')");
    admin.run(GET);
    admin.run(&format!(
        "BEGIN; SAVEPOINT s; SELECT wallet_acl_create('a'); ROLLBACK TO s; {GET}; COMMIT"
    ));
    admin.run("SELECT wallet_object_update('password', 'p')");
    assert_eq!(count(&admin, TRACES), 0);
}

#[test]
fn a_statement_too_large_to_trace_gets_nothing() {
    let wallet = stocked();
    let admin = wallet.admin();
    let insert =
        "INSERT INTO wallet.groups (gr_name) SELECT 'g' || n FROM generate_series(1, 1000) n";
    let inside =
        format!("WITH added AS ({insert} RETURNING 1) {GET} FROM (SELECT count(*) FROM added) a");
    wallet.refuses(&admin, &inside, "54000", "inside a statement that changes");
    admin.run(&format!("{insert}; {GET}"));
    assert_eq!(traced(&admin).len(), 1000);
}
