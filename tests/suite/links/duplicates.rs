//! Two rows may have one key until the commit, as under a deferred unique constraint. Each keeps
//! its own scope, and so what was given in it by hand.

use wallet_tests::Wallet;

use super::{assert_in_step, assignments, bare};

/// Ann was given a role by hand in the team named a, and Bea in b.
fn teams() -> Wallet {
    let wallet = bare();
    wallet.admin().run(
        "CREATE TABLE team (id integer, name text, zone integer DEFAULT 1) PARTITION BY LIST (zone);
         CREATE TABLE one PARTITION OF team FOR VALUES IN (1); CREATE TABLE two PARTITION OF team DEFAULT;
         INSERT INTO team VALUES (1, 'a'), (2, 'b'); SELECT wallet_link_scopes('team', 'team', 'id');
         SELECT wallet_role_assign('ann', 'viewer', 'team', '1'), wallet_role_assign('bea', 'viewer', 'team', '2')",
    );
    wallet
}

#[test]
fn a_scope_stays_with_its_row() {
    let wallet = teams();
    let admin = wallet.admin();
    let swapped = &["ann viewer 2", "bea viewer 1"][..];
    let clash = "UPDATE team SET id = 2 WHERE name = 'a'";
    for (sql, expected) in [
        ("UPDATE team SET id = 3 - id".to_owned(), swapped),
        ("UPDATE team SET id = 3 - id, zone = 2".to_owned(), swapped),
        ("UPDATE team SET id = id + 1".to_owned(), &["ann viewer 2", "bea viewer 3"]),
        (format!("{clash}; UPDATE team SET id = 1 WHERE name = 'b'"), swapped),
        (
            format!(
                "{clash}; UPDATE team SET name = upper(name); UPDATE team SET id = 1 WHERE name = 'B'"
            ),
            swapped,
        ),
        (
            format!(
                "{clash}; UPDATE team SET name = upper(name); DELETE FROM team WHERE name = 'A'"
            ),
            &["bea viewer 2"],
        ),
        (
            format!("{clash}; UPDATE team SET zone = 2 WHERE name = 'a'; TRUNCATE one"),
            &["ann viewer 2"],
        ),
        (
            format!("{clash}; UPDATE team SET id = 3 WHERE name = 'a'"),
            &["ann viewer 3", "bea viewer 2"],
        ),
        (
            "INSERT INTO team VALUES (1, 'c'); DELETE FROM team WHERE name = 'a'".to_owned(),
            &["bea viewer 2"],
        ),
        (
            "INSERT INTO team VALUES (1, 'c'); DELETE FROM team WHERE name = 'c'".to_owned(),
            &["ann viewer 1", "bea viewer 2"],
        ),
    ] {
        admin.run(&format!("BEGIN; {sql}"));
        assert_eq!(assignments(&admin), expected, "{sql}");
        assert_in_step(&admin);
        admin.run("ROLLBACK");
    }
    admin.run("UPDATE team SET id = 3 - id");
    assert_eq!(assignments(&admin), swapped);
}

#[test]
fn a_key_that_two_rows_still_have_fails_the_commit() {
    let wallet = teams();
    let admin = wallet.admin();
    for sql in ["INSERT INTO team VALUES (2, 'c')", "UPDATE team SET id = 2"] {
        admin.run(&format!("BEGIN; {sql}"));
        wallet.refuses(&admin, "COMMIT", "42710", "team:2");
    }
}

#[test]
fn a_scope_that_was_made_by_hand_is_not_taken_over() {
    let wallet = teams();
    wallet.admin().run("SELECT wallet_scope_create('team', '3')");
    for sql in ["INSERT INTO team VALUES (3, 'c')", "UPDATE team SET id = 3 WHERE id = 1"] {
        wallet.refuses(&wallet.login("ann"), sql, "42710", "team:3");
    }
}
