//! No credential is verified unless the try has been counted.

use std::thread;

use wallet_tests::{Conn, Wallet, wait_until};

use crate::object::fixture::count;

const FAILURES: &str = "wallet.denials WHERE (dn_action, dn_name) = ('login', 'ann')";

fn with_user() -> Wallet {
    let wallet = Wallet::new();
    wallet.admin().run("SELECT wallet_user_create('ann', 'right')");
    wallet
}

fn session(conn: &Conn, method: &str) -> String {
    conn.value(&format!("SELECT session_id FROM wallet_session_create('ann', '{method}')"))
}

/// After ten wrong tries, the right password is not looked at.
#[track_caller]
fn assert_throttled(wallet: &Wallet, conn: &Conn, open_with: impl Fn(&str) -> String, undo: &str) {
    for _ in 0..10 {
        conn.fails(&open_with("wrong"), "28000", "authentication failed");
        conn.run(undo);
    }
    assert_eq!(count(&wallet.admin(), FAILURES), 10);
    // However slow the machine is, the wait has not run out.
    wallet.superuser().run(
        "SELECT wallet_history_flush(); SET session_replication_role = replica;
         UPDATE wallet.denials SET dn_on = now() + interval '1 hour'",
    );
    let error = conn.fails(&open_with("right"), "28000", "authentication failed");
    assert!(error.hint().unwrap().contains("too many failures"));
}

#[test]
fn guesses_in_parallel_mode_are_recorded_and_throttled() {
    let wallet = with_user();
    let pool = wallet.login("pool");
    let id = session(&pool, "password");
    pool.run(
        "CREATE FUNCTION pg_temp.try(text, text) RETURNS void PARALLEL RESTRICTED LANGUAGE plpgsql
             AS 'BEGIN PERFORM wallet_session_open($1, 1, $2, false); END';
         CREATE FUNCTION pg_temp.make() RETURNS void PARALLEL RESTRICTED LANGUAGE plpgsql
             AS $$BEGIN PERFORM wallet_session_create('ann'); END$$;
         SELECT set_config(name, 'on', false) FROM pg_settings WHERE name IN ('force_parallel_mode', 'debug_parallel_query')",
    );
    wallet.refuses(&pool, "SELECT pg_temp.make()", "55000", "in a parallel query");
    assert_throttled(&wallet, &pool, |guess| format!("SELECT pg_temp.try('{id}', '{guess}')"), "");
}

#[test]
fn guesses_in_a_serializable_transaction_that_may_not_write_are_too() {
    let wallet = with_user();
    wallet.superuser().run("CREATE TABLE x (i integer); GRANT ALL ON x TO PUBLIC");
    let [pivot, writer, reader] = ["pool"; 3].map(|role| wallet.login(role));
    let (id, begin) = (session(&pivot, "password"), "BEGIN ISOLATION LEVEL SERIALIZABLE");
    // Any ordinary write to what `reader` has read would now fail in `pivot`.
    pivot.run(&format!("{begin}; TABLE x; SAVEPOINT s"));
    reader.run(&format!("{begin}; TABLE wallet.denials"));
    writer.run(&format!("{begin}; INSERT INTO x VALUES (1); COMMIT"));
    let open = |guess: &str| format!("SELECT wallet_session_open('{id}', 1, '{guess}', false)");
    assert_throttled(&wallet, &pivot, open, "ROLLBACK TO s");
}

/// A method that waits for advisory lock 1.
fn with_slow_method(wallet: &Wallet) -> Conn {
    let superuser = wallet.superuser();
    superuser.run(
        "CREATE FUNCTION slow(text, text, text) RETURNS boolean LANGUAGE plpgsql
             AS $$BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN $2 = 'right'; END$$;
         SELECT wallet_auth_register('slow', 'slow(text, text, text)'), pg_advisory_lock(1)",
    );
    superuser
}

const VERIFYING: &str =
    "pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'";

#[test]
fn a_try_that_is_cancelled_counts_as_a_failure() {
    let wallet = with_user();
    let (superuser, pool) = (with_slow_method(&wallet), wallet.login("pool"));
    let open = format!("SELECT wallet_session_open('{}', 1, 'right')", session(&pool, "slow"));
    thread::scope(|scope| {
        scope.spawn(move || pool.fails(&open, "57014", "canceling statement"));
        wait_until("it verifies", || count(&superuser, VERIFYING) == 1);
        superuser.run(&format!("SELECT pg_cancel_backend(pid) FROM {VERIFYING}"));
    });
    assert!(wallet.admin().is("SELECT wallet_user_check_password('ann', 'right')"));
    assert_eq!(
        superuser.rows(&format!("SELECT dn_login, dn_message FROM {FAILURES}")),
        ["pool|the attempt was interrupted"]
    );
    assert_eq!(count(&superuser, "wallet.login_attempts"), 0);
}

/// Sends the credential on 14 connections at once. Returns how many were let in.
fn all_at_once(wallet: &Wallet, credential: &str) -> usize {
    let superuser = with_slow_method(wallet);
    thread::scope(|scope| {
        let start = |_| {
            let pool = wallet.login("pool");
            let open = format!(
                "SELECT wallet_session_open('{}', 1, '{credential}')",
                session(&pool, "slow")
            );
            scope.spawn(move || pool.try_run(&open).is_ok())
        };
        let tries: Vec<_> = (0..14).map(start).collect();
        let held_back =
            "pg_stat_activity WHERE datname = current_database() AND wait_event = 'Extension'
                         AND usename = 'pool'";
        wait_until("the last ones are held back", || count(&superuser, held_back) == 4);
        wait_until("the first ones verify", || count(&superuser, VERIFYING) >= 10);
        assert_eq!(count(&superuser, VERIFYING), 10);
        superuser.run("SELECT pg_advisory_unlock(1)");
        tries.into_iter().filter_map(|thread| thread.join().unwrap().then_some(())).count()
    })
}

#[test]
fn connections_that_guess_at_once_share_the_free_tries() {
    let wallet = with_user();
    assert_eq!(all_at_once(&wallet, "wrong"), 0);
    assert_eq!(count(&wallet.admin(), "wallet.denials WHERE dn_name = 'ann'"), 14);
}

#[test]
fn many_good_logins_at_once_all_get_in() {
    let wallet = with_user();
    assert_eq!(all_at_once(&wallet, "right"), 14);
    assert_eq!(count(&wallet.admin(), "wallet.denials"), 0);
}
