//! The table of sessions under VACUUM, crashes, dumps and standbys.

use wallet_tests::{Database, wait_until};

use super::*;

fn create_many(conn: &Conn, count: usize) {
    conn.run(&format!("SELECT wallet_session_create('u' || n) FROM generate_series(1, {count}) n"));
}

#[track_caller]
fn assert_sound(superuser: &Conn) {
    superuser.run(
        "CREATE EXTENSION IF NOT EXISTS amcheck; CREATE EXTENSION IF NOT EXISTS pg_visibility",
    );
    let damage = superuser.rows("SELECT msg FROM verify_heapam('wallet.sessions') LIMIT 3");
    assert_eq!(damage, [""; 0]);
    superuser.run("SELECT bt_index_parent_check('wallet.sessions_se_id_excl', true)");
    let misjudged = "SELECT pg_check_visible('wallet.sessions')
                     UNION ALL SELECT pg_check_frozen('wallet.sessions')";
    assert_eq!(superuser.rows(misjudged), [""; 0]);
}

#[test]
fn new_sessions_sweep_expired_ones_and_vacuum_takes_the_space_back() {
    const SIZE: &str = "SELECT pg_relation_size('wallet.sessions')";
    const EXPIRED: &str = "SELECT count(*) FROM wallet.sessions WHERE se_expires < now()";
    // On a cluster of its own, no other test's snapshot holds VACUUM back.
    let wallet = furnish(Wallet::private());
    let (pool, superuser) = (wallet.login(POOL), wallet.superuser());
    let alice = Session::of(&pool, "alice");
    for (nonce, vacuum) in (1..).zip(["VACUUM", "VACUUM FREEZE", "VACUUM FULL"]) {
        superuser.run("SELECT wallet_policy_set('session_timeout', '1s')");
        pool.run("BEGIN");
        create_many(&pool, 400);
        pool.run(if nonce == 2 { "ROLLBACK" } else { "COMMIT" });
        superuser.run("SELECT wallet_policy_set('session_timeout', '1h')");
        superuser.run("VACUUM FREEZE wallet.sessions");
        let brief =
            "SELECT bool_and(se_expires NOT BETWEEN now() AND now() + '2 s') FROM wallet.sessions";
        wait_until("they expire", || superuser.is(brief));
        assert_ne!(superuser.value(EXPIRED), "0");
        wait_until("they are swept", || {
            create_many(&pool, 1);
            superuser.value(EXPIRED) == "0"
        });
        assert_sound(&superuser);
        let live = session_count(&wallet);
        superuser.run(&format!("{vacuum} wallet.sessions"));
        assert_sound(&superuser);
        assert_eq!(session_count(&wallet), live);
        refused(&pool, &alice.open(nonce - 1));
        pool.run(&alice.open(nonce));
    }
    let rows_take = session_count(&wallet) * 400 + 8192;
    assert!(superuser.get::<i64>(SIZE, &[]) <= rows_take);
}

#[test]
fn the_largest_session_is_whole_after_a_rollback() {
    let wallet = site();
    // Random characters of four bytes, which do not compress.
    wallet.superuser().run(
        "CREATE FUNCTION noise(integer) RETURNS text RETURN (
             SELECT string_agg(chr(131072 + (random() * 40000)::integer), '') FROM generate_series(1, $1));
         CREATE FUNCTION challenge(text) RETURNS text RETURN noise(500);
         CREATE FUNCTION echoes(text, text, text) RETURNS boolean RETURN $2 = $3;
         SELECT wallet_auth_register('echo', 'echoes(text, text, text)', 'challenge(text)');
         SELECT wallet_scope_type_create('org')",
    );
    let pool = wallet.login(POOL);
    pool.run("BEGIN");
    Session::create(&pool, "noise(255), 'echo', 'org', noise(255), 'org', noise(255)");
    let alice = Session::create(&pool, "'alice', 'echo'");
    pool.run("ROLLBACK");
    wallet.superuser().run("VACUUM wallet.sessions");
    pool.run(&alice.open_with(0, &alice.challenge, false));
    assert_is(&pool, "alice");
}

