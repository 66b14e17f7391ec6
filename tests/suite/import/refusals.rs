//! Each refusal says why, and changes nothing.

use std::fs;

use wallet_tests::{ADMIN, Conn, SUPERUSER, Wallet, assert_contains, feed};

use super::{SITE, Site, refused, succeeds};

const LOAD_MODE: &str = "BEGIN; SET LOCAL session_replication_role = replica";
const STEPS: [&str; 6] =
    ["begin()", "load('x')", "flaw('name', 'x')", "secret(7, 'x')", "verify(7, 'x')", "finish()"];

#[test]
fn only_a_superuser_imports() {
    let (site, wallet) = (Site::with(""), Wallet::new());
    let mut command = site.command(&wallet, ADMIN);
    refused(&wallet, command.args(["--sqlite", "wallet.db"]), "not authorized to import");
    let admin = wallet.admin();
    assert_eq!(
        admin.rows("SELECT dn_action, dn_by FROM wallet.denials"),
        [format!("import|{ADMIN}")]
    );
    for step in STEPS {
        wallet.refuses(&admin, &format!("SELECT wallet.import_{step}"), "42501", "not authorized");
    }
}

#[test]
fn a_later_transaction_cannot_test_guesses_at_a_secret() {
    let wallet = Wallet::new();
    Site::with("").import(&wallet);
    let superuser = wallet.superuser();
    wallet.refuses(&superuser, "SELECT wallet.import_begin()", "55000", "outside load mode");
    for start in ["", "SELECT wallet.import_begin();"] {
        for step in &STEPS[3..] {
            let sql = format!("{LOAD_MODE}; {start} SELECT wallet.import_{step}");
            superuser.fails(&sql, "55000", "out of order");
            superuser.run("ROLLBACK");
        }
    }
}

/// Loads one file of three bytes, whose object gets the id 1.
fn load_one_file(superuser: &Conn) {
    superuser.run(&format!(
        "{LOAD_MODE}; SELECT wallet.import_begin();
         INSERT INTO import_acls VALUES (1, 'ADMIN');
         INSERT INTO import_objects (ob_type, ob_name, ob_bytes, ob_created_by, ob_created_from, ob_created_on)
             VALUES ('file', 'a', 'a', 'x', 'y', now());
         INSERT INTO import_files VALUES ('file', 'path', 3, left(md5('a'), 2), 'a', 'a');
         SELECT wallet.import_load('test')"
    ));
}

#[test]
fn a_secret_that_differs_or_was_not_verified_stops_the_import() {
    let wallet = Wallet::new();
    let superuser = wallet.superuser();
    for (calls, sqlstate, fragment) in [
        ("wallet.import_secret(1, 'longer')", "XX001", "file:a: the stored data differs"),
        ("wallet.import_secret(1, 'abc'), wallet.import_verify(1, 'abd')", "XX001", "differs"),
        (
            "wallet.import_secret(1, 'abc'), wallet.import_finish()",
            "55000",
            "file:a was not verified",
        ),
    ] {
        wallet.unchanged_by(|| {
            load_one_file(&superuser);
            superuser.fails(&format!("SELECT {calls}"), sqlstate, fragment);
            superuser.run("COMMIT");
        });
    }
}

#[test]
fn a_wallet_in_use_is_left_alone() {
    let site = Site::with("");
    for (sql, obstacle) in [
        ("SELECT wallet_acl_create('mine')", "already holds the ACL mine (id 2)"),
        ("SELECT wallet_acl_create('a'), wallet_acl_destroy('a')", "history of the ACL id 2"),
        ("SELECT wallet_object_create('file', 'mine')", "already holds the object file:mine"),
    ] {
        let wallet = Wallet::new();
        wallet.admin().run(sql);
        refused(&wallet, &mut site.sqlite(&wallet), obstacle);
    }
}

#[test]
fn a_source_that_changed_is_not_taken_for_the_one_imported() {
    let (site, wallet) = (Site::with(""), Wallet::new());
    site.import(&wallet);
    let added = site.put("files", b"unstored", b"late");
    refused(&wallet, &mut site.sqlite(&wallet), "an import of other data");
    fs::remove_file(added).unwrap();
    site.run("UPDATE object_history SET oh_from = 'z.example' WHERE oh_id = 9");
    refused(&wallet, &mut site.sqlite(&wallet), "an import of other data");
}

#[test]
fn a_source_that_cannot_be_understood_is_refused() {
    let wallet = Wallet::new();
    for (change, fragment) in [
        ("INSERT INTO dbix_class_schema_versions VALUES ('0.11')", "schema version 0.11"),
        ("ALTER TABLE objects DROP ob_comment", "cannot read Wallet's table objects"),
        ("DROP TABLE dbix_class_schema_versions", "must be a Wallet database"),
        ("DROP TABLE duo", "cannot read Wallet's table duo"),
        ("DELETE FROM acls WHERE ac_id = 1", "no ACL named ADMIN"),
        ("UPDATE objects SET ob_expires = '01/02/2037'", "ob_expires holds 01/02/2037"),
        ("UPDATE object_history SET oh_on = '2015-02-30'", "2015-02-30"),
        (
            "INSERT INTO objects (ob_type, ob_name) VALUES ('file', 'é'), ('file', x'e9')",
            "two objects are named file:é",
        ),
    ] {
        refused(&wallet, &mut Site::with(change).sqlite(&wallet), fragment);
    }
    let site = Site::without_database();
    refused(&wallet, &mut site.sqlite(&wallet), "cannot open wallet.db");
    fs::write(site.path("wallet.db"), SITE).unwrap();
    refused(&wallet, &mut site.sqlite(&wallet), "is not a SQLite database");

    let ended = feed(site.command(&wallet, SUPERUSER).args(["--mysql", "me:hush@/"]), b"");
    let message = String::from_utf8_lossy(&ended.stderr);
    assert_contains(&message, "malformed MySQL URL");
    assert!(!message.contains("hush"));
}

#[test]
fn a_forgotten_or_wrong_folder_is_refused_unless_it_is_empty() {
    let (site, wallet) = (Site::with(""), Wallet::new());
    let import = |folders: &[&str]| {
        let mut command = site.bare(&wallet, SUPERUSER);
        command.args(["--sqlite", "wallet.db"]).args(folders);
        command
    };
    refused(&wallet, &mut import(&["--files", "files"]), "no folder was given");
    refused(&wallet, &mut import(&["--files", "nowhere"]), "cannot read nowhere");
    let swapped = ["--files", "passwords", "--passwords", "files"];
    refused(&wallet, &mut import(&swapped), "has a file for none of them");
    fs::create_dir(site.path("none")).unwrap();
    let report = succeeds(&mut import(&["--files", "files", "--passwords", "none"]));
    assert_contains(&report, "missing file: password:db");
}

#[test]
fn a_secret_over_the_limit_stops_the_import() {
    let (site, wallet) = (Site::with(""), Wallet::new());
    wallet.superuser().run("SELECT wallet_policy_set('max_object_size', '20B')");
    refused(&wallet, &mut site.sqlite(&wallet), "file:app/key.pem: data exceeds max_object_size");
}
