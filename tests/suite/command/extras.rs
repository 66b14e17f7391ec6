//! What the command adds to Wallet's.

use serde_json::{Value, json};
use wallet_tests::{
    ADMIN, ALICE, BOB, Database, SUPERUSER, Wallet, assert_contains, cli_path, feed,
};

use super::{Run, stocked};

#[track_caller]
fn as_json(wallet: &Wallet, role: &str, args: &[&str]) -> Value {
    serde_json::from_str(&wallet.cli(role).arg("--json").prints(args)).unwrap()
}

#[test]
fn init_installs_the_wallet_once() {
    let wallet = Wallet::existing(Database::new());
    wallet.cli(ALICE).refuses(&["init"], "permission denied");
    assert!(feed(wallet.cli(SUPERUSER).args(["init", ALICE]), b"").status.success());
    assert_contains(&wallet.cli(ALICE).prints(&["acl", "show", "ADMIN"]), ALICE);
    wallet.unchanged_by(|| wallet.cli(SUPERUSER).refuses(&["init", BOB], "already"));
}

#[test]
fn doctor_fails_when_a_check_does() {
    let wallet = stocked();
    assert_contains(&wallet.cli(ADMIN).prints(&["doctor"]), "ok       ");
    wallet.cli(BOB).refuses(&["doctor"], "not authorized");

    let lose_key = format!("ALTER DATABASE {} SET wallet.key_file = 'absent'", wallet.name());
    wallet.superuser().run(&lose_key);
    let output = feed(wallet.cli(ADMIN).args(["doctor", "--json"]), b"");
    assert_eq!(output.status.code(), Some(1));
    let checks: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    assert!(checks.iter().any(|check| check["status"] == "error"), "{checks:?}");
}

#[test]
fn verify_fails_when_a_version_is_damaged() {
    let wallet = stocked();
    wallet.admin().run("SELECT wallet_object_create('password', 'damaged')");
    assert_contains(&wallet.cli(ADMIN).prints(&["verify"]), "ok       secrets");
    wallet.cli(BOB).refuses(&["verify"], "not authorized");

    wallet.superuser().run(
        "SET session_replication_role = replica; UPDATE wallet.object_versions SET ov_data = ov_data || 'x'",
    );
    let output = feed(wallet.cli(ADMIN).args(["verify"]), b"");
    assert_eq!(output.status.code(), Some(1));
    assert_contains(&String::from_utf8_lossy(&output.stdout), "password:damaged version 1");
}

#[test]
fn explain_shows_the_entries_tried() {
    let wallet = stocked();
    wallet
        .admin()
        .run("SELECT wallet_acl_create('all'); SELECT wallet_acl_add('all', 'nested', 'team')");
    let explained = wallet.cli(ADMIN).prints(&["acl", "explain", "all", ALICE]);
    assert_contains(&explained, &format!("team: krb5 {ALICE}: yes\n"));
    assert!(explained.ends_with("\ngranted\n"), "{explained}");
    let own = wallet.cli(BOB).prints(&["acl", "explain", "all"]);
    assert!(own.ends_with(": no\nnot granted\n") && !own.contains(ALICE), "{own}");
    assert_eq!(as_json(&wallet, ALICE, &["acl", "explain", "all"])["granted"], true);
    wallet.cli(BOB).refuses(&["acl", "explain", "all", ALICE], "not authorized");
}

