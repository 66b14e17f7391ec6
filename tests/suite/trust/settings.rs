//! No lesser user chooses the settings that the wallet works with.

use postgres::Config;
use wallet_tests::{ADMIN, ALICE, Conn, SUPERUSER, Wallet};

use super::{GET, populate};
use crate::acls::{check, check_errors, create_acl};

/// A superuser has chosen a text and a number for the database.
fn configured() -> Wallet {
    let wallet = populate(Wallet::new());
    wallet.superuser().run(&format!(
        "ALTER DATABASE {0} SET wallet.keytab_pattern = 'service/only';
         ALTER DATABASE {0} SET wallet.remote_timeout = 77;
         CREATE FUNCTION chosen() RETURNS text SECURITY DEFINER
         RETURN current_setting('wallet.keytab_pattern') || ' ' || current_setting('wallet.remote_timeout')",
        wallet.name()
    ));
    wallet
}

fn connect(wallet: &Wallet, role: &str, option: &str) -> Conn {
    let mut config = Config::new();
    config.host_path(wallet.cluster().dir()).port(wallet.cluster().port());
    Conn::open(config.dbname(wallet.name()).user(role).options(&format!("-c {option}")))
}

#[test]
fn no_startup_option_displaces_a_superusers_value() {
    let wallet = configured();
    wallet.cluster().ensure_role(ALICE);
    for option in [
        "wallet.keytab_pattern=",
        "wallet.keytab_pattern=[^/]+/[^/]+[.][^/]+|service/[^/]+",
        "WALLET.Key_File=",
        "wallet.remote_timeout=",
        "wallet.remote_timeout=1",
        "wallet.remote_timeout=5000",
    ] {
        let alice = connect(&wallet, ALICE, option);
        wallet.refuses(&alice, GET, "F0000", "only a superuser may set wallet.");
        assert!(alice.rows("TABLE wallet.objects").is_empty());
    }
    let superuser = connect(&wallet, SUPERUSER, "wallet.remote_timeout=88");
    assert_eq!(superuser.value(GET), "secret");
    assert_eq!(superuser.value("SELECT chosen()"), "service/only 88ms");
}

#[test]
fn nothing_set_before_the_library_loads_displaces_it() {
    let wallet = configured();
    let (_, database) = (wallet.login(ALICE), format!("DATABASE {}", wallet.name()));
    wallet.superuser().run(&format!(r#"ALTER {database} OWNER TO "{ALICE}""#));
    for change in [
        "SET wallet.keytab_pattern = ''",
        "SET wallet.remote_timeout = 1",
        "RESET wallet.remote_timeout",
    ] {
        for target in [database.clone(), format!("ROLE CURRENT_USER IN {database}")] {
            // Resetting what was never set may pass, and changes nothing.
            let verdict = wallet.login(ALICE).try_run(&format!("ALTER {target} {change}"));
            assert!(verdict.is_err() || change.starts_with("RESET"), "{target} {change}");
        }
    }
    for change in [
        "SET wallet.keytab_pattern = ''; SET wallet.remote_timeout = 1".to_owned(),
        "BEGIN; SET LOCAL wallet.keytab_pattern = ''; SAVEPOINT a; SET wallet.remote_timeout = ''"
            .to_owned(),
        format!("ALTER {database} RESET ALL"),
        "RESET ALL".to_owned(),
    ] {
        let alice = wallet.login(ALICE);
        alice.run(&change);
        assert_eq!(alice.value(GET), "secret");
        assert_eq!(alice.value("SELECT chosen()"), "service/only 77ms", "{change}");
    }
}

#[test]
fn loading_the_library_in_a_parallel_query_never_brings_back_a_default() {
    let wallet = configured();
    let alice = wallet.login(ALICE);
    alice.run(
        "CREATE FUNCTION play.load() RETURNS text PARALLEL RESTRICTED LANGUAGE plpgsql
             AS $$ BEGIN RETURN wallet_whoami(); END $$;
         SELECT set_config(name, 'on', false) FROM pg_settings
         WHERE name IN ('force_parallel_mode', 'debug_parallel_query')",
    );
    alice.run("SELECT play.load()");
    // Some minor releases of PostgreSQL let the values through.
    if alice.value("SELECT chosen()") != "service/only 77ms" {
        wallet.refuses(&alice, GET, "F0000", "parallel query");
    }
}

#[test]
fn the_callers_settings_do_not_shape_a_hook() {
    let wallet = Wallet::new();
    wallet.superuser().run(
        r"CREATE FUNCTION careful(text, text, text, text) RETURNS boolean LANGUAGE plpgsql AS $$
          DECLARE
              hidden text := 'hidden ' || 'value';
          BEGIN
              PERFORM FROM pg_class WHERE relname = hidden;
              ASSERT $2 <> 'assert', 'asserted';
              IF $2 = 'strict' THEN SELECT relname INTO STRICT hidden FROM pg_class WHERE relname = hidden; END IF;
              RETURN length('\n') = 1 OR ($3 = NULL) IS TRUE OR ('{NULL}'::text[])[1] IS NOT NULL;
          END $$;
          SELECT wallet_scheme_register('careful', 'careful(text, text, text, text)')",
    );
    create_acl(
        &wallet.admin(),
        "all",
        &[("careful", "assert"), ("careful", "plain"), ("careful", "strict")],
    );
    let admin = wallet.admin();
    admin.run(
        "SET standard_conforming_strings = off; SET transform_null_equals = on; SET array_nulls = off;
         SET plpgsql.check_asserts = off; SET plpgsql.print_strict_params = on; SET exit_on_error = on;
         SET debug_print_plan = on; SET client_min_messages = log",
    );
    admin.notices();
    assert!(!admin.is(&check(ADMIN, "all")));
    let plans = admin.notices();
    assert_eq!(plans.len(), 1, "only the client's own plan is printed: {plans:?}");
    let mut errors = check_errors(&admin);
    errors.sort();
    assert_eq!(errors, ["careful assert: asserted", "careful strict: query returned no rows"]);
    assert_eq!(admin.value("SHOW array_nulls"), "off");
}
