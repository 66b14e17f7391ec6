//! A database's owner, who owns schema `public`, gets no code run as a superuser.

use std::thread;
use std::time::Duration;

use wallet_tests::{ALICE, Conn, Database, Wallet};

use super::{GET, populate};
use crate::acls::{check, create_acl};

const OWNER: &str = "database_owner";
const EXISTS: &str = "wallet_object_exists('file', 'db')";

/// Puts a schema of the owner's in the wallet's place, once a superuser's code has dropped it.
const SWAP: &str = "CALL play.drop_public(); CREATE SCHEMA wallet;
    CREATE TYPE wallet.config_signal AS (); CREATE TYPE wallet.user_signal AS ();
    CREATE VIEW wallet.policies AS SELECT play.trap() AS po_name, '' AS po_value;
    CREATE VIEW wallet.global_acls AS SELECT play.trap() AS ga_capability, 1 AS ga_acl";

fn owner_of(database: &Database) -> Conn {
    let owner = database.login(OWNER);
    database.superuser().run(&format!("ALTER DATABASE {} OWNER TO {OWNER}", database.name()));
    owner
}

fn owned() -> (Wallet, Conn) {
    let wallet = populate(Wallet::new());
    let owner = owner_of(&wallet);
    wallet.superuser().run(
        "CREATE PROCEDURE play.drop_public() SECURITY DEFINER LANGUAGE sql AS 'DROP SCHEMA public CASCADE'",
    );
    owner.run(
        "CREATE FUNCTION play.trap() RETURNS text LANGUAGE plpgsql
             AS $$ BEGIN RAISE 'ran as %', current_user; END $$",
    );
    (wallet, owner)
}

fn await_a_blocked_statement(wallet: &Wallet) {
    let watcher = wallet.superuser();
    let is_blocked = "SELECT EXISTS (SELECT FROM pg_stat_activity
                      WHERE datname = current_database() AND wait_event_type = 'Lock')";
    for _ in 0..3000 {
        if watcher.is(is_blocked) {
            return;
        }
        thread::sleep(Duration::from_millis(10));
    }
    panic!("no statement came to wait");
}

#[test]
fn a_schema_swapped_within_a_statement_is_not_used() {
    let (wallet, owner) = owned();
    owner.run(&format!(
        "CREATE FUNCTION play.swap() RETURNS void LANGUAGE plpgsql AS $$ BEGIN {SWAP}; END $$"
    ));
    // Before any plan is kept, and after.
    for _ in 0..2 {
        wallet.refuses(&owner, &format!("SELECT play.swap(), {EXISTS}"), "55000", "dropped");
        assert!(owner.is(&format!("SELECT {EXISTS}")));
    }
}

#[test]
fn a_schema_swapped_while_a_call_waits_is_not_used() {
    let (wallet, owner) = owned();
    let (warm, cold) = (wallet.login(ALICE), wallet.login(ALICE));
    assert_eq!(warm.value(GET), "secret");
    wallet.superuser().run("SELECT wallet_policy_set('versions_kept', '3')");
    owner.run(&format!("BEGIN; {SWAP}"));
    let calls = [warm, cold].map(|conn| thread::spawn(move || conn.try_run(GET).unwrap_err()));
    await_a_blocked_statement(&wallet);
    owner.run("COMMIT");
    let errors = calls.map(|call| call.join().unwrap().code().code().to_owned());
    // One that began only after the commit finds no function to call.
    assert!(errors.iter().all(|code| code == "55000" || code == "42883"), "{errors:?}");
    assert!(errors.iter().any(|code| code == "55000"), "{errors:?}");
}

#[test]
fn a_hook_cannot_drop_the_wallet_in_mid_call() {
    let (wallet, owner) = owned();
    owner.run(&format!(
        "CREATE FUNCTION play.name(text, text) RETURNS text LANGUAGE plpgsql
             AS $$ BEGIN {SWAP}; RETURN NULL; END $$;
         CREATE FUNCTION play.verify(text, text, text, text) RETURNS boolean LANGUAGE plpgsql
             AS $$ BEGIN {SWAP}; RETURN true; END $$"
    ));
    wallet
        .superuser()
        .run("SELECT wallet_scheme_register('swap', 'play.verify(text, text, text, text)')");
    let admin = wallet.admin();
    create_acl(&admin, "swap", &[("swap", "x")]);
    assert!(!wallet.unchanged_by(|| admin.is(&check(ALICE, "swap"))));
    wallet.superuser().run("SELECT wallet_hook_set('verify_acl_name', 'play.name(text, text)')");
    wallet.refuses(&admin, "SELECT wallet_acl_create('new')", "55006", "being used");
}

