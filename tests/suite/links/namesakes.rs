//! A linked row's role never passes to someone who comes to have its user's name.

use wallet_tests::assert_contains;

use super::{LINK_MEMBER, LINK_ORG, assert_in_step, assignments, doctor, linked};

/// Each leaves Ann's row as it was, in org 1.
fn disturbances() -> [String; 6] {
    [
        "SELECT wallet_link_sync('member')".to_owned(),
        "UPDATE member SET role = 'editor' WHERE who = 'ann'; UPDATE member SET role = 'viewer' WHERE who = 'ann'".to_owned(),
        "UPDATE member SET org = 2 WHERE who = 'ann'; UPDATE member SET org = 1 WHERE who = 'ann'".to_owned(),
        "DELETE FROM org WHERE id = 1; COMMIT; INSERT INTO org VALUES (1)".to_owned(),
        format!("SELECT wallet_unlink('org'); COMMIT; {LINK_ORG}"),
        format!("SELECT wallet_unlink('member'); COMMIT; {LINK_MEMBER}"),
    ]
}

fn survives_disturbances(sql: &str, expected: &[&str]) {
    let wallet = linked();
    let admin = wallet.admin();
    admin.run(sql);
    assert_eq!(assignments(&admin), expected);
    for disturbance in disturbances() {
        admin.run(&disturbance);
        assert_eq!(assignments(&admin), expected, "{disturbance}");
    }
    assert_contains(&doctor(&admin), "public.member");
    // A row that is written afresh means whoever has the name.
    admin.run("DELETE FROM member; INSERT INTO member VALUES ('ann', 1, 'viewer')");
    assert_eq!(assignments(&admin), ["ann viewer 1"]);
    assert_contains(&doctor(&admin), "ok");
    admin.run(&format!("SELECT wallet_unlink('member'); {LINK_MEMBER}"));
    assert_eq!(assignments(&admin), ["ann viewer 1"]);
}

#[test]
fn a_renamed_user_keeps_the_role_when_a_namesake_is_made() {
    let sql = "SELECT wallet_user_update('ann', 'anna'); SELECT wallet_user_create('ann')";
    survives_disturbances(sql, &["anna viewer 1", "bea editor 2"]);
}

#[test]
fn users_who_swap_names_keep_their_roles() {
    let sql = "SELECT wallet_user_update('ann', 'x'); SELECT wallet_user_update('bea', 'ann');
               SELECT wallet_user_update('x', 'bea')";
    survives_disturbances(sql, &["ann editor 2", "bea viewer 1"]);
}

#[test]
fn a_deleted_users_role_goes_to_no_new_namesake() {
    survives_disturbances(
        "SELECT wallet_user_delete('ann'); SELECT wallet_user_create('ann')",
        &["bea editor 2"],
    );
}

#[test]
fn a_deleted_users_role_goes_to_nobody_who_is_renamed() {
    let sql = "DELETE FROM wallet.users WHERE us_name = 'ann'; UPDATE wallet.users SET us_name = 'ann' WHERE us_name = 'bea'";
    survives_disturbances(sql, &["ann editor 2"]);
}

#[test]
fn a_row_that_waits_for_its_scope_keeps_its_user() {
    let wallet = linked();
    let admin = wallet.admin();
    admin.run("DELETE FROM org");
    admin.run(
        "SELECT wallet_user_update('ann', 'anna'), wallet_user_delete('bea');
         SELECT wallet_user_create('ann'), wallet_user_create('bea')",
    );
    admin.run("INSERT INTO org VALUES (1), (2)");
    assert_eq!(assignments(&admin), ["anna viewer 1"]);
}

#[test]
fn each_link_of_a_table_remembers_the_user() {
    let wallet = linked();
    let admin = wallet.admin();
    let links = "SELECT wallet_link_roles('staff', 'who', '{viewer}', 'global', NULL);
                 SELECT wallet_link_roles('staff', 'who', '{editor}', 'global', NULL)";
    admin.run(&format!(
        "TRUNCATE member; CREATE TABLE staff AS SELECT 'ann' AS who; {links};
         SELECT wallet_user_update('ann', 'anna'); SELECT wallet_user_create('ann'), wallet_unlink('staff')"
    ));
    admin.run(links);
    assert_eq!(assignments(&admin), ["anna editor", "anna viewer"]);
}

#[test]
fn a_row_and_its_user_may_be_renamed_in_either_order() {
    let wallet = linked();
    let admin = wallet.admin();
    admin.run("SELECT wallet_user_update('ann', 'anna'); UPDATE member SET who = 'anna' WHERE who = 'ann'");
    admin.run(
        "UPDATE member SET who = 'bee' WHERE who = 'bea'; SELECT wallet_user_update('bea', 'bee')",
    );
    assert_eq!(assignments(&admin), ["anna viewer 1", "bee editor 2"]);
    assert_contains(&doctor(&admin), "ok");
    assert_in_step(&admin);
}

#[test]
fn a_row_that_changed_while_unlinked_goes_to_neither_namesake() {
    let wallet = linked();
    let admin = wallet.admin();
    admin.run(
        "SELECT wallet_user_update('ann', 'anna'); SELECT wallet_user_create('ann');
         INSERT INTO member VALUES ('ann', 2, 'viewer');
         SELECT wallet_unlink('member'); UPDATE member SET role = 'editor' WHERE org = 1",
    );
    admin.run(LINK_MEMBER);
    assert_eq!(assignments(&admin), ["ann viewer 2", "bea editor 2"]);
    assert_contains(&doctor(&admin), "public.member");
}

/// `ann2` was `ann` when the row of org 1 came, and someone else has that name now.
fn with_a_reused_name() -> wallet_tests::Wallet {
    let wallet = wallet_tests::Wallet::new();
    wallet.superuser().run(
        "SELECT wallet_user_create('ann'), wallet_role_create('op'), wallet_scope_type_create('org');
         SELECT wallet_scope_create('org', n) FROM generate_series(1, 3) n;
         CREATE TABLE m (org integer, who text); INSERT INTO m VALUES (1, 'ann');
         SELECT wallet_link_roles('m', 'who', '{op}', 'org', 'org');
         SELECT wallet_user_update('ann', 'ann2'), wallet_user_create('ann')",
    );
    wallet
}

const HELD: &str = "SELECT us_name || '@' || sc_key FROM wallet.assignments
    JOIN wallet.users ON us_id = ag_user JOIN wallet.scopes ON sc_id = ag_scope ORDER BY 1";

#[test]
fn equal_rows_never_mean_different_users() {
    let (wallet, twin) = (with_a_reused_name(), "INSERT INTO m VALUES (1, 'ann')");
    let superuser = wallet.superuser();
    wallet.refuses(&superuser, twin, "55000", "earlier user ann");
    assert_eq!(superuser.rows(HELD), ["ann2@1"]);
    superuser.run(&format!("SET session_replication_role = replica; {twin}"));
    assert_eq!(superuser.rows(HELD), [""; 0]);
}

#[test]
fn rewriting_keys_gives_no_namesake_the_others_role() {
    let wallet = with_a_reused_name();
    let superuser = wallet.superuser();
    superuser.run("INSERT INTO m VALUES (2, 'ann')");
    assert_eq!(superuser.rows(HELD), ["ann2@1", "ann@2"]);
    superuser.run("BEGIN; SELECT wallet_migration_begin(); ALTER TABLE m ALTER org TYPE bigint USING org + 1; COMMIT");
    assert_eq!(superuser.rows(HELD), [""; 0]);
}
