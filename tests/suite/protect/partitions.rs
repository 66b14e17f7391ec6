//! A partition that is queried by its own name is protected too.

use wallet_tests::{ALICE, BOB};

use super::{By, NONE, OWNER, VIOLATES, each_way, tenants};

const PARTED: &str = "CREATE TABLE parted (year integer, tenant integer) PARTITION BY LIST (year);
                      CREATE TABLE first PARTITION OF parted FOR VALUES IN (1)";

#[test]
fn partitions_are_protected_however_and_whenever_they_come() {
    each_way(|wallet, by| {
        let (owner, alice) = (wallet.login(OWNER), wallet.login(ALICE));
        owner.run(&format!(
            "{PARTED}; {};
             CREATE TABLE later PARTITION OF parted FOR VALUES IN (2);
             CREATE TABLE attached (tenant integer, year integer) PARTITION BY HASH (tenant);
             CREATE TABLE leaf PARTITION OF attached FOR VALUES WITH (MODULUS 1, REMAINDER 0);
             ALTER TABLE parted ATTACH PARTITION attached FOR VALUES IN (3);
             ALTER TABLE parted RENAME tenant TO org;
             CREATE TABLE renamed PARTITION OF parted FOR VALUES IN (4)",
            by.protect("parted")
        ));
        alice.run("INSERT INTO parted SELECT generate_series(1, 4), 2");
        wallet.login(BOB).run("INSERT INTO parted SELECT generate_series(1, 4), 3");
        let parts = [("first", 1), ("later", 2), ("attached", 3), ("leaf", 3), ("renamed", 4)];
        for (table, year) in [("parted", 1)].into_iter().chain(parts) {
            assert_eq!(alice.rows(&format!("SELECT DISTINCT org FROM {table}")), ["2"], "{table}");
            assert_eq!(owner.rows(&format!("TABLE {table}")), NONE, "{table}");
            let insert = format!("INSERT INTO {table} (year, org) VALUES ({year}, 3)");
            alice.fails(&insert, "42501", VIOLATES);
        }
        alice.fails("UPDATE parted SET year = 2, org = 3 WHERE year = 1", "42501", VIOLATES);
        assert_eq!(alice.execute("UPDATE parted SET year = 2 WHERE year = 1", &[]), 1);

        owner.run("ALTER TABLE parted DETACH PARTITION later; SELECT wallet_unprotect('parted')");
        assert_eq!(alice.rows("SELECT org FROM later"), ["2", "2"]);
        assert_eq!(alice.rows("SELECT org FROM leaf"), ["2", "3"]);
    });
}

#[test]
fn protecting_only_a_partition_warns() {
    let wallet = tenants(By::Scope);
    let sql = format!("{PARTED}; {}", By::Scope.protect("first"));
    wallet.login(OWNER).warns(&sql, "a query on public.parted still shows every row");
}

#[test]
fn a_table_that_inherits_is_protected() {
    let wallet = tenants(By::Scope);
    wallet.login(OWNER).run("CREATE TABLE heir () INHERITS (docs)");
    wallet.login(BOB).run("INSERT INTO heir VALUES (7, 3)");
    assert_eq!(wallet.login(ALICE).rows("TABLE heir"), NONE);
}
