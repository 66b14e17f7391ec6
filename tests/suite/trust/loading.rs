//! Loading the library harms neither the server nor what has nothing to do with the wallet.

use wallet_tests::{ALICE, Database, Wallet};

use super::{GET, populate};
use crate::releases::sample;

const OWN_DDL: &str = "CREATE TEMP TABLE own (n integer); CREATE TEMP VIEW seen AS TABLE own;
    CREATE INDEX ON own (n); ALTER TABLE own ADD m integer;
    BEGIN; LOCK own, seen; INSERT INTO own VALUES (1); COMMIT";

#[test]
fn a_cancel_or_an_error_never_leaves_the_library_half_loaded() {
    let wallet = populate(Wallet::private());
    let bystander = wallet.superuser();

    // Loading warns of each such setting, which outlasts the timeout.
    let alice = wallet.login(ALICE);
    alice.run("SELECT set_config('wallet.x' || n, '', false) FROM generate_series(1, 2000) n");
    alice.run("SET statement_timeout = 10");
    alice.fails(&format!("{GET}, pg_sleep(60)"), "57014", "statement timeout");
    while alice.try_run("RESET statement_timeout").is_err() {}
    assert_eq!(alice.value(GET), "secret");

    // The warning about this one cannot be sent.
    let alice = wallet.login(ALICE);
    alice.run(r#"SET "wallet.ж" = ''; SET client_encoding = latin1"#);
    assert!(alice.client().batch_execute(GET).is_err());
    assert!(alice.client().batch_execute("SELECT").is_err(), "the connection has ended");

    assert_eq!(bystander.value(GET), "secret");
}

#[test]
fn a_database_without_a_wallet_is_left_alone() {
    let database = Database::new();
    let superuser = database.superuser();
    superuser.run("LOAD 'wallet_ext'");
    superuser.run(OWN_DDL);
    assert_eq!(superuser.value("SELECT count(*) FROM seen"), "1");
}

#[test]
fn an_outdated_wallet_stops_no_other_work() {
    let wallet = sample::in_the_first_version();
    let (alice, superuser) = (wallet.login("alice"), wallet.superuser());
    for conn in [&alice, &superuser] {
        conn.fails("SELECT wallet_whoami()", "55000", "UPDATE");
        conn.run(OWN_DDL);
    }
    alice.run("VACUUM FULL");
    superuser.run("VACUUM FULL wallet.acls");
    superuser.run("REINDEX SCHEMA wallet");
    alice.fails("BEGIN; LOCK wallet.objects", "55000", "UPDATE");
}
