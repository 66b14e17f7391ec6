//! `creator_role`: any user may make a scope that has no parent.

use wallet_tests::{BOB, Wallet};

use super::{NONE, assert_in_step, assignments, bare};

const VIOLATES: &str = "violates row-level security policy";

fn open_to_creators() -> Wallet {
    let wallet = bare();
    wallet.admin().run(
        "CREATE TABLE org (id integer PRIMARY KEY, parent integer); CREATE INDEX ON org (parent);
         INSERT INTO org SELECT generate_series(1000, 3000); ANALYZE org;
         SELECT wallet_link_scopes('org', 'org', 'id', 'org', 'parent'), wallet_protect_by_scope('org', 'org', 'id', 'read', 'read');
         SELECT wallet_link_scopes('org', 'org', 'id', creator_role => 'editor')",
    );
    wallet
}

#[test]
fn a_creator_gets_the_role_and_sees_no_other_row() {
    let wallet = open_to_creators();
    let (admin, ann, bea) = (wallet.admin(), wallet.login("ann"), wallet.login("bea"));
    assert_eq!(ann.rows("INSERT INTO org VALUES (1), (2) RETURNING id"), ["1", "2"]);
    ann.run("INSERT INTO org VALUES (3, 1)");
    assert_eq!(assignments(&admin), ["ann editor 1", "ann editor 2"]);
    for plans in [
        "SET enable_seqscan = off",
        "RESET ALL; SET enable_bitmapscan = off; SET enable_indexscan = off",
    ] {
        assert_eq!(ann.rows(&format!("{plans}; SELECT id FROM org ORDER BY id")), ["1", "2", "3"]);
        assert_eq!(bea.rows(&format!("{plans}; TABLE org")), NONE);
    }
    let plan =
        ann.rows("RESET ALL; SET enable_seqscan = off; EXPLAIN SELECT * FROM org").join("\n");
    assert!(plan.contains("BitmapOr"), "{plan}");
    admin.run("SELECT wallet_role_unassign('ann', 'editor', 'org', 2)");
    assert_in_step(&admin);
    assert_eq!(assignments(&admin), ["ann editor 1"]);
    wallet.refuses(&admin, "SELECT wallet_role_delete('editor')", "2BP01", "link of");
}

#[test]
fn it_opens_nothing_else() {
    let wallet = open_to_creators();
    let (ann, bea) = (wallet.login("ann"), wallet.login("bea"));
    ann.run("INSERT INTO org VALUES (1); INSERT INTO org VALUES (2, 1)");
    wallet
        .admin()
        .run("SELECT wallet_scope_create('org', 7), wallet_role_assign('bea', 'editor', 'org', 2)");
    wallet.refuses(&wallet.login(BOB), "INSERT INTO org VALUES (5)", "42501", VIOLATES);
    wallet.refuses(&bea, "INSERT INTO org VALUES (5, 1)", "42501", VIOLATES);
    wallet.refuses(&bea, "UPDATE org SET parent = NULL", "42501", VIOLATES);
    wallet.refuses(
        &bea,
        "INSERT INTO org VALUES (1) ON CONFLICT (id) DO UPDATE SET id = 9 RETURNING id",
        "42501",
        VIOLATES,
    );
    wallet.refuses(&bea, "INSERT INTO org VALUES (7)", "42710", "already exists");
    wallet.unchanged_by(|| {
        assert_eq!(bea.rows("INSERT INTO org VALUES (1) ON CONFLICT DO NOTHING RETURNING id"), NONE)
    });
}
