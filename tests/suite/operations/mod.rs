//! Keys and pruning, and the steps of docs/guides/operations.md.

mod key_command;
mod manual;
mod prune;
mod rewrap;
mod rotation;

use wallet_tests::{Conn, Wallet, literal};

const ROTATE: &str = "SELECT wallet_key_rotate()";
const REENCRYPT: &str = "SELECT wallet_key_reencrypt()";
const REWRAP: &str = "SELECT wallet_key_rewrap()";

/// Sets a `wallet.` setting for the database's new connections.
fn set(wallet: &wallet_tests::Database, name: &str, value: &str) {
    let (database, value) = (wallet.name(), literal(value));
    wallet.superuser().run(&format!("ALTER DATABASE {database} SET wallet.{name} = {value}"));
}

fn finding(conn: &Conn, check: &str) -> String {
    conn.value(&format!(
        "SELECT status || ': ' || detail FROM wallet_doctor() WHERE \"check\" = '{check}'"
    ))
}

/// The key changes on record, oldest first.
fn recorded(wallet: &Wallet) -> Vec<String> {
    wallet.admin().rows(
        "SELECT ad_by, ad_action, ad_new FROM wallet.admin_history
         WHERE ad_action IN ('rotate', 'reencrypt', 'rewrap') ORDER BY ad_id",
    )
}

/// Waits until some connection to the wallet is in this state.
fn wait_for_activity(wallet: &Wallet, condition: &str) {
    let superuser = wallet.superuser();
    let found = format!(
        "SELECT EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database() AND {condition})"
    );
    wallet_tests::wait_until(condition, || superuser.is(&found));
}
