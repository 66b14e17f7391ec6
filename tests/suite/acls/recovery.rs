//! What a connection keeps after a rollback, an error or a rebuilt index.

use std::thread;

use wallet_tests::{ALICE, BOB, Wallet, identifier, wait_until};

use super::{check, create_acl};

#[test]
fn a_statement_that_fails_before_any_history_is_written_leaves_nothing_cached() {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    admin.run(&format!(
        "SELECT wallet_user_create('{BOB}'), wallet_grant('default', NULL, 'reports', 'read'),
                wallet_deny('user', '{BOB}', 'reports', 'read')"
    ));
    create_acl(&admin, "readers", &[("rule", "read@reports")]);
    let granted = check(BOB, "readers");
    // Elsewhere, so that the statement itself fills this connection's cache.
    assert!(!wallet.admin().is(&granted));
    let lift = format!(
        "DELETE FROM wallet.rules WHERE NOT ru_allows RETURNING 1 / (1 - ({granted})::integer)"
    );
    admin.fails(&lift, "22012", "division by zero");
    assert!(!admin.is(&granted));
}

#[test]
fn a_load_that_fails_halfway_grants_nothing() {
    let wallet = Wallet::new();
    let superuser = wallet.superuser();
    let (id, granted) = (create_acl(&superuser, "web", &[]), check(BOB, "web"));
    superuser.run("SET session_replication_role = replica");
    let load = format!(
        "INSERT INTO wallet.acl_entries VALUES ({id}, 'krb5', '{BOB}')
         RETURNING 1 / (1 - ({granted})::integer)"
    );
    superuser.fails(&load, "22012", "division by zero");
    assert!(!superuser.is(&granted));
}

#[test]
fn a_check_that_waits_for_a_table_uses_the_index_that_it_then_has() {
    let wallet = Wallet::new();
    create_acl(&wallet.admin(), "web", &[("krb5", ALICE)]);
    let (alice, dba) = (wallet.login(ALICE), wallet.superuser());
    let blocked =
        format!("SELECT pg_blocking_pids({}) <> '{{}}'", alice.value("SELECT pg_backend_pid()"));
    dba.run("BEGIN; LOCK wallet.acl_entries");
    let answer = thread::spawn(move || alice.is(&check(ALICE, "web")));
    wait_until("the check waits", || dba.is(&blocked));
    // As REINDEX CONCURRENTLY does, this gives the name to another index.
    dba.run(
        "ALTER TABLE wallet.acl_entries DROP CONSTRAINT acl_entries_pkey,
             ADD PRIMARY KEY (ae_id, ae_scheme, ae_identifier);
         COMMIT",
    );
    assert!(answer.join().unwrap());
}

#[test]
fn a_timeout_while_the_clients_address_is_read_spoils_no_later_call() {
    const WHOAMI: &str = "SELECT wallet_whoami()";
    let wallet = Wallet::new();
    let (dba, name) = (wallet.superuser(), format!("{}_late", wallet.name()));
    let conn = wallet.login(&name);
    // A name that is no principal lets a call read all that it needs but the address.
    let (good, bad) = (identifier(&name), identifier(&format!("{name}\t")));
    dba.run(&format!("ALTER ROLE {good} RENAME TO {bad}"));
    conn.run("SET lock_timeout = '200ms'");
    conn.fails(WHOAMI, "22023", "principal");
    dba.run(&format!("ALTER ROLE {bad} RENAME TO {good}"));
    dba.run("BEGIN; LOCK pg_proc");
    conn.fails(WHOAMI, "55P03", "lock timeout");
    dba.run("ROLLBACK");
    conn.run("RESET lock_timeout");
    assert_eq!(conn.value(WHOAMI), name);
}

#[test]
fn entries_that_outgrow_the_cache_are_read_again_and_still_count() {
    let wallet = Wallet::new();
    let dba = wallet.superuser();
    let id = create_acl(&dba, "many", &[("krb5-regex", "^alice@")]);
    dba.run(&format!(
        "SELECT count(wallet_acl_add('many', 'krb5-regex', '^user' || n)) FROM generate_series(1, 400) n;
         ALTER DATABASE {} SET wallet.cache_size = '64kB'",
        identifier(wallet.name())
    ));
    let alice = wallet.login(ALICE);
    alice.run("BEGIN");
    let scans_so_far = || {
        assert_eq!(alice.value("SELECT wallet_my_acls()"), format!("{{{id}}}"));
        alice.value(
            "SELECT sum(pg_stat_get_xact_numscans(indexrelid)) FROM pg_index
             WHERE indrelid = 'wallet.acl_entries'::regclass",
        )
    };
    assert_ne!(scans_so_far(), scans_so_far());
}

#[cfg(target_os = "linux")]
#[test]
fn failed_changes_to_flags_do_not_pile_up_in_memory() {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    admin.run("SELECT wallet_object_create('file', 'key')");
    let status = format!("/proc/{}/status", admin.value("SELECT pg_backend_pid()"));
    let kb_after = |numbers: std::ops::Range<i32>| -> u64 {
        for number in numbers {
            let flag = format!("repeat('x', 1000000) || {number}");
            let insert = format!("INSERT INTO wallet.flags VALUES ('file', 'key', {flag})");
            assert!(admin.try_run(&insert).is_err());
        }
        let status = std::fs::read_to_string(&status).unwrap();
        let line = status.lines().find(|line| line.starts_with("RssAnon")).unwrap();
        line.split_whitespace().nth(1).unwrap().parse().unwrap()
    };
    let before = kb_after(0..5);
    assert!(kb_after(5..45) < before + 20_000);
}
