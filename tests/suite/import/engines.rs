//! The same site arrives whole from each engine.

use std::process::Command;

use wallet_tests::{ALICE, BOB, Cluster, Database, SUPERUSER, Wallet, assert_contains};

use super::mariadb::{MariaDb, PASSWORD};
use super::{KEY, SCHEMA, SITE, Site, get, refused, succeeds};

const SHOW: &str = "           Type: file
           Name: app/key.pem
          Owner: team
       Show ACL: everyone
        Expires: 2019-06-30 12:00:00
        Comment: it's \\N
     Created by: root@OLD.EXAMPLE
   Created from: a.example
     Created on: 2015-03-01 08:00:00
      Stored by: alice@EXAMPLE.COM
    Stored from: b.example
      Stored on: 2015-03-29 01:30:00
  Downloaded by: alice@EXAMPLE.COM
Downloaded from: c.example
  Downloaded on: 2016-10-30 01:30:00

Members of ACL team (id: 4) are:
  krb5 alice@EXAMPLE.COM

Members of ACL everyone (id: 9) are:
  krb5-regex ^bob@EXAMPLE\\.COM\\z
  nested team
";

const HISTORY: &str = "2015-03-01 08:00:00  create
    by root@OLD.EXAMPLE from a.example
2015-03-01 08:00:01  set owner to team (4)
    by root@OLD.EXAMPLE from a.example
2015-03-29 01:30:00  store
    by alice@EXAMPLE.COM from b.example
2016-10-30 01:30:00  get
    by alice@EXAMPLE.COM from c.example
";

const SEQUENCES: &str =
    "SELECT * FROM wallet.acl_ids, wallet.acl_history_ids, wallet.object_history_ids";

/// A dry run, the import and a second run, and then the wallet in use.
fn moves_in(command: impl Fn(&Wallet) -> Command) {
    let wallet = Wallet::new();
    let (superuser, admin) = (wallet.superuser(), wallet.admin());
    // Connected beforehand, so with warm caches.
    let (alice, bob) = (wallet.login(ALICE), wallet.login(BOB));
    alice.fails(&get("file", "empty"), "42704", "cannot find");
    let logged = "SELECT count(*) FROM wallet.admin_history";
    let (sequences, before) = (superuser.rows(SEQUENCES), admin.get::<i64>(logged, &[]));

    let rehearsal = wallet.unchanged_by(|| succeeds(command(&wallet).arg("--dry-run")));
    assert_eq!(superuser.rows(SEQUENCES), sequences);
    let report = succeeds(&mut command(&wallet));
    assert_eq!(rehearsal.replace("This was a dry run. Nothing changed.", "Imported."), report);
    assert_contains(&report, "ACLs: 3, entries: 5, objects: 6, secrets: 3, history rows: 11.");
    assert_contains(&report, "Everything carries over exactly.");
    assert_contains(&report, "admin_data_access = off");
    assert_eq!(admin.get::<i64>(logged, &[]), before + 1);

    assert_eq!(bob.value("SELECT wallet_object_show('file', 'app/key.pem')"), SHOW);
    assert_eq!(bob.value("SELECT wallet_object_history('file', 'app/key.pem')"), HISTORY);
    let namesake = "SELECT oh_id FROM wallet.object_history WHERE oh_by LIKE 'eve%' ORDER BY 1";
    assert_eq!(admin.rows(namesake), ["1", "2", "3"]);
    assert_eq!(bob.rows(namesake), [""; 0]);
    assert_contains(
        &admin.value("SELECT wallet_acl_history('team')"),
        "2014-07-02 23:59:59  add krb5 alice@EXAMPLE.COM\n    by root@OLD.EXAMPLE from b.example\n",
    );
    let keytab = alice.value("SELECT wallet_object_show('keytab', 'host/a.example')");
    for part in ["Flags: unchanging", "des3-cbc-sha1", "kaserver"] {
        assert_contains(&keytab, part);
    }
    assert_contains(&alice.value("SELECT wallet_object_show('duo-pam', 'a.example')"), "DIEXAMPLE");

    // It has expired, which Wallet never enforced.
    assert_eq!(alice.bytes(&get("file", "app/key.pem")), KEY);
    assert_eq!(alice.bytes(&get("file", "empty")), b"");
    assert_eq!(alice.bytes(&get("password", "db")), b"plain-marker");
    alice.fails(&get("file", "unstored"), "55000", "locked");
    bob.fails(&get("password", "db"), "42501", "not authorized");
    admin.fails(&get("password", "db"), "42501", "not authorized");

    assert_eq!(alice.value("SELECT wallet_object_store('password', 'db', 'next')"), "2");
    alice.run("SELECT wallet_object_destroy('file', 'empty')");
    admin.run("SELECT wallet_acl_create('new'), wallet_object_create('file', 'new')");
    assert_eq!(admin.value("SELECT wallet_acl_id('new')"), "13");
    assert_eq!(admin.value("SELECT wallet_object_history('file', 'new')").lines().count(), 2);

    let again = wallet.unchanged_by(|| succeeds(&mut command(&wallet)));
    assert_contains(&again, "Nothing changed.");
}

