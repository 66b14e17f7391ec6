//! One login's refusals and unopened sessions take bounded space, and every refusal is counted.

use wallet_tests::{Conn, Wallet};

use crate::object::fixture::{GET, count, stocked};

const REFUSE: &str = "wallet_acl_create(repeat(U&'\\+01F600', 255))";

/// The least quota, which takes a dozen long rows.
fn with_small_quota() -> Wallet {
    let wallet = stocked();
    wallet.superuser().run(&format!(
        "SELECT wallet_user_create('ann', 'right'); ALTER DATABASE {} SET wallet.login_quota = '16kB'",
        wallet.name()
    ));
    wallet
}

fn flood(conn: &Conn, call: &str, times: usize) {
    conn.run(&format!(
        "BEGIN READ ONLY;
         DO $$ BEGIN FOR n IN 1 .. {times} LOOP BEGIN PERFORM {call}; EXCEPTION WHEN OTHERS THEN END; END LOOP; END $$;
         ROLLBACK"
    ));
}

#[test]
fn refusals_past_the_quota_are_counted_in_one_row() {
    let wallet = with_small_quota();
    let admin = wallet.admin();
    let totals =
        "SELECT sum(dn_count), count(*) < 20, count(*) FILTER (WHERE dn_action = 'over quota')
                  FROM wallet.denials WHERE dn_login = 'noisy'";
    for _ in 0..3 {
        flood(&wallet.login("noisy"), REFUSE, 200);
    }
    assert_eq!(admin.rows(totals), ["600|t|1"]);

    admin.run("SELECT wallet_history_flush()");
    flood(&wallet.login("noisy"), REFUSE, 100);
    assert_eq!(admin.rows(totals), ["700|t|2"]);

    wallet.login("quiet").fails(GET, "42501", "not authorized");
    let others = "SELECT dn_action, dn_name, dn_count FROM wallet.denials WHERE dn_login = 'quiet'";
    assert_eq!(admin.rows(others), ["get|db|1"]);
}

#[test]
fn the_count_survives_a_crash() {
    let wallet = Wallet::private();
    wallet.cluster().configure("wallet.login_quota = '16kB'");
    wallet.cluster().reload();
    flood(&wallet.login("noisy"), REFUSE, 100);
    wallet.cluster().crash_and_recover();
    assert_eq!(wallet.admin().value("SELECT sum(dn_count) FROM wallet.denials"), "100");
}

#[test]
fn using_up_the_quota_buys_no_unrecorded_guesses() {
    let wallet = with_small_quota();
    let (noisy, admin) = (wallet.login("noisy"), wallet.admin());
    flood(&noisy, "wallet_acl_create('a')", 200);
    flood(&noisy, "wallet_login('ann', 'wrong')", 10);
    flood(&noisy, "wallet_login('nobody' || n, 'wrong')", 5);
    let failures =
        "SELECT dn_name, count(*) FROM wallet.denials WHERE dn_action = 'login' GROUP BY 1";
    assert_eq!(admin.rows(failures), ["ann|10"]);
    assert_eq!(admin.value("SELECT sum(dn_count) FROM wallet.denials"), "215");
}

#[test]
fn unopened_sessions_are_bounded_and_opened_ones_are_not() {
    let wallet = with_small_quota();
    let (noisy, pool, superuser) =
        (wallet.login("noisy"), wallet.login("pool"), wallet.superuser());
    let create = "SELECT session_id FROM wallet_session_create('ann')";
    flood(&noisy, "wallet_session_create('ann')", 300);
    assert!((20..80).contains(&count(&superuser, "wallet.sessions")));
    flood(&noisy, "wallet_session_create('ann')", 10);
    let many = "SELECT wallet_session_create('ann') FROM generate_series(1, 20)";
    noisy.fails(many, "54000", "too many sessions");
    noisy.run("SELECT wallet_login('ann', 'right', false)");

    superuser.run(
        "CREATE FUNCTION yes(text, text, text) RETURNS boolean RETURN true;
         SELECT wallet_auth_register('yes', 'yes(text, text, text)')",
    );
    for _ in 0..100 {
        let id = pool.value(&create.replace("'ann'", "'ann', 'yes'"));
        pool.run(&format!("SELECT wallet_session_open('{id}', 1, '', false)"));
    }
}
