//! Runs the `sh` blocks of docs/guides/operations.md as they are written.

use std::fs;
use std::path::Path;

use wallet_tests::{ALICE, BOB, Cluster, Wallet, assert_contains, cli_path, output, repo_path};

use super::finding;
use crate::object::fixture::{GET, SECRET, stock};

/// The `sh` blocks under a heading.
fn steps(heading: &str) -> Vec<String> {
    let page = fs::read_to_string(repo_path("docs/guides/operations.md")).unwrap();
    let section = page.split("\n## ").find(|text| text.starts_with(heading)).expect(heading);
    let blocks = section.split("```sh\n").skip(1);
    let steps: Vec<_> = blocks.map(|rest| rest.split("```").next().unwrap().to_owned()).collect();
    assert!(!steps.is_empty(), "{heading} has no steps");
    steps
}

/// A server, as its DBA's shell sees it.
struct Machine<'a> {
    cluster: &'a Cluster,
    database: &'a str,
    key: &'a str,
    backups: &'a Path,
}

impl Machine<'_> {
    #[track_caller]
    fn run(&self, script: &str) -> String {
        let (dir, psql) = (self.cluster.dir(), self.cluster.command("psql"));
        let programs = Path::new(psql.get_program()).parent().unwrap().display();
        output(
            self.cluster
                .command("/bin/sh")
                .args(["-euc", script])
                .env(
                    "PATH",
                    format!("{programs}:{}:/usr/bin:/bin", cli_path().parent().unwrap().display()),
                )
                .env("PGDATABASE", self.database)
                .env("PGDATA", self.cluster.data_dir())
                .envs([("KEY", dir.join(self.key)), ("NEW_KEY", dir.join("second.key"))])
                .envs([
                    ("KEY_BACKUP", self.backups.join("keys")),
                    ("BACKUP", self.backups.join("dumps")),
                ]),
        )
    }

    #[track_caller]
    fn follow(&self, heading: &str) -> String {
        self.run(&steps(heading).concat())
    }
}

#[test]
fn a_wallet_survives_every_procedure_and_the_loss_of_its_machine() {
    let wallet = stock(Wallet::private());
    let (cluster, replacement) = (wallet.cluster(), Cluster::new());
    let (admin, database) = (wallet.admin(), wallet.name());
    wallet.login(BOB);
    let old = Machine { cluster, database, key: "first.key", backups: replacement.dir() };
    old.run(r#"mkdir "$KEY_BACKUP" "$BACKUP""#);
    let assert_readable = || assert_eq!(wallet.login(ALICE).value(GET), SECRET);

    old.follow("Moving the key out");
    assert!(!cluster.data_dir().join("wallet_ext.key").exists());
    assert!(finding(&wallet.admin(), "key location").starts_with("ok"));
    assert_readable();

    admin.run("SELECT wallet_object_create('password', 'p' || n) FROM generate_series(1, 1001) n");
    old.follow("Rotating the data key");
    assert_eq!(admin.rows("SELECT id, versions FROM wallet_key_list()"), ["1|0", "2|1002"]);

    for step in steps("Changing the master key") {
        old.run(&step);
        assert_readable();
    }
    old.run(r#"rm "$KEY""#);
    assert_readable();
    assert!(finding(&wallet.admin(), "rewrap").starts_with("ok"));

    wallet.superuser().run(
        "SET session_replication_role = replica;
         UPDATE wallet.acl_history SET ah_on = ah_on - interval '13 months' WHERE ah_name = 'web'",
    );
    old.follow("Pruning the history");
    assert_eq!(admin.rows("SELECT DISTINCT ah_name FROM wallet.acl_history"), ["ADMIN"]);

    let old = Machine { key: "second.key", ..old };
    old.follow("Backing up");
    old.run(r#"rm "$KEY""#);
    cluster.kill();

    let new = Machine { cluster: &replacement, ..old };
    assert_contains(&new.follow("Restoring on a new machine"), "ok|it opens every data key");
    assert_eq!(replacement.connect(database, ALICE).value(GET), SECRET);
    replacement.connect(database, BOB).fails(GET, "42501", "not authorized");
}

#[test]
fn one_secret_comes_back_from_a_backup() {
    let wallet = stock(Wallet::private());
    let (cluster, admin) = (wallet.cluster(), wallet.admin());
    let machine =
        Machine { cluster, database: wallet.name(), key: "first.key", backups: cluster.dir() };
    machine.run(r#"mkdir "$KEY_BACKUP" "$BACKUP""#);
    machine.follow("Moving the key out");
    machine.follow("Backing up");
    admin.run(
        "SELECT wallet_object_destroy('file', 'db'), wallet_object_purge('file', 'db');
         SELECT wallet_object_create('file', 'db', 'web'), wallet_object_create('file', 'later')",
    );

    machine.run(&format!("NAME=db\n{}", steps("Getting one secret back").concat()));
    assert_eq!(wallet.login(ALICE).value(GET), SECRET);
    assert!(admin.is("SELECT wallet_object_exists('file', 'later')"));
}
