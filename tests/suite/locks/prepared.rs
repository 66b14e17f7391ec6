//! Two-phase commit, which leaves locks with no session to end.

use wallet_tests::{ALICE, Cluster, Wallet, assert_contains};

use super::{COMMENT, GET, denials, filled, finding, preloaded};

#[test]
fn only_admin_prepares_a_transaction_that_could_block_a_revocation() {
    let plain = Cluster::builder().config("max_prepared_transactions = 2").start();
    for wallet in [preloaded(), filled(Wallet::on(&plain))] {
        let join = format!("INSERT INTO members VALUES ('{ALICE}')");
        for sql in [COMMENT, "SELECT FROM wallet.objects FOR KEY SHARE", &join] {
            let prepare = format!("BEGIN; {sql}; PREPARE TRANSACTION 'x'");
            wallet.refuses(&wallet.login(ALICE), &prepare, "42501", "cannot prepare");
        }
        assert_eq!(denials(&wallet, "prepare").len(), 3);

        let alice = wallet.login(ALICE);
        alice.run(&format!(
            "BEGIN; {GET}; TABLE wallet.objects; CREATE TABLE own (id int PRIMARY KEY);
             SAVEPOINT s; {COMMENT}; ROLLBACK TO s; PREPARE TRANSACTION 'x'"
        ));
        assert!(!finding(&wallet).contains("prepared"));
        alice.run("COMMIT PREPARED 'x'");

        let admin = wallet.admin();
        admin.run(&format!("BEGIN; {COMMENT}; PREPARE TRANSACTION 'y'"));
        assert_contains(
            &finding(&wallet),
            "warning: prepared transactions hold locks in the wallet: 'y'",
        );
        admin.run("COMMIT PREPARED 'y'");
    }
}
