//! `pg_upgrade` from an older server to the one under test, by the steps in docs/guides/operations.md.

use std::env;
use std::fs;

use wallet_tests::{Cluster, Database, Wallet};

use crate::releases::sample::{self, KEY_FILE};
use crate::releases::surface;

fn upgrade(old: &Cluster, new: &Cluster) {
    let mut command = new.command("pg_upgrade");
    command.env_remove("PGHOST").arg("--no-sync").arg("--old-bindir").arg(old.bin_dir());
    command.arg("--old-datadir").arg(old.data_dir()).arg("--new-datadir").arg(new.data_dir());
    let result = command.output().expect("cannot run pg_upgrade");
    let report = String::from_utf8_lossy(&result.stdout);
    // The cause is only in the logs that it names, which go with the cluster.
    let logs = report.split('"').filter_map(|path| fs::read_to_string(path).ok());
    assert!(result.status.success(), "{report}{}", logs.collect::<String>());
}

/// From 15.20 on, PostgreSQL marks every column with an option that 18.6 does not know yet, so
/// that no table at all could move between them. No value in this database depends on the marks.
fn drop_column_versions_unless_known(old: &Database, new: &Cluster) {
    let probe =
        "CREATE TEMP TABLE probe (a integer); ALTER TABLE probe ALTER a SET (pg_attver = 1)";
    if new.superuser().try_run(probe).is_err_and(|error| error.message().contains("unrecognized")) {
        old.superuser()
            .run(r"UPDATE pg_attribute SET attoptions = NULL WHERE attoptions::text ~ '^\{pg_attver=\d+\}$'");
    }
}

#[test]
#[ignore = "it needs two servers, so make test-18 runs it"]
fn pg_upgrade_keeps_the_whole_wallet() {
    let [config, library] = ["WALLET_OLD_PG_CONFIG", "WALLET_OLD_LIBRARY"]
        .map(|name| env::var(name).unwrap_or_else(|_| panic!("{name} is unset: run make test-18")));
    let old = Cluster::builder().other_server(&config, &library).start();
    let original = sample::fill(&old);
    let denials = "SELECT * FROM wallet.denials ORDER BY dn_id";
    let (state, refusals) = (original.state(), original.superuser().rows(denials));
    let has_checksums = old.superuser().value("SHOW data_checksums") == "on";
    let are_default = "SELECT current_setting('server_version_num')::integer >= 180000";
    let mut builder = Cluster::builder();
    if has_checksums {
        builder = builder.initdb_option("--data-checksums");
    } else if Cluster::shared().superuser().is(are_default) {
        builder = builder.initdb_option("--no-data-checksums");
    }
    drop_column_versions_unless_known(&original, &Cluster::shared());
    old.stop();

    let new = builder.create();
    upgrade(&old, &new);
    new.start();
    let wallet = Wallet::existing(original.moved_to(&new));
    assert_eq!(wallet.state(), state);
    assert_eq!(wallet.superuser().rows(denials), refusals);
    let fresh = surface::portable_facts(&Wallet::on(&Cluster::shared()));
    surface::assert_same(&fresh, &surface::portable_facts(&wallet), "pg_upgrade changed it.");

    // pg_upgrade leaves the key behind, and the wallet must not make another.
    let (get, key) = ("SELECT wallet_object_get('file', 'db')", new.data_dir().join(KEY_FILE));
    wallet.login("admin").fails(get, "F0000", "cannot read the master key");
    assert!(!key.exists());
    new.write_file(key, fs::read(old.data_dir().join(KEY_FILE)).unwrap());
    sample::assert_works(&wallet);
}
