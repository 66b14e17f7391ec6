//! This version opens the dump of each version so far.

use std::fs;

use wallet_tests::{Cluster, Database, Wallet};

use super::sample::{self, KEY_FILE};
use super::{CURRENT, Record};

pub fn record(record: &Record, wallet: &Wallet) {
    let dump = wallet.pg_dump(&[]);
    let tables = tables(&dump);
    for (table, columns, _) in &tables {
        // A history and its journal have the same columns, and a row in either will do.
        let is_covered = tables.iter().any(|(_, same, rows)| same == columns && !rows.is_empty());
        assert!(is_covered, "give {table} a row in tests/releases/fill.sql");
    }
    // Older releases of psql do not know \restrict.
    let is_kept = |line: &&str| {
        !(line.is_empty()
            || ["--", "\\restrict", "\\unrestrict"].iter().any(|start| line.starts_with(start)))
    };
    let lines: String = dump.lines().filter(is_kept).map(|line| format!("{line}\n")).collect();
    record.write("dump.sql", &lines);
    let key = fs::read_to_string(wallet.cluster().data_dir().join(KEY_FILE)).unwrap();
    record.write("test-only.key", &key);
}

/// The wallet's tables in a dump: each one's name, columns and rows.
fn tables(dump: &str) -> Vec<(&str, &str, Vec<&str>)> {
    let (mut lines, mut tables) = (dump.lines(), Vec::new());
    while let Some(line) = lines.find(|line| line.starts_with("COPY wallet.")) {
        let (table, rest) = line["COPY ".len()..].split_once(" (").unwrap();
        let rows = lines.by_ref().take_while(|&row| row != "\\.").collect();
        tables.push((table, rest.split_once(')').unwrap().0, rows));
    }
    assert!(!tables.is_empty(), "the dump holds no wallet");
    tables
}

/// Restores into `version` of the extension, and then updates that.
fn assert_opens(record: &Record, version: &str) {
    let cluster = Cluster::new();
    sample::create_roles(&cluster);
    cluster.write_file(cluster.data_dir().join(KEY_FILE), record.read("test-only.key"));
    let (wallet, dump) = (Wallet::existing(Database::on(&cluster)), record.read("dump.sql"));
    wallet.superuser().run(&format!("CREATE EXTENSION wallet_ext VERSION '{version}'"));
    cluster.write_file("dump.sql", &dump);
    wallet.psql(&["--file=dump.sql"]);
    wallet.superuser().run("ALTER EXTENSION wallet_ext UPDATE");

    for (table, columns, rows) in tables(&dump) {
        let copy = format!("SET search_path = ''; COPY {table} ({columns}) TO STDOUT");
        let found = wallet.psql(&["--command", &copy]);
        for row in rows {
            assert!(found.lines().any(|line| line == row), "{table} has lost {row}");
        }
    }
    sample::assert_works(&wallet);
}

#[test]
fn each_versions_dump_opens_whole() {
    for record in Record::all() {
        println!("opening the dump of {}", record.version);
        assert_opens(&record, CURRENT);
        if record.version != CURRENT {
            assert_opens(&record, &record.version);
        }
    }
}
