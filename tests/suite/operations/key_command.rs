//! `wallet.key_command`, with a shell line standing in for a KMS's client.

use std::fs;
use std::path::{Path, PathBuf};

use wallet_tests::{ALICE, Cluster, Database, Wallet, assert_contains, wait_until};

use super::{ROTATE, finding, set};
use crate::object::fixture::{GET, SECRET, stock, store};

const KEY: &str = "c0ffee00c0ffee11c0ffee22c0ffee33c0ffee44c0ffee55c0ffee66c0ffee77";

/// The command runs `script`, which the test may rewrite, and adds a line to `calls`.
struct Kms {
    wallet: Wallet,
    script: PathBuf,
    calls: PathBuf,
}

impl Kms {
    fn on(database: Database) -> Self {
        let file = |suffix: &str, text: &str| {
            database.cluster().write_file(format!("{}.{suffix}", database.name()), text)
        };
        let (script, calls) =
            (file("sh", &format!("echo noise >&2; echo {KEY}")), file("calls", ""));
        set(
            &database,
            "key_command",
            &format!("echo $$ >> {}; . {}", calls.display(), script.display()),
        );
        Self { wallet: stock(Wallet::install(database)), script, calls }
    }

    fn answer(&self, script: &str) {
        self.wallet.cluster().write_file(&self.script, script);
    }

    fn calls(&self) -> Vec<String> {
        fs::read_to_string(&self.calls).unwrap().lines().map(str::to_owned).collect()
    }
}

#[test]
fn a_connection_asks_once_for_all_keys_and_outlives_an_outage() {
    let kms = Kms::on(Database::new());
    let (admin, alice) = (kms.wallet.admin(), kms.wallet.login(ALICE));
    admin.run(ROTATE);
    assert!(finding(&admin, "master key").starts_with("ok"));
    assert!(finding(&admin, "key location").starts_with("ok"));

    let before = kms.calls().len();
    assert_eq!(alice.value(GET), SECRET);
    kms.answer("exit 1");
    alice.run(&store("two"));
    assert_eq!(alice.value(GET), "two");
    assert_eq!(kms.calls().len(), before + 1);
    assert_contains(&finding(&admin, "master key"), "error: cannot get the master key");
}

#[test]
fn a_failing_command_is_explained_and_its_output_goes_nowhere() {
    let cluster = Cluster::builder().config("log_min_messages = debug1").start();
    let kms = Kms::on(Database::on(&cluster));
    assert!(!cluster.data_dir().join("wallet_ext.key").exists());
    for (script, code, message) in [
        (format!("echo {KEY}; echo {KEY} >&2; exit 3"), "38000", "exit status: 3"),
        (format!("echo {KEY}; kill -9 $$"), "38000", "signal: 9"),
        (format!("yes {KEY}"), "38000", "more than 16384 bytes"),
        (format!("echo key: {KEY}"), "F0000", "wallet.key_command did not print a key"),
        (format!("echo {KEY} | tr 7 8"), "F0000", "wrong master key"),
        (String::new(), "F0000", "did not print a key"),
    ] {
        kms.answer(&script);
        for sql in [GET, &store("x"), ROTATE] {
            let error = kms.wallet.refuses(&kms.wallet.admin(), sql, code, message);
            assert!(!format!("{error:?}").contains("c0ffee"), "{error:?}");
        }
    }
    assert!(!cluster.log().contains("c0ffee"));
}

#[test]
fn a_hanging_command_obeys_timeouts_and_is_killed() {
    let kms = Kms::on(Database::new());
    kms.answer("sleep 600");
    set(&kms.wallet, "remote_timeout", "200ms");
    kms.wallet.refuses(&kms.wallet.admin(), GET, "38000", "timed out");

    set(&kms.wallet, "remote_timeout", "10min");
    let admin = kms.wallet.admin();
    admin.run("SELECT wallet_whoami(); SET statement_timeout = '1s'");
    admin.fails(GET, "57014", "statement timeout");
    let shell = Path::new("/proc").join(kms.calls().last().unwrap());
    wait_until("the shell is gone", || !shell.exists());
}

#[test]
fn init_refuses_a_command_that_invents_keys_or_competes_with_a_file() {
    let database = Database::new();
    database.superuser().run("CREATE EXTENSION wallet_ext");
    set(&database, "key_command", "head -c 32 /dev/urandom | base64");
    database.superuser().fails("SELECT wallet_init()", "F0000", "a different key each time");
    set(&database, "key_file", "some.key");
    database.superuser().fails("SELECT wallet_init()", "F0000", "are both set");
    assert_eq!(database.superuser().value("SELECT count(*) FROM wallet.data_keys"), "0");
}

#[test]
fn only_a_superuser_sees_or_sets_where_keys_are() {
    let wallet = Wallet::new();
    let conn = wallet.admin();
    conn.run("SELECT wallet_whoami()");
    for name in ["key_command", "previous_key_command", "previous_key_file"] {
        conn.fails(&format!("SET wallet.{name} = 'true'"), "42501", "");
        conn.fails(&format!("SHOW wallet.{name}"), "42501", "");
    }
}
