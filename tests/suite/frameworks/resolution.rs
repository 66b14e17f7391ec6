//! Which function a prepared statement finds, for the types that drivers give its parameters.

use postgres::types::Type;
use wallet_tests::{ALICE, Conn, Database, Wallet};

use super::signature::{Parameter, Signature, combinations};

/// What the server makes of a statement: the types of its parameters and columns, or an error.
fn describe(conn: &Conn, sql: &str, types: &[Type]) -> Result<String, String> {
    match conn.client().prepare_typed(sql, types) {
        Ok(found) => {
            let columns: Vec<_> = found.columns().iter().map(|column| column.type_()).collect();
            Ok(format!("{:?} {columns:?}", found.params()))
        }
        Err(error) => Err(error.as_db_error().expect("the server answers").message().to_owned()),
    }
}

/// Positional calls of each length, and named ones with each optional argument and with them all.
fn shapes(function: &Signature) -> Vec<(Vec<usize>, bool)> {
    let (required, count) = (function.required, function.parameters.len());
    let positional = (required..=count).map(|length| ((0..length).collect(), false));
    let with_one = (required..count).map(|one| ((0..required).chain([one]).collect(), true));
    positional.chain(with_one).chain([((0..count).rev().collect(), true)]).collect()
}

/// The types that a parameter has always taken. The server treats an untyped parameter as it does
/// a quoted literal or a NULL.
fn accepted(parameter: &Parameter) -> Vec<Type> {
    let narrower = match parameter.declared {
        Type::TEXT => vec![Type::VARCHAR, Type::NAME],
        Type::INT4 | Type::INT8 => vec![Type::INT2],
        _ => Vec::new(),
    };
    [vec![Type::UNKNOWN, parameter.declared.clone()], narrower].concat()
}

#[test]
fn every_call_that_0_1_0_took_means_the_same_after_an_update() {
    let database = Database::new();
    let conn = database.superuser();
    conn.run("CREATE EXTENSION wallet_ext VERSION '0.1.0'");
    let old = Signature::all(&conn, "true");
    let current = Wallet::new().admin().rows("SELECT proname FROM pg_proc");
    let has_changed = |function: &&Signature| {
        old.iter().filter(|other| other.name == function.name).count()
            != current.iter().filter(|name| **name == function.name).count()
    };
    let mut calls = Vec::new();
    for function in old.iter().filter(has_changed) {
        for (positions, named) in shapes(function) {
            let sql = function.call(&positions, named);
            let choices = positions.iter().map(|&at| accepted(&function.parameters[at]));
            // The longest signatures have thousands of combinations. The step is prime to their number.
            let step = if positions.len() > 4 { 37 } else { 1 };
            for types in combinations(choices).into_iter().step_by(step) {
                calls.push((sql.clone(), types));
            }
            if !positions.is_empty() {
                let nulls = (1..=positions.len()).map(|number| format!("${number}"));
                calls.push((nulls.fold(sql, |sql, bound| sql.replace(&bound, "NULL")), Vec::new()));
            }
        }
    }
    let before: Vec<_> = calls.iter().map(|(sql, types)| describe(&conn, sql, types)).collect();
    assert!(before.iter().flatten().count() > 3000);

    conn.run("ALTER EXTENSION wallet_ext UPDATE");
    for ((sql, types), before) in calls.iter().zip(before) {
        if before.is_ok() {
            assert_eq!(describe(&conn, sql, types), before, "{sql} with {types:?}");
        }
    }
}

#[test]
fn every_key_and_version_may_be_bound_as_drivers_bind_it() {
    let wallet = Wallet::new();
    let conn = wallet.login(ALICE);
    let mut found = 0;
    for function in Signature::all(&conn, "probin IS NOT NULL") {
        let is_subject =
            |at: &usize| function.parameters[*at].is_key() || function.parameters[*at].is_version();
        let count = function.parameters.len();
        let lengths = (function.required..=count).map(|length| (0..length).collect::<Vec<_>>());
        for positions in lengths.filter(|positions| positions.iter().any(is_subject)) {
            // JDBC binds a string as varchar. psycopg and node-postgres leave it untyped.
            for string in [Type::VARCHAR, Type::UNKNOWN, Type::TEXT] {
                let numbers = [Type::INT2, Type::INT4, Type::INT8, Type::UNKNOWN];
                let choices = function.parameters[..positions.len()].iter().map(|p| match p {
                    _ if p.is_key() => [&numbers[..], &[Type::UUID, string.clone()]].concat(),
                    _ if p.is_version() => numbers.to_vec(),
                    _ if p.declared == Type::TEXT => vec![string.clone()],
                    _ => vec![p.declared.clone()],
                });
                for types in combinations(choices) {
                    for sql in [false, true].map(|named| function.call(&positions, named)) {
                        if let Err(error) = describe(&conn, &sql, &types) {
                            panic!("{sql} with {types:?}: {error}");
                        }
                        found += 1;
                    }
                }
            }
        }
    }
    assert!(found > 1000, "{found}");
}

#[test]
fn an_overload_is_labelled_like_the_function_that_it_calls() {
    let labels = Wallet::new().admin().rows(
        "SELECT DISTINCT (o.provolatile, o.proparallel, o.prosecdef, o.proargnames, pg_get_function_result(o.oid))
                       = (f.provolatile, f.proparallel, f.prosecdef, f.proargnames, pg_get_function_result(f.oid))
         FROM pg_proc o JOIN pg_depend ON (classid, objid) = (o.tableoid, o.oid)
         JOIN pg_proc f ON (refclassid, refobjid, o.proname) = (f.tableoid, f.oid, f.proname)",
    );
    assert_eq!(labels, ["t"]);
}
