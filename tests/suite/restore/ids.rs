//! The `setval` calls of a refused restore free no id.

use std::thread;

use wallet_tests::{ALICE, BOB, Conn, Database, Wallet};

use super::{attempt, dump};
use crate::object::fixture::{GET, gets, stocked};

/// Makes one of each thing that has an id, returns the ids, and deletes the things.
fn use_ids(superuser: &Conn) -> Vec<i64> {
    superuser.run(
        "SELECT wallet_acl_create('x'), wallet_user_create('x'), wallet_group_create('x'),
                wallet_role_create('x'), wallet_privilege_create('x'), wallet_object_create('file', 'x')",
    );
    let ids = superuser.get(
        "SELECT ARRAY[ac_id, us_id, sc_id, gr_id, ro_id, pr_id, ob_id]
         FROM wallet.acls, wallet.users, wallet.scopes, wallet.groups, wallet.roles, wallet.privileges, wallet.objects
         WHERE 'x' = ALL (ARRAY[ac_name, us_name, sc_key, gr_name, ro_name, pr_name, ob_name])",
        &[],
    );
    superuser.run(
        "SELECT wallet_acl_destroy('x'), wallet_user_delete('x'), wallet_object_destroy('file', 'x');
         DELETE FROM wallet.groups; DELETE FROM wallet.roles WHERE ro_name = 'x';
         DELETE FROM wallet.privileges WHERE pr_name = 'x'",
    );
    ids
}

#[track_caller]
fn assert_all_rose(before: &[i64], after: &[i64]) {
    assert!(before.iter().zip(after).all(|(old, new)| old < new), "{before:?} then {after:?}");
}

#[test]
fn ids_go_on_rising_though_their_history_is_pruned() {
    let wallet = stocked();
    let (superuser, bob) = (wallet.superuser(), wallet.login(BOB));
    let old = dump(&wallet, "old", &[]);
    let before = use_ids(&superuser);
    superuser.run("SELECT wallet_history_prune(now())");
    bob.fails(GET, "42501", "not authorized");
    attempt(&wallet, "psql", &["--file", &old]);
    assert_all_rose(&before, &use_ids(&superuser));
    bob.fails(GET, "42501", "not authorized");
    assert_eq!(superuser.value("SELECT count(DISTINCT dn_id) FROM wallet.denials"), "2");
}

#[test]
fn a_dump_of_sequences_that_were_turned_back_frees_no_id() {
    let (wallet, copy) = (stocked(), Wallet::existing(Database::new()));
    let old = dump(&wallet, "old", &[]);
    let before = use_ids(&wallet.superuser());
    attempt(&wallet, "psql", &["--file", &old]);
    copy.psql(&["--file", &dump(&wallet, "new", &[])]);
    assert_all_rose(&before, &use_ids(&copy.superuser()));
}

#[test]
fn gets_in_read_only_transactions_race_setval() {
    let wallet = stocked();
    let superuser = wallet.superuser();
    thread::scope(|scope| {
        let readers = [wallet.login(ALICE), wallet.login(ALICE)].map(|alice| {
            scope.spawn(move || {
                (0..100).for_each(|_| alice.run(&format!("BEGIN READ ONLY; {GET}; COMMIT")))
            })
        });
        while !readers.iter().all(|reader| reader.is_finished()) {
            superuser.run("SELECT setval('wallet.object_history_ids', 1)");
        }
    });
    assert_eq!(gets(&superuser), 200);
    assert!(superuser.is("SELECT count(*) = count(DISTINCT oh_id) FROM wallet.object_history"));
}
