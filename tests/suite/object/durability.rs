//! A get and a refusal stay on record, whatever becomes of their transaction.

use wallet_tests::{ALICE, BOB, Conn, Wallet, wait_until};

use super::fixture::{GET, SECRET, acl, count, gets, stock, stocked};

/// Asserts that there are that many of Alice's gets and Bob's refusals, by index and by scan.
#[track_caller]
fn assert_recorded(wallet: &Wallet, times: usize) {
    let admin = wallet.admin();
    for plan in [
        "SET enable_seqscan = off",
        "RESET ALL; SET enable_indexscan = off; SET enable_bitmapscan = off",
    ] {
        admin.run(plan);
        assert_eq!(
            admin.rows("SELECT oh_by, oh_from FROM wallet.object_history WHERE oh_name = 'db' AND oh_action = 'get'"),
            vec![format!("{ALICE}|localhost"); times]
        );
        assert_eq!(
            admin.rows("SELECT dn_action, dn_type, dn_name, dn_by, dn_from, dn_message FROM wallet.denials WHERE dn_id > 0"),
            vec![format!("get|file|db|{BOB}|localhost|{BOB} not authorized to get file:db"); times]
        );
    }
}

/// Leaves Alice's get and Bob's refusal in open transactions.
fn get_and_be_refused(wallet: &Wallet, begin: &str) -> [Conn; 2] {
    let (alice, bob) = (wallet.login(ALICE), wallet.login(BOB));
    alice.run(begin);
    bob.run(begin);
    assert_eq!(alice.value(GET), SECRET);
    bob.fails(GET, "42501", "not authorized");
    [alice, bob]
}

fn assert_sound(wallet: &Wallet) {
    let superuser = wallet.superuser();
    superuser.run("CREATE EXTENSION IF NOT EXISTS amcheck");
    for table in ["wallet.object_history", "wallet.denials"] {
        let damage =
            superuser.rows(&format!("SELECT * FROM verify_heapam('{table}', check_toast => true)"));
        assert!(damage.is_empty(), "{table}: {damage:?}");
        superuser.run(&format!(
            "SELECT bt_index_parent_check(indexrelid, true, true) FROM pg_index WHERE indrelid = '{table}'::regclass"
        ));
    }
}

#[test]
fn the_record_survives_every_kind_of_rollback() {
    let wallet = stocked();
    let endings = [
        ("BEGIN", "ROLLBACK"),
        ("BEGIN", "COMMIT"),
        ("BEGIN; SAVEPOINT s", "ROLLBACK TO s; COMMIT"),
        ("BEGIN READ ONLY", "ROLLBACK"),
        ("BEGIN ISOLATION LEVEL REPEATABLE READ", "ROLLBACK"),
        ("BEGIN ISOLATION LEVEL SERIALIZABLE", "ROLLBACK"),
        ("BEGIN ISOLATION LEVEL SERIALIZABLE READ ONLY DEFERRABLE", "COMMIT"),
    ];
    for (earlier, (begin, end)) in endings.into_iter().enumerate() {
        let open = get_and_be_refused(&wallet, begin);
        assert_recorded(&wallet, earlier + 1);
        open.iter().for_each(|conn| conn.run(end));
        assert_recorded(&wallet, earlier + 1);
    }
}

#[test]
fn the_record_survives_a_caught_exception() {
    let wallet = stocked();
    for user in [ALICE, BOB] {
        wallet.login(user).run(
            "DO $$ BEGIN
                 PERFORM wallet_object_get('file', 'db');
                 RAISE 'never mind';
             EXCEPTION WHEN raise_exception OR insufficient_privilege THEN NULL;
             END $$",
        );
    }
    assert_recorded(&wallet, 1);
}

#[test]
fn the_record_survives_a_dropped_connection() {
    let wallet = stocked();
    drop(get_and_be_refused(&wallet, "BEGIN"));
    let superuser = wallet.superuser();
    let users = "pg_stat_activity WHERE datname = current_database() AND usename LIKE '%@%'";
    wait_until("the backends are gone", || count(&superuser, users) == 0);
    assert_recorded(&wallet, 1);
}

#[test]
fn the_record_survives_kill_9() {
    let wallet = stock(Wallet::private());
    let begin = "BEGIN; SET LOCAL synchronous_commit = off";
    for crashes in 1..=2 {
        let _open = get_and_be_refused(&wallet, begin);
        wallet.cluster().crash_and_recover();
        assert_recorded(&wallet, crashes);
    }

    // With nothing after it that might flush the log on its behalf.
    let alice = wallet.login(ALICE);
    alice.run(&format!("{begin}; {GET}"));
    wallet.cluster().crash_and_recover();
    assert_eq!(gets(&wallet.admin()), 3);
    assert_sound(&wallet);
}

#[test]
fn a_rolled_back_update_is_still_a_recorded_get() {
    let wallet = stocked();
    let admin = wallet.admin();
    admin.run("SELECT wallet_object_create('password', 'root')");
    admin.run("BEGIN; SELECT wallet_object_update('password', 'root'); ROLLBACK");
    assert_eq!(gets(&admin), 1);
}

#[test]
fn each_get_of_one_statement_is_recorded() {
    let wallet = stocked();
    let alice = wallet.login(ALICE);
    alice.run(&format!("BEGIN; {GET} FROM generate_series(1, 300); ROLLBACK"));
    assert_eq!(gets(&alice), 300);
    assert_sound(&wallet);
}

#[test]
fn the_longest_names_stay_on_record_through_vacuum_full() {
    // Four bytes each, and scattered so that they do not compress.
    let longest = |seed: u32| -> String {
        let scattered = |i: u32| 0x20000 + (i + seed).wrapping_mul(2_654_435_761) % 0xA000;
        (0..255).filter_map(|i| char::from_u32(scattered(i))).collect()
    };
    let [name, member, outsider, host] = [1000, 2000, 3000, 4000].map(longest);
    let wallet = stocked();
    let (admin, front_end) = (wallet.admin(), wallet.login(ALICE));
    acl(&admin, "long", &member);
    admin.run(&format!(
        "SELECT wallet_global_acl_set('delegate', 'web');
         SELECT wallet_object_create('password', '{name}', 'long')"
    ));
    let get_as = |principal: &str| {
        format!(
            "BEGIN; SELECT wallet_act_as('{principal}', '{host}');
             SELECT wallet_object_get('password', '{name}')"
        )
    };
    for _ in 0..5 {
        front_end.run(&get_as(&member));
        front_end.run("ROLLBACK");
        front_end.fails(&get_as(&outsider), "42501", "not authorized");
        front_end.run("ROLLBACK");
    }

    for vacuum in ["VACUUM", "VACUUM FULL", "VACUUM FREEZE"] {
        wallet.superuser().run(&format!("{vacuum} wallet.object_history, wallet.denials"));
        assert_sound(&wallet);
        assert_eq!(
            admin.rows("SELECT oh_name, oh_by, oh_from, oh_via FROM wallet.object_history WHERE oh_action = 'get'"),
            vec![format!("{name}|{member}|{host}|{ALICE}"); 5]
        );
        assert_eq!(
            admin.rows("SELECT dn_name, dn_by, dn_from, dn_via FROM wallet.denials"),
            vec![format!("{name}|{outsider}|{host}|{ALICE}"); 5]
        );
    }
}
