//! `wallet_verify`, what the doctor shares with it, and the warnings at DDL.

mod drops;
mod links;
mod role_names;
mod verify;

use wallet_tests::{Conn, Wallet};

const NONE: [&str; 0] = [];
const VERIFY: &str = "wallet_verify()";
const DOCTOR: &str = "wallet_doctor()";
const FAULTS: &str = "SELECT * FROM wallet_verify() WHERE status <> 'ok'";

fn finding(conn: &Conn, call: &str, check: &str) -> String {
    conn.value(&format!("SELECT status || ': ' || detail FROM {call} WHERE \"check\" = '{check}'"))
}

/// What `call` says of `check` after a superuser has loaded `fault`, which is then rolled back.
#[track_caller]
fn finding_after(wallet: &Wallet, fault: &str, call: &str, check: &str) -> String {
    let superuser = wallet.superuser();
    superuser.run(&format!(
        "BEGIN; SET LOCAL session_replication_role = replica; {fault}; SET LOCAL session_replication_role = origin"
    ));
    let found = finding(&superuser, call, check);
    superuser.run("ROLLBACK");
    found
}
