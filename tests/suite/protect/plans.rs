//! Parallel workers and indexes give the same rows as a plain scan.

use wallet_tests::{ALICE, BOB, Conn, Wallet, assert_contains};

use super::{By, CAROL, OWNER, each_way, tenants};

const PARALLEL: &str = "SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0;
    SET min_parallel_table_scan_size = 0; SET parallel_leader_participation = off";
const IS_17_OR_LATER: &str = "SELECT current_setting('server_version_num')::integer >= 170000";
const COUNT: &str = "SELECT tenant, count(*) FROM big GROUP BY tenant";

/// 100 rows for each of 200 tenants.
fn add_big_table(wallet: &Wallet, by: By) {
    wallet.login(OWNER).run(&format!(
        "CREATE TABLE big AS SELECT n AS id, n % 200 AS tenant FROM generate_series(1, 20000) n;
         ANALYZE big; {}",
        by.protect("big")
    ));
}

fn plan(conn: &Conn, sql: &str) -> String {
    conn.rows(&format!("EXPLAIN (ANALYZE, COSTS OFF) {sql}")).join("\n")
}

#[track_caller]
pub(super) fn assert_parallel(conn: &Conn, sql: &str, rows: &[&str]) {
    conn.run(PARALLEL);
    // First, so that it is the parallel query that fills the caches.
    assert_eq!(conn.rows(sql), rows);
    // Other tests may hold every worker for a moment.
    wallet_tests::wait_until("workers scan the table", || {
        let plan = plan(conn, sql);
        assert_contains(&plan, "Parallel Seq Scan on big");
        !plan.contains("Workers Launched: 0")
    });
    assert_eq!(conn.rows(sql), rows);
}

#[test]
fn workers_scan_for_the_leaders_caller() {
    each_way(|wallet, by| {
        add_big_table(wallet, by);
        let alice = wallet.login(ALICE);
        assert_parallel(&alice, COUNT, &["2|100"]);
        assert_parallel(&wallet.login(BOB), COUNT, &["3|100"]);
        assert_parallel(&wallet.login(CAROL), COUNT, &[]);
        assert_parallel(&alice, "SELECT count(*) FROM big a JOIN big b USING (id)", &["100"]);
        alice.run(&format!("BEGIN ISOLATION LEVEL REPEATABLE READ; PREPARE counts AS {COUNT}"));
        assert_parallel(&alice, "EXECUTE counts", &["2|100"]);
        wallet.admin().run(&by.revoke_alice());
        assert_parallel(&alice, "EXECUTE counts", &[]);
    });
}