#[test]
fn a_site_moves_in_from_sqlite() {
    let site = Site::with("");
    moves_in(|wallet| site.sqlite(wallet));
}

#[test]
fn a_site_moves_in_from_postgresql() {
    let site = Site::without_database();
    let source = Database::with_options(&Cluster::shared(), "ENCODING 'SQL_ASCII'");
    source.superuser().run(&format!("{SCHEMA}{SITE}"));
    let command = |wallet: &Wallet| {
        let mut command = site.command(wallet, SUPERUSER);
        command.args(["--postgresql", source.name()]);
        command
    };
    moves_in(command);

    source.superuser().run(r"UPDATE objects SET ob_comment = E'caf\xe9' WHERE ob_name = 'db'");
    let wallet = Wallet::new();
    succeeds(&mut command(&wallet));
    let comment = "SELECT ob_comment FROM wallet.objects WHERE ob_name = 'db'";
    assert_eq!(wallet.admin().value(comment), "café");
}

#[test]
fn a_site_moves_in_from_mariadb_with_text_in_either_encoding() {
    let (site, source) = (Site::without_database(), MariaDb::start());
    source.run(&format!("{}{SITE}", SCHEMA.replace("timestamp", "datetime")));
    let command = |wallet: &Wallet| {
        let mut command = site.command(wallet, SUPERUSER);
        command.args(["--mysql", &source.url()]).env("MYSQL_PWD", PASSWORD);
        command
    };
    moves_in(command);

    source.run(
        "INSERT INTO objects (ob_type, ob_name, ob_owner, ob_comment, ob_expires) VALUES
             ('file', x'636166e9', 4, x'4dfc6c6c65722080', '0000-00-00 00:00:00'),
             ('file', x'6e61c3af7665', 4, x'e697a5e69cac', NULL)",
    );
    site.put("files", b"caf\xe9", b"one");
    site.put("files", "naïve".as_bytes(), b"two");
    let wallet = Wallet::new();
    refused(&wallet, command(&wallet).env("MYSQL_PWD", "wrong"), "Access denied");
    // Asking for TLS never falls back to clear text.
    refused(
        &wallet,
        command(&wallet).args(["--mysql-ca", "ca.pem"]),
        "cannot connect to the source",
    );
    let report = succeeds(&mut command(&wallet));
    assert_contains(&report, "encoding: objects.ob_comment: not UTF-8, so read as Latin-1");
    assert_contains(&report, "zero date: objects.ob_expires: now unset");
    let alice = wallet.login(ALICE);
    assert_eq!(
        alice.rows("SELECT ob_name, ob_comment, ob_expires FROM wallet.objects WHERE ob_name ~ '[éï]' ORDER BY 1"),
        ["café|Müller €|", "naïve|日本|"]
    );
    assert_eq!(alice.bytes(&get("file", "café")), b"one");
    assert_eq!(alice.bytes(&get("file", "naïve")), b"two");
}

#[test]
fn a_mariadb_login_may_use_ed25519() {
    let (site, source, wallet) = (Site::without_database(), MariaDb::start(), Wallet::new());
    source.run(&format!(
        "{}{SITE}; INSTALL SONAME 'auth_ed25519';
         ALTER USER mover@'127.0.0.1' IDENTIFIED VIA ed25519 USING PASSWORD('{PASSWORD}')",
        SCHEMA.replace("timestamp", "datetime")
    ));
    let command = || {
        let mut command = site.command(&wallet, SUPERUSER);
        command.args(["--mysql", &source.url()]);
        command
    };
    refused(&wallet, &mut command(), "Access denied");
    refused(&wallet, command().env("MYSQL_PWD", "wrong"), "Access denied");
    succeeds(command().env("MYSQL_PWD", PASSWORD));
    assert_eq!(wallet.login(ALICE).bytes(&get("password", "db")), b"plain-marker");
}

#[test]
fn no_secret_reaches_the_servers_log_or_a_dump() {
    let wallet = Wallet::on(&Cluster::builder().config("log_statement = all").start());
    Site::with("").import(&wallet);
    let log = wallet.cluster().log();
    assert_contains(&log, "import_secret");
    for text in [log, wallet.pg_dump(&[])] {
        assert!(!text.contains("plain-marker") && !text.contains("706c61696e2d6d61726b6572"));
    }
}
