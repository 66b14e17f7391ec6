//! A get shows in the history at once, and once only, while its row moves up from the journal.

use wallet_tests::{ALICE, BOB, Database, Wallet, wait_until};

use super::{waiting, with_workers, without_workers};
use crate::object::fixture::{GET, SECRET, count, gets, stocked};

const WORKERS: &str = "pg_stat_activity WHERE backend_type = 'wallet_ext journal'";
const LAST_GET: &str = "SELECT ob_downloaded_by FROM wallet.object_details";

#[test]
fn a_worker_moves_the_rows_up_and_then_leaves() {
    let wallet = with_workers();
    let (alice, superuser) = (wallet.login(ALICE), wallet.superuser());
    alice.run(&format!("BEGIN; {GET}; ROLLBACK"));
    wallet.login(BOB).fails(GET, "42501", "not authorized");
    wait_until("the journals are empty", || {
        assert_eq!((gets(&alice), count(&superuser, "wallet.denials")), (1, 1));
        assert_eq!(alice.value(LAST_GET), ALICE);
        waiting(&superuser) == 0
    });
    assert_eq!(count(&superuser, "ONLY wallet.object_history WHERE oh_action = 'get'"), 1);

    alice.run(GET);
    drop((alice, superuser));
    wallet.cluster().superuser().run(&format!("DROP DATABASE {}", wallet.name()));
}

#[test]
fn a_worker_that_ends_or_is_ended_makes_way_for_the_next() {
    let wallet = with_workers();
    let superuser = wallet.superuser();
    for is_ended in [true, true, false, false] {
        wait_until("no worker runs", || count(&superuser, WORKERS) == 0);
        wallet.login(ALICE).run(&format!("BEGIN; {GET}; ROLLBACK"));
        wait_until("the row has moved", || waiting(&superuser) == 0);
        if is_ended {
            superuser.run(&format!("SELECT pg_terminate_backend(pid) FROM {WORKERS}"));
        }
    }
    wait_until("no worker runs", || count(&superuser, WORKERS) == 0);
    assert_eq!(
        count(&superuser, "pg_locks WHERE locktype = 'object' AND mode = 'ExclusiveLock'"),
        0
    );
}

