//! However a row is decided, and whatever a connection has cached, it gets what the tables say now.

use wallet_tests::{Conn, Wallet};

use super::{OWNER, bare_on};
use crate::soak::{Dice, number};

const USERS: [&str; 3] = ["u0", "u1", "u2"];
const KEYS: u64 = 6;

/// The rule, written without the wallet's code: the keys of each table that a user may read.
const MODEL: &str = "
    CREATE FUNCTION held(who text) RETURNS TABLE (role integer, scope integer) LANGUAGE sql AS $$
        WITH RECURSIVE held (role, scope) AS (
            SELECT ag_role, sc_id FROM wallet.assignments JOIN wallet.users ON us_id = ag_user AND us_name = who
            JOIN wallet.scopes ON ag_scope IN (1, sc_id)
            UNION SELECT role, sp_scope FROM held JOIN wallet.scope_parents ON sp_parent = scope)
        TABLE held $$;
    CREATE FUNCTION by_scope(who text) RETURNS SETOF integer LANGUAGE sql AS $$
        SELECT sc_key::integer FROM held(who) JOIN wallet.scopes ON sc_id = scope
        JOIN wallet.scope_types ON sy_id = sc_type WHERE sy_name = 'project' $$;
    CREATE FUNCTION by_acl(who text) RETURNS SETOF integer LANGUAGE sql AS $$
        WITH RECURSIVE mine (id) AS (
            SELECT ae_id FROM wallet.acl_entries
            WHERE (ae_scheme, ae_identifier) IN (('krb5', who), ('krb5-regex', '^' || who || '$'))
               OR (ae_role, coalesce(ae_scope, 1)) IN (SELECT * FROM held(who))
               OR ae_group IN (SELECT gm_group FROM wallet.group_members JOIN wallet.users ON us_id = gm_user WHERE us_name = who)
            UNION SELECT ae_id FROM mine JOIN wallet.acl_entries ON ae_nested = id)
        TABLE mine $$";

fn change(dice: &mut Dice) -> String {
    let (user, role) = (dice.pick(&USERS), dice.pick(&["viewer", "editor"]));
    let [key, other] = [(); 2].map(|()| 2 + dice.below(KEYS));
    let [kind, above] = [(); 2].map(|()| dice.pick(&["org", "project"]));
    let entry = match dice.below(7) {
        0 => format!("'krb5', '{user}'"),
        1 => format!("'nested', 'acl{other}'"),
        2 => "'group', 'team'".to_owned(),
        3 => format!("'role', '{role}'"),
        4 => format!("'krb5-regex', '^{user}$'"),
        _ => format!("'role', '{role}@{kind}:{other}'"),
    };
    let any = |table: &str, condition: &str, dice: &mut Dice| {
        let seed = dice.below(1000);
        format!(
            "DELETE FROM wallet.{table} WHERE ctid = (SELECT ctid FROM wallet.{table} t WHERE {condition} ORDER BY md5(t::text || {seed}) LIMIT 1)"
        )
    };
    match dice.below(20) {
        0..=2 => format!("SELECT wallet_scope_create('{kind}', '{key}')"),
        3 => format!("SELECT wallet_scope_delete('{kind}', '{key}')"),
        4 => format!("UPDATE wallet.scopes SET sc_key = '{other}' WHERE sc_key = '{key}'"),
        5..=7 => format!("SELECT wallet_scope_add_parent('{kind}', '{key}', '{above}', '{other}')"),
        8 => any("scope_parents", "true", dice),
        9 | 10 => format!("SELECT wallet_role_assign('{user}', '{role}', '{kind}', '{key}')"),
        11 if key < 4 => format!("SELECT wallet_role_assign('{user}', '{role}')"),
        11 | 12 => any("assignments", "true", dice),
        13..=15 => format!("SELECT wallet_acl_add('acl{key}', {entry})"),
        16 | 17 => any("acl_entries", "ae_id > 1", dice),
        18 => format!("SELECT wallet_group_{}_user('team', '{user}')", dice.pick(&["add", "remove"])),
        _ => "SELECT wallet_user_update('u0', 'swap'), wallet_user_update('u1', 'u0'), wallet_user_update('swap', 'u1')".to_owned(),
    }
}

/// By key, which walks; by a scan, which walks or lists; and by an index, which lists.
fn seen(conn: &Conn, table: &str, way: u64) -> Vec<String> {
    let (scans, indexes) = if way == 1 { ("on", "off") } else { ("off", "on") };
    conn.run(&format!("SET enable_seqscan = {scans}; SET enable_indexscan = {indexes}; SET enable_bitmapscan = {indexes}"));
    match way {
        0 => (2..2 + KEYS)
            .flat_map(|key| conn.rows(&format!("SELECT key FROM {table} WHERE key = {key}")))
            .collect(),
        3 => conn.rows(&format!("EXECUTE {table}")),
        _ => conn.rows(&format!("SELECT key FROM {table} ORDER BY 1")),
    }
}

