//! Secrets going in and out, and the files that hold them.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::Command;

use tempfile::tempdir;
use wallet_tests::{ADMIN, ALICE, BOB, Wallet, assert_contains};

use super::{Run, backend, every_byte, stocked};

const STORED: &str = "SELECT wallet_object_get('file', 'db')";

pub fn cli_in(dir: &Path, wallet: &Wallet, role: &str) -> Command {
    let mut command = wallet.cli(role);
    command.current_dir(dir);
    command
}

pub fn names_in(dir: &Path) -> Vec<String> {
    let entries = fs::read_dir(dir).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn data_is_never_altered() {
    let (wallet, dir) = (stocked(), tempdir().unwrap());
    let (alice, conn) = (|| cli_in(dir.path(), &wallet, ALICE), wallet.login(ALICE));
    let samples: [&[u8]; 8] = [
        b"",
        b"a\0b\0",
        b"one\r\ntwo\r\n",
        b"\xef\xbb\xbfmarked",
        b"\xff\xfeu\0",
        b" caf\xe9 \n\n",
        br"\x41'; --",
        &every_byte(),
    ];
    for data in samples {
        fs::write(dir.path().join("in"), data).unwrap();
        let arrives = |store: &dyn Fn() -> Vec<u8>| {
            conn.run("SELECT wallet_object_store('file', 'db', 'other')");
            assert_eq!(store(), b"");
            assert_eq!(conn.bytes(STORED), data);
        };
        let store = || {
            let mut command = alice();
            command.args(["store", "file", "db"]).args(data.is_empty().then_some("--allow-empty"));
            command
        };
        arrives(&|| store().given(&[], data));
        arrives(&|| store().given(&["-f", "-"], data));
        arrives(&|| store().given(&["-f", "in"], b"ignored"));
        if !data.contains(&0) {
            let argument = OsStr::from_bytes(data);
            arrives(&|| store().arg(argument).given(&[], b"ignored"));
        }
        assert_eq!(alice().given(&["get", "file", "db"], b""), data);
        assert_eq!(alice().prints(&["get", "file", "db", "-f", "out"]), "");
        assert_eq!(fs::read(dir.path().join("out")).unwrap(), data);
    }
}

#[test]
fn a_secret_is_not_in_the_statement_or_in_a_complaint() {
    let wallet = stocked();
    wallet.superuser().run(&format!(
        "ALTER DATABASE {0} SET log_statement = 'all';
         ALTER DATABASE {0} SET log_parameter_max_length = 0",
        wallet.name()
    ));
    let said = wallet.cli(ALICE).refuses(&["store", "file", "db", "--tangerine"], "put -- before");
    assert!(!said.contains("tangerine"), "{said}");
    wallet.cli(ALICE).refuses(&["store", "file", "db", "-hunter2"], "put -- before");
    wallet.cli(ALICE).prints(&["store", "file", "db", "--", "--tangerine"]);
    assert_eq!(wallet.admin().bytes(STORED), b"--tangerine");
    let log = wallet.cluster().log();
    assert_contains(&log, "SELECT wallet_object_store($1, $2, $3)");
    assert!(!log.contains("tangerine"));
}

#[test]
fn an_empty_password_needs_a_flag() {
    let wallet = stocked();
    let password = wallet.cli(ALICE).prints(&["get", "password", "alice/p"]);
    wallet.unchanged_by(|| {
        for (name, input) in [("alice/p", ""), ("alice/p", "\n"), ("alice/new", "")] {
            let store = ["store", "password", name];
            wallet.cli(ALICE).refuses_input(&store, input.as_bytes(), "--allow-empty");
        }
        let store = ["store", "password", "alice/p", ""];
        wallet.cli(ALICE).refuses(&store, "the password is empty");
        backend(&wallet, "backend", ALICE).refuses(&store, "the password is empty");
    });
    assert_eq!(wallet.cli(ALICE).prints(&["get", "password", "alice/p"]), password);
    wallet.cli(ALICE).prints(&["store", "password", "alice/p", "--allow-empty"]);
    assert_eq!(wallet.cli(ALICE).prints(&["get", "password", "alice/p"]), "");
}

#[test]
fn empty_input_that_replaces_a_files_data_is_warned_of() {
    let wallet = stocked();
    wallet.cli(ALICE).prints(&["store", "file", "alice/new"]);
    wallet.cli(ALICE).warns(
        &["store", "file", "db"],
        b"",
        "empty input replaced version 1 of file:db",
    );
    assert_eq!(wallet.admin().bytes(STORED), b"");
    assert_eq!(wallet.cli(ALICE).prints(&["get", "file", "db", "--version", "1"]), "first");
    wallet.cli(ALICE).prints(&["put", "db", "second"]);
    wallet.cli(ALICE).warns(&["put", "db"], b"", "empty input replaced version 3");
}

#[test]
fn a_failed_get_leaves_the_file_untouched() {
    let (wallet, dir) = (stocked(), tempdir().unwrap());
    fs::write(dir.path().join("kept"), "old").unwrap();
    let cli = |role| cli_in(dir.path(), &wallet, role);
    for file in ["kept", "new"] {
        cli(BOB).refuses(&["get", "file", "db", "-f", file], "not authorized to get");
        cli(ALICE).refuses(&["get", "file", "absent", "-f", file], "cannot find file:absent");
        cli(ALICE).refuses(&["get", "file", "db", "-f", file, "-d", "absent"], "does not exist");
    }
    assert_eq!(names_in(dir.path()), ["kept"]);
    assert_eq!(fs::read(dir.path().join("kept")).unwrap(), b"old");
}

#[test]
fn a_bad_file_is_refused_before_the_wallet_is_asked() {
    let (wallet, dir) = (stocked(), tempdir().unwrap());
    for (args, message) in [
        (&["get", "file", "db", "-f", "no/folder"][..], "cannot write no/folder: No such file"),
        (&["get", "file", "db", "-f", "."], "not a regular file"),
        (&["get", "file", "db", "-f", "new/"], "not a regular file"),
        (&["store", "file", "alice/new", "-f", "absent"], "cannot open file absent"),
        (&["store", "file", "db", "-f", "."], "Is a directory"),
        (&["store", "file", "db", "data", "-f", "-"], "not both"),
        (&["get", "file", "db", "--in-place"], "--in-place only supported for a file"),
        (&["destroy", "file", "db", "-f", "out"], "-f only supported for get"),
    ] {
        wallet.unchanged_by(|| cli_in(dir.path(), &wallet, ADMIN).refuses(args, message));
    }
    assert_eq!(names_in(dir.path()), [""; 0]);
}

#[test]
fn get_and_store_autocreate() {
    let wallet = stocked();
    wallet.cli(ALICE).prints(&["store", "file", "alice/note", "hello"]);
    assert_eq!(wallet.cli(ALICE).prints(&["get", "file", "alice/note"]), "hello");
    assert_eq!(wallet.cli(ALICE).prints(&["owner", "file", "alice/note"]), "user/alice\n");

    let password = wallet.cli(ALICE).prints(&["get", "password", "alice/login"]);
    let updated = wallet.cli(ALICE).prints(&["update", "password", "alice/login"]);
    assert!(!password.is_empty() && updated != password);
    assert_eq!(wallet.cli(ALICE).prints(&["get", "password", "alice/login"]), updated);

    let store = ["--verbose", "store", "file", "alice/other", "x"];
    let said =
        wallet.unchanged_by(|| wallet.cli(BOB).refuses(&store, "cannot find file:alice/other"));
    assert_contains(&said, "bob@EXAMPLE.COM not authorized to create file:alice/other");
}
