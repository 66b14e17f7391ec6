//! A backend that runs out of memory gives an error, and the cluster carries on.

mod arguments;
mod last_resort;
mod results;

use wallet_tests::{Conn, Wallet};

/// Lets the connection's backend grow by only so much, once it has loaded the library.
#[track_caller]
fn leave_room(wallet: &Wallet, conn: &Conn, megabytes: u64) {
    conn.run("SET jit = off; SELECT wallet_acl_exists('ADMIN')");
    let pid = conn.value("SELECT pg_backend_pid()").parse().expect("a process id");
    wallet.cluster().limit_memory(pid, megabytes << 20);
}
