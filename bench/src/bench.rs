//! What each group is given: a cluster of its own, and how much work to do.

use std::env;
use std::str::FromStr;

use wallet_tests::{Cluster, Conn, Wallet};

use crate::sql::Sql;

/// JIT is off because it would compile a peer's recursive query again at every call.
pub const SETTINGS: [&str; 6] = [
    "fsync = on",
    "synchronous_commit = on",
    "shared_buffers = 512MB",
    "max_wal_size = 2GB",
    "jit = off",
    "statement_timeout = 0",
];

const COMMON: Sql = Sql::file("common");

#[derive(Clone, Copy)]
pub struct Options {
    /// Multiplies the large sizes. The targets are meant for 1.
    pub scale: f64,
    pub runs: usize,
}

impl Options {
    pub fn from_env() -> Result<Self, String> {
        Ok(Self { scale: positive("BENCH_SCALE", 1.0)?, runs: positive("BENCH_RUNS", 5)? })
    }
}

fn positive<T: FromStr + PartialOrd + Default>(name: &str, default: T) -> Result<T, String> {
    match env::var(name).unwrap_or_default().as_str() {
        "" => Ok(default),
        text => (text.parse().ok())
            .filter(|value| *value > T::default())
            .ok_or_else(|| format!("{name} must be a positive number, not {text:?}")),
    }
}

pub struct Bench {
    pub cluster: Cluster,
    pub options: Options,
}

impl Bench {
    pub fn start(options: Options) -> Self {
        let builder = Cluster::builder().hba("host all reader 127.0.0.1/32 trust");
        Self { cluster: builder.config(&SETTINGS.join("\n")).start(), options }
    }

    /// A new database with a wallet, whose auditor is the login `auditor`.
    pub fn wallet(&self) -> Wallet {
        let wallet = Wallet::on(&self.cluster);
        wallet.superuser().run(&COMMON.get("set up"));
        wallet
    }

    /// A size at this run's scale.
    pub fn size(&self, full: u64) -> u64 {
        ((full as f64 * self.options.scale) as u64).max(1)
    }

    pub fn runs(&self) -> usize {
        self.options.runs
    }

    /// For work that takes many seconds.
    pub fn few_runs(&self) -> usize {
        self.runs().min(3)
    }

    /// For work that takes milliseconds.
    pub fn many_runs(&self) -> usize {
        self.runs() * 4 + 1
    }

    pub fn veil2_version(&self) -> Option<String> {
        self.cluster.superuser().rows(&COMMON.get("veil2 version")).pop()
    }
}

/// A superuser in load mode, for data whose loading is not what is measured.
pub fn loader(wallet: &Wallet) -> Conn {
    let conn = wallet.superuser();
    conn.run(&COMMON.get("load mode"));
    conn
}

/// Finishes the work that loading left behind, which would otherwise run during a measurement.
pub fn settle(wallet: &Wallet) {
    let conn = wallet.superuser();
    conn.run("VACUUM (ANALYZE)");
    conn.run("CHECKPOINT");
}
