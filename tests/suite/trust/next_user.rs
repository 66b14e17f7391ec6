//! Nothing that one caller or one row left behind answers for the next.

use wallet_tests::{ALICE, BOB, Wallet};

use super::populate;
use crate::acls::{check, check_errors, create_acl, holder_of};

#[test]
fn a_delegated_user_reads_only_their_own_check_errors() {
    let wallet = Wallet::new();
    let portal = holder_of(&wallet, "delegate", "portal@EXAMPLE.COM");
    wallet.superuser().run(
        "CREATE FUNCTION boom(text, text, text, text) RETURNS boolean LANGUAGE plpgsql
             AS $$ BEGIN RAISE 'no luck for %', $1; END $$;
         SELECT wallet_scheme_register('boom', 'boom(text, text, text, text)')",
    );
    create_acl(&wallet.admin(), "failing", &[("boom", "hidden")]);
    let begin_as =
        |principal: &str| portal.run(&format!("BEGIN; SELECT wallet_act_as('{principal}')"));
    begin_as(ALICE);
    assert!(!portal.is(&check(ALICE, "failing")));
    assert_eq!(check_errors(&portal), [format!("boom hidden: no luck for {ALICE}")]);
    portal.run("COMMIT");
    assert_eq!(check_errors(&portal), [""; 0]);
    begin_as(BOB);
    assert_eq!(check_errors(&portal), [""; 0]);
    portal.run("COMMIT");

    let superuser = wallet.superuser();
    assert!(!superuser.is(&check(ALICE, "failing")));
    wallet.cluster().ensure_role(BOB);
    superuser.run(&format!(r#"SET SESSION AUTHORIZATION "{BOB}""#));
    assert_eq!(check_errors(&superuser), [""; 0]);
}

#[test]
fn what_one_user_sees_is_not_remembered_for_the_next() {
    let wallet = populate(Wallet::new());
    let portal = holder_of(&wallet, "delegate", "portal@EXAMPLE.COM");
    portal.run(
        "CREATE FUNCTION play.sees(who text) RETURNS boolean LANGUAGE plpgsql
             AS $$ BEGIN PERFORM wallet_act_as(who); RETURN wallet.caller_sees_acl(2); END $$",
    );
    let sql =
        format!("SELECT play.sees(who) FROM unnest(ARRAY['{ALICE}', '{BOB}', '{ALICE}']) who");
    assert_eq!(portal.rows(&sql), ["t", "f", "t"]);
}

#[test]
fn in_set_follows_an_array_that_changes_from_row_to_row() {
    let wallet = Wallet::new();
    let bob = wallet.login(BOB);
    for test in [
        "wallet.in_set(1, a)",
        "(SELECT wallet.in_set(1, a))",
        "wallet.in_set(1, (SELECT a))",
        "wallet.in_set(1, (SELECT array_append(a, 9)))",
        "wallet.in_set(1, ARRAY(SELECT unnest(a)))",
        "(SELECT wallet.in_set(1, (SELECT array_append(a, 9))))",
        "EXISTS (SELECT FROM (SELECT 1 AS n OFFSET 0) one WHERE wallet.in_set(n, a))",
        "(WITH outside AS MATERIALIZED (SELECT a) SELECT wallet.in_set(1, (TABLE outside)))",
    ] {
        let sql = format!(
            "SELECT {test} FROM (SELECT ARRAY[g] AS a FROM generate_series(1, 4) g OFFSET 0) x"
        );
        assert_eq!(bob.rows(&sql), ["t", "f", "f", "f"], "{test}");
    }
}
