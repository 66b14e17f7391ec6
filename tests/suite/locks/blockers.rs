//! Ending the sessions that hold up an administrator's change.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use wallet_tests::{ADMIN, ALICE, SUPERUSER, Wallet, wait_until};

use super::{COMMENT, GET, LOCK_OBJECT, denials, filled, holding, is_alive, preloaded, waiting};

#[test]
fn each_revocation_ends_whoever_is_in_its_way() {
    let password =
        format!("SELECT wallet_user_set_password('{ALICE}', 'new password', 'old password')");
    let join = format!("INSERT INTO members VALUES ('{ALICE}')");
    for wallet in [preloaded(), filled(Wallet::new())] {
        wallet.superuser().run(&join);
        let mut expected = Vec::new();
        for (hold, revoke) in [
            (COMMENT, LOCK_OBJECT),
            (
                "SELECT wallet_object_store('file', 's', 'x')",
                "UPDATE wallet.objects SET ob_owner = NULL",
            ),
            (
                "SELECT FROM wallet.objects FOR SHARE",
                "INSERT INTO wallet.flags VALUES ('file', 's', 'locked')",
            ),
            (
                "SELECT FROM wallet.acl_entries FOR UPDATE",
                &format!("SELECT wallet_acl_remove('a', 'krb5', '{ALICE}')"),
            ),
            (
                "SAVEPOINT s; SELECT FROM wallet.acl_entries FOR KEY SHARE",
                "DELETE FROM wallet.acl_entries WHERE ae_id <> 1",
            ),
            (&password, &format!("SELECT wallet_user_set_password('{ALICE}', NULL)")),
            (&join, &format!("SELECT wallet_user_delete('{ALICE}')")),
            ("DELETE FROM members", "DELETE FROM wallet.users"),
        ] {
            for (name, conn) in [(ADMIN, wallet.admin()), (SUPERUSER, wallet.superuser())] {
                let alice = holding(wallet.login(ALICE), hold);
                conn.run(&format!("BEGIN; SET LOCAL lock_timeout = '1min'; {revoke}; ROLLBACK"));
                assert!(!is_alive(&alice), "{hold}");
                expected.push(format!("{name}|{ALICE}"));
                assert_eq!(denials(&wallet, "end session"), expected, "{hold}");
            }
        }
    }
}

#[test]
fn only_an_outsider_who_holds_up_the_wallet_is_ended() {
    for wallet in [preloaded(), filled(Wallet::new())] {
        let admin = wallet.admin();
        let times_out = |sql: &str| {
            admin.fails(&format!("SET lock_timeout = '900ms'; {sql}"), "55P03", "lock timeout");
        };
        for (conn, hold) in [
            (wallet.admin(), COMMENT),
            (wallet.admin(), "SELECT FROM wallet.objects FOR UPDATE"),
            (wallet.admin(), "LOCK wallet.flags IN SHARE MODE"),
            (wallet.superuser(), "SELECT FROM wallet.objects FOR UPDATE"),
        ] {
            let holder = holding(conn, hold);
            times_out(LOCK_OBJECT);
            holder.run("ROLLBACK");
        }

        // Both have changed the wallet, but the row that they contend for is the application's.
        wallet.superuser().run("CREATE TABLE app AS SELECT 1 AS n; GRANT ALL ON app TO PUBLIC");
        let alice = holding(wallet.login(ALICE), &format!("{COMMENT}; UPDATE app SET n = 2"));
        times_out("SELECT wallet_object_create('file', 'other'); UPDATE app SET n = 3");

        // The client's own limit comes first.
        wallet
            .superuser()
            .run(&format!("ALTER DATABASE {} SET wallet.lock_grace = '1h'", wallet.name()));
        wallet.admin().fails(&format!("SET lock_timeout = '300ms'; {LOCK_OBJECT}"), "55P03", "");
        assert!(is_alive(&alice));
        assert_eq!(denials(&wallet, "end session"), [""; 0]);
    }
}

#[test]
fn an_ordinary_user_ends_nobody() {
    let wallet = filled(Wallet::new());
    let first = holding(wallet.login(ALICE), COMMENT);
    wallet.login(ALICE).fails(&format!("SET lock_timeout = '800ms'; {COMMENT}"), "55P03", "");
    assert!(is_alive(&first));
}

#[test]
fn a_whole_queue_of_blockers_is_cleared() {
    let wallet = preloaded();
    let (head, reader) = (holding(wallet.login(ALICE), COMMENT), holding(wallet.login(ALICE), GET));
    thread::scope(|scope| {
        let hold = format!("BEGIN; {COMMENT}");
        let queue: Vec<_> =
            (0..3).map(|_| waiting(scope, &wallet, wallet.login(ALICE), &hold)).collect();
        // An error stops a backend's timers, and the transaction goes on.
        let admin = holding(wallet.admin(), "SELECT wallet_acl_create('b'); SAVEPOINT s");
        admin.fails("SELECT 1 / 0", "22012", "");
        admin.run(&format!("ROLLBACK TO s; {LOCK_OBJECT}; COMMIT"));
        // Each is either ended, or finds the object locked.
        queue.into_iter().for_each(|one| drop(one.join().unwrap()));
    });
    assert!(!is_alive(&head) && is_alive(&reader));
    reader.fails(GET, "55000", "locked");
}

#[test]
fn a_change_that_holds_up_maintenance_does_not_hold_up_those_behind_it() {
    let wallet = preloaded();
    let alice = holding(wallet.login(ALICE), COMMENT);
    wallet
        .superuser()
        .run("SET lock_timeout = '1min'; CREATE INDEX ON wallet.objects (ob_comment)");
    assert!(!is_alive(&alice));
}

#[test]
fn a_relay_of_shared_locks_does_not_starve_a_revocation() {
    let wallet = preloaded();
    let is_done = AtomicBool::new(false);
    let share = "SELECT FROM wallet.users FOR KEY SHARE; SELECT pg_sleep(0.08)";
    let first = holding(wallet.login(ALICE), share);
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                while !is_done.load(Ordering::Relaxed) {
                    let alice = wallet.login(ALICE);
                    while !is_done.load(Ordering::Relaxed)
                        && alice.client().batch_execute(share).is_ok()
                    {
                        thread::yield_now();
                    }
                }
            });
        }
        let deleted = wallet.admin().try_run(&format!(
            "SET statement_timeout = '1min'; SELECT wallet_user_delete('{ALICE}')"
        ));
        is_done.store(true, Ordering::Relaxed);
        deleted.unwrap();
    });
    assert!(!is_alive(&first));
}

#[test]
fn the_record_outlasts_a_failed_change_and_its_connection() {
    let wallet = filled(Wallet::new());
    let alice = holding(wallet.login(ALICE), COMMENT);
    let admin = wallet.admin();
    admin.fails(
        "SELECT 1 / (count(*) - 1) FROM (SELECT FROM wallet.objects FOR UPDATE) locked",
        "22012",
        "",
    );
    drop(admin);
    assert!(!is_alive(&alice));
    wait_until("it is on record", || {
        denials(&wallet, "end session") == [format!("{ADMIN}|{ALICE}")]
    });
}
