//! Huge arguments and rows.

use std::collections::BTreeSet;

use wallet_tests::{ADMIN, ALICE};

use super::{leave_room, sample_wallet};
use crate::catalogue::calls::Function;

const MEGABYTES: u64 = 4;

#[test]
fn a_huge_value_never_ends_the_connection() {
    let wallet = sample_wallet();
    wallet.superuser().run(&format!(
        "CREATE TABLE huge AS SELECT t AS text, t::bytea AS bytea, ARRAY[t] AS \"text[]\", jsonb_build_object('a', t) AS jsonb
         FROM repeat('x', {MEGABYTES} << 20) t; GRANT SELECT ON huge TO PUBLIC"
    ));
    let mut statements: Vec<String> = [
        "INSERT INTO wallet.acls (ac_name) SELECT text FROM huge",
        "INSERT INTO wallet.acl_entries SELECT 1, 'krb5', text FROM huge",
        "INSERT INTO wallet.objects (ob_type, ob_name) SELECT 'file', text FROM huge",
        "UPDATE wallet.objects SET ob_comment = text FROM huge",
        "UPDATE wallet.users SET us_attributes = jsonb FROM huge",
        "UPDATE wallet.scopes SET sc_key = text FROM huge",
    ]
    .map(str::to_owned)
    .into();
    for function in Function::all(&wallet.admin()) {
        for (huge, parameter) in function.parameters.iter().enumerate() {
            if let column @ ("text" | "bytea" | "text[]" | "jsonb") = &*parameter.sql_type {
                let value = format!("SELECT \"{column}\" FROM huge");
                statements.push(function.call(|index, _| (index == huge).then(|| value.clone())));
            }
        }
    }
    let (mut faults, mut codes) = (Vec::new(), BTreeSet::new());
    // Room for the value as PostgreSQL passes it, and then for a copy or two.
    for (role, copies) in [(ALICE, 1), (ADMIN, 1), (ADMIN, 2), (ADMIN, 3)] {
        let connect = || {
            let conn = wallet.login(role);
            leave_room(&wallet, &conn, copies * MEGABYTES + 3);
            conn
        };
        let mut conn = connect();
        for (number, sql) in statements.iter().enumerate() {
            // Caches grow, and would leave no room for the value.
            if number % 25 == 24 {
                conn = connect();
            }
            let outcome = conn.client().batch_execute(&format!("BEGIN; {sql}"));
            let code = outcome.err().map(|error| error.code().map(|code| code.code().to_owned()));
            let is_internal =
                code.as_ref().is_some_and(|code| code.as_ref().is_none_or(|code| code == "XX000"));
            codes.extend(code.flatten());
            let is_lost = conn.client().batch_execute("ROLLBACK").is_err();
            if is_internal || is_lost {
                faults.push(format!("{role} with {copies}: {sql}"));
                conn = connect();
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(codes.contains("53200") && codes.contains("54000"), "the calls ended with {codes:?}");
}
