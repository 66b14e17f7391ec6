//! Making tokens, and logging in with them.

use std::fs;

use serde_json::Value;
use wallet_tests::{ADMIN, ALICE, BOB, assert_contains};

use super::{Run, backend, put, stocked, utf16, with_shop};

/// A role that has no access of its own.
const RUNNER: &str = "runner";
const GET: &[&str] = &["get", "file", "db"];

#[test]
fn a_token_is_made_used_listed_and_revoked() {
    let (wallet, dir) = (stocked(), tempfile::tempdir().unwrap());
    wallet.admin().run(&format!("SELECT wallet_user_create('{ALICE}')"));
    wallet.superuser().run(&format!("ALTER DATABASE {} SET log_statement = 'all'", wallet.name()));
    let create = ["token", "create", "--expires", "31st January 2037", "--comment", "deploys"];
    let token = wallet.cli(ALICE).prints(&create);
    let file = dir.path().join("token");
    fs::write(&file, utf16(&format!("\u{feff}{}\r\n", token.trim()), u16::to_le_bytes)).unwrap();

    let runner = || wallet.cli(RUNNER);
    runner().refuses(GET, "runner not authorized");
    assert_eq!(runner().env("WALLET_TOKEN", &token).prints(GET), "first");
    assert_eq!(runner().env("WALLET_TOKEN_FILE", &file).prints(&["whoami"]), format!("{ALICE}\n"));
    assert_eq!(
        runner().env("WALLET_TOKEN", "x").arg("--token-file").arg(&file).prints(GET),
        "first"
    );
    backend(&wallet, "backend", BOB)
        .env("WALLET_TOKEN", &token)
        .refuses(GET, "bob@EXAMPLE.COM not");

    let listed = wallet.cli(ALICE).prints(&["token", "list"]);
    let (id, rest) = listed.split_once("  ").unwrap();
    assert_eq!(rest, "2037-01-31 00:00:00  deploys\n");
    assert_eq!(wallet.cli(ADMIN).prints(&["token", "list", ALICE]), listed);
    wallet.unchanged_by(|| {
        wallet.cli(BOB).refuses(&["token", "create", ALICE], "not authorized");
        wallet.cli(BOB).refuses(&["token", "revoke", id], "token");
        wallet.cli(ALICE).refuses(&["token", "create", "--lifetime", "90"], "needs a unit");
        let said = wallet.cli(ALICE).refuses(&["token", "revoke", token.trim()], "the token's id");
        assert!(!said.contains(token.trim()));
    });
    wallet.cli(ALICE).prints(&["token", "revoke", id]);
    runner().env("WALLET_TOKEN", &token).refuses(GET, "failed");
    assert_eq!(wallet.cli(ALICE).prints(&["token", "list"]), "");
    let log = wallet.cluster().log();
    assert_contains(&log, "wallet_token_login");
    assert!(!log.contains(token.trim()));
}

#[test]
fn a_missing_or_bad_token_never_falls_back_to_the_login() {
    let wallet = stocked();
    wallet.unchanged_by(|| {
        wallet.cli(ALICE).env("WALLET_TOKEN", "").refuses(GET, "WALLET_TOKEN holds no token");
        wallet.cli(ALICE).env("WALLET_TOKEN", "guess").refuses(GET, "failed");
        wallet
            .cli(ALICE)
            .env("WALLET_TOKEN_FILE", "absent")
            .refuses(GET, "cannot open file absent");
        wallet.cli(ALICE).args(GET).refuses(&["--token", "x"], "unexpected argument");
    });
}

#[test]
fn a_program_gets_the_secrets_and_not_the_token() {
    let wallet = with_shop();
    wallet.admin().run(&format!("SELECT wallet_user_create('{BOB}')"));
    put(&wallet, "shop/KEY", "sesame");
    let made =
        wallet.cli(ADMIN).prints(&["--json", "token", "create", BOB, "--lifetime", "2 hours"]);
    let made: Value = serde_json::from_str(&made).unwrap();
    let hours = format!(
        "SELECT round(extract(epoch FROM expires - now()) / 3600) FROM wallet_token_list('{BOB}')"
    );
    assert_eq!(wallet.admin().value(&hours), "2");
    let mut runner = wallet.cli(RUNNER);
    runner.env("WALLET_TOKEN", made["token"].as_str().unwrap());
    let script = "echo $KEY ${WALLET_TOKEN-unset}";
    assert_eq!(runner.prints(&["run", "shop/", "--", "sh", "-c", script]), "sesame unset\n");
}
