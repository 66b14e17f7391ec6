//! `gssapi` sessions, with tokens from a real KDC.

use wallet_tests::{ALICE, BOB, Kdc, PgBouncer, output};

use super::*;

const KERBEROS: &str = "1.2.840.113554.1.2.2";
const SPNEGO: &str = "1.3.6.1.5.5.2";
const SERVICE: &str = "HTTP/localhost";

struct Site {
    wallet: Wallet,
    kdc: Kdc,
}

impl Site {
    fn new() -> Self {
        let kdc = Kdc::new();
        let keytab = format!("wallet.session_keytab = '{}'", kdc.keytab(SERVICE).display());
        // The environment must not be able to switch the replay cache off.
        let cluster = kdc.cluster().env("KRB5RCACHETYPE", "none").config(&keytab).start();
        let wallet = furnish(Wallet::on(&cluster));
        wallet.admin().run(&format!(
            "SELECT wallet_user_create('{ALICE}'), wallet_acl_add('alice', 'krb5', '{ALICE}')"
        ));
        Self { wallet, kdc }
    }

    /// What a browser would send to the service.
    fn token(&self, principal: &str, service: &str, mechanism: &str) -> String {
        let mut command = self.kdc.command(python().to_str().unwrap());
        command.env("KRB5CCNAME", self.kdc.kinit(principal));
        command.args(["-c", include_str!("negotiate.py"), service, mechanism]);
        output(&mut command).trim_end().to_owned()
    }
}

fn create(conn: &Conn, principal: &str) -> Session {
    Session::create(conn, &format!("'{principal}', 'gssapi'"))
}

#[test]
fn a_token_opens_a_session_once() {
    let site = Site::new();
    let bouncer = PgBouncer::new(&site.wallet, POOL, "transaction");
    let (pool, direct) = (bouncer.connect(), site.wallet.login(POOL));
    let mut spent = Vec::new();
    for (mechanism, prefix) in
        [(KERBEROS, ""), (SPNEGO, ""), (SPNEGO, "Negotiate "), (SPNEGO, "nEGOTIATE  ")]
    {
        let token = format!("{prefix}{}", site.token(ALICE, SERVICE, mechanism));
        let session = create(&pool, ALICE);
        pool.run(&format!("BEGIN; {}", session.open_with(0, &token, true)));
        assert_eq!(pool.value(WHOAMI), ALICE);
        pool.run("ROLLBACK");
        assert_nobody(&pool);
        for conn in [&pool, &direct] {
            refused(conn, &create(conn, ALICE).open_with(0, &token, true));
            wallet_tests::assert_contains(&last_denial(&site.wallet), "replay");
            refused(conn, &session.open_with(1, &token, true));
        }
        assert_eq!(pool.value(&format!("{}; {}", session.open(1), get("alice"))), "alice's secret");
        spent.push(token);
    }
    site.wallet.cluster().crash_and_recover();
    let pool = site.wallet.login(POOL);
    for token in spent {
        refused(&pool, &create(&pool, ALICE).open_with(0, &token, true));
    }
}

#[test]
fn only_the_users_own_ticket_for_this_service_will_do() {
    let site = Site::new();
    let pool = site.wallet.login(POOL);
    let (session, good) = (create(&pool, ALICE), site.token(ALICE, SERVICE, SPNEGO));
    refused(&pool, &session.open_with(0, &site.token(BOB, SERVICE, SPNEGO), false));
    assert_eq!(last_denial(&site.wallet), format!("gssapi login|{ALICE}|the ticket is {BOB}'s"));
    refused(&pool, &create(&pool, BOB).open_with(0, &site.token(BOB, SERVICE, SPNEGO), false));
    refused(
        &pool,
        &create(&pool, "alice").open_with(0, &site.token(ALICE, SERVICE, SPNEGO), false),
    );

    let elsewhere = site.token(ALICE, "postgres/localhost", KERBEROS);
    let (huge, proof) = ("A".repeat(1 << 20), session.proof(0));
    for bad in [&*elsewhere, "", "not base64!", "AAAA", &good[..200], &huge, &proof].repeat(2) {
        site.wallet.unchanged_by(|| refused(&pool, &session.open_with(0, bad, false)));
    }
    assert_nobody(&pool);
    // So many failures would have throttled a password.
    pool.run(&session.open_with(0, &good, false));
    assert_eq!(pool.value(WHOAMI), ALICE);
    site.wallet.superuser().run("SELECT wallet_auth_enable('gssapi', false)");
    assert_ended(&pool);
}

#[test]
fn require_gssapi_lets_a_pool_with_a_password_open_only_kerberos_sessions() {
    let site = Site::new();
    let pool = site.wallet.login_tcp(POOL);
    let by_password = Session::of(&pool, "bob");
    pool.run(&by_password.attach(1));
    site.wallet.superuser().run("SELECT wallet_policy_set('require_gssapi', 'on')");
    assert_ended(&pool);
    refused(&pool, &by_password.open(2));
    for sql in [&log_in("bob", PASSWORD), WHOAMI] {
        site.wallet.refuses(&pool, sql, "28000", "requires a Kerberos login");
    }
    pool.run(&create(&pool, ALICE).open_with(0, &site.token(ALICE, SERVICE, SPNEGO), false));
    assert_eq!(pool.value(&get("alice")), "alice's secret");
    assert_eq!(pool.rows(NOTES), ["alice"]);
    pool.run("SELECT wallet_logout()");
    assert_no_rows(&pool);
}

#[test]
fn a_missing_keytab_is_a_clear_error() {
    let wallet = site();
    let pool = wallet.login(POOL);
    let open = create(&pool, "alice").open_with(0, "AAAA", true);
    wallet.refuses(&pool, &open, "F0000", "wallet.session_keytab");
    let set =
        format!("ALTER DATABASE {} SET wallet.session_keytab = '/nonexistent'", wallet.name());
    wallet.superuser().run(&set);
    wallet.refuses(&wallet.login(POOL), &open, "F0000", "wallet.session_keytab");
}
