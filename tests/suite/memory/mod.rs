//! A backend that runs out of memory gives an error, and the cluster carries on.

mod arguments;
mod last_resort;
mod results;

use wallet_tests::{Cluster, Conn, Wallet};

use crate::catalogue::calls::create_samples;

/// On a cluster whose allocator gives back what is large, so that a limit means what it says.
fn sample_wallet() -> Wallet {
    let wallet = Wallet::on(&Cluster::builder().env("MALLOC_MMAP_THRESHOLD_", "131072").start());
    create_samples(&wallet);
    wallet
}

/// Lets the connection's backend grow by only so much, once it has loaded the library.
#[track_caller]
fn leave_room(wallet: &Wallet, conn: &Conn, megabytes: u64) {
    conn.run("SET jit = off; SELECT wallet_acl_exists('ADMIN')");
    let pid = conn.value("SELECT pg_backend_pid()").parse().expect("a process id");
    wallet.cluster().limit_memory(pid, megabytes << 20);
}
