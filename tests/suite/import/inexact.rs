//! What cannot be carried over exactly is listed, and never grants more than it did.

use std::fs;

use serde_json::Value;
use wallet_tests::{ADMIN, ALICE, BOB, Wallet, assert_contains};

use super::{KEY, Site, get, succeeds};

#[track_caller]
fn assert_lists(report: &str, notes: &[&str]) {
    notes.iter().for_each(|note| assert_contains(report, note));
    assert_contains(report, &format!("listed above: {}.", notes.len()));
}

#[test]
fn entries_that_cannot_be_checked_are_kept_and_grant_nothing() {
    let site = Site::with(
        "INSERT INTO acl_schemes VALUES ('badge', 'Site::Badge'), ('pg-role', 'Site::Role');
         INSERT INTO acl_entries VALUES (4, 'badge', 'blue'), (4, 'pg-role', 'bob@EXAMPLE.COM'),
             (4, 'krb5-regex', '^(?!eve)'), (4, 'nested', 'gone'), (77, 'krb5', 'bob@EXAMPLE.COM')",
    );
    let wallet = Wallet::new();
    let bob = wallet.login(BOB);
    let notes = [
        "unknown scheme: badge: its entries (1) grant nothing",
        "renamed: scheme pg-role: now pg-role-",
        "unknown scheme: pg-role-",
        "invalid entry: ACL team: krb5-regex ^(?!eve) is kept",
        "dangling reference: ACL team: no ACL is named gone",
        "dangling reference: entry krb5 bob@EXAMPLE.COM: left out",
    ];
    assert_lists(&site.import(&wallet), &notes);
    assert_eq!(
        wallet.admin().value("SELECT count(*) FROM wallet.acl_entries WHERE ae_id = 4"),
        "5"
    );
    bob.fails(&get("password", "db"), "42501", "not authorized");
    assert_eq!(wallet.login(ALICE).bytes(&get("password", "db")), b"plain-marker");

    wallet.superuser().run(
        "CREATE FUNCTION badge(text, text, text, text) RETURNS boolean STABLE RETURN $2 = 'blue';
         SELECT wallet_scheme_register('badge', 'badge(text, text, text, text)')",
    );
    assert_eq!(bob.bytes(&get("password", "db")), b"plain-marker");
}

#[test]
fn a_missing_acl_does_not_hand_its_action_to_the_owner() {
    let site = Site::with(
        "UPDATE objects SET ob_acl_get = 50 WHERE ob_name = 'db';
         INSERT INTO acl_entries VALUES (50, 'krb5', 'alice@EXAMPLE.COM')",
    );
    let wallet = Wallet::new();
    let notes = ["password:db: its get ACL 50 does not exist", "its ACL 50 does not exist"];
    assert_lists(&site.import(&wallet), &notes);
    wallet.login(ALICE).fails(&get("password", "db"), "42501", "not authorized");
}

#[test]
fn stray_rows_and_files_are_listed() {
    let site = Site::with(
        "INSERT INTO flags VALUES ('file', 'gone', 'locked'), ('password', 'db', 'shiny');
         INSERT INTO keytab_enctypes VALUES ('host/gone', 'des3-cbc-sha1');
         UPDATE duo SET du_name = 'gone';
         INSERT INTO object_history (oh_id, oh_type, oh_name, oh_action, oh_by, oh_from, oh_on) VALUES
             (50, 'file', 'before', 'create', 'x', 'y', '2017-01-01'), (51, 'file', 'empty', 'peek', 'x', 'y', '2017-01-01');
         UPDATE acl_history SET ah_action = 'peek' WHERE ah_id = 3",
    );
    fs::remove_file(site.put("files", b"empty", b"")).unwrap();
    site.put("files", b"orphan", b"x");
    fs::create_dir(site.path("files/zz")).unwrap();
    fs::write(site.path("files/zz/unstored"), "in the wrong bucket").unwrap();
    let wallet = Wallet::new();
    let notes = [
        "flag locked: left out, because file:gone does not exist",
        "unknown flag: password:db: shiny is left out",
        "enctype des3-cbc-sha1: left out",
        "Duo key DIEXAMPLE: left out",
        "duo-pam:a.example: it has no Duo integration key",
        "history of file:before: kept",
        "object history row 51: left out: (51,file,empty,peek,",
        "ACL history row 3: left out: (3,12,brief,peek,",
        "missing file: file:empty",
        "/orphan in the file folder",
        "unused file: zz/unstored",
    ];
    assert_lists(&site.import(&wallet), &notes);
    wallet.login(ALICE).fails(&get("file", "empty"), "55000", "has not been stored");
}

#[test]
fn an_unknown_type_keeps_its_objects_and_their_files() {
    let site = Site::with(
        "INSERT INTO objects (ob_type, ob_name, ob_owner) VALUES ('wa-keyring', 'sso', 4)",
    );
    site.put("rings", b"sso", b"ring");
    let wallet = Wallet::new();
    let rehearsal = succeeds(site.sqlite(&wallet).arg("--dry-run"));
    assert_lists(
        &rehearsal,
        &["unknown type: wa-keyring", "--folder wa-keyring=FOLDER was not given"],
    );
    let report = succeeds(site.sqlite(&wallet).args(["--folder", "wa-keyring=rings"]));
    assert_lists(&report, &["unknown type: wa-keyring"]);
    assert_eq!(wallet.login(ALICE).bytes(&get("wa-keyring", "sso")), b"ring");
}

