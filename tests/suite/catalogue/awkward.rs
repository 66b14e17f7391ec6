//! No call ends in an internal error or a lost connection, whatever its arguments and its plan.

use std::collections::BTreeMap;

use wallet_tests::{ALICE, Conn, Wallet, literal};

use super::calls::{Function, create_samples};

fn awkward_values(sql_type: &str) -> &'static [&'static str] {
    match sql_type {
        "text" | "wallet.fallback_text" | "name" => &[
            "''",
            "' '",
            "'0'",
            "'-1'",
            "'99999999999999999999'",
            "'infinity'",
            "'global'",
            "'personal'",
            "'nested'",
            "'keytab'",
            "'password'",
            "'user'",
            "'%'",
            "'a:b/c@'",
            r"'\'",
            "'''\"; --'",
            "chr(10)",
            "chr(1114111)",
            "repeat('é', 255)",
            "repeat('𝄞 ', 127) || 'x'",
            "repeat('(', 127) || repeat(')', 127)",
            "repeat('x', 5000)",
        ],
        "bytea" => &["''", r"'\x00ff'"],
        "integer" => &["0", "-1", "2147483647", "-2147483648"],
        "bigint" => &["0", "-1", "9223372036854775807", "-9223372036854775808"],
        "boolean" => &["false"],
        "text[]" => {
            &["'{NULL}'", "'{{sample,b},{c,NULL}}'", "'[-5:-4]={sample,sample}'", "'{\"\"}'"]
        }
        "jsonb" => &[
            "'null'",
            "'[]'",
            "'{\"a\": 1e1000}'",
            "repeat('{\"a\":', 2000) || '1' || repeat('}', 2000)",
        ],
        "timestamp with time zone" => {
            &["'infinity'", "'-infinity'", "'4713-01-01 BC'", "'294276-12-31'"]
        }
        "interval" => &["'0'", "'-1 day'", "'178000000 years'", "'-178000000 years'"],
        "regclass" => {
            &["0", "4294967295", "'pg_class'", "'pg_roles'", "'sample_pkey'", "'wallet.acls'"]
        }
        "regprocedure" => &["0", "4294967295", "'count(\"any\")'"],
        "regrole" => &["0", "4294967295", "'pg_monitor'"],
        _ => panic!("add awkward values of {sql_type}"),
    }
}

/// A linear congruential generator, so that every run makes the same calls.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }
}

/// For each function, one call with its samples, and `rounds` for each argument with others.
fn calls(conn: &Conn, rounds: usize) -> Vec<String> {
    let (mut dice, mut calls) = (Dice(1), Vec::new());
    for function in Function::all(conn) {
        calls.push(function.call(|_, _| None));
        let count = function.parameters.len();
        for round in 0..rounds * count {
            calls.push(function.call(|index, parameter| {
                let values = awkward_values(&parameter.sql_type);
                (index == round % count || dice.below(5) == 0).then(|| {
                    (*values.get(dice.below(values.len() + 1)).unwrap_or(&"NULL")).to_owned()
                })
            }));
        }
    }
    calls.dedup();
    calls
}

#[track_caller]
fn assert_no_internal_error(conns: &[Conn], calls: &[String], wrap: impl Fn(&str) -> String) {
    let (mut faults, mut answers) = (BTreeMap::new(), 0);
    for conn in conns {
        for sql in calls {
            conn.run("BEGIN");
            match conn.try_run(&wrap(sql)) {
                Err(error) if error.code().code() == "XX000" => {
                    let function = sql.split('(').next().unwrap_or_default();
                    faults
                        .insert((error.message().to_owned(), function), format!("{sql}: {error}"));
                }
                Err(_) => {}
                Ok(()) => answers += 1,
            }
            conn.run("ROLLBACK");
        }
    }
    assert!(faults.is_empty(), "{}", faults.into_values().collect::<Vec<_>>().join("\n"));
    assert!(answers > 0, "every call failed");
}

fn logins(wallet: &Wallet) -> [Conn; 3] {
    create_samples(wallet);
    [wallet.login(ALICE), wallet.admin(), wallet.superuser()]
}

#[test]
fn awkward_arguments_give_no_internal_error() {
    let wallet = Wallet::new();
    let conns = logins(&wallet);
    assert_no_internal_error(&conns, &calls(&conns[0], 6), str::to_owned);
}

/// A user's function may claim to be fit for parallel plans, whatever it calls.
fn in_parallel_mode(label: &str, rounds: usize) {
    let wallet = Wallet::new();
    let conns = logins(&wallet);
    wallet.superuser().run(&format!(
        "CREATE FUNCTION run(sql text) RETURNS integer STABLE PARALLEL {label} LANGUAGE plpgsql
         AS 'BEGIN EXECUTE sql; RETURN 1; END'"
    ));
    for conn in &conns {
        conn.run(
            "SELECT set_config(name, 'on', false) FROM pg_settings
             WHERE name IN ('force_parallel_mode', 'debug_parallel_query')",
        );
    }
    let wrap = |sql: &str| format!("SELECT run({})", literal(sql));
    // Its SQLSTATE depends on the server's version.
    let refusal = conns[2].try_run(&wrap("SELECT txid_current()")).unwrap_err();
    assert!(refusal.message().contains("parallel"), "{refusal}");
    assert_no_internal_error(&conns, &calls(&conns[0], rounds), wrap);
}

#[test]
fn no_call_gives_an_internal_error_in_a_parallel_leader() {
    in_parallel_mode("RESTRICTED", 2);
}

#[test]
fn no_call_gives_an_internal_error_in_a_parallel_worker() {
    in_parallel_mode("SAFE", 0);
}

#[test]
fn an_altered_table_is_named_as_the_cause() {
    let wallet = Wallet::new();
    let [alice, _, superuser] = logins(&wallet);
    let get = "SELECT wallet_object_get('file', 'sample')";
    for (change, undo) in [
        ("ALTER ov_key TYPE bigint", "ALTER ov_key TYPE integer"),
        ("RENAME ov_data TO other", "RENAME other TO ov_data"),
    ] {
        superuser.run(&format!("ALTER TABLE wallet.object_versions {change}"));
        wallet.refuses(&alice, get, "55000", "not as this library expects");
        superuser.run(&format!("ALTER TABLE wallet.object_versions {undo}"));
        assert_eq!(alice.bytes(get), b"x");
    }
}