#[test]
fn results_come_as_json() {
    let wallet = stocked();
    for (args, expected) in [
        (&["get", "file", "db"][..], json!({ "base64": "Zmlyc3Q=", "text": "first" })),
        (&["expires", "file", "db", "2037-01-31"], json!({ "ok": true })),
        (&["expires", "file", "db"], json!({ "expiration": "2037-01-31T00:00:00+00:00" })),
        (&["check", "file", "db"], json!({ "exists": true })),
        (&["owner", "file", "db"], json!({ "owner": "team" })),
        (&["getacl", "file", "db", "get"], json!({ "acl": null })),
        (&["report", "objects"], json!([{ "type": "file", "name": "db" }])),
        (&["report", "acls", "empty"], json!([])),
    ] {
        assert_eq!(as_json(&wallet, ADMIN, args), expected, "{args:?}");
    }
    for (role, args, pointer, expected) in [
        (ALICE, &["show", "file", "db"][..], "/owner", "team"),
        (ALICE, &["show", "file", "db"], "/downloaded_by", ADMIN),
        (ALICE, &["history", "file", "db"], "/0/action", "create"),
        (ADMIN, &["acl", "show", "team"], "/entries/0/identifier", ALICE),
        (ADMIN, &["acl", "history", "team"], "/1/action", "add"),
        (ADMIN, &["report", "acls"], "/2/name", "team"),
    ] {
        assert_eq!(
            as_json(&wallet, role, args).pointer(pointer),
            Some(&expected.into()),
            "{args:?}"
        );
    }
    wallet.cli(ALICE).given(&["store", "file", "db"], b"\xff");
    let binary = as_json(&wallet, ALICE, &["get", "file", "db"]);
    assert_eq!(binary, json!({ "base64": "/w==", "text": null }));

    let said = wallet.cli(BOB).refuses(&["--json", "history", "file", "db"], "not authorized");
    assert_eq!(serde_json::from_str::<Value>(&said).unwrap()["error"]["sqlstate"], "42501");
}

#[test]
fn the_reports_beyond_the_session_run() {
    let wallet = stocked();
    wallet.superuser().run(
        "CREATE FUNCTION bad_name(type text, name text, principal text) RETURNS text RETURN 'no';
         CREATE FUNCTION bad_acl(name text, principal text) RETURNS text RETURN 'no';
         SELECT wallet_object_set_expires('file', 'db', now() + '2 days'),
                wallet_hook_set('verify_name', 'bad_name(text, text, text)'),
                wallet_hook_set('verify_acl_name', 'bad_acl(text, text)')",
    );
    let report = |args: &[&str]| wallet.cli(ADMIN).arg("report").prints(args);
    assert_eq!(report(&["audit", "objects", "name"]), "file db\n");
    assert_contains(&report(&["audit", "acls", "name"]), "team (ACL ID: 3)\n");
    assert_contains(
        &report(&["access", "file", "db"]),
        &format!("store {ALICE} owner team (krb5 {ALICE})\n"),
    );
    assert_contains(&report(&["schemes"]), "\nkrb5 ");
    assert_contains(&report(&["types"]), "\nfile ");
    assert_contains(&report(&["objects", "expiring", "3"]), "file db 2");
    assert_eq!(report(&["objects", "expiring", "3 hours"]), "");
}

#[test]
fn a_warning_goes_to_standard_error() {
    let wallet = stocked();
    let output = feed(wallet.cli(ADMIN).args(["acl", "add", "team", "krb5-regex", "bob"]), b"");
    assert!(output.status.success() && output.stdout.is_empty());
    assert!(output.stderr.starts_with(b"warning: "), "{output:?}");
}

#[test]
fn it_documents_itself_without_a_database() {
    let cli = || std::process::Command::new(cli_path());
    assert_contains(&cli().prints(&["--help"]), "Examples:");
    assert_contains(&cli().prints(&["expires", "--help"]), "31 Jan 2037");
    assert_contains(&cli().prints(&["backend", "--help"]), "REMOTE_USER");
    assert_contains(&cli().prints(&["man"]), "wallet acl add ACL SCHEME IDENTIFIER");
    assert_contains(&cli().prints(&["man"]), r"wallet run PREFIX... \-\- COMMAND...");
    let complete =
        "COMP_WORDS=(wallet acl re) COMP_CWORD=2; _wallet wallet re acl; echo ${COMPREPLY[*]}";
    let script = cli().prints(&["completions", "bash"]) + complete;
    let offered = std::process::Command::new("bash").given(&[], script.as_bytes());
    assert_eq!(offered, b"remove rename replace\n");
}
