//! `wallet run`.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use wallet_tests::{ADMIN, ALICE, BOB, Wallet, assert_contains, feed, output};

use super::data::names_in;
use super::{Run, put, with_shop};

fn shell(wallet: &Wallet, prefixes: &[&str], script: &str) -> Command {
    let mut command = wallet.cli(BOB);
    command.arg("run").args(prefixes).args(["--", "sh", "-c", script]);
    command
}

/// The program would print something, which `refuses` would see.
#[track_caller]
fn starts_nothing(wallet: &Wallet, prefixes: &[&str], fragment: &str) -> String {
    shell(wallet, prefixes, "echo started").refuses(&[], fragment)
}

#[test]
fn a_program_gets_each_folders_secrets_on_record() {
    let wallet = with_shop();
    wallet.cli(ALICE).given(&["load", "shop/base/"], b"A=base\nB=base\nEMPTY=");
    put(&wallet, "shop/prod/B", b"$A '\xff\n");
    put(&wallet, "shop/production/C", "another folder's");
    let script = r#"printf '%s|' "$A" "$B" "${C-unset}" "${EMPTY-unset}" "$OWN" "$1"; cat"#;
    let mut command = shell(&wallet, &["shop/base/", "shop/prod"], script);
    let printed = command.env("A", "old").env("OWN", "own").given(&["sh", "-h"], b"input");
    assert_eq!(printed, b"base|$A '\xff\n|unset||own|-h|input");
    let gets = format!(
        "SELECT oh_name FROM wallet.object_history WHERE oh_action = 'get' AND oh_by = '{BOB}' ORDER BY 1"
    );
    assert_eq!(
        wallet.admin().rows(&gets),
        ["shop/base/A", "shop/base/B", "shop/base/EMPTY", "shop/prod/B"]
    );
}

#[test]
fn the_program_takes_the_commands_place() {
    let (wallet, dir) = (with_shop(), tempfile::tempdir().unwrap());
    put(&wallet, "shop/KEY", "tangerine");
    assert_eq!(feed(&mut shell(&wallet, &["shop/"], "exit 42"), b"").status.code(), Some(42));
    // Rust programs ignore this signal, and the program must not inherit that.
    assert_eq!(
        feed(&mut shell(&wallet, &["shop/"], "kill -PIPE $$"), b"").status.signal(),
        Some(13)
    );

    let mut command = shell(&wallet, &["shop/"], "echo $$; read line");
    command.current_dir(dir.path()).env("TMPDIR", dir.path()).env("HOME", dir.path());
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let pid = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert_eq!(pid, child.id().to_string());
    assert!(
        !std::fs::read_to_string(format!("/proc/{pid}/cmdline")).unwrap().contains("tangerine")
    );
    assert_eq!(names_in(dir.path()), [""; 0]);
    output(Command::new("sh").args(["-c", &format!("kill -TERM {pid}")]));
    assert_eq!(child.wait().unwrap().signal(), Some(15));

    // The connection is not among its open files.
    let files = wallet.cli(BOB).prints(&["run", "shop/", "--", "ls", "/proc/self/fd"]);
    assert_eq!(files, Command::new("ls").prints(&["/proc/self/fd"]));

    for (program, status) in [("./absent", 127), ("/", 126)] {
        let ended = feed(wallet.cli(BOB).args(["run", "shop/", "--", program]), b"");
        assert_eq!(ended.status.code(), Some(status));
        assert_contains(&String::from_utf8_lossy(&ended.stderr), &format!("cannot run {program}"));
    }
    wallet.cli(BOB).refuses(&["run", "shop/", "true"], "then --, then the command");
}

#[test]
fn nothing_starts_without_all_of_its_secrets() {
    let wallet = with_shop();
    wallet.cli(ALICE).given(&["load", "shop/prod/"], b"A=1\nB=2");
    starts_nothing(
        &wallet,
        &["shop/prod/", "shop/typo/"],
        "shop/typo/ has no secrets that you may get",
    );
    starts_nothing(&wallet, &[""], "give a folder");
    wallet
        .cli("stranger")
        .refuses(&["run", "shop/prod/", "--", "echo"], "shop/prod/ has no secrets");

    let admin = |args: &[&str]| wallet.cli(ADMIN).prints(args);
    admin(&["flag", "set", "file", "shop/prod/B", "locked"]);
    starts_nothing(&wallet, &["shop/prod/"], "shop/prod/B is locked");
    admin(&["flag", "clear", "file", "shop/prod/B", "locked"]);
    admin(&["expires", "file", "shop/prod/A", "2001-01-31"]);
    starts_nothing(&wallet, &["shop/prod/"], "shop/prod/A has expired");
}

#[test]
fn each_secret_that_cannot_be_a_variable_is_named() {
    let wallet = with_shop();
    let long = "tangerine".repeat(15_000);
    let bad = [
        ("a-b", "x"),
        ("1A", "x"),
        ("A=B", "x"),
        ("sub/A", "x"),
        ("NUL", "tangerine\0"),
        ("LONG", &long),
    ];
    for (name, value) in bad {
        put(&wallet, &format!("shop/{name}"), value);
    }
    let said = starts_nothing(&wallet, &["shop/"], "cannot hold a NUL");
    for (name, _) in bad {
        assert_contains(&said, &format!("cannot use file:shop/{name}: "));
    }
    assert_contains(&said, "in the subfolder sub/");
    assert!(!said.contains("tangerine"), "{said}");
}

#[test]
fn a_variable_that_runs_code_needs_a_flag() {
    let wallet = with_shop();
    let risky = [
        "LD_PRELOAD",
        "PATH",
        "BASH_ENV",
        "NODE_OPTIONS",
        "PYTHONPATH",
        "JAVA_TOOL_OPTIONS",
        "PERL5OPT",
        "GIT_SSH_COMMAND",
        "npm_config_script_shell",
        "HOME",
    ];
    let file: String = risky.iter().map(|name| format!("{name}=/absent\n")).collect();
    wallet.cli(ALICE).given(&["load", "shop/bad/"], file.as_bytes());
    let said = starts_nothing(
        &wallet,
        &["shop/bad/", "--allow", "HOME"],
        "can make programs run other code",
    );
    for name in risky {
        assert_eq!(said.contains(&format!("--allow {name} ")), name != "HOME", "{name}: {said}");
    }
    let usual =
        b"HOME=/srv\nNODE_ENV=production\nDB_PATH=x\nLDAP_URL=x\nGITHUB_TOKEN=x\nPGPASSWORD=x";
    wallet.cli(ALICE).given(&["load", "shop/good/"], usual);
    assert_eq!(
        shell(&wallet, &["shop/good/", "--allow", "HOME"], "echo $HOME").prints(&[]),
        "/srv\n"
    );
}
