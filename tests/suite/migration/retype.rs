//! Columns that links and policies read change type inside a migration.

use wallet_tests::{ALICE, BOB, Wallet};

use super::{BEGIN, COUNT, END, FOR_CONNECTION, OWNER, app, counts, protect};

const WIDEN: [&str; 4] = [
    "ALTER TABLE orgs ALTER id TYPE bigint",
    "ALTER TABLE members ALTER org TYPE bigint USING org::bigint, ALTER who TYPE varchar(150)",
    "ALTER TABLE tasks ALTER org TYPE bigint",
    "ALTER TABLE members ALTER who TYPE text",
];

/// The app, with things that were given by hand in a linked scope.
fn with_grants() -> Wallet {
    let wallet = app();
    wallet.admin().run(&format!(
        "SELECT wallet_role_create('viewer'), wallet_acl_create('ops');
         SELECT wallet_role_assign('{BOB}', 'viewer', 'org', '1'), wallet_acl_add('ops', 'role', 'editor@org:1')"
    ));
    wallet
}

fn grants(wallet: &Wallet) -> [Vec<String>; 3] {
    let rows = |table| format!("SELECT t::text FROM wallet.{table} t ORDER BY 1");
    ["scopes", "assignments", "acl_entries"].map(|table| wallet.superuser().rows(&rows(table)))
}

fn guards(wallet: &Wallet) -> Vec<String> {
    wallet.superuser().rows(
        "SELECT pg_get_triggerdef(oid) || tgenabled::text FROM pg_trigger WHERE tgfoid = 'wallet.follow_link'::regproc
         UNION ALL SELECT p::text FROM pg_policies p WHERE schemaname = 'public' ORDER BY 1",
    )
}

#[test]
fn widening_loses_nothing_however_the_migration_is_run() {
    let one = WIDEN.join("; ");
    let atomic = format!("BEGIN; {BEGIN}; {one}; COMMIT");
    let ended = format!("BEGIN; {BEGIN}; {one}; UPDATE members SET org = org; {END}; COMMIT");
    let apart = [&[FOR_CONNECTION], &WIDEN[..]].concat();
    for steps in [vec![&*atomic], vec![&*ended], apart] {
        let wallet = with_grants();
        let (owner, before) = (wallet.login(OWNER), grants(&wallet));
        for step in steps {
            owner.run(step);
            assert_eq!(counts(&wallet), ["2", "1", "0"], "after {step}");
            assert_eq!(grants(&wallet), before, "after {step}");
        }
        owner.run(&format!(
            "{BEGIN}; INSERT INTO orgs VALUES (5000000000); INSERT INTO tasks VALUES (4, 5000000000);
             UPDATE members SET org = 5000000000 WHERE who = '{ALICE}'"
        ));
        assert_eq!(wallet.login(ALICE).rows("SELECT id FROM tasks"), ["4"]);
        wallet.login(OWNER).fails(
            "ALTER TABLE orgs ALTER id TYPE integer",
            "0A000",
            "cannot alter",
        );
    }
}

#[test]
fn outside_a_migration_the_hint_leads_to_one() {
    let wallet = with_grants();
    let before = guards(&wallet);
    for sql in WIDEN {
        for conn in [wallet.login(OWNER), wallet.superuser()] {
            let error = wallet.refuses(&conn, sql, "0A000", "cannot alter type of column");
            assert!(error.hint().unwrap().contains("wallet_migration_begin()"));
        }
    }
    wallet.login(OWNER).run("ALTER TABLE tasks ALTER label TYPE bigint");
    wallet.login(OWNER).run("ALTER TABLE IF EXISTS missing ALTER label TYPE bigint");
    assert_eq!(guards(&wallet), before);
}

#[test]
fn values_that_using_changes_are_followed() {
    let wallet = app();
    wallet.login(OWNER).run(&format!(
        "{BEGIN}; ALTER TABLE members DROP CONSTRAINT members_org_fkey;
         ALTER TABLE members ALTER org TYPE text USING 'o' || 3 - org;
         ALTER TABLE orgs ALTER id TYPE text USING 'o' || id;
         ALTER TABLE tasks ALTER org TYPE text USING 'o' || org"
    ));
    assert_eq!(counts(&wallet), ["1", "2", "0"]);
    let keys = "SELECT sc_key FROM wallet.scopes JOIN wallet.scope_types ON sy_id = sc_type
                WHERE sy_name = 'org' ORDER BY 1";
    assert_eq!(wallet.admin().rows(keys), ["o1", "o2"]);
}

#[test]
fn a_type_that_is_not_allowed_fails_the_commit() {
    let wallet = with_grants();
    let (owner, before) = (wallet.login(OWNER), guards(&wallet));
    for alter in ["tasks ALTER org TYPE numeric", "members ALTER who TYPE bytea USING who::bytea"] {
        for ending in ["COMMIT", END] {
            owner.run(&format!("BEGIN; {BEGIN}; ALTER TABLE {alter}"));
            wallet.refuses(&owner, ending, "22023", "has type");
            owner.run("ROLLBACK");
        }
    }
    assert_eq!(guards(&wallet), before);
}

