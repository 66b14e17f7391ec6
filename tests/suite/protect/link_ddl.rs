//! Links follow what is done to their tables.

use wallet_tests::{ALICE, BOB, Wallet, assert_contains};

use super::{CAROL, NONE, OWNER, linked, links_check, readable, scopes};

/// `parted` gives project 30 from partition `one`, and 40 from `two`. Carol may read 30.
pub fn with_partitions() -> Wallet {
    let wallet = linked();
    wallet.login(OWNER).run(
        "CREATE TABLE parted (id integer, org integer, zone integer) PARTITION BY LIST (zone);
         CREATE TABLE one PARTITION OF parted FOR VALUES IN (1);
         CREATE TABLE two (zone integer, org integer, id integer);
         ALTER TABLE parted ATTACH PARTITION two FOR VALUES IN (2);
         INSERT INTO parted VALUES (30, 1, 1), (40, 2, 2)",
    );
    wallet.superuser().run(&format!(
        "SELECT wallet_link_scopes('parted', 'project', 'id', 'org', 'org');
         SELECT wallet_role_assign('{CAROL}', 'viewer', 'project', '30')"
    ));
    wallet
}

#[test]
fn truncate_drop_and_unlink_take_back_what_the_table_gave() {
    let wallet = with_partitions();
    let owner = wallet.login(OWNER);
    let counts = "SELECT (SELECT count(*) FROM wallet.assignments),
                         (SELECT string_agg(sc_key, ' ' ORDER BY sc_key) FROM wallet.scopes WHERE sc_link > 0)";
    let superuser = wallet.superuser();
    for (sql, left) in [
        ("TRUNCATE members", "1|1 10 2 20 30 40"),
        ("DROP TABLE members", "1|1 10 2 20 30 40"),
        ("ALTER TABLE members DROP role CASCADE", "1|1 10 2 20 30 40"),
        ("SELECT wallet_unlink('members')", "1|1 10 2 20 30 40"),
        ("TRUNCATE orgs CASCADE", "1|30 40"),
        ("TRUNCATE one", "2|1 10 2 20 40"),
        ("DROP TABLE one", "2|1 10 2 20 40"),
        ("ALTER TABLE parted DETACH PARTITION one", "2|1 10 2 20 40"),
        ("TRUNCATE parted", "2|1 10 2 20"),
        ("DROP TABLE parted", "2|1 10 2 20"),
        ("ALTER TABLE parted DROP org CASCADE", "2|1 10 2 20"),
        ("SELECT wallet_unlink('parted')", "2|1 10 2 20"),
        (&format!("DROP OWNED BY {OWNER}"), "0|"),
    ] {
        superuser.run(&format!("BEGIN; SET LOCAL ROLE {OWNER}; {sql}; RESET ROLE"));
        assert_eq!(superuser.rows(counts), [left], "{sql}");
        superuser.run("ROLLBACK");
    }
    owner.run("DROP TABLE parted, members");
    assert_eq!(readable(&wallet.login(ALICE), "org"), NONE);
    assert_eq!(superuser.value("SELECT count(*) FROM wallet.links"), "2");
}

#[test]
fn an_unlinked_table_gives_nothing_until_it_is_linked_again() {
    let wallet = linked();
    let (owner, alice) = (wallet.login(OWNER), wallet.login(ALICE));
    wallet.admin().run("SELECT wallet_unlink('members')");
    wallet.unchanged_by(|| owner.run("UPDATE members SET org = 2"));
    assert_eq!(readable(&alice, "org"), NONE);
    let triggers =
        "SELECT FROM pg_trigger WHERE tgrelid = 'members'::regclass AND NOT tgisinternal";
    assert_eq!(owner.rows(triggers), NONE);
    wallet.superuser().run("SELECT wallet_link_roles('members', 'who', '{viewer}', 'org', 'org')");
    assert_eq!(readable(&alice, "org"), ["2"]);
}

#[test]
fn a_row_that_moves_between_partitions_keeps_its_scope() {
    let wallet = with_partitions();
    let (owner, carol) = (wallet.login(OWNER), wallet.login(CAROL));
    owner.run("UPDATE parted SET zone = 3 - zone; TRUNCATE one");
    assert_eq!(scopes(&wallet, "project"), ["10", "20", "30"]);
    owner.run("UPDATE parted SET zone = 1, id = 31, org = 2");
    assert_eq!(readable(&carol, "project"), ["31"]);
    assert_eq!(readable(&wallet.login(ALICE), "project"), ["10"]);
    assert_eq!(readable(&wallet.login(BOB), "project"), ["20", "31"]);

    owner.run(
        "CREATE FUNCTION swallow() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
         CREATE TRIGGER swallow BEFORE INSERT ON two FOR EACH ROW EXECUTE FUNCTION swallow();
         UPDATE parted SET zone = 2",
    );
    assert_eq!(scopes(&wallet, "project"), ["10", "20"]);
}

