//! The history's journals, what it says of who acted, and the space that it gives one login.

mod altered_server;
mod changing_user;
mod guesses;
mod journals;
mod logins;
mod quota;
mod tools;
mod uncommitted;

use wallet_tests::{Cluster, Conn, Wallet};

use crate::object::fixture::{count, stock};

/// A stocked wallet on a server whose background workers no other test takes.
fn with_workers() -> Wallet {
    stock(Wallet::on(&Cluster::builder().config("wal_level = logical").start()))
}

/// A stocked wallet whose journals' rows stay until a commit of their writer's, or a flush.
fn without_workers() -> Wallet {
    stock(Wallet::on(&Cluster::builder().config("max_worker_processes = 0").start()))
}

fn waiting(superuser: &Conn) -> i64 {
    ["object", "admin", "denial"]
        .iter()
        .map(|of| count(superuser, &format!("wallet.{of}_journal")))
        .sum()
}
