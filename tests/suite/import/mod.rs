//! `wallet import`, from real servers of each engine.

mod duo;
mod engines;
mod guide;
mod inexact;
mod keytabs;
mod mariadb;
mod older;
mod refusals;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use openssl::hash::{MessageDigest, hash};
use tempfile::TempDir;
use wallet_tests::{SUPERUSER, Wallet, assert_contains, feed};

const SCHEMA: &str = include_str!("schema.sql");
const SITE: &str = include_str!("site.sql");
const KEY: &[u8] = b"\xef\xbb\xbfline\r\n\0\xff\\. no final newline";

/// The folders of `site.sql`, and room for a SQLite file.
struct Site(TempDir);

impl Site {
    fn without_database() -> Self {
        let site = Self(TempDir::new().expect("cannot make a folder"));
        site.put("files", b"app/key.pem", KEY);
        site.put("files", b"empty", b"");
        site.put("passwords", b"db", b"plain-marker");
        site
    }

    /// In SQLite, after these changes.
    fn with(changes: &str) -> Self {
        let site = Self::without_database();
        site.run(&format!("BEGIN; {SCHEMA}{SITE}{changes}; COMMIT"));
        site
    }

    fn run(&self, sql: &str) {
        let mut sqlite = Command::new("sqlite3");
        sqlite.args(["-bail", "-init", "/dev/null"]).arg(self.path("wallet.db"));
        succeeded(feed(&mut sqlite, sql.as_bytes()));
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file where Wallet would.
    fn put(&self, folder: &str, name: &[u8], data: &[u8]) -> PathBuf {
        let digest = hash(MessageDigest::md5(), name).expect("no MD5");
        let bucket = self.path(&format!("{folder}/{:02x}", digest[0]));
        let escape = |&byte: &u8| match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' => char::from(byte).to_string(),
            _ => format!("%{byte:02X}"),
        };
        let path = bucket.join(name.iter().map(escape).collect::<String>());
        fs::create_dir_all(bucket).and_then(|()| fs::write(&path, data)).expect("cannot write");
        path
    }

    fn bare(&self, wallet: &Wallet, role: &str) -> Command {
        let mut command = wallet.cli(role);
        command.current_dir(self.0.path()).arg("import");
        command.env("PGTZ", "Asia/Tokyo").env("PGDATESTYLE", "SQL, DMY");
        command
    }

    /// Lacks only the source.
    fn command(&self, wallet: &Wallet, role: &str) -> Command {
        let mut command = self.bare(wallet, role);
        command.args(["--files", "files", "--passwords", "passwords"]);
        command
    }

    fn sqlite(&self, wallet: &Wallet) -> Command {
        let mut command = self.command(wallet, SUPERUSER);
        command.args(["--sqlite", "wallet.db"]);
        command
    }

    #[track_caller]
    fn import(&self, wallet: &Wallet) -> String {
        succeeds(&mut self.sqlite(wallet))
    }
}

#[track_caller]
fn succeeded(ended: Output) -> String {
    assert!(ended.status.success(), "{}", String::from_utf8_lossy(&ended.stderr));
    String::from_utf8(ended.stdout).expect("the output is UTF-8")
}

#[track_caller]
fn succeeds(command: &mut Command) -> String {
    succeeded(feed(command, b""))
}

#[track_caller]
fn refused(wallet: &Wallet, command: &mut Command, fragment: &str) {
    let ended = wallet.unchanged_by(|| feed(command, b""));
    assert_contains(&String::from_utf8_lossy(&ended.stderr), fragment);
    assert_eq!(ended.status.code(), Some(1));
}

fn get(object_type: &str, name: &str) -> String {
    format!("SELECT wallet_object_get('{object_type}', '{name}')")
}
