//! Code that has a lesser role's rights on a superuser's connection is no superuser.

use wallet_tests::{BOB, Conn, Database, Wallet};

use super::populate;

const ACT: &str = "SELECT play.act()";

const SUPERUSERS_ALONE: [&str; 6] = [
    "PERFORM wallet_auth_register('x', 'play.no(text, text, text)', 'pg_read_file(text)')",
    "PERFORM wallet_policy_set('versions_kept', '1')",
    "PERFORM wallet_type_register('mine')",
    "PERFORM wallet_act_as('alice@EXAMPLE.COM')",
    "PERFORM wallet.import_begin()",
    "UPDATE wallet.policies SET po_value = '1' WHERE po_name = 'versions_kept'",
];

fn define(author: &Conn, body: &str) {
    author.run(&format!(
        "CREATE OR REPLACE FUNCTION play.no(text, text, text) RETURNS boolean RETURN false;
         CREATE OR REPLACE FUNCTION play.act() RETURNS text SECURITY DEFINER LANGUAGE plpgsql
             AS $$ BEGIN {body}; RETURN 'done'; END $$"
    ));
}

#[test]
fn a_users_definer_function_has_none_of_a_superusers_rights() {
    let wallet = populate(Wallet::new());
    let (bob, superuser) = (wallet.login(BOB), wallet.superuser());
    superuser.run(&format!(
        r#"GRANT UPDATE ON wallet.policies TO "{BOB}";
        CREATE POLICY anyone ON wallet.policies FOR UPDATE USING (true)"#
    ));
    for body in SUPERUSERS_ALONE.into_iter().chain([
        "PERFORM wallet_object_get('file', 'db')",
        "PERFORM wallet_acl_add('ADMIN', 'krb5', 'bob@EXAMPLE.COM')",
        "INSERT INTO wallet.acl_entries VALUES (1, 'krb5', 'bob@EXAMPLE.COM')",
        "INSERT INTO wallet.flags VALUES ('file', 'db', 'locked')",
    ]) {
        define(&bob, body);
        wallet.refuses(&superuser, ACT, "42501", "postgres not authorized");
    }
    define(&bob, "RETURN wallet_whoami() || (SELECT count(*) FROM wallet.object_details)");
    assert_eq!(superuser.value(ACT), "postgres0");
    superuser.run("SELECT wallet_policy_set('versions_kept', '1')");

    define(&bob, "PERFORM wallet_policy_set('versions_kept', '2')");
    superuser.run("ALTER FUNCTION play.act OWNER TO postgres");
    superuser.run(ACT);
}

#[test]
fn a_superuser_on_admin_lends_only_what_admin_may() {
    let database = Database::new();
    let (bob, superuser) = (database.login(BOB), database.superuser());
    superuser.run(
        "CREATE EXTENSION wallet_ext; SELECT wallet_init();
         CREATE SCHEMA play; GRANT ALL ON SCHEMA play TO PUBLIC",
    );
    let wallet = Wallet::existing(database);
    for body in SUPERUSERS_ALONE {
        define(&bob, body);
        wallet.refuses(&superuser, ACT, "42501", "");
    }
    define(&bob, "PERFORM wallet_acl_create('new')");
    superuser.run(ACT);
    assert_eq!(
        superuser.rows("SELECT ah_by FROM wallet.acl_history WHERE ah_acl = 2"),
        ["postgres"]
    );
}

#[test]
fn set_role_and_a_cascade_leave_a_superusers_rights_behind_too() {
    let wallet = populate(Wallet::new());
    let (bob, superuser) = (wallet.login(BOB), wallet.superuser());
    let change = "wallet_policy_set('versions_kept', '1')";
    superuser.run(&format!(r#"SET ROLE "{BOB}""#));
    wallet.refuses(&superuser, &format!("SELECT {change}"), "42501", "postgres not authorized");
    superuser.run("RESET ROLE");
    bob.run(&format!(
        "CREATE TABLE play.parent (id integer PRIMARY KEY);
         CREATE TABLE play.child (id integer REFERENCES play.parent ON DELETE CASCADE);
         INSERT INTO play.parent VALUES (1); INSERT INTO play.child VALUES (1);
         CREATE FUNCTION play.act() RETURNS trigger LANGUAGE plpgsql
             AS $$ BEGIN PERFORM {change}; RETURN OLD; END $$;
         CREATE TRIGGER act BEFORE DELETE ON play.child FOR EACH ROW EXECUTE FUNCTION play.act()"
    ));
    wallet.refuses(&superuser, "DELETE FROM play.parent", "42501", "postgres not authorized");
}

#[test]
fn require_gssapi_exempts_no_lesser_code() {
    let wallet = populate(Wallet::new());
    let (bob, superuser) = (wallet.login(BOB), wallet.superuser());
    superuser.run("SELECT wallet_policy_set('require_gssapi', 'on')");
    for call in ["wallet_whoami()", "wallet_session_create('anyone', 'password')"] {
        define(&bob, &format!("PERFORM {call}"));
        wallet.refuses(&superuser, ACT, "28000", "Kerberos");
        superuser.run(&format!("SELECT {call}"));
    }
}

#[test]
fn a_superuser_who_acts_as_someone_does_so_in_a_definer_function_too() {
    let wallet = populate(Wallet::new());
    define(&wallet.login(BOB), "RETURN wallet_object_get_text('file', 'db')");
    let sql = format!("SELECT wallet_act_as('alice@EXAMPLE.COM'); {ACT}");
    assert_eq!(wallet.superuser().value(&sql), "secret");
}
