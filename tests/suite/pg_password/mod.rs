//! The type `pg-password`. Roles belong to a whole server, so each test has its own.

mod escalation;
mod recipes;

use postgres::{Config, NoTls};
use wallet_tests::{ALICE, BOB, Cluster, Wallet};

use crate::object::fixture::acl;

const GET: &str = "SELECT wallet_object_get_text('pg-password', 'app')";
const UPDATE: &str = "SELECT encode(wallet_object_update('pg-password', 'app'), 'escape')";
const DESTROY: &str = "SELECT wallet_object_destroy('pg-password', 'app')";

fn server(settings: &str) -> Wallet {
    let builder = Cluster::builder().hba("host all all 127.0.0.1/32 scram-sha-256");
    Wallet::on(&builder.config(settings).start())
}

/// Alice owns the password of the role `app`.
fn managed(settings: &str) -> Wallet {
    let wallet = server(settings);
    acl(&wallet.admin(), "web", ALICE);
    wallet
        .superuser()
        .run("CREATE ROLE app LOGIN; SELECT wallet_object_create('pg-password', 'app', 'web')");
    wallet
}

fn logs_in(wallet: &Wallet, role: &str, password: &str) -> bool {
    let mut config = Config::new();
    config.host("127.0.0.1").port(wallet.cluster().port()).dbname(wallet.name());
    match config.user(role).password(password).connect(NoTls) {
        Ok(_) => true,
        Err(error) => {
            assert_eq!(error.code().map(|code| code.code()), Some("28P01"), "{error}");
            false
        }
    }
}

#[test]
fn the_role_and_the_object_change_together_or_not_at_all() {
    let wallet = managed("");
    let alice = wallet.login(ALICE);
    let first = alice.value(GET);
    assert!(logs_in(&wallet, "app", &first));

    alice.run("BEGIN");
    let dropped = alice.value(UPDATE);
    assert!(logs_in(&wallet, "app", &first) && !logs_in(&wallet, "app", &dropped));
    alice.run("ROLLBACK");
    assert!(alice.value(GET) == first && logs_in(&wallet, "app", &first));

    let second = alice.value(UPDATE);
    assert!(logs_in(&wallet, "app", &second) && !logs_in(&wallet, "app", &first));
    wallet.refuses(&wallet.login(BOB), UPDATE, "42501", "not authorized");
    wallet.refuses(
        &alice,
        "SELECT wallet_object_store('pg-password', 'app', 'mine')",
        "22023",
        "immutable",
    );
    wallet.cluster().crash_and_recover();
    assert!(wallet.login(ALICE).value(GET) == second && logs_in(&wallet, "app", &second));

    wallet.admin().run(&format!("BEGIN; {DESTROY}; ROLLBACK"));
    assert!(logs_in(&wallet, "app", &second));
    wallet.admin().run(DESTROY);
    assert!(!logs_in(&wallet, "app", &second));
    wallet.refuses(
        &wallet.admin(),
        "SELECT wallet_object_restore('pg-password', 'app')",
        "42704",
        "cannot find",
    );
}

#[test]
fn a_role_in_use_keeps_its_password_until_the_first_update() {
    let wallet = server("");
    let (superuser, admin) = (wallet.superuser(), wallet.admin());
    let create = "SELECT wallet_object_create('pg-password', 'app')";
    wallet.refuses(&superuser, create, "42704", "role app does not exist");
    superuser.run(&format!("CREATE ROLE app LOGIN PASSWORD 'old'; {create}; {DESTROY}; {create}"));
    assert!(logs_in(&wallet, "app", "old"));
    wallet.refuses(&admin, GET, "55000", "has not been stored");
    let password = admin.value(UPDATE);
    assert!(logs_in(&wallet, "app", &password) && !logs_in(&wallet, "app", "old"));
}

/// The log, and the texts that `pg_stat_statements` holds.
fn traces(wallet: &Wallet) -> String {
    let file = wallet.cluster().data_dir().join("pg_stat_tmp/pgss_query_texts.stat");
    wallet.cluster().log() + &String::from_utf8_lossy(&std::fs::read(file).unwrap())
}

const WATCHFUL: &str = "shared_preload_libraries = 'pg_stat_statements, pgaudit'
pg_stat_statements.track = all
pgaudit.log = 'ddl, role'
log_statement = all
log_min_duration_statement = 0";

#[test]
fn neither_password_nor_verifier_reaches_a_log_or_a_statistic() {
    let wallet = managed(WATCHFUL);
    let alice = wallet.login(ALICE);
    let secrets = [alice.value(GET), alice.value(UPDATE), "SCRAM-SHA-256$".to_owned()];
    let traces = traces(&wallet) + &wallet.pg_dump(&[]);
    assert!(traces.contains("UPDATE pg_authid") && traces.contains("wallet_object_update"));
    assert!(secrets.iter().all(|secret| !traces.contains(secret)));
}

#[test]
fn a_type_that_was_registered_under_the_name_stays_the_sites() {
    let first = Wallet::existing(wallet_tests::Database::on(&Cluster::new()));
    first.superuser().run("CREATE EXTENSION wallet_ext VERSION '0.1.0'");
    let theirs =
        "SELECT wallet_type_register('pg-password'), wallet_object_create('pg-password', 'app');
                  SELECT wallet_object_store('pg-password', 'app', 'theirs')";
    let fresh = Wallet::on(first.cluster());
    fresh.superuser().warns(theirs, "takes the place of the built-in");
    first.superuser().run(
        "SET session_replication_role = replica; INSERT INTO wallet.types VALUES ('pg-password');
         RESET session_replication_role; ALTER EXTENSION wallet_ext UPDATE; SELECT wallet_init('root')",
    );
    first.superuser().run(theirs);

    fresh.pg_dump(&["--no-sync", "--file=theirs.sql"]);
    let restored = Wallet::existing(wallet_tests::Database::on(first.cluster()));
    restored.psql(&["--file=theirs.sql"]);
    for wallet in [first, fresh, restored] {
        let superuser = wallet.superuser();
        assert_eq!(
            superuser.value("SELECT ty_class FROM wallet.types WHERE ty_name = 'pg-password'"),
            "registered"
        );
        assert_eq!(superuser.value(GET), "theirs");
        superuser.run("SELECT wallet_object_store('pg-password', 'app', 'x'), wallet_object_rename('pg-password', 'app', 'b')");
    }
}
