//! No function is surprised by NULL.

use wallet_tests::{BOB, Conn, Wallet};

use super::MEMBERS;
use super::calls::{Function, create_samples};

/// Every call with one argument NULL, and whether that must make it false.
fn calls(conn: &Conn) -> Vec<(String, bool)> {
    let mut calls = Vec::new();
    for function in Function::all(conn) {
        for null in 0..function.parameters.len() {
            let sql = function.call(|index, _| (index == null).then(|| "NULL".to_owned()));
            calls.push((sql, null < function.required_by_predicate));
        }
    }
    calls
}

#[test]
fn null_gives_false_from_a_predicate_and_otherwise_no_internal_error() {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    create_samples(&wallet);
    let calls = calls(&admin);
    assert!(!calls.is_empty());
    let mut faults = Vec::new();
    for conn in [wallet.superuser(), admin, wallet.login(BOB)] {
        for (sql, must_be_false) in &calls {
            conn.run("BEGIN");
            match conn.try_run(sql) {
                Err(error) if *must_be_false || error.code().code().starts_with("XX") => {
                    faults.push(format!("{sql}: {error}"));
                }
                Ok(()) if *must_be_false && conn.optional(sql).as_deref() != Some("f") => {
                    faults.push(format!("{sql}: not false"));
                }
                _ => {}
            }
            conn.run("ROLLBACK");
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn no_function_is_strict_which_would_hide_a_null() {
    let wallet = Wallet::new();
    let strict = format!("{MEMBERS} SELECT proname FROM functions WHERE proisstrict");
    assert_eq!(wallet.admin().rows(&strict), [""; 0]);
}
