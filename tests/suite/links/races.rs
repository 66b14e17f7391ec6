//! Two transactions at once, each of which begins before the other commits.

use std::thread;

use wallet_tests::{Wallet, wait_until};

use super::{assert_in_step, assignments, linked, readable};

const REPLICA: &str = "SET LOCAL session_replication_role = replica";

/// Runs `first`, then `second` as far as it gets, and commits in that order. Says whether `second` committed.
fn race(wallet: &Wallet, level: &str, first: &str, second: &str) -> bool {
    let (leader, follower, watcher) = (wallet.superuser(), wallet.superuser(), wallet.superuser());
    let pid = follower.value("SELECT pg_backend_pid()");
    let begin = format!("BEGIN ISOLATION LEVEL {level}");
    leader.run(&format!("{begin}; {first}"));
    let second = format!("{begin}; {second}");
    let again = format!("ROLLBACK; {second}; COMMIT");
    let follower = thread::spawn(move || (follower.try_run(&second), follower));
    let is_blocked = format!("SELECT pg_blocking_pids({pid}) <> '{{}}'");
    wait_until("the second has run or is blocked", || {
        follower.is_finished() || watcher.is(&is_blocked)
    });
    leader.run("COMMIT");
    let (outcome, follower) = follower.join().unwrap();
    let outcome = outcome.and_then(|()| follower.try_run("COMMIT")).or_else(|error| {
        let may_retry = level != "READ COMMITTED" && error.code().code() == "40001";
        if may_retry { follower.try_run(&again) } else { Err(error) }
    });
    match outcome {
        Ok(()) => true,
        Err(error) if error.code().code() == "42704" => false,
        Err(error) => panic!("{error}"),
    }
}

/// Races them in both orders and two levels, and hands `check` each outcome and whether both committed.
fn each_race(one: &str, other: &str, check: impl Fn(&Wallet, bool)) {
    let wallet = linked();
    let admin = wallet.admin();
    admin.run("CREATE TABLE members AS TABLE member");
    for level in ["READ COMMITTED", "REPEATABLE READ"] {
        for (first, second) in [(one, other), (other, one)] {
            println!("{level}: {first}, and then {second}");
            check(&wallet, race(&wallet, level, first, second));
            assert_in_step(&admin);
            admin.run(
                "TRUNCATE org, project, member; DELETE FROM wallet.users; SELECT wallet_user_create(who) FROM members;
                 INSERT INTO org VALUES (1), (2); INSERT INTO project VALUES (10, 1), (20, 2); INSERT INTO member TABLE members",
            );
        }
    }
}

#[test]
fn a_member_is_added_while_the_scope_is_deleted() {
    each_race(
        "INSERT INTO member VALUES ('bea', 1, 'viewer')",
        "DELETE FROM org WHERE id = 1",
        |wallet, has_row| {
            let (admin, bea) = (wallet.admin(), wallet.login("bea"));
            assert_eq!(assignments(&admin), ["bea editor 2"]);
            admin.run("INSERT INTO org VALUES (1)");
            assert_eq!(bea.is("SELECT wallet_has_privilege('read', 'org', '1')"), has_row);
        },
    );
}

#[test]
fn a_member_is_removed_while_the_scope_is_deleted() {
    each_race(
        "DELETE FROM member WHERE who = 'ann'",
        "DELETE FROM org WHERE id = 1",
        |wallet, both| {
            let admin = wallet.admin();
            admin.run("INSERT INTO org VALUES (1)");
            assert!(both);
            assert_eq!(assignments(&admin), ["bea editor 2"]);
        },
    );
}

#[test]
fn a_scope_is_moved_while_its_parent_is_deleted() {
    each_race(
        "UPDATE project SET org = 2 WHERE id = 10",
        "DELETE FROM org WHERE id = 1",
        |wallet, both| {
            wallet.admin().run("INSERT INTO org VALUES (1)");
            assert!(both);
            assert!(readable(&wallet.login("ann"), "project").is_empty());
            assert_eq!(readable(&wallet.login("bea"), "project"), ["10", "20"]);
        },
    );
}

#[test]
fn a_member_is_removed_while_the_user_is_deleted_or_renamed() {
    for change in ["SELECT wallet_user_delete('ann')", "SELECT wallet_user_update('ann', 'anna')"] {
        each_race("DELETE FROM member WHERE who = 'ann'", change, |wallet, both| {
            assert!(both);
            assert_eq!(assignments(&wallet.admin()), ["bea editor 2"]);
        });
    }
}

#[test]
fn a_member_is_added_while_the_user_is_replaced_by_a_namesake() {
    let replace = "SELECT wallet_user_update('bea', 'bee'); SELECT wallet_user_create('bea')";
    each_race("INSERT INTO member VALUES ('bea', 1, 'viewer')", replace, |wallet, both| {
        let found = assignments(&wallet.admin());
        assert!(
            both && found.len() == 3 && found.contains(&"bee editor 2".to_owned()),
            "{found:?}"
        );
    });
}

#[test]
fn a_row_that_may_wait_is_added_while_its_user_or_scope_is_made() {
    for (row, making, given) in [
        ("'cy', 1", "SELECT wallet_user_create('cy')", "cy viewer 1"),
        ("'bea', 3", "INSERT INTO org VALUES (3)", "bea viewer 3"),
    ] {
        each_race(
            &format!("{REPLICA}; INSERT INTO member VALUES ({row}, 'viewer')"),
            making,
            |wallet, both| {
                assert!(both);
                assert_eq!(assignments(&wallet.admin()), ["ann viewer 1", "bea editor 2", given]);
            },
        );
    }
}

#[test]
fn a_row_counts_if_its_user_is_committed_first() {
    let wallet = linked();
    let (user, row) =
        ("SELECT wallet_user_create('cy')", "INSERT INTO member VALUES ('cy', 1, 'viewer')");
    assert!(race(&wallet, "READ COMMITTED", user, row));
    assert_eq!(readable(&wallet.login("cy"), "org"), ["1"]);
}