#[test]
fn a_registered_scheme_works_under_a_parallel_plan_even_beside_one_that_fails() {
    let wallet = tenants(By::Acl);
    add_big_table(&wallet, By::Acl);
    wallet.superuser().run(&format!(
        "CREATE TABLE staff AS SELECT '{CAROL}' AS who;
         CREATE FUNCTION on_staff(text, text, text, text) RETURNS boolean STABLE LANGUAGE plpgsql AS $$
         BEGIN
             IF $2 = 'broken' THEN RAISE 'directory is down'; END IF;
             RETURN EXISTS (SELECT FROM public.staff WHERE who = $1);
         END $$;
         SELECT wallet_scheme_register('staff', 'on_staff(text, text, text, text)');
         SELECT wallet_acl_add('two', 'staff', 'all'), wallet_acl_add('three', 'staff', 'broken')"
    ));
    let carol = wallet.login(CAROL);
    assert_parallel(&carol, COUNT, &["2|100"]);
    assert_parallel(&wallet.login(BOB), COUNT, &["3|100"]);
    // The second branch asks when the first one's workers have already started.
    let twice = "SELECT count(*) FROM big UNION ALL SELECT count(*) FROM big";
    assert_parallel(&carol, twice, &["100", "100"]);
    let joined = "SELECT count(*) FROM big a JOIN (SELECT id FROM big OFFSET 0) b USING (id)";
    assert_parallel(&carol, joined, &["100"]);
    let nested = "SELECT sum((SELECT count(*) FROM docs WHERE docs.tenant = big.tenant)) FROM big";
    assert_parallel(&carol, nested, &["200"]);
    carol.run("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
    wallet.admin().run("SELECT wallet_acl_remove('two', 'staff', 'all')");
    assert_parallel(&carol, COUNT, &[]);
}

#[test]
fn a_scheme_that_first_fails_while_workers_run_never_grants() {
    let wallet = tenants(By::Acl);
    wallet.superuser().run(
        "CREATE TABLE many AS SELECT 3 AS acl FROM generate_series(1, 1000);
         GRANT SELECT ON many TO PUBLIC;
         CREATE FUNCTION down(text, text, text, text) RETURNS boolean STABLE LANGUAGE plpgsql
             AS $$ BEGIN RAISE 'directory is down'; END $$;
         SELECT wallet_scheme_register('down', 'down(text, text, text, text)');
         SELECT wallet_acl_add('three', 'down', 'all')",
    );
    let (carol, sql) = (wallet.login(CAROL), "SELECT wallet_on_acl(acl) FROM many");
    carol.run(PARALLEL);
    assert_contains(&carol.rows(&format!("EXPLAIN {sql}")).join("\n"), "Gather");
    if carol.is(IS_17_OR_LATER) {
        assert_eq!(carol.rows(sql), ["f"; 1000]);
    } else {
        carol.fails(sql, "P0001", "directory is down");
    }
}

/// Only PostgreSQL 17 and later can enter an exception block in parallel mode.
#[test]
fn a_registered_scheme_is_asked_from_an_exception_block_in_parallel_mode() {
    let wallet = tenants(By::Acl);
    wallet.superuser().run(&format!(
        "CREATE FUNCTION same(text, text, text, text) RETURNS boolean RETURN $1 = $2;
         SELECT wallet_scheme_register('same', 'same(text, text, text, text)');
         SELECT wallet_acl_add('two', 'same', '{CAROL}');
         CREATE FUNCTION is_on_two() RETURNS boolean PARALLEL SAFE LANGUAGE plpgsql AS $$
         BEGIN RETURN wallet_on_acl(2); EXCEPTION WHEN division_by_zero THEN RETURN NULL; END $$"
    ));
    let carol = wallet.login(CAROL);
    carol.run(
        "SET max_parallel_workers = 0;
         SELECT set_config(name, 'on', false) FROM pg_settings
         WHERE name IN ('force_parallel_mode', 'debug_parallel_query')",
    );
    if carol.is(IS_17_OR_LATER) {
        assert_eq!(carol.value("SELECT is_on_two()"), "t");
    } else {
        carol.fails("SELECT is_on_two()", "25000", "parallel operation");
    }
}

#[test]
fn an_index_on_the_key_is_used() {
    each_way(|wallet, by| {
        add_big_table(wallet, by);
        wallet.login(OWNER).run("CREATE INDEX ON big (tenant)");
        wallet.login(OWNER).run("VACUUM ANALYZE big");
        let alice = wallet.login(ALICE);
        assert_contains(&plan(&alice, COUNT), "Index Cond: (tenant = ANY (");
        assert_eq!(alice.rows(COUNT), ["2|100"]);
    });
}

#[test]
fn a_query_takes_no_transaction_id() {
    each_way(|wallet, _| {
        let alice = wallet.login(ALICE);
        assert_eq!(alice.value("BEGIN; SELECT count(*) FROM docs"), "2");
        assert_eq!(alice.optional("SELECT pg_current_xact_id_if_assigned()"), None);
    });
}

#[test]
fn any_kind_of_index_gives_the_same_rows_in_the_same_order() {
    each_way(|wallet, _| {
        wallet.admin().run(&format!(
            "SELECT wallet_acl_add('three', 'krb5', '{ALICE}'), wallet_role_assign('{ALICE}', 'editor', 'org', '3')"
        ));
        let (owner, alice) = (wallet.login(OWNER), wallet.login(ALICE));
        wallet.superuser().run("UPDATE docs SET body = id % 2 || body");
        alice.run("SET enable_seqscan = off; SET enable_bitmapscan = off; SET enable_sort = off");
        for index in ["USING hash (tenant)", "(body, tenant)"] {
            owner.run(&format!("CREATE INDEX ON docs {index}"));
            assert_eq!(
                alice.rows("SELECT body FROM docs ORDER BY body"),
                ["0a2", "0b2", "1a1", "1b1"]
            );
        }
    });
}
