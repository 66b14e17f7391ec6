//! Locks on whole tables.

use std::thread;

use wallet_tests::{ALICE, BOB, Database, Wallet, assert_contains};

use super::{GET, denials, finding, holding, is_alive, preloaded, waiting};

#[test]
fn strong_locks_are_refused_before_they_queue() {
    let wallet = preloaded();
    let bob = wallet.login(BOB);
    wallet.superuser().run(&format!("ALTER DATABASE {} OWNER TO \"{BOB}\"", wallet.name()));
    bob.run(
        "CREATE VIEW inner_view AS SELECT 1 WHERE EXISTS (SELECT FROM wallet.acls);
         CREATE VIEW outer_view AS TABLE inner_view;
         CREATE TABLE own (id int); CREATE TABLE parted (id int) PARTITION BY LIST (id)",
    );
    // Were a statement to ask for its lock, it would time out behind this.
    let _holder = holding(wallet.superuser(), "LOCK wallet.acls IN ROW EXCLUSIVE MODE");
    bob.run("SET lock_timeout = '5s'");
    let statements = [
        "DO 'BEGIN LOCK wallet.acls IN SHARE UPDATE EXCLUSIVE MODE; END'",
        "DO 'BEGIN LOCK wallet.acls IN SHARE MODE; END'",
        "DO 'BEGIN LOCK wallet.acls IN SHARE ROW EXCLUSIVE MODE; END'",
        "DO 'BEGIN LOCK wallet.acls IN EXCLUSIVE MODE; END'",
        "SELECT; LOCK own, wallet.acls",
        "SELECT; LOCK outer_view",
        "CREATE TRIGGER t BEFORE UPDATE ON wallet.acls EXECUTE FUNCTION suppress_redundant_updates_trigger()",
        "CREATE RULE r AS ON INSERT TO wallet.acls DO NOTHING",
        "CREATE INDEX ON wallet.acls (ac_id)",
        "CREATE TABLE child (id int REFERENCES wallet.acls)",
        "CREATE TABLE child PARTITION OF wallet.acls DEFAULT",
        "CREATE TABLE child () INHERITS (wallet.acls)",
        "ALTER TABLE own ADD FOREIGN KEY (id) REFERENCES wallet.acls",
        "ALTER TABLE own ADD acl int REFERENCES wallet.acls",
        "ALTER TABLE own INHERIT wallet.acls",
        "ALTER TABLE parted ATTACH PARTITION wallet.acls DEFAULT",
        "ALTER TABLE parted DETACH PARTITION wallet.acls",
        "ALTER TABLE wallet.acls ADD extra int",
        "ALTER INDEX wallet.acls_pkey DEPENDS ON EXTENSION plpgsql",
        "CLUSTER wallet.acls USING acls_pkey",
        "VACUUM FULL wallet.acls",
        "VACUUM (FULL false, FULL)",
        "REINDEX TABLE wallet.acls",
        "REINDEX SCHEMA wallet",
        &format!("REINDEX DATABASE {}", wallet.name()),
    ];
    for sql in statements {
        wallet.refuses(&bob, sql, "42501", "not authorized to lock");
    }
    let refusals = denials(&wallet, "lock");
    assert_eq!(refusals.len(), statements.len());
    assert_eq!(refusals[0], format!("{BOB}|wallet.acls"));

    // PostgreSQL checks these before it locks.
    for sql in [
        "TRUNCATE wallet.acls",
        "DROP TABLE wallet.acls",
        "DROP TRIGGER check_row ON wallet.acls",
        "CREATE POLICY p ON wallet.acls",
        "ALTER TABLE wallet.acls RENAME TO other",
    ] {
        wallet.refuses(&bob, sql, "42501", "");
    }
    bob.run("BEGIN; LOCK own; LOCK wallet.acls IN ROW EXCLUSIVE MODE; COMMIT");
    for sql in ["ANALYZE wallet.acls", "VACUUM wallet.acls", "VACUUM FULL own"] {
        bob.run(sql);
    }
    assert_eq!(wallet.login(ALICE).value(GET), "secret");
}

#[test]
fn a_name_that_comes_to_mean_the_wallet_gains_nothing() {
    let wallet = preloaded();
    for is_read in [false, true] {
        let _reader = is_read.then(|| holding(wallet.login(BOB), "TABLE wallet.flags"));
        let bob = wallet.login(BOB);
        bob.run("CREATE TABLE decoy ()");
        let swapper = holding(wallet.login(BOB), "DROP TABLE decoy");
        swapper.run("CREATE VIEW decoy AS TABLE wallet.flags");
        thread::scope(|scope| {
            let locker = waiting(scope, &wallet, bob, "SELECT; LOCK decoy");
            swapper.run("COMMIT");
            let expected = if is_read { "57014" } else { "42501" };
            assert_eq!(locker.join().unwrap().1.as_deref(), Some(expected));
        });
        swapper.run("DROP VIEW decoy");
    }
}

#[test]
fn administrators_and_maintenance_keep_their_locks() {
    let wallet = preloaded();
    assert_contains(&finding(&wallet), "ok");
    wallet.admin().run("BEGIN; LOCK wallet.acls, wallet.objects; COMMIT");
    let superuser = wallet.superuser();
    for sql in [
        "VACUUM FULL wallet.objects",
        "REINDEX SCHEMA wallet",
        "CLUSTER wallet.acls USING acls_pkey",
    ] {
        superuser.run(sql);
    }
    assert_contains(&wallet.pg_dump(&[]), "COPY wallet.objects");

    // Maintenance waits for a reader as it would on any table.
    let reader = holding(wallet.login(ALICE), "TABLE wallet.objects");
    superuser.fails("SET lock_timeout = '800ms'; LOCK wallet.objects", "55P03", "lock timeout");
    assert!(is_alive(&reader));

    let other = Database::on(wallet.cluster());
    other.superuser().run(
        "CREATE SCHEMA wallet CREATE TABLE coins (n int);
         GRANT ALL ON SCHEMA wallet TO PUBLIC; GRANT ALL ON wallet.coins TO PUBLIC",
    );
    other.login(BOB).run("LOCK wallet.coins; INSERT INTO wallet.coins VALUES (1)");
}

#[test]
fn without_preloading_the_doctor_names_the_remedy() {
    assert_contains(&finding(&Wallet::new()), "warning: any login can stop gets");
    assert_contains(&finding(&Wallet::new()), "shared_preload_libraries");
}
