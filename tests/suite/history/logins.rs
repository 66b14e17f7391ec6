//! Each row names the database role that was logged in, whoever it acted as.

use wallet_tests::{ADMIN, ALICE, BOB};

use crate::object::fixture::{GET, acl, stocked};

#[test]
fn each_kind_of_row_names_the_login() {
    let wallet = stocked();
    let (admin, front) = (wallet.admin(), wallet.login("front"));
    acl(&admin, "fronts", "front");
    admin.run("SELECT wallet_global_acl_set('delegate', 'fronts')");
    front.run(&format!(
        "BEGIN; SELECT wallet_act_as('{ADMIN}'); SELECT wallet_acl_create('new'), wallet_group_create('new'); COMMIT;
         BEGIN; SELECT wallet_act_as('{ALICE}'); {GET}; ROLLBACK"
    ));
    front.fails(&format!("SELECT wallet_act_as('{BOB}'); {GET}"), "42501", "not authorized");
    for (table, prefix, by) in [
        ("object_history", "oh", ALICE),
        ("acl_history", "ah", ADMIN),
        ("admin_history", "ad", ADMIN),
        ("denials", "dn", BOB),
    ] {
        let last = format!(
            "SELECT {prefix}_by, {prefix}_login FROM wallet.{table} ORDER BY {prefix}_id DESC LIMIT 1"
        );
        assert_eq!(admin.rows(&last), [format!("{by}|front")], "{table}");
    }
}

#[test]
fn neither_a_borrowed_user_nor_session_authorization_hides_it() {
    let wallet = stocked();
    let admin = wallet.admin();
    admin.run(&format!(
        "BEGIN; SELECT wallet_user_create('{ALICE}', db_role => '\"{ADMIN}\"'); {GET}; ROLLBACK"
    ));
    wallet.superuser().run(&format!("SET SESSION AUTHORIZATION \"{ALICE}\"; {GET}"));
    assert_eq!(
        admin.rows("SELECT oh_by, oh_login FROM wallet.object_history WHERE oh_action = 'get' ORDER BY oh_id"),
        [format!("{ALICE}|{ADMIN}"), format!("{ALICE}|postgres")]
    );
}
