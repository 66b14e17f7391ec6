//! `wallet.protections`, and tables whose policies came without it.

use wallet_tests::{ALICE, BOB, Database, Wallet};

use super::{BODIES, By, NONE, OWNER, VIOLATES, tenants};
use crate::releases::sample;

const ROWS: &str = "SELECT pt_table::text, pt_column FROM wallet.protections ORDER BY 1, pt_number";
const POLICIES: &str =
    "SELECT * FROM pg_policies WHERE schemaname = 'public' ORDER BY tablename, policyname";
const ALSO: &str = "SELECT wallet_protect_by_user('docs', 'body', also => true)";

#[test]
fn the_owner_and_auditors_read_it_and_nobody_writes_it() {
    let wallet = tenants(By::Scope);
    assert_eq!(wallet.login(ALICE).rows(ROWS), NONE);
    for conn in [wallet.login(OWNER), wallet.admin(), wallet.superuser()] {
        assert_eq!(conn.rows(ROWS), ["docs|tenant"]);
        wallet.refuses(&conn, "UPDATE wallet.protections SET pt_inherit = false", "42501", "");
    }
}

#[test]
fn it_follows_renames_partitions_and_drops_on_record() {
    let wallet = tenants(By::Scope);
    let (owner, admin) = (wallet.login(OWNER), wallet.admin());
    owner.run(&format!(
        "SELECT wallet_unprotect('docs');
         CREATE TABLE t (n integer, tenant integer, who text) PARTITION BY LIST (n); {};
         CREATE TABLE one PARTITION OF t FOR VALUES IN (1);
         SELECT wallet_protect_by_user('t', 'who', also => true);
         ALTER TABLE t RENAME who TO person; ALTER TABLE t RENAME TO u;
         CREATE TABLE two PARTITION OF u DEFAULT; DROP TABLE one",
        By::Scope.protect("t")
    ));
    assert_eq!(admin.rows(ROWS), ["two|tenant", "two|person", "u|tenant", "u|person"]);
    let (bob, ns) = (wallet.login(BOB), "SELECT n FROM two ORDER BY n");
    bob.run("INSERT INTO two VALUES (2, 3, NULL), (3, NULL, wallet_whoami())");

    owner.warns("ALTER TABLE u DROP tenant CASCADE", "ends the protection that read it");
    assert_eq!(bob.rows(ns), ["3"]);
    owner.run(
        "ALTER TABLE u DROP person CASCADE; CREATE TABLE four PARTITION OF u FOR VALUES IN (4)",
    );
    assert_eq!((bob.rows(ns), admin.rows(ROWS)), (vec![], vec![]));
    bob.fails("INSERT INTO four VALUES (4)", "42501", VIOLATES);
    let history =
        "SELECT action FROM (SELECT * FROM wallet.admin_history) h (id, subject, action, old, new)
                   WHERE subject = 'protected tables' AND new->>'table' = 'public.one'";
    assert_eq!(admin.rows(history), ["follow"; 3]);
}

#[test]
fn also_never_undoes_what_was_changed_by_hand() {
    let wallet = tenants(By::Scope);
    let owner = wallet.login(OWNER);
    for (change, fragment) in [
        ("ALTER POLICY wallet_update ON docs USING (false)", "differ from the wallet's record"),
        ("ALTER POLICY wallet_select ON docs TO CURRENT_USER", "differ from the wallet's record"),
        ("DROP POLICY wallet_delete ON docs", "differ from the wallet's record"),
        ("DROP POLICY wallet_select ON docs", "no record"),
    ] {
        owner.run(&format!("{}; {change}", By::Scope.protect("docs")));
        let before = owner.rows(POLICIES);
        wallet.refuses(&owner, ALSO, "55000", fragment);
        assert_eq!(owner.rows(POLICIES), before);
    }
}

#[test]
fn a_temporary_table_leaves_no_row_and_still_takes_another_way() {
    let wallet = tenants(By::Scope);
    let alice = wallet.login(ALICE);
    alice.run(&format!(
        "CREATE TEMPORARY TABLE docs (id integer, tenant integer, body text);
         INSERT INTO docs VALUES (1, 2, 'org'), (2, 3, '{ALICE}'), (3, 3, 'other'); {}; {ALSO}",
        By::Scope.protect("docs")
    ));
    assert_eq!(alice.rows(BODIES), ["org", ALICE]);
    assert_eq!(wallet.admin().rows(ROWS), ["docs|tenant"]);
}

