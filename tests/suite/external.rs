//! The `external` scheme, with real programs.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use wallet_tests::{ALICE, BOB, Conn, Wallet, assert_contains, literal, wait_until};

/// A wallet whose ACL `gate` has one external entry, decided by a shell script.
struct Site {
    wallet: Wallet,
    program: PathBuf,
}

impl Site {
    /// The script may write to `$0.log`.
    fn new(script: &str) -> Self {
        let wallet = Wallet::new();
        let name = format!("{}.sh", wallet.name());
        let program = wallet.cluster().write_file(name, format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(&program, fs::Permissions::from_mode(0o700)).unwrap();
        let site = Self { wallet, program };
        site.set("external_command", &site.program.to_string_lossy());
        site.wallet.admin().run(
            "SELECT wallet_acl_create('gate'); SELECT wallet_acl_add('gate', 'external', 'two words; $(x)')",
        );
        site
    }

    fn set(&self, setting: &str, value: &str) {
        let sql = format!(
            "ALTER DATABASE {} SET wallet.{setting} = {}",
            self.wallet.name(),
            literal(value)
        );
        self.wallet.superuser().run(&sql);
    }

    fn log(&self) -> Vec<String> {
        let text =
            fs::read_to_string(format!("{}.log", self.program.display())).unwrap_or_default();
        text.lines().map(str::to_owned).collect()
    }

    /// The log must hold process ids.
    fn assert_no_process_is_left(&self) {
        assert!(!self.log().is_empty());
        for id in self.log() {
            let state = || fs::read_to_string(Path::new("/proc").join(&id).join("stat"));
            wait_until("the process is gone", || {
                state().map_or(true, |state| state.contains(") Z "))
            });
        }
    }
}

fn check(conn: &Conn, principal: &str) -> bool {
    conn.get("SELECT wallet_acl_check($1, 'gate')", &[&principal])
}

fn errors(conn: &Conn) -> String {
    conn.rows("SELECT wallet_acl_check_errors()").join("\n")
}

#[test]
fn the_exit_status_decides_and_the_program_is_told_the_object() {
    let site = Site::new(r#"printf '%s\n' "$@" >"$0.log"; [ "$1" = alice@EXAMPLE.COM ]"#);
    site.wallet.admin().run(
        "SELECT wallet_object_create('file', 'a b', 'gate'); SELECT wallet_object_store('file', 'a b', 's')",
    );
    let get = "SELECT wallet_object_get_text('file', 'a b')";
    assert_eq!(site.wallet.login(ALICE).value(get), "s");
    assert_eq!(site.log(), [ALICE, "file", "a b", "two words; $(x)"]);

    let bob = site.wallet.login(BOB);
    site.wallet.refuses(&bob, get, "42501", "not authorized");
    assert_eq!(errors(&bob), "");
}

#[test]
fn odd_principals_arrive_as_text_and_never_as_options() {
    let site = Site::new(r#"printf '%s\n' "$1" "$REMOTE_USER" >"$0.log""#);
    let admin = site.wallet.admin();
    for principal in ["*", "a(b)", r"a\b", "it's \"x\"", "$(id) `id`", "alice@OTHER.ORG"] {
        assert!(check(&admin, principal));
        assert_eq!(site.log(), [principal, principal]);
    }
    assert!(!check(&admin, "--help"));
    assert_contains(&errors(&admin), "begins with a dash");
    assert!(!admin.is("SELECT wallet_acl_check('a', 'gate', 'file', '-rf')"));
    site.wallet.refuses(
        &admin,
        "SELECT wallet_acl_add('gate', 'external', '-x')",
        "22023",
        "invalid ACL identifier",
    );
}

#[test]
fn the_program_inherits_no_environment_and_no_descriptor() {
    let site = Site::new(
        r#"exec sh -c 'tr "\0" "\n" </proc/$$/environ | cut -d= -f1 | sort; ls /proc/$$/fd' >"$0.log""#,
    );
    assert!(check(&site.wallet.admin(), ALICE));
    let expected = [
        "LC_ALL",
        "PATH",
        "PWD",
        "REMOTE_ADDR",
        "REMOTE_HOST",
        "REMOTE_USER",
        "REMUSER",
        "0",
        "1",
        "2",
    ];
    let shell_adds = |name: &String| ["SHLVL", "_", "OLDPWD"].contains(&name.as_str());
    assert_eq!(
        site.log().into_iter().filter(|name| !shell_adds(name)).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn each_way_of_failing_is_a_check_error_and_other_entries_still_count() {
    for (script, error) in [
        ("echo 'no such team' >&2; exit 1", "no such team"),
        (r"printf 'a\033b\nc\377'; exit 2", "a b c"),
        ("kill -9 $$", "ended with signal"),
        ("exec yes", "wrote more than"),
    ] {
        let site = Site::new(script);
        let admin = site.wallet.admin();
        admin.run("SELECT wallet_acl_add('gate', 'krb5', 'bob@EXAMPLE.COM')");
        assert!(!check(&admin, ALICE));
        assert_contains(&errors(&admin), error);
        assert!(check(&admin, BOB));
        assert_eq!(errors(&admin), "", "a local entry is tried first");
    }
}

#[test]
fn a_program_that_is_unset_or_missing_fails_only_its_scheme() {
    let site = Site::new("true");
    for (program, error) in
        [("", "is not set"), ("/nonexistent", "cannot run"), ("true", "absolute path")]
    {
        site.set("external_command", program);
        let admin = site.wallet.admin();
        assert!(!check(&admin, ALICE));
        assert_contains(&errors(&admin), error);
        assert_eq!(
            admin.value("SELECT status FROM wallet_doctor() WHERE \"check\" = 'external'"),
            "error"
        );
    }
}

const STALL: &str = r#"sleep 600 & echo $$ >>"$0.log"; echo $! >>"$0.log"; wait"#;

#[test]
fn a_stalling_program_is_waited_for_once_and_killed_with_its_children() {
    let site = Site::new(STALL);
    site.set("remote_timeout", "1s");
    let admin = site.wallet.admin();
    admin.run("SELECT wallet_acl_add('gate', 'external', n::text) FROM generate_series(1, 9) n");
    assert!(!check(&admin, ALICE));
    assert_eq!(errors(&admin).matches("timed out after 1000 ms").count(), 10);
    assert_eq!(site.log().len(), 2);
    site.assert_no_process_is_left();
}

#[test]
fn statement_timeout_and_termination_end_the_wait() {
    let site = Site::new(STALL);
    site.set("remote_timeout", "10min");
    let (admin, began) = (site.wallet.admin(), Instant::now());
    admin.run("SET statement_timeout = '1s'");
    admin.fails("SELECT wallet_acl_check('a', 'gate')", "57014", "statement timeout");
    site.assert_no_process_is_left();

    admin.run("RESET statement_timeout");
    let backend = admin.value("SELECT pg_backend_pid()");
    std::thread::scope(|scope| {
        let waiting = scope.spawn(move || {
            admin.client().simple_query("SELECT wallet_acl_check('a', 'gate')").is_err()
        });
        wait_until("the program runs again", || site.log().len() == 4);
        site.wallet.superuser().run(&format!("SELECT pg_terminate_backend({backend})"));
        assert!(waiting.join().unwrap());
    });
    site.assert_no_process_is_left();
    assert!(began.elapsed() < Duration::from_secs(300));
}

#[test]
fn what_a_finished_program_leaves_running_is_killed() {
    let site = Site::new(r#"sleep 600 & echo $! >"$0.log""#);
    assert!(check(&site.wallet.admin(), ALICE));
    site.assert_no_process_is_left();
}

#[test]
fn an_answer_is_reused_within_a_statement_or_for_the_configured_time() {
    let site = Site::new(r#"echo "$1" >>"$0.log""#);
    let twice = "SELECT wallet_acl_check(p, 'gate') FROM unnest('{a,b,a,b}'::text[]) p";
    let admin = site.wallet.admin();
    admin.run(twice);
    admin.run(twice);
    assert_eq!(site.log(), ["a", "b", "a", "b"]);

    site.set("remote_cache_ttl", "1h");
    let admin = site.wallet.admin();
    admin.run(twice);
    admin.run(twice);
    assert_eq!(site.log().len(), 6);
}

#[test]
fn an_identifier_may_be_empty_where_the_sites_own_verifier_decides() {
    let site = Site::new(&format!(r#"[ $# = 4 ] && [ -z "$4" ] && [ "$1" = {ALICE} ]"#));
    site.wallet.superuser().run(&format!(
        "CREATE FUNCTION anyone(text, text, text, text) RETURNS boolean STABLE RETURN $1 = '{BOB}' AND $2 = '';
         SELECT wallet_scheme_register('own', 'anyone(text, text, text, text)')"
    ));
    let admin = site.wallet.admin();
    for (scheme, principal) in [("external", ALICE), ("own", BOB)] {
        let run = |action| {
            wallet_tests::output(
                site.wallet.cli(wallet_tests::ADMIN).args(["acl", action, "gate", scheme, ""]),
            )
        };
        assert!(!check(&admin, principal));
        run("add");
        assert!(check(&admin, principal));
        assert_contains(&admin.value("SELECT wallet_acl_show('gate')"), &format!("  {scheme} \n"));
        run("remove");
        assert!(!check(&admin, principal));
    }
    for scheme in ["krb5", "krb5-regex", "nested", "netdb", "ldap-attr", "pts"] {
        let sql = format!("SELECT wallet_acl_add('gate', '{scheme}', '')");
        site.wallet.refuses(&admin, &sql, "22023", "may not be empty");
    }
    site.wallet.refuses(&admin, "SELECT wallet_acl_add('gate', 'own', ' ')", "22023", "whitespace");
}