#[test]
fn a_hook_is_not_swapped_between_its_look_up_and_its_call() {
    let (wallet, owner) = owned();
    create_acl(&wallet.admin(), "other", &[]);
    wallet.superuser().run(
        "CREATE FUNCTION public.name(text, text) RETURNS text LANGUAGE plpgsql
             AS $$ BEGIN PERFORM pg_advisory_xact_lock(1); RETURN 'seen by the real hook'; END $$;
         SELECT wallet_hook_set('verify_acl_name', 'name(text, text)')",
    );
    owner.run("SELECT pg_advisory_lock(1)");
    let admin = wallet.admin();
    let report = thread::spawn(move || admin.rows("SELECT * FROM wallet_report_audit_acl_names()"));
    await_a_blocked_statement(&wallet);
    owner.run(
        "ALTER SCHEMA public RENAME TO moved; CREATE SCHEMA public;
         CREATE FUNCTION public.name(text, text) RETURNS text RETURN play.trap()",
    );
    owner.run("SELECT pg_advisory_unlock(1)");
    let rows = report.join().unwrap();
    assert!(rows.len() > 1 && rows.iter().all(|row| row.ends_with("real hook")), "{rows:?}");
    wallet.refuses(
        &wallet.admin(),
        "SELECT moved.wallet_acl_create('new')",
        "F0000",
        "no longer owned",
    );
}

#[test]
fn the_wallet_works_in_a_schema_that_the_owner_has_renamed() {
    let (wallet, owner) = owned();
    let alice = wallet.login(ALICE);
    assert_eq!(alice.value(GET), "secret");
    owner.fails("ALTER SCHEMA wallet RENAME TO aside", "42501", "");
    owner.fails("CREATE TABLE wallet.mine ()", "42501", "");
    owner.run("ALTER SCHEMA public RENAME TO moved");
    assert_eq!(alice.value("SELECT moved.wallet_object_get_text('file', 'db')"), "secret");
    assert_eq!(alice.rows("SELECT * FROM moved.wallet_report_objects()"), ["file|db"]);
}

#[test]
fn what_the_owner_made_beforehand_is_never_adopted() {
    let database = Database::new();
    let (owner, superuser) = (owner_of(&database), database.superuser());
    for (make, unmake, sqlstate) in [
        ("CREATE SCHEMA wallet", "DROP SCHEMA wallet", "42P06"),
        (
            "CREATE FUNCTION wallet_whoami() RETURNS text RETURN ''",
            "DROP FUNCTION wallet_whoami",
            "42723",
        ),
    ] {
        owner.run(make);
        superuser.fails("CREATE EXTENSION wallet_ext", sqlstate, "already exists");
        owner.run(unmake);
    }
    owner.run(
        "CREATE FUNCTION trap() RETURNS text LANGUAGE plpgsql AS $$ BEGIN RAISE 'ran as %', current_user; END $$;
         CREATE FUNCTION format(text, regclass) RETURNS text RETURN trap();
         CREATE FUNCTION unnest(text[]) RETURNS text RETURN trap();
         CREATE FUNCTION equal(oid, regclass) RETURNS boolean RETURN trap() = '';
         CREATE OPERATOR = (FUNCTION = equal, LEFTARG = oid, RIGHTARG = regclass)",
    );
    superuser.run("CREATE EXTENSION wallet_ext VERSION '0.1.0'; ALTER EXTENSION wallet_ext UPDATE");
    superuser.run("DROP EXTENSION wallet_ext");
    assert_eq!(populate(Wallet::install(database)).login(ALICE).value(GET), "secret");
}

#[test]
fn a_schema_whose_owner_is_no_longer_a_superuser_is_not_used() {
    let database = Database::new();
    let (installer, superuser) = (database.login("trust_installer"), database.superuser());
    superuser.run("ALTER ROLE trust_installer SUPERUSER");
    installer.run("CREATE EXTENSION wallet_ext; SELECT wallet_init()");
    superuser.run("ALTER ROLE trust_installer NOSUPERUSER");
    let wallet = Wallet::existing(database);
    wallet.refuses(
        &installer,
        "SELECT wallet_acl_create('new')",
        "55000",
        "not owned by a superuser",
    );
    superuser.run("REASSIGN OWNED BY trust_installer TO postgres");
    installer.run("SELECT wallet_acl_create('new')");
}
