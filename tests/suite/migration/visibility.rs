//! What a migrator sees, and for how long.

use wallet_tests::ALICE;

use super::{BEGIN, COUNT, END, FOR_CONNECTION, OWNER, app, counts};

const RECORDS: &str = "SELECT ad_action, ad_by, ad_new->>'local' FROM wallet.admin_history
                       WHERE ad_subject = 'migrations' ORDER BY ad_id";

#[test]
fn every_kind_of_statement_reaches_every_row_and_nobody_waits() {
    let wallet = app();
    let owner = wallet.login(OWNER);
    owner.run(&format!("BEGIN; {BEGIN}"));
    for (sql, rows) in [
        ("UPDATE tasks SET label = id WHERE label > 0 RETURNING id", 3),
        ("INSERT INTO tasks VALUES (4, 2), (5, NULL) RETURNING id", 2),
        ("INSERT INTO tasks VALUES (3, 1) ON CONFLICT (id) DO UPDATE SET label = 0", 1),
        (
            "MERGE INTO tasks t USING orgs o ON o.id = t.org WHEN MATCHED THEN UPDATE SET label = 1",
            4,
        ),
        ("SELECT FROM tasks FOR UPDATE", 5),
        ("DELETE FROM tasks WHERE id > 3", 2),
        ("CREATE TABLE kept AS TABLE tasks", 3),
        (&format!("INSERT INTO members VALUES ('{ALICE}', 2)"), 1),
    ] {
        assert_eq!(owner.execute(sql, &[]), rows, "{sql}");
    }
    assert_eq!(counts(&wallet), ["2", "1", "0"]);
    owner.run("COMMIT");
    assert_eq!(owner.value(COUNT), "0");
    assert_eq!(counts(&wallet), ["3", "1", "0"]);
    assert_eq!(wallet.admin().rows(RECORDS), ["begin|migrator|true"]);
}

#[test]
fn kept_plans_and_cursors_follow_its_start_and_end() {
    let wallet = app();
    let owner = wallet.login(OWNER);
    owner.run(&format!(
        "SET plan_cache_mode = force_generic_plan; PREPARE kept AS {COUNT};
         CREATE FUNCTION counted() RETURNS bigint LANGUAGE plpgsql AS 'BEGIN RETURN ({COUNT}); END'"
    ));
    for (step, expected) in [
        ("BEGIN", "0"),
        (BEGIN, "3"),
        (END, "0"),
        (&format!("SAVEPOINT s; {BEGIN}"), "3"),
        ("ROLLBACK TO s", "0"),
        (&format!("{BEGIN}; RELEASE s"), "3"),
        ("COMMIT", "0"),
        (&format!("BEGIN; {BEGIN}"), "3"),
        ("ROLLBACK", "0"),
    ] {
        owner.run(step);
        let seen = [owner.value("EXECUTE kept"), owner.value("SELECT counted()")];
        assert_eq!(seen, [expected; 2], "after {step}");
    }
    assert!(!owner.rows("EXPLAIN EXECUTE kept").concat().contains("is_migrating"));
    owner.run(&format!("BEGIN; {BEGIN}; DECLARE rows CURSOR FOR SELECT id FROM tasks"));
    assert_eq!(owner.rows("FETCH 1 rows"), ["1"]);
    owner.run(END);
    assert_eq!(owner.rows("FETCH ALL rows"), [""; 0]);
}

#[test]
fn one_for_the_connection_lasts_until_it_is_ended_or_discarded() {
    let wallet = app();
    let owner = wallet.login(OWNER);
    owner.run(&format!("BEGIN; {FOR_CONNECTION}; ROLLBACK"));
    assert_eq!(owner.value(COUNT), "0");
    let failed_commit =
        format!("BEGIN; {FOR_CONNECTION}; INSERT INTO members VALUES (NULL, 9); COMMIT");
    owner.fails(&failed_commit, "23503", "members_org_fkey");
    assert_eq!(owner.value(COUNT), "0");
    for ending in [END, "DISCARD ALL"] {
        owner.run(FOR_CONNECTION);
        for step in [FOR_CONNECTION, "BEGIN", BEGIN, "ROLLBACK", "BEGIN; COMMIT", "RESET ALL"] {
            owner.run(step);
            assert_eq!(owner.value(COUNT), "3", "after {step}");
        }
        owner.run(ending);
        assert_eq!(owner.value(COUNT), "0", "after {ending}");
    }
    let records = ["begin|migrator|false", "end|migrator|false", "begin|migrator|false"];
    assert_eq!(wallet.admin().rows(RECORDS), records);
}

#[test]
fn a_call_that_does_nothing_says_so() {
    let wallet = app();
    let owner = wallet.login(OWNER);
    owner.warns(BEGIN, "ends with this statement");
    wallet.unchanged_by(|| owner.warns(END, "no migration in progress"));
    wallet.refuses(&owner, "SELECT wallet_migration_begin(NULL)", "22023", "local");
}

#[test]
fn a_parallel_plan_loses_no_row() {
    let wallet = app();
    let owner = wallet.login(OWNER);
    owner.run(&format!(
        "SELECT set_config(name, 'on', false) FROM pg_settings WHERE name IN ('force_parallel_mode', 'debug_parallel_query');
         SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET min_parallel_table_scan_size = 0;
         SET parallel_leader_participation = off; {FOR_CONNECTION}"
    ));
    assert_eq!(owner.value(COUNT), "3");
}

#[test]
fn a_restrictive_policy_is_an_error_and_its_hint_works() {
    let wallet = app();
    let owner = wallet.login(OWNER);
    owner.run(&format!(
        "CREATE POLICY frozen ON tasks AS RESTRICTIVE FOR UPDATE USING (id = 1);
         CREATE POLICY others ON tasks AS RESTRICTIVE TO pg_monitor USING (false); {FOR_CONNECTION}"
    ));
    assert_eq!(owner.value(COUNT), "3");
    let update = "UPDATE tasks SET label = 0";
    let error = wallet.refuses(&owner, update, "55000", "restrictive policy frozen");
    assert!(error.hint().unwrap().contains("ALTER TABLE public.tasks NO FORCE ROW LEVEL SECURITY"));
    owner.run("BEGIN; ALTER TABLE tasks NO FORCE ROW LEVEL SECURITY");
    assert_eq!(owner.execute(update, &[]), 3);
    owner.run("ALTER TABLE tasks FORCE ROW LEVEL SECURITY; COMMIT");
    assert_eq!(counts(&wallet), ["2", "1", "0"]);
}
