//! `wallet export`.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::process::Command;

use wallet_tests::{ALICE, BOB, Wallet};

use super::data::names_in;
use super::{Run, put, stored, with_shop};

const VALUES: [&str; 12] = [
    "",
    "plain",
    " two  words # and no comment ",
    "$(touch ran) `touch ran` ${HOME} ~ * !!",
    "'; touch ran; '",
    "\"; touch ran; ' $(touch ran) `touch ran` \"",
    "one\ntwo\n\n",
    "dos\r\nmac\rend\r",
    r"back\nslash\",
    "=\u{feff}\u{e9}\u{1f511}\t\u{1a}",
    "\u{201c}curly\u{201d}",
    "{\"json\": 1}",
];

fn with_values() -> Wallet {
    let wallet = with_shop();
    for (number, value) in VALUES.iter().enumerate() {
        put(&wallet, &format!("shop/from/V{number}"), value);
    }
    wallet
}

#[test]
fn every_format_loads_as_the_same_bytes() {
    let (wallet, dir) = (with_values(), tempfile::tempdir().unwrap());
    for format in ["env", "json", "shell"] {
        let (file, prefix) = (dir.path().join(format), format!("shop/{format}/"));
        wallet.cli(BOB).arg("-f").arg(&file).prints(&["export", "shop/from/", "--format", format]);
        assert_eq!(fs::metadata(&file).unwrap().mode() & 0o777, 0o600);
        wallet.cli(ALICE).arg("-f").arg(&file).prints(&["load", &prefix]);
        assert_eq!(stored(&wallet, &prefix), stored(&wallet, "shop/from/"), "{format}");
        let again = wallet.cli(BOB).given(&["export", &prefix, "--format", format], b"");
        assert_eq!(again, fs::read(file).unwrap());
    }
}

#[test]
fn a_shell_that_evaluates_it_runs_nothing() {
    let (wallet, dir) = (with_values(), tempfile::tempdir().unwrap());
    for shell in ["sh", "bash"] {
        let evaluated = |format: &str| {
            let exported =
                wallet.cli(BOB).given(&["export", "shop/from/", "--format", format], b"");
            let names: Vec<_> = (0..VALUES.len()).map(|number| format!("\"$V{number}\"")).collect();
            let script = format!("eval \"$(cat)\"; printf '%s|' {}", names.join(" "));
            Command::new(shell).current_dir(dir.path()).given(&["-c", &script], &exported)
        };
        assert_eq!(String::from_utf8(evaluated("shell")).unwrap(), VALUES.join("|") + "|");
        evaluated("env");
        assert_eq!(names_in(dir.path()), [""; 0]);
    }
}

#[test]
fn what_a_format_cannot_hold_is_refused_by_name() {
    let wallet = with_shop();
    for (folder, name, value, reason) in [
        ("name", "x;touch ran", "x", "a variable's name has only"),
        ("nul", "A", "\0", "a variable cannot hold a NUL"),
        ("prompt", "PROMPT_COMMAND", "touch ran", "PROMPT_COMMAND can make programs run"),
        ("sum", "OPTIND", "a[$(touch ran)]", "OPTIND can make programs run"),
    ] {
        let prefix = format!("shop/{folder}/");
        put(&wallet, &format!("{prefix}{name}"), value);
        for format in ["env", "shell"] {
            let message = format!("file:{prefix}{name}: {reason}");
            wallet.cli(BOB).refuses(&["export", &prefix, "--format", format], &message);
        }
        let json = wallet.cli(BOB).prints(&["export", &prefix, "--json"]);
        assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap()[name], value);
    }
    let allowed = wallet.cli(BOB).prints(&["export", "shop/prompt/", "--allow", "PROMPT_COMMAND"]);
    assert_eq!(allowed, "PROMPT_COMMAND='touch ran'\n");
    put(&wallet, "shop/binary/A", b"\xff");
    wallet
        .cli(BOB)
        .refuses(&["export", "shop/binary/", "--json"], "shop/binary/A: it is not UTF-8");
    wallet.cli(BOB).refuses(&["export", "shop/absent/"], "has no secrets");
}
