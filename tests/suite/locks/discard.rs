//! The hook on utility statements also notices `DISCARD ALL`.

use wallet_tests::{ALICE, BOB, Wallet};

#[test]
fn a_discard_that_fails_keeps_the_identity() {
    let wallet = Wallet::new();
    wallet.admin().run(&format!(
        "SELECT wallet_acl_create('front'), wallet_acl_add('front', 'krb5', '{BOB}');
         SELECT wallet_global_acl_set('delegate', 'front')"
    ));
    let front = wallet.login(BOB);
    front.run(&format!(
        "BEGIN; SELECT wallet_act_as('{ALICE}');
         DO $$ BEGIN EXECUTE 'DISCARD ALL'; EXCEPTION WHEN active_sql_transaction THEN END $$"
    ));
    assert_eq!(front.value("SELECT wallet_whoami()"), ALICE);
}