#[test]
fn a_password_is_generated_only_if_wallet_had_not_made_one() {
    let site = Site::with(
        "INSERT INTO objects (ob_type, ob_name, ob_owner, ob_stored_on)
         VALUES ('password', 'fresh', 4, NULL), ('password', 'lost', 4, '2016-01-01T10:00:00')",
    );
    site.put("passwords", b"fresh", b"left over");
    let wallet = Wallet::new();
    let notes = ["new password: password:fresh", "/fresh in the", "missing file: password:lost"];
    assert_lists(&site.import(&wallet), &notes);
    let alice = wallet.login(ALICE);
    assert_eq!(alice.bytes(&get("password", "fresh")).len(), 32);
    alice.fails(&get("password", "lost"), "55000", "has not been stored");
}

#[test]
fn the_last_download_survives_a_pruned_history() {
    let wallet = Wallet::new();
    let report = Site::with("DELETE FROM object_history WHERE oh_id > 3").import(&wallet);
    assert_lists(&report, &["last download: file:app/key.pem: was not in the history"]);
    assert_eq!(
        wallet.login(ALICE).value("SELECT wallet_object_history('file', 'app/key.pem')"),
        "2016-10-30 01:30:00  get\n    by alice@EXAMPLE.COM from c.example\n"
    );
}

#[test]
fn names_that_no_call_could_give_are_replaced() {
    let site = Site::with(
        "UPDATE acls SET ac_name = 'te' || char(27) || 'am' WHERE ac_id = 4;
         UPDATE acl_entries SET ae_identifier = '4' WHERE ae_scheme = 'nested';
         INSERT INTO objects (ob_type, ob_name, ob_owner) VALUES ('file', 'a' || char(10) || 'b', 9),
             ('file', printf('%.300c', 'x'), 9), ('Odd_Type', 'x', 9), ('file', 'Ã©', 9)",
    );
    site.put("files", b"a\nb", b"kept");
    site.put("files", "é".as_bytes(), b"recoded");
    let wallet = Wallet::new();
    let notes = [
        r"renamed: ACL te\u{1b}am: now te_am~",
        "its nested entry 4 is now te_am~",
        r"renamed: object a\nb: now a_b~",
        "the name is too long",
        "renamed: type Odd_Type: now odd-type-",
        "unknown type: odd-type-",
        "--folder Odd_Type=FOLDER",
    ];
    assert_lists(&site.import(&wallet), &notes);
    let alice = wallet.login(ALICE);
    let name = alice.value("SELECT ob_name FROM wallet.objects WHERE ob_name LIKE 'a_b~%'");
    assert_eq!(alice.bytes(&get("file", &name)), b"kept");
    assert_eq!(alice.bytes(&get("file", "Ã©")), b"recoded");
    let faults = "SELECT * FROM wallet_verify() WHERE status <> 'ok'";
    assert_eq!(wallet.superuser().rows(faults), [""; 0]);
}

#[test]
fn admin_takes_id_1_and_keeps_the_administrator_that_it_had() {
    let site = Site::with(&format!(
        "DELETE FROM acl_entries WHERE ae_identifier = '{ADMIN}';
         UPDATE acls SET ac_id = 5 - ac_id WHERE ac_id < 5;
         UPDATE acl_entries SET ae_id = 5 - ae_id WHERE ae_id < 5;
         UPDATE acl_history SET ah_acl = 1 WHERE ah_acl = 4;
         UPDATE objects SET ob_owner = 1 WHERE ob_owner = 4;
         UPDATE object_history SET oh_new = '1' WHERE oh_new = '4'"
    ));
    let wallet = Wallet::new();
    let notes = ["ids 4 and 1 have traded places", "extra administrator: krb5 admin@EXAMPLE.COM"];
    assert_lists(&site.import(&wallet), &notes);
    let (admin, alice) = (wallet.admin(), wallet.login(ALICE));
    assert_eq!(
        admin.rows("SELECT ae_identifier FROM wallet.acl_entries WHERE ae_id = 1 ORDER BY 1"),
        [ADMIN, "root@OLD.EXAMPLE"]
    );
    assert_contains(&admin.value("SELECT wallet_acl_history('team')"), "add krb5 alice");
    assert_contains(
        &alice.value("SELECT wallet_object_history('file', 'app/key.pem')"),
        "team (4)",
    );
    assert_eq!(alice.bytes(&get("file", "app/key.pem")), KEY);
    assert_eq!(alice.bytes(&get("file", "empty")), b"");
    admin.fails(&get("file", "empty"), "42501", "not authorized");
}

#[test]
fn the_list_is_also_given_as_json() {
    let site =
        Site::with("INSERT INTO flags VALUES ('file', 'a\"b', 'locked'), ('file', 'empty', 'odd')");
    let wallet = Wallet::new();
    let import = || -> Value {
        serde_json::from_str(&succeeds(site.sqlite(&wallet).arg("--json"))).expect("it is JSON")
    };
    let report = import();
    assert_eq!(report["notes"][0]["outcome"], "left out, because file:a\"b does not exist");
    assert_eq!(report["notes"][1]["kind"], "unknown flag");
    assert_eq!(report["counts"]["objects"], 6);
    assert_eq!(report["policies"]["enforce_expiry"], "off");
    assert_eq!(report["changed"], true);
    assert_eq!(import()["changed"], false);
}
