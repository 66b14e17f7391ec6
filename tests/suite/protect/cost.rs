//! A query's cost follows the rows that it touches. These count buffers and read plans, and time nothing.

use wallet_tests::{Conn, Wallet, assert_contains};

use super::{By, OWNER, bare_on};

const LATEST: &str = "SELECT id FROM task ORDER BY id DESC LIMIT 20";
/// Each holds the first so many projects.
const CALLERS: [(&str, u32); 4] = [("one", 1), ("some", 200), ("half", 3000), ("all", 6000)];

/// 6,000 projects, whose keys count from 10 and are ACL ids too, and 10 scattered tasks in each.
/// On a cluster of its own, where no other test's new role empties the caches.
fn site(by: By) -> Wallet {
    let wallet = bare_on(Wallet::private());
    wallet.login(OWNER).run(
        "CREATE TABLE project AS SELECT 10 + n AS id, CASE WHEN n < 200 THEN 1 WHEN n < 3000 THEN 2 ELSE 3 END AS org
         FROM generate_series(0, 5999) n;
         CREATE TABLE task AS SELECT n AS id, 10 + n * 7919 % 6000 AS tenant, repeat('x', 100) FROM generate_series(1, 60000) n;
         CREATE TABLE member (who text, project integer);
         ALTER TABLE project ADD PRIMARY KEY (id); CREATE INDEX ON project (org);
         ALTER TABLE task ADD PRIMARY KEY (id); CREATE INDEX ON task (tenant)",
    );
    wallet.superuser().run(
        "SELECT wallet_scope_create('org', n::text) FROM generate_series(1, 3) n;
         SELECT wallet_user_create(name) FROM unnest('{one,some,half,all,new}'::text[]) name;
         SELECT wallet_link_scopes('project', 'project', 'id', 'org', 'org'), wallet_link_roles('member', 'who', '{editor}', 'project', 'project');
         INSERT INTO member VALUES ('one', 10);
         SELECT wallet_role_assign('some', 'editor', 'org', '1'), wallet_role_assign('all', 'editor'),
                wallet_role_assign('half', 'editor', 'org', '1'), wallet_role_assign('half', 'editor', 'org', '2');
         SELECT wallet_acl_create('pool'), wallet_acl_add('pool', 'krb5', 'pool'), wallet_global_acl_set('delegate', 'pool');
         SELECT wallet_protect_by_scope('project', 'project', 'id', 'read', 'write')",
    );
    wallet.superuser().run(match by {
        By::Scope => "SELECT wallet_protect_by_scope('task', 'project', 'tenant', 'read', 'write')",
        By::Acl => {
            "SELECT wallet_protect_by_acl('task', 'tenant'); SET session_replication_role = replica;
             INSERT INTO wallet.acls SELECT id, 'acl' || id FROM project;
             INSERT INTO wallet.acl_entries (ae_id, ae_scheme, ae_identifier, ae_role, ae_scope)
             SELECT sc_key::integer, 'role', 'editor@project:' || sc_key, ro_id, sc_id FROM wallet.scopes, wallet.roles
             WHERE sc_link IS NOT NULL AND ro_name = 'editor';
             SELECT setval('wallet.acl_ids', 10000)"
        }
    });
    wallet.superuser().run("VACUUM ANALYZE");
    wallet
}

fn each_way(test: impl Fn(&Wallet)) {
    for by in [By::Scope, By::Acl] {
        test(&site(by));
    }
}

/// The rows, and the buffers that they took of the wallet's tables and of the application's.
fn cost(conn: &Conn, sql: &str) -> (Vec<String>, [i64; 2]) {
    let so_far = |schema: &str| -> i64 {
        let sql = "SELECT coalesce(sum(pg_stat_get_xact_blocks_fetched(oid)), 0)::bigint FROM pg_class WHERE relnamespace = $1::text::regnamespace";
        conn.get(sql, &[&schema])
    };
    conn.run("BEGIN");
    let before = ["wallet", "public"].map(so_far);
    let rows = conn.rows(sql);
    let after = ["wallet", "public"].map(so_far);
    conn.run("COMMIT");
    (rows, [after[0] - before[0], after[1] - before[1]])
}

fn due(wallet: &Wallet, held: u32) -> Vec<String> {
    wallet.superuser().rows(&LATEST.replace("ORDER", &format!("WHERE tenant < 10 + {held} ORDER")))
}

fn plan(conn: &Conn, sql: &str) -> String {
    conn.rows(&format!("EXPLAIN (COSTS OFF) {sql}")).join("\n")
}

#[test]
fn a_first_look_up_costs_the_same_however_much_the_caller_holds() {
    each_way(|wallet| {
        for (caller, _) in CALLERS {
            for sql in [
                "SELECT tenant FROM task WHERE id = 6000",
                "SELECT DISTINCT tenant FROM task WHERE tenant = 10",
                "UPDATE task SET tenant = tenant WHERE id = 6000 RETURNING tenant",
            ] {
                let (rows, [in_wallet, in_table]) = cost(&wallet.login(caller), sql);
                assert_eq!(rows, ["10"]);
                assert!(
                    in_wallet < 800 && in_table < 30,
                    "{caller}: {sql}: {in_wallet}, {in_table}"
                );
            }
        }
    });
}