#[test]
fn no_savepoint_leaves_a_table_unguarded() {
    let wallet = with_grants();
    let (owner, before) = (wallet.login(OWNER), guards(&wallet));
    let same = "ALTER TABLE orgs ALTER id TYPE integer; ALTER TABLE members ALTER org TYPE integer";
    for steps in [
        format!("SAVEPOINT s; {}; ROLLBACK TO s", WIDEN[0]),
        format!("{same}; SAVEPOINT s; {END}; ROLLBACK TO s"),
        format!("SAVEPOINT s; {same}; RELEASE s; SAVEPOINT t; {}; ROLLBACK TO t", WIDEN[2]),
        format!("{same}; SET LOCAL ROLE NONE; DISCARD PLANS"),
    ] {
        owner.run(&format!("BEGIN; {BEGIN}; {steps}; COMMIT"));
        assert_eq!(guards(&wallet), before, "{steps}");
    }
}

#[test]
fn a_column_may_be_renamed_and_a_table_dropped_after_the_change() {
    let wallet = app();
    let owner = wallet.login(OWNER);
    owner.run(&format!(
        "{BEGIN}; {}; ALTER TABLE tasks RENAME org TO tenant; ALTER TABLE orgs RENAME id TO key",
        WIDEN.join("; ")
    ));
    assert_eq!(counts(&wallet), ["2", "1", "0"]);
    owner.run(&format!("{BEGIN}; ALTER TABLE members ALTER org TYPE integer; DROP TABLE members"));
    assert_eq!(counts(&wallet), ["0", "0", "0"]);
}

#[test]
fn partitions_change_with_their_table() {
    let wallet = app();
    let owner = wallet.login(OWNER);
    owner.run(&format!(
        "CREATE TABLE guests (year integer, who varchar(50), org integer) PARTITION BY LIST (year);
         CREATE TABLE guests_1 PARTITION OF guests FOR VALUES IN (1) PARTITION BY LIST (year);
         CREATE TABLE guests_1_1 PARTITION OF guests_1 DEFAULT;
         CREATE TABLE guests_2 PARTITION OF guests DEFAULT;
         INSERT INTO guests VALUES (1, '{BOB}', 1); {}",
        protect("guests", "org")
    ));
    wallet.superuser().run("SELECT wallet_link_roles('guests', 'who', '{editor}', 'org', 'org')");
    let before = grants(&wallet);
    owner.run(&format!(
        "{BEGIN}; ALTER TABLE guests ALTER org TYPE bigint, ALTER who TYPE varchar(150)"
    ));
    assert_eq!(grants(&wallet), before);
    let parts = "SELECT (SELECT count(*) FROM guests), (SELECT count(*) FROM guests_1_1)";
    assert_eq!([wallet.login(ALICE).rows(parts), owner.rows(parts)], [["1|1"], ["0|0"]]);
    owner.run(&format!("{BEGIN}; UPDATE guests_1_1 SET org = 2"));
    assert_eq!(counts(&wallet), ["2", "1", "0"]);
}

#[test]
fn a_typed_table_changes_with_its_type() {
    let wallet = app();
    let owner = wallet.login(OWNER);
    owner.run(&format!(
        "CREATE TYPE note AS (org integer); CREATE TABLE notes OF note; INSERT INTO notes VALUES (1), (2); {}",
        protect("notes", "org")
    ));
    owner.run(&format!("{BEGIN}; ALTER TYPE note ALTER ATTRIBUTE org TYPE bigint CASCADE"));
    assert_eq!(wallet.login(BOB).rows("SELECT org, pg_typeof(org) FROM notes"), ["2|bigint"]);
}

#[test]
fn hand_written_policies_come_back_or_fail_the_statement() {
    let wallet = app();
    let owner = wallet.login(OWNER);
    owner.run(
        r#"CREATE POLICY "Second org" ON tasks USING (org = 2) WITH CHECK (org = 2 AND label > 0);
           CREATE POLICY busy ON orgs FOR DELETE USING (EXISTS (SELECT FROM tasks t WHERE t.org = orgs.id))"#,
    );
    let own =
        "SELECT p::text FROM pg_policies p WHERE policyname IN ('Second org', 'busy') ORDER BY 1";
    let before = owner.rows(own);
    owner.run(&format!("{BEGIN}; {}", WIDEN[2]));
    assert_eq!(owner.rows(own), before);
    assert_eq!(wallet.login(ALICE).value(COUNT), "3");
    owner.fails(
        &format!("{BEGIN}; ALTER TABLE tasks ALTER org TYPE text"),
        "42883",
        "text = integer",
    );
    assert_eq!(owner.rows(own), before);
}
