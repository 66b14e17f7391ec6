//! Logging in by the wallet's own tokens, and by JWTs.

mod jwt;
mod own;
mod published_keys;
mod signer;

use wallet_tests::{Conn, literal};

const WHOAMI: &str = "SELECT wallet_whoami()";

fn login(token: &str) -> String {
    format!("SELECT wallet_token_login({})", literal(token))
}

/// Until the connection ends.
#[track_caller]
fn stay_logged_in(conn: &Conn, token: &str) {
    conn.run(&format!("SELECT wallet_token_login({}, local => false)", literal(token)));
}

#[track_caller]
fn assert_refused(conn: &Conn, token: &str) {
    let error = conn.fails(&login(token), "28000", "authentication failed");
    assert_eq!((error.detail(), error.hint()), (None, None));
}

fn last_refusal(admin: &Conn) -> String {
    admin.value("SELECT dn_message FROM wallet.denials ORDER BY dn_id DESC LIMIT 1")
}