#[test]
fn partitions_come_and_go() {
    let wallet = with_partitions();
    let (owner, alice) = (wallet.login(OWNER), wallet.login(ALICE));
    owner.run(
        "CREATE TABLE three PARTITION OF parted FOR VALUES IN (3); INSERT INTO three VALUES (50, 1, 3);
         CREATE TABLE four (LIKE parted); INSERT INTO four VALUES (60, 1, 4);
         ALTER TABLE parted ATTACH PARTITION four FOR VALUES IN (4)",
    );
    assert_eq!(readable(&alice, "project"), ["10", "30", "50", "60"]);
    owner.run("ALTER TABLE parted DETACH PARTITION one CONCURRENTLY");
    wallet.unchanged_by(|| owner.run("INSERT INTO one VALUES (20, 1, 1)"));
    assert_eq!(readable(&alice, "project"), ["10", "50", "60"]);
    for (sql, sqlstate, fragment) in [
        ("ALTER TABLE parted ATTACH PARTITION one FOR VALUES IN (1)", "42710", "20"),
        ("ALTER TABLE two SET UNLOGGED", "22023", "unlogged"),
        ("CREATE TABLE heir () INHERITS (members)", "22023", "inheritance"),
        ("ALTER TABLE members ALTER who TYPE text USING 'x'", "0A000", "which a link"),
    ] {
        wallet.refuses(&owner, sql, sqlstate, fragment);
    }
    assert!(links_check(&wallet).starts_with("ok"));
}

#[test]
fn renamed_tables_and_columns_are_followed() {
    let wallet = with_partitions();
    wallet.login(OWNER).run(
        "ALTER TABLE members RENAME TO staff; ALTER TABLE staff RENAME who TO \"Who\";
         ALTER TABLE parted RENAME org TO spare; ALTER TABLE parted RENAME id TO org;
         ALTER TABLE parted RENAME spare TO id;
         INSERT INTO parted VALUES (50, 1, 2); DELETE FROM staff WHERE org = 2",
    );
    assert_eq!(readable(&wallet.login(ALICE), "project"), ["10", "30", "50"]);
    assert_eq!(readable(&wallet.login(BOB), "project"), NONE);
}

#[test]
fn the_triggers_stay_on() {
    let wallet = with_partitions();
    let (owner, carol) = (wallet.login(OWNER), wallet.login(CAROL));
    for sql in [
        "ALTER TABLE one DISABLE TRIGGER wallet_follow_rows",
        "ALTER TABLE parted DISABLE TRIGGER USER; ALTER TABLE parted ENABLE TRIGGER USER",
        "ALTER TABLE one ENABLE REPLICA TRIGGER wallet_follow_rows",
        "DROP TRIGGER wallet_follow_rows ON parted",
        "ALTER TRIGGER wallet_follow_rows ON parted RENAME TO other",
        "CREATE OR REPLACE TRIGGER wallet_follow_rows AFTER DELETE ON parted FOR EACH ROW WHEN (false)
         EXECUTE FUNCTION wallet.follow_link()",
        "SET search_path = ''; SET check_function_bodies = off;
         ALTER TABLE public.one DISABLE TRIGGER wallet_follow_rows; RESET ALL",
    ] {
        owner.run(sql);
        assert!(links_check(&wallet).starts_with("ok"), "{sql}");
        assert_eq!(readable(&carol, "project"), ["30"]);
        owner.run("DELETE FROM one");
        assert_eq!(readable(&carol, "project"), NONE, "{sql}");
        owner.run("INSERT INTO one VALUES (30, 1, 1)");
        wallet.admin().run(&format!("SELECT wallet_role_assign('{CAROL}', 'viewer', 'project', '30')"));
    }
}

#[test]
fn what_was_changed_behind_the_triggers_is_reported_and_mended() {
    let wallet = with_partitions();
    let verify = "SELECT status FROM wallet_verify() WHERE \"check\" = 'linked rows'";
    wallet.superuser().run("UPDATE pg_trigger SET tgenabled = 'D' WHERE tgrelid = 'one'::regclass");
    wallet.login(OWNER).run("DELETE FROM one; INSERT INTO one VALUES (31, 1, 1)");
    assert_contains(&links_check(&wallet), "error");
    assert_contains(&links_check(&wallet), "public.one");
    assert_eq!(wallet.admin().value(verify), "error");

    wallet.refuses(&wallet.login(CAROL), "SELECT wallet_link_sync('parted')", "42501", "sync");
    assert_eq!(wallet.login(OWNER).value("SELECT wallet_link_sync('parted')"), "2");
    assert_eq!(scopes(&wallet, "project"), ["10", "20", "31", "40"]);
    assert_eq!(wallet.admin().value("SELECT wallet_link_sync('parted')"), "0");
    assert_eq!(wallet.admin().value(verify), "ok");
}
