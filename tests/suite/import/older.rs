//! Schemas 0.07 to 0.09, and what Wallet's own upgrades leave of them.

use std::process::Command;

use wallet_tests::{ALICE, Cluster, Database, SUPERUSER, Wallet, assert_contains};

use super::mariadb::{MariaDb, PASSWORD};
use super::{KEY, SCHEMA, SITE, Site, get, refused, succeeds};

/// Each takes the site back by one schema.
const STEPS_BACK: [(&str, &str); 3] = [
    (
        "0.09",
        "DELETE FROM dbix_class_schema_versions WHERE version = '0.10';
         ALTER TABLE duo DROP COLUMN du_type;
         UPDATE types SET ty_name = 'duo' WHERE ty_name = 'duo-pam';
         UPDATE objects SET ob_type = 'duo' WHERE ob_type = 'duo-pam';",
    ),
    (
        "0.08",
        "UPDATE dbix_class_schema_versions SET version = '0.08';
         DROP TABLE duo; DELETE FROM objects WHERE ob_type = 'duo';
         ALTER TABLE acl_history DROP COLUMN ah_name;",
    ),
    (
        "0.07",
        "DROP TABLE dbix_class_schema_versions; CREATE TABLE flag_names (fn_name varchar(32));
         ALTER TABLE objects DROP COLUMN ob_comment;",
    ),
];

fn each_schema_moves_in(run: impl Fn(&str), command: impl Fn(&Wallet) -> Command) {
    for (version, step) in STEPS_BACK {
        run(step);
        let wallet = Wallet::new();
        let rehearsal = succeeds(command(&wallet).arg("--dry-run"));
        let has_local_times = version < "0.09";
        assert_eq!(rehearsal.contains("time zone: every time"), has_local_times, "{rehearsal}");
        let zone = ["--time-zone", "America/Los_Angeles"];
        let report = succeeds(command(&wallet).args(zone.iter().filter(|_| has_local_times)));

        let (admin, alice) = (wallet.admin(), wallet.login(ALICE));
        let shown = admin.value("SELECT wallet_object_show('file', 'app/key.pem')");
        assert_eq!(shown.contains("Comment: it's"), version > "0.07", "{shown}");
        assert_eq!(alice.bytes(&get("file", "app/key.pem")), KEY);
        assert_contains(&admin.value("SELECT wallet_acl_history('team')"), "add krb5 alice");
        if has_local_times {
            assert_contains(&report, "Everything carries over exactly.");
            // One in winter, and one in summer.
            assert_contains(&shown, "Created on: 2015-03-01 16:00:00");
            assert_contains(&shown, "Expires: 2019-06-30 19:00:00");
        } else {
            assert_contains(&report, "Duo layout: type duo");
            assert_contains(&shown, "Created on: 2015-03-01 08:00:00");
            assert_eq!(admin.rows("TABLE wallet.duo"), ["a.example|duo|DIEXAMPLE"]);
        }
        assert_eq!(admin.rows("SELECT * FROM wallet_verify() WHERE status <> 'ok'"), [""; 0]);
    }
}

#[test]
fn each_moves_in_from_sqlite() {
    let site = Site::with("");
    each_schema_moves_in(|sql| site.run(sql), |wallet| site.sqlite(wallet));
    let wallet = Wallet::new();
    for zone in ["Mars/Base", "+02:00", "UTC+2"] {
        refused(&wallet, site.sqlite(&wallet).args(["--time-zone", zone]), zone);
    }
}

#[test]
fn each_moves_in_from_postgresql() {
    let (site, source) = (Site::without_database(), Database::on(&Cluster::shared()));
    source.superuser().run(&format!("{SCHEMA}{SITE}"));
    each_schema_moves_in(
        |sql| source.superuser().run(sql),
        |wallet| {
            let mut command = site.command(wallet, SUPERUSER);
            command.args(["--postgresql", source.name()]);
            command
        },
    );
}

#[test]
fn each_moves_in_from_mariadb() {
    let (site, source) = (Site::without_database(), MariaDb::start());
    source.run(&format!("{}{SITE}", SCHEMA.replace("timestamp", "datetime")));
    each_schema_moves_in(
        |sql| source.run(sql),
        |wallet| {
            let mut command = site.command(wallet, SUPERUSER);
            command.args(["--mysql", &source.url()]).env("MYSQL_PWD", PASSWORD);
            command
        },
    );
}

#[test]
fn what_wallets_own_upgrade_spoilt_is_mended() {
    let one_type = "UPDATE types SET ty_name = 'duo' WHERE ty_name = 'duo-pam';
                    UPDATE objects SET ob_type = 'duo' WHERE ob_type = 'duo-pam'";
    for spoilt in [
        "UPDATE duo SET du_type = du_key, du_key = 'duo'",
        "UPDATE duo SET du_type = ''",
        // It stopped before it noted the new version.
        "UPDATE duo SET du_type = ''; UPDATE dbix_class_schema_versions SET version = '0.07'",
    ] {
        let wallet = Wallet::new();
        Site::with(&format!("{one_type}; {spoilt}")).import(&wallet);
        let admin = wallet.admin();
        assert_eq!(admin.rows("TABLE wallet.duo"), ["a.example|duo|DIEXAMPLE"], "{spoilt}");
        assert_eq!(admin.value("SELECT wallet_object_comment('file', 'app/key.pem')"), "it's \\N");
    }
}