#[test]
fn an_old_snapshot_sees_each_row_once_and_the_journal_shrinks_when_it_ends() {
    let wallet = with_workers();
    let (alice, old, superuser) = (wallet.login(ALICE), wallet.admin(), wallet.superuser());
    let pages =
        || superuser.get::<i64>("SELECT pg_relation_size('wallet.object_journal') / 8192", &[]);
    old.run("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
    alice.run(&format!("{GET} FROM generate_series(1, 1000)"));
    wait_until("the rows have moved", || waiting(&superuser) == 0);
    assert_eq!((gets(&old), gets(&alice)), (1000, 1000));
    assert!(pages() > 10);

    old.run("COMMIT");
    wait_until("the journal has shrunk", || {
        alice.run(GET);
        wait_until("the worker has left", || count(&superuser, WORKERS) == 0);
        pages() <= 4
    });
}

#[test]
fn with_no_worker_a_later_commit_or_a_flush_moves_them() {
    let wallet = without_workers();
    let superuser = wallet.superuser();
    for begin in ["BEGIN READ ONLY", "BEGIN ISOLATION LEVEL SERIALIZABLE"] {
        wallet.login(ALICE).run(&format!("{begin}; {GET}; COMMIT"));
    }
    assert_eq!((waiting(&superuser), gets(&superuser)), (2, 2));
    assert_eq!(wallet.login(ALICE).value(GET), SECRET);
    assert_eq!((waiting(&superuser), gets(&superuser)), (0, 3));

    wallet.login(ALICE).run(&format!("BEGIN; {GET}; ROLLBACK"));
    let flush = "SELECT wallet_history_flush()";
    wallet.refuses(&wallet.login(ALICE), flush, "42501", "not authorized");
    assert_eq!(wallet.admin().value(flush), "2");
    assert_eq!((waiting(&superuser), gets(&superuser)), (0, 4));
}

#[test]
fn rows_that_wait_are_guarded_dumped_and_reported() {
    let wallet = without_workers();
    let (admin, bob) = (wallet.admin(), wallet.login(BOB));
    wallet.login(ALICE).run(&format!("BEGIN; {GET} FROM generate_series(1, 3); ROLLBACK"));
    assert_eq!((gets(&bob), count(&bob, "wallet.object_journal")), (0, 0));
    wallet.refuses(&admin, "DELETE FROM wallet.object_journal", "42501", "permission denied");
    wallet.refuses(
        &wallet.superuser(),
        "DELETE FROM wallet.object_journal",
        "42501",
        "only the wallet",
    );

    wallet.cluster().write_file("dump.sql", wallet.pg_dump(&[]));
    let copy = Wallet::existing(Database::on(wallet.cluster()));
    copy.psql(&["--file=dump.sql"]);
    assert_eq!(copy.login(ALICE).value(GET), SECRET);
    assert_eq!((gets(&copy.admin()), waiting(&copy.superuser())), (4, 0));

    let doctor = "SELECT status FROM wallet_doctor() WHERE \"check\" = 'journals'";
    assert_eq!(admin.value(doctor), "ok");
    wallet.superuser().run(
        "SET session_replication_role = replica;
         INSERT INTO wallet.object_journal (oh_id, oh_type, oh_name, oh_action, oh_by, oh_from, oh_on, oh_object)
         SELECT 1000 + n, 'file', 'db', 'get', 'x', 'h', now() - interval '1 hour', 1 FROM generate_series(1, 2000) n",
    );
    assert_eq!(admin.value(doctor), "warning");
}

#[test]
fn a_sequence_that_was_set_back_loses_no_row() {
    let wallet = without_workers();
    let (alice, superuser) = (wallet.login(ALICE), wallet.superuser());
    for _ in 0..2 {
        alice.run(&format!("BEGIN; {GET} FROM generate_series(1, 3); ROLLBACK"));
        superuser.run("SELECT setval('wallet.object_history_ids', 1)");
    }
    assert_eq!(wallet.admin().value("SELECT wallet_history_flush()"), "6");
    assert_eq!(count(&superuser, "ONLY wallet.object_history WHERE oh_action = 'get'"), 6);
}

#[test]
fn a_journal_takes_no_index_or_trigger() {
    let wallet = stocked();
    let superuser = wallet.superuser();
    superuser
        .run("CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END'");
    for ddl in [
        "CREATE INDEX ON wallet.object_journal (oh_on)",
        "CREATE INDEX CONCURRENTLY ON wallet.denial_journal (dn_on)",
        "CREATE UNIQUE INDEX CONCURRENTLY ON wallet.sessions (se_id)",
        "ALTER TABLE wallet.admin_journal ADD PRIMARY KEY (ad_id)",
        "CREATE TRIGGER t AFTER INSERT ON wallet.pending_deletions FOR EACH ROW EXECUTE FUNCTION f()",
    ] {
        wallet.refuses(&superuser, ddl, "55000", "can have no index or trigger");
    }
    assert_eq!(count(&superuser, "pg_index WHERE NOT indisvalid"), 0);

    superuser.run(
        "ALTER EVENT TRIGGER wallet_guard_journal_indexes DISABLE;
         CREATE INDEX forced ON wallet.object_journal (oh_on)",
    );
    wallet.refuses(&wallet.login(ALICE), GET, "55000", "has been altered");
    superuser.run("DROP INDEX wallet.forced");
    assert_eq!(wallet.login(ALICE).value(GET), SECRET);
}

#[test]
fn nothing_that_the_wallet_does_changes_lastval() {
    let wallet = stocked();
    wallet.superuser().run("CREATE SEQUENCE own START 41; GRANT ALL ON own TO PUBLIC");
    let admin = wallet.admin();
    admin.run("SELECT nextval('own')");
    for sql in [
        GET,
        "SELECT wallet_object_store('file', 'db', 'new'), wallet_object_create('password', 'p')",
        "SELECT wallet_acl_create('a'), wallet_user_create('u', 'secret'), wallet_role_create('r')",
        "INSERT INTO wallet.groups (gr_name) VALUES ('g')",
        "SELECT wallet_user_check_password('u', 'wrong')",
    ] {
        admin.run(sql);
        assert_eq!(admin.value("SELECT lastval()"), "41", "{sql}");
    }
}

#[test]
fn ids_rise_across_a_checkpoint_and_a_crash() {
    let wallet = without_workers();
    let get = format!("BEGIN; {GET} FROM generate_series(1, 50); ROLLBACK");
    for step in ["SELECT 1", "CHECKPOINT"] {
        wallet.login(ALICE).run(&get);
        wallet.superuser().run(step);
        wallet.login(ALICE).run(&format!("BEGIN; {GET}; ROLLBACK"));
        wallet.cluster().crash_and_recover();
        let ahead = "SELECT last_value >= (SELECT max(oh_id) FROM wallet.object_history)
                     FROM wallet.object_history_ids";
        assert!(wallet.superuser().is(ahead), "after {step}");
    }
    assert_eq!(gets(&wallet.admin()), 102);
}

#[test]
fn serializable_readers_never_conflict_and_take_no_transaction_id() {
    let wallet = stocked();
    let readers = [wallet.login(ALICE), wallet.login(ALICE)];
    let begin = "BEGIN ISOLATION LEVEL SERIALIZABLE";
    let look = "SELECT count(*) FROM wallet.object_history";
    for sql in [begin, look, GET, look, GET] {
        readers.iter().for_each(|reader| reader.run(sql));
    }
    for reader in &readers {
        assert_eq!(reader.optional("SELECT pg_current_xact_id_if_assigned()"), None);
        reader.run(&format!("{GET}; COMMIT"));
    }
    assert_eq!(gets(&wallet.admin()), 6);
}