#[test]
fn the_plan_follows_how_much_the_caller_holds() {
    each_way(|wallet| {
        for (caller, held) in CALLERS {
            let conn = wallet.login(caller);
            let index = if held == 1 { "task_tenant_idx" } else { "Backward using task_pkey" };
            assert_contains(&plan(&conn, LATEST), index);
            assert_eq!(conn.rows(LATEST), due(wallet, held));
            // A join on the key's own column searches for one key at a time, and not for all of them.
            let join = "SELECT count(*) FROM (VALUES (10), (11)) v (id) JOIN task ON tenant = v.id";
            let (rows, [_, in_table]) = cost(&conn, join);
            assert_eq!(rows, [if held == 1 { "10" } else { "20" }]);
            assert!(in_table < 40, "{caller}: {in_table}: {}", plan(&conn, join));
        }
    });
}

#[test]
fn listing_ones_own_scopes_reads_no_others() {
    let wallet = site(By::Scope);
    let (rows, [_, in_table]) = cost(&wallet.login("one"), "SELECT id FROM project");
    assert_eq!(rows, ["10"]);
    assert!(in_table < 15, "{in_table}");
    // The same plan serves someone who holds them all.
    let pool = wallet.login("pool");
    pool.run("BEGIN; SET LOCAL enable_seqscan = off; SET LOCAL enable_indexscan = off; SELECT wallet_act_as('all')");
    assert_eq!(pool.value("SELECT count(*) FROM project"), "6000");
}

#[test]
fn a_first_page_of_ones_own_scopes_skips_no_earlier_tenants() {
    let wallet = site(By::Scope);
    wallet.superuser().run(
        "SELECT wallet_scope_create('org', n::text) FROM generate_series(4, 100) n;
         INSERT INTO project SELECT 6100 + n, n FROM generate_series(4, 99) n UNION SELECT n, 100 FROM generate_series(7000, 7099) n;
         SELECT wallet_role_assign('new', 'editor', 'org', '100'); ANALYZE project",
    );
    let (conn, page) = (wallet.login("new"), "SELECT id FROM project ORDER BY id LIMIT 2");
    assert_eq!(conn.rows(page), ["7000", "7001"]);
    let plan = conn.rows(&format!("EXPLAIN (ANALYZE, COSTS OFF) {page}")).join("\n");
    assert!(!plan.contains("Rows Removed by Filter"), "{plan}");
}

#[test]
fn a_new_user_who_holds_as_little_keeps_the_pools_prepared_plan() {
    each_way(|wallet| {
        wallet.superuser().run("INSERT INTO member VALUES ('new', 11)");
        let pool = wallet.login("pool");
        // It is called only when the statement is planned.
        pool.run(&format!(
            "CREATE FUNCTION pg_temp.planned() RETURNS boolean IMMUTABLE LANGUAGE plpgsql
             AS 'BEGIN RAISE NOTICE ''planned''; RETURN true; END';
             PREPARE latest AS {}",
            LATEST.replace("ORDER", "WHERE pg_temp.planned() ORDER")
        ));
        let is_planned = |user: &str| {
            assert!(
                pool.rows(&format!("SELECT wallet_act_as('{user}'); EXECUTE latest")).len() >= 10
            );
            !pool.notices().is_empty()
        };
        assert_eq!(["one", "new", "half"].map(is_planned), [true, false, true]);
    });
}

#[test]
fn a_login_that_fails_while_it_reviews_plans_leaves_nobody_logged_in() {
    let (wallet, blocker) = (site(By::Scope), "BEGIN; LOCK wallet.scope_parents");
    let (superuser, pool) = (wallet.superuser(), wallet.login("pool"));
    superuser.run("INSERT INTO member VALUES ('new', 11)");
    let [one, new] = ["one", "new"].map(|user| {
        let token = superuser.value(&format!("SELECT token FROM wallet_token_create('{user}')"));
        format!("SELECT wallet_token_login('{token}', local => false)")
    });
    pool.run(&format!("{one}; {LATEST}; SET lock_timeout = '50ms'"));
    superuser.run(blocker);
    pool.fails(&new, "55P03", "lock timeout");
    superuser.run("ROLLBACK");
    assert_eq!(pool.value("SELECT wallet_whoami()"), "pool");
}