#[test]
fn warm_connections_agree_with_the_tables_after_each_change() {
    let (wallet, seed) = (bare_on(Wallet::private()), number("AGREEMENT_SEED", 1));
    let (superuser, mut dice) = (wallet.superuser(), Dice(seed));
    superuser.run(&format!(
        "{MODEL}; SELECT wallet_user_create('u' || n) FROM generate_series(0, 2) n; SELECT wallet_group_create('team');
         SELECT wallet_acl_create('acl' || n) FROM generate_series(2, 1 + {KEYS}) n"
    ));
    wallet.login(OWNER).run(&format!(
        "CREATE TABLE by_scope AS SELECT generate_series(2, 1 + {KEYS}) AS key; CREATE TABLE by_acl AS TABLE by_scope;
         CREATE INDEX ON by_scope (key); CREATE INDEX ON by_acl (key);
         SELECT wallet_protect_by_scope('by_scope', 'project', 'key', 'read'), wallet_protect_by_acl('by_acl', 'key')"
    ));
    let conns = USERS.map(|user| wallet.login(user));
    for conn in &conns {
        conn.run("PREPARE by_scope AS SELECT key FROM by_scope ORDER BY 1; PREPARE by_acl AS SELECT key FROM by_acl ORDER BY 1");
    }
    let mut answers = std::collections::BTreeSet::new();
    for step in 0..number("AGREEMENT_STEPS", 500) {
        let sql = change(&mut dice);
        if superuser.try_run(&sql).is_err() {
            continue;
        }
        for (conn, user) in conns.iter().zip(USERS) {
            for table in ["by_scope", "by_acl"] {
                let due = superuser.rows(&format!(
                    "SELECT DISTINCT * FROM {table}('{user}') k WHERE k > 1 ORDER BY 1"
                ));
                assert_eq!(
                    seen(conn, table, dice.below(4)),
                    due,
                    "seed {seed}, step {step}, {user}, {table}: {sql}"
                );
                answers.insert((table, due));
            }
        }
    }
    assert!(answers.len() > 20, "only {answers:?} came up");
}

#[test]
fn a_statement_that_fails_half_way_leaves_nothing_in_its_own_caches() {
    let wallet = bare_on(Wallet::private());
    let admin = wallet.admin();
    admin.run("SELECT wallet_user_create(wallet_whoami()), wallet_scope_create('org', '1')");
    let holds = "wallet_has_privilege('read', 'org', '1')";
    admin.run(&format!(
        "CREATE FUNCTION looks_and_fails() RETURNS integer LANGUAGE plpgsql AS $$
         BEGIN PERFORM wallet_scope_create('org', '2'); ASSERT {holds}; RAISE 'it held'; END $$"
    ));
    let assign = "INSERT INTO wallet.assignments (ag_user, ag_role) SELECT us_id, ro_id FROM wallet.users, wallet.roles
                  WHERE us_name = wallet_whoami() AND ro_name = 'viewer' RETURNING looks_and_fails()";
    for (begin, end) in [("BEGIN", "ROLLBACK"), ("BEGIN; SAVEPOINT s", "ROLLBACK TO s")] {
        let admin = wallet.admin();
        admin.run(begin);
        admin.fails(assign, "P0001", "it held");
        admin.run(end);
        assert_eq!(admin.value(&format!("SELECT {holds}")), "f");
    }
}

#[test]
fn a_filter_ends_with_its_query() {
    let wallet = super::tenants(super::By::Scope);
    let alice = wallet.login(wallet_tests::ALICE);
    let handle = "wallet.key_filter(NULL::integer, 'scope', 'read', 'org')";
    let has = |handle: &str| {
        alice.value(&format!("SELECT wallet.has_key(2, {handle}, NULL, NULL, NULL)"))
    };
    assert_eq!(has(&format!("(SELECT {handle})")), "t");
    assert_eq!(has(&format!("'{}'", alice.value(&format!("SELECT {handle}")))), "f");
}

#[test]
fn a_made_up_filter_makes_no_text_that_is_not_utf8() {
    let keys = r"SELECT wallet.index_keys(NULL::text, '\x0000000000000000ff006100')";
    assert_eq!(Wallet::new().login("u0").value(keys), "{a}");
}

#[test]
fn a_cursor_on_the_wallets_own_tables_obeys_a_revocation() {
    for scans in ["on", "off"] {
        let wallet = Wallet::new();
        wallet.admin().run(
            "SELECT wallet_acl_create('a'), wallet_acl_add('a', 'krb5', 'u0');
             SELECT wallet_object_create('file', 'key' || n, 'a') FROM generate_series(1, 20) n",
        );
        let conn = wallet.login("u0");
        conn.run(&format!("SET enable_seqscan = {scans}; BEGIN; DECLARE c CURSOR FOR SELECT ob_name FROM wallet.objects"));
        assert_eq!(conn.rows("FETCH 10 FROM c").len(), 10);
        wallet.admin().run("SELECT wallet_acl_remove('a', 'krb5', 'u0')");
        assert_eq!(conn.rows("FETCH ALL FROM c"), [""; 0]);
    }
}