#[test]
fn a_restart_keeps_sessions_and_a_crash_ends_them_but_keeps_the_failures() {
    let wallet = furnish(Wallet::private());
    let alice = Session::of(&wallet.login(POOL), "alice");
    wallet.superuser().run("CHECKPOINT");
    wallet.login(POOL).run(&alice.open(1));
    wallet.cluster().restart();
    let pool = wallet.login(POOL);
    refused(&pool, &alice.open(1));
    pool.run(&alice.open(2));
    refused(&pool, &log_in("bob", "wrong"));

    wallet.cluster().crash_and_recover();
    assert!(last_denial(&wallet).starts_with("login|bob|"));
    let pool = wallet.login(POOL);
    for nonce in [2, 3] {
        refused(&pool, &alice.open(nonce));
    }
    pool.run(&log_in("alice", PASSWORD));
    assert_is(&pool, "alice");
}

#[test]
fn a_dump_holds_the_methods_and_no_session() {
    const METHODS: &str = "SELECT * FROM wallet.auth_methods ORDER BY am_name";
    let wallet = site();
    wallet.superuser().run(
        "CREATE FUNCTION pin(text, text, text) RETURNS boolean RETURN $2 = '1234';
         SELECT wallet_auth_register('pin', 'pin(text, text, text)'), wallet_auth_enable('gssapi', false)",
    );
    let alice = Session::of(&wallet.login(POOL), "alice");
    let script = wallet.pg_dump(&[]);
    assert!(!script.contains(&alice.id) && !script.contains(&alice.token));

    let copy = Wallet::existing(Database::new());
    let file = wallet.cluster().write_file(format!("{}.sql", wallet.name()), script);
    copy.psql(&["--file", file.to_str().unwrap()]);
    let pool = copy.login(POOL);
    assert_eq!(pool.rows(METHODS), wallet.admin().rows(METHODS));
    refused(&pool, &alice.open(1));
    pool.fails("SELECT wallet_session_create('alice', 'gssapi')", "28000", "switched off");
    pool.run(&Session::create(&pool, "'alice', 'pin'").open_with(0, "1234", false));
    assert_is(&pool, "alice");
    pool.run(&log_in("bob", PASSWORD));
    assert_is(&pool, "bob");
}

#[test]
fn a_standby_refuses_sessions_until_it_is_promoted() {
    let wallet = furnish(Wallet::private());
    wallet.admin().run(
        "SELECT wallet_acl_create('front'), wallet_acl_add('front', 'krb5', 'pool'),
                wallet_global_acl_set('delegate', 'front'), wallet_role_assign('alice', 'superuser')",
    );
    let alice = Session::of(&wallet.login(POOL), "alice");
    let standby = wallet.cluster().standby();
    let pool = standby.connect(wallet.on_standby(&standby).name(), POOL);
    for sql in ["SELECT wallet_session_create('alice')", &alice.open(1), &log_in("alice", PASSWORD)]
    {
        pool.fails(sql, "25006", "sessions do not work on a standby");
    }
    pool.fails("SELECT wallet_user_check_password('pool', 'x')", "25006", "standby");
    pool.run("SELECT wallet_session_close()");
    assert_nobody(&pool);
    assert_eq!(pool.rows(&format!("SELECT wallet_act_as('alice'); {NOTES}")), ["alice"]);
    let became =
        format!("SELECT wallet_act_as('alice'); SELECT wallet_become_user('bob'); {WHOAMI}");
    assert_eq!(pool.value(&became), "bob");

    assert!(standby.superuser().is("SELECT pg_promote()"));
    refused(&pool, &alice.open(1));
    pool.run(&log_in("alice", PASSWORD));
    assert_eq!(pool.rows(NOTES), ["alice"]);
}
