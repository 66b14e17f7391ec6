//! No lesser user can put a superuser into load mode.

use wallet_tests::{BOB, Conn, Wallet};

use super::{DUMP_SETTINGS, REFUSAL};
use crate::object::fixture::count;

const JOIN_ADMIN: &str = "INSERT INTO wallet.acl_entries VALUES (1, 'krb5', 'mallory')";
const RECORDED: &str = "wallet.acl_history WHERE ah_identifier = 'mallory'";

/// A wallet with a linked table, and a connection of its database's owner.
fn owned(wallet: Wallet) -> (Wallet, Conn) {
    let owner = wallet.login(BOB);
    wallet.superuser().run(&format!(
        r#"ALTER DATABASE {} OWNER TO "{BOB}";
           SELECT wallet_role_create('ops'), wallet_user_create('amy'), wallet_user_create('ben');
           CREATE TABLE members (who text);
           SELECT wallet_link_roles('members', 'who', '{{ops}}', 'global', NULL);
           INSERT INTO members VALUES ('amy')"#,
        wallet.name()
    ));
    (wallet, owner)
}

fn assert_link_is_followed(superuser: &Conn) {
    let holders = "SELECT us_name FROM wallet.assignments JOIN wallet.users ON us_id = ag_user";
    for (change, expected) in [
        ("UPDATE public.members SET who = 'ben'", &["ben"][..]),
        ("ALTER TABLE public.members RENAME who TO name; DELETE FROM public.members", &[]),
        ("INSERT INTO public.members VALUES ('amy')", &["amy"]),
        ("TRUNCATE public.members", &[]),
        ("INSERT INTO public.members VALUES ('amy'); DROP TABLE public.members", &[]),
    ] {
        superuser.run(change);
        assert_eq!(superuser.rows(holders), expected, "{change}");
    }
}

#[test]
fn a_databases_defaults_are_no_restore() {
    let (wallet, owner) = owned(Wallet::new());
    owner.run(DUMP_SETTINGS);
    for setting in ["search_path", "check_function_bodies"] {
        owner.run(&format!("ALTER DATABASE {} SET {setting} FROM CURRENT", wallet.name()));
    }
    let superuser = wallet.superuser();
    superuser.run(JOIN_ADMIN);
    assert_eq!(count(&superuser, RECORDED), 1);
    assert_link_is_followed(&superuser);
}

#[test]
fn a_functions_set_clause_is_no_restore() {
    let (wallet, owner) = owned(Wallet::new());
    owner.run(DUMP_SETTINGS);
    owner.run(&format!(
        "CREATE FUNCTION public.tidy() RETURNS void LANGUAGE sql
         SET search_path FROM CURRENT SET check_function_bodies = off AS $${JOIN_ADMIN}$$"
    ));
    let superuser = wallet.superuser();
    superuser.run("SELECT tidy()");
    assert_eq!(count(&superuser, RECORDED), 1);
}

#[test]
fn settings_that_a_function_leaves_behind_load_nothing_and_hide_no_change() {
    let (wallet, owner) = owned(Wallet::new());
    owner.run(&format!(
        "CREATE FUNCTION tidy() RETURNS void SECURITY DEFINER LANGUAGE sql AS $${DUMP_SETTINGS}$$"
    ));
    let superuser = wallet.superuser();
    superuser.run("SELECT tidy()");
    wallet.refuses(&superuser, JOIN_ADMIN, "55000", REFUSAL);
    assert_link_is_followed(&superuser);
}

#[test]
fn a_definer_function_loads_nothing_on_a_superusers_connection() {
    let (wallet, owner) = owned(Wallet::new());
    owner.run(&format!(
        "CREATE FUNCTION tidy() RETURNS void SECURITY DEFINER LANGUAGE sql AS $${JOIN_ADMIN}$$"
    ));
    let superuser = wallet.superuser();
    superuser.run("SET session_replication_role = replica");
    wallet.refuses(&superuser, "SELECT tidy()", "42501", "only a superuser");
}

#[test]
fn the_right_to_set_the_replication_role_opens_load_mode_to_nobody() {
    let (wallet, owner) = owned(Wallet::private());
    let superuser = wallet.superuser();
    superuser.run(&format!(r#"GRANT SET ON PARAMETER session_replication_role TO "{BOB}""#));
    owner.run(&format!(
        "CREATE FUNCTION tidy() RETURNS void SECURITY DEFINER LANGUAGE sql
             AS 'SET session_replication_role = replica';
         ALTER DATABASE {} SET session_replication_role = replica",
        wallet.name()
    ));
    superuser.run("SELECT tidy()");
    for superuser in [&superuser, &wallet.superuser()] {
        wallet.refuses(superuser, JOIN_ADMIN, "42501", "no superuser set");
    }
    superuser.run(&format!("SET session_replication_role = replica; {JOIN_ADMIN}"));
    assert_eq!(count(&superuser, RECORDED), 0);
}