#[test]
fn every_way_survives_a_dump_and_a_schema_only_copy_stays_closed() {
    let original = tenants(By::Scope);
    original.login(OWNER).run(&format!(
        "CREATE TABLE notes (doc integer REFERENCES docs, who text) PARTITION BY LIST (doc);
         SELECT wallet_protect_by_parent('notes', 'doc'), wallet_protect_by_user('notes', 'who', also => true); {ALSO}"
    ));
    let restore = |options: &[&str]| {
        let (copy, file) = (Wallet::existing(Database::new()), format!("{}.sql", original.name()));
        original.pg_dump(&[options, &["--no-sync", "--file", &file]].concat());
        copy.psql(&["--file", &file]);
        copy
    };
    let partition = "CREATE TABLE rest PARTITION OF notes DEFAULT";
    let another = "SELECT wallet_protect_by_acl('notes', 'doc', also => true)";

    let whole = restore(&[]);
    assert_eq!(whole.state(), original.state());
    whole.login(OWNER).run(&format!("{partition}; {another}"));
    whole.login(ALICE).run("INSERT INTO rest VALUES (1, NULL), (3, wallet_whoami())");
    assert_eq!(whole.login(BOB).rows("SELECT doc FROM rest"), ["3"]);

    let empty = restore(&["--schema-only"]);
    empty.superuser().run("SELECT wallet_init('admin')");
    let owner = empty.login(OWNER);
    owner.warns(partition, "did not get its parent's policies");
    empty.login(ALICE).fails("INSERT INTO rest VALUES (NULL, NULL)", "42501", VIOLATES);
    empty.refuses(&owner, another, "55000", "no record");
    owner.run(&format!("SELECT wallet_protect_by_user('notes', 'who'); {another}"));
    empty.login(ALICE).run("INSERT INTO rest VALUES (NULL, wallet_whoami())");
}

#[test]
fn an_update_moves_the_first_versions_comments_and_changes_no_policy() {
    let wallet = sample::in_the_first_version();
    let superuser = wallet.superuser();
    superuser.run(
        r#"COMMENT ON POLICY wallet_select ON zone_1 IS 'mine';
           COMMENT ON POLICY wallet_select ON zone_2 IS '{"read_column": "zone", "write_column": "zone"}'"#,
    );
    let before = superuser.rows(POLICIES);
    superuser
        .warns("ALTER EXTENSION wallet_ext UPDATE", "no record of how public.zone_1 is protected");
    assert_eq!(superuser.rows(POLICIES), before);
    assert_eq!(superuser.rows(ROWS), ["notes|acl", "projects|org", "zone_2|zone"]);
    let comments = "SELECT description FROM pg_description WHERE classoid = 'pg_policy'::regclass";
    assert_eq!(superuser.rows(comments), ["mine"]);
    let (app, also) = (wallet.login("app"), |table| {
        format!("SELECT wallet_protect_by_scope('{table}', 'global', NULL, 'read', also => true)")
    });
    wallet.refuses(&app, &also("zone_2"), "55000", "differ");
    app.run(&also("notes"));
}

#[test]
fn a_dump_of_the_first_version_brings_its_ways_as_comments() {
    let wallet = sample::in_the_first_version();
    let copy = Wallet::existing(Database::on(wallet.cluster()));
    copy.psql(&["--file=dump.sql"]);
    let (app, alice) = (copy.login("app"), copy.login("alice"));
    app.run(
        "ALTER TABLE projects RENAME org TO tenant; ALTER TABLE notes ADD who text DEFAULT 'bob';
         CREATE TABLE zone_3 PARTITION OF projects DEFAULT;
         SELECT wallet_protect_by_user('notes', 'who', also => true)",
    );
    alice.run("INSERT INTO zone_3 VALUES (30, 1, 3)");
    assert_eq!(copy.login("bob").rows("TABLE zone_3"), NONE);
    assert_eq!(copy.login("bob").rows("TABLE notes").len(), 2);
    assert_eq!(alice.rows("SELECT body FROM notes"), ["for web"]);
}