#[test]
fn another_tenants_changes_leave_the_caches_full() {
    each_way(|wallet| {
        let conns = CALLERS.map(|(caller, _)| wallet.login(caller));
        for (conn, (_, held)) in conns.iter().zip(CALLERS) {
            assert_eq!(conn.value("SELECT count(*) / 10 FROM task"), held.to_string());
        }
        let superuser = wallet.superuser();
        for change in [
            "INSERT INTO project VALUES (9000, 3); INSERT INTO member VALUES ('new', 9000)",
            "SELECT wallet_acl_create('new'), wallet_acl_add('new', 'role', 'editor@project:9000')",
            "DELETE FROM member WHERE project = 9000; DELETE FROM project WHERE id = 9000",
        ] {
            superuser.run(change);
            for (conn, (caller, held)) in conns.iter().zip(CALLERS) {
                let (rows, [in_wallet, _]) = cost(conn, LATEST);
                assert_eq!(rows, due(wallet, held));
                // Whoever holds everything holds the new project too, and decides these 20 rows afresh.
                assert!(
                    in_wallet <= if caller == "all" { 600 } else { 0 },
                    "{caller}: {change}: {in_wallet}"
                );
            }
        }
    });
}

#[test]
fn a_prepared_statement_suits_each_user_of_a_pool_in_turn() {
    each_way(|wallet| {
        let pool = wallet.login("pool");
        pool.run(&format!("PREPARE latest AS {LATEST}"));
        for round in 0..2 {
            for (caller, held) in CALLERS.into_iter().chain(CALLERS.into_iter().rev()) {
                let (rows, [in_wallet, in_table]) =
                    cost(&pool, &format!("SELECT wallet_act_as('{caller}'); EXECUTE latest"));
                assert_eq!(rows, due(wallet, held));
                assert!(
                    in_table < 60 && (round == 0 || in_wallet < 40),
                    "{caller}: {in_wallet}, {in_table}"
                );
            }
        }
    });
}

#[test]
fn a_cache_that_is_too_small_still_answers_most_of_the_time() {
    let wallet = site(By::Scope);
    let sql = "SELECT count(*) FROM generate_series(10, 1009) n WHERE wallet_has_privilege('read', 'project', n)";
    wallet.cluster().ensure_role("half");
    let buffers = ["64kB", "400kB", "64MB"].map(|size| {
        wallet.superuser().run(&format!("ALTER ROLE half SET wallet.cache_size = '{size}'"));
        let conn = wallet.login("half");
        let rounds: Vec<_> = (0..3).map(|_| cost(&conn, sql)).collect();
        assert_eq!(rounds[2].0, ["1000"]);
        rounds[2].1[0]
    });
    assert!(buffers[2] == 0 && buffers[1] > 0 && buffers[1] < buffers[0] * 3 / 4, "{buffers:?}");
}

#[test]
fn listing_ones_own_objects_reads_no_others() {
    let wallet = Wallet::private();
    wallet.superuser().run(
        "SELECT wallet_acl_create('acl' || n), wallet_acl_add('acl' || n, 'krb5', 'u' || n) FROM generate_series(0, 599) n;
         SELECT wallet_object_create('file', 'key' || n, 'acl' || n / 2) FROM generate_series(0, 1199) n",
    );
    wallet.superuser().run("VACUUM ANALYZE");
    let conn = wallet.login("u7");
    for (list, count) in [
        ("wallet.objects", "2"),
        ("wallet.object_details", "2"),
        ("wallet_my_objects()", "2"),
        ("wallet.object_history WHERE oh_action = 'create'", "2"),
        ("wallet.acls", "1"),
        ("wallet.acl_entries", "1"),
    ] {
        let sql = format!("SELECT count(*) FROM {list}");
        conn.run(&sql);
        let (rows, [in_wallet, _]) = cost(&conn, &sql);
        assert_eq!(rows, [count]);
        assert!(in_wallet < 150, "{list}: {in_wallet}: {}", plan(&conn, &sql));
        assert!(wallet.admin().value(&sql).parse::<u32>().unwrap() >= 600);
    }
}

#[test]
fn users_with_the_same_roles_share_a_listing_until_an_entry_names_one() {
    let wallet = site(By::Acl);
    let (superuser, pool) = (wallet.superuser(), wallet.login("pool"));
    superuser.run("SELECT wallet_role_assign('new', 'editor', 'org', '1')");
    let count = |user: &str| {
        let sql = format!("SELECT wallet_act_as('{user}'); SELECT cardinality(wallet_my_acls())");
        let (rows, [buffers, _]) = cost(&pool, &sql);
        (rows.concat(), buffers)
    };
    let (first, second) = (count("some"), count("new"));
    assert_eq!((&*first.0, &*second.0), ("200", "200"));
    assert!(second.1 * 5 < first.1, "{second:?} after {first:?}");

    superuser.run("SELECT wallet_acl_add('acl3000', 'krb5', 'new')");
    assert_eq!((count("new").0, count("some").0), ("201".into(), "200".into()));
    superuser.run(
        "SELECT wallet_role_create('extra'), wallet_role_assign('some', 'extra', 'org', '3');
         SELECT wallet_acl_remove('acl3000', 'krb5', 'new')",
    );
    assert_eq!((count("new").0, count("some").0), ("200".into(), "200".into()));
    superuser.run("SELECT wallet_acl_add('acl4000', 'role', 'extra@project:4000')");
    assert_eq!((count("new").0, count("some").0), ("200".into(), "201".into()));
}
