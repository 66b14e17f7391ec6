//! What a superuser may do to harden or speed up a server loses no record.

use wallet_tests::{ALICE, SUPERUSER, wait_until};

use super::{waiting, with_workers};
use crate::object::fixture::{GET, SECRET, gets, stocked};

#[test]
fn workers_run_though_the_first_superuser_may_not_log_in() {
    let wallet = with_workers();
    let (alice, superuser) = (wallet.login(ALICE), wallet.superuser());
    superuser.run(&format!("ALTER ROLE {SUPERUSER} NOLOGIN"));
    alice.run(&format!("BEGIN; {GET}; ROLLBACK"));
    wait_until("the row has moved", || waiting(&superuser) == 0);
    assert_eq!(gets(&alice), 1);
    superuser.run(&format!("ALTER ROLE {SUPERUSER} LOGIN"));
}

#[test]
fn no_secret_leaves_while_a_crash_would_empty_its_journal() {
    let wallet = stocked();
    let (alice, superuser) = (wallet.login(ALICE), wallet.superuser());
    superuser.run("ALTER TABLE wallet.object_journal SET UNLOGGED");
    wallet.refuses(&alice, GET, "55000", "wallet.object_journal has been altered");
    superuser.run("ALTER TABLE wallet.object_journal SET LOGGED");
    assert_eq!(alice.value(GET), SECRET);
}
