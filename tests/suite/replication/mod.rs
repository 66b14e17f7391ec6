//! Logical replication of a wallet, by the steps of docs/guides/replication.md.

mod subscriber;
mod upgrade;

use std::fs;

use wallet_tests::{Cluster, Database, SUPERUSER, Wallet, output, repo_path, wait_until};

use crate::releases::sample::KEY_FILE;

fn server() -> Cluster {
    // A subscription starts one table's copy in each such interval.
    Cluster::builder()
        .config("wal_level = logical")
        .config("wal_retrieve_retry_interval = 20ms")
        .start()
}

fn address(database: &Database) -> String {
    let (host, port) = (database.cluster().dir().display(), database.cluster().port());
    format!("host={host} port={port} user={SUPERUSER} dbname={}", database.name())
}

/// The `sh` blocks under a heading.
fn steps(heading: &str) -> String {
    let page = fs::read_to_string(repo_path("docs/guides/replication.md")).unwrap();
    let section = page.split("\n## ").find(|text| text.starts_with(heading)).expect(heading);
    let blocks = section.split("```sh\n").skip(1);
    let steps: String = blocks.map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(!steps.is_empty(), "{heading} has no steps");
    steps
}

/// A publisher and its subscriber.
struct Move {
    old: Wallet,
    new: Wallet,
}

impl Move {
    fn prepare(old: Wallet) -> Self {
        let prepared = Self { old, new: Wallet::existing(Database::on(&server())) };
        prepared.run(&steps("Preparing the subscriber"));
        prepared
    }

    #[track_caller]
    fn run(&self, script: &str) -> String {
        let cluster = self.new.cluster();
        output(
            cluster
                .command("/usr/bin/timeout")
                .args(["120", "/bin/sh", "-euc", script])
                .env("PATH", format!("{}:/usr/bin:/bin", cluster.bin_dir().display()))
                .envs([("OLD", address(&self.old)), ("NEW", address(&self.new))])
                .env("KEY_COPY", self.old.cluster().data_dir().join(KEY_FILE))
                .env("KEY", cluster.dir().join("master.key")),
        )
    }

    #[track_caller]
    fn catch_up(&self) {
        let publisher = self.old.superuser();
        let end = publisher.value("SELECT pg_logical_emit_message(true, 'test', '')");
        let sql =
            format!("SELECT bool_and(confirmed_flush_lsn >= '{end}') FROM pg_replication_slots");
        wait_until("the subscriber catches up", || publisher.is(&sql));
    }
}
