//! The client tests' harness: throwaway servers, a database for each test, and real logins.
//!
//! Run `make build` first. Each test process stages its own copy of the server that `PG_CONFIG`
//! names, with the development build (or `WALLET_LIBRARY`) and the current `sql/` added.
//! With `WALLET_PRELOAD` set, each server preloads the library, which fails only the tests of
//! what a client can set before it loads.
//!
//! ```ignore
//! let wallet = Wallet::new();
//! wallet.admin().run("SELECT wallet_object_create('file', 'db')");
//! let bob = wallet.login(BOB);
//! wallet.refuses(&bob, "SELECT wallet_object_get('file', 'db')", "42501", "not authorized");
//! ```

mod cli;
mod cluster;
mod conn;
mod database;
mod process;
mod scratch;
mod servers;
mod wallet;

pub use cli::{cli_path, feed};
pub use cluster::{Cluster, ClusterBuilder, free_port};
pub use conn::{Conn, Params};
pub use database::Database;
pub use process::{output, transcript, wait_until};
pub use scratch::repo_path;
pub use servers::{
    Daemon, Kdc, PgBouncer, ServerDir, StandIn, Ticket, Unpacked, is_listening, self_signed,
    self_signed_tls,
};
pub use wallet::{State, Wallet};

/// Every cluster's superuser.
pub const SUPERUSER: &str = "postgres";
/// The principal that [`Wallet`] puts on the ACL `ADMIN`.
pub const ADMIN: &str = "admin@EXAMPLE.COM";
pub const ALICE: &str = "alice@EXAMPLE.COM";
pub const BOB: &str = "bob@EXAMPLE.COM";

/// Quotes text as a SQL literal.
pub fn literal(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

/// Quotes a name as a SQL identifier.
pub fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// Asserts that `text` contains `fragment`, and shows both if it does not.
#[track_caller]
pub fn assert_contains(text: &str, fragment: &str) {
    assert!(text.contains(fragment), "expected {fragment:?} in:\n{text}");
}
