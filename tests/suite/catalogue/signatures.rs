//! The SQL declarations are written by hand, and a wrong type in one would corrupt memory.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use wallet_tests::{Wallet, repo_path};

use super::MEMBERS;

/// `(arguments) result`, in the terms of `sql_type`, for each C symbol.
type Signatures = BTreeMap<String, String>;

/// Splits at the commas that are outside all brackets.
fn split_list(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let separates = move |character| {
        match character {
            '<' | '(' => depth += 1,
            '>' | ')' => depth -= 1,
            _ => {}
        }
        character == ',' && depth == 0
    };
    list.split(separates).map(str::trim).filter(|item| !item.is_empty())
}

/// The SQL type of a Rust type. Several results are `setof` a list, and every `reg` type is `oid`.
fn sql_type(rust: &str) -> String {
    let rust = rust.trim();
    let (outer, inner) = match rust.find(['<', '(']) {
        Some(open) => (&rust[..open], &rust[open + 1..rust.len() - 1]),
        None => (rust, ""),
    };
    let inner: Vec<_> = split_list(inner).filter(|item| !item.starts_with('\'')).collect();
    match (outer.rsplit("::").next().unwrap_or(outer), inner.as_slice()) {
        ("Option" | "Result" | "default!", [value, ..]) | ("name!", [_, value]) => sql_type(value),
        ("SetOfIterator" | "TableIterator", [row]) => format!("setof {}", sql_type(row)),
        ("Vec", ["u8"]) | ("&[u8]" | "&'static [u8]", _) => "bytea".into(),
        ("Vec" | "Array", [element]) => format!("{}[]", sql_type(element)),
        ("", []) => "void".into(),
        ("", columns) => columns.iter().map(|c| sql_type(c)).collect::<Vec<_>>().join(", "),
        ("&str" | "&'a str" | "&'static str" | "String", _) => "text".into(),
        ("&CStr", _) => "name".into(),
        ("bool", _) => "boolean".into(),
        ("i32", _) => "integer".into(),
        ("i64", _) => "bigint".into(),
        ("Micros", _) => "timestamp with time zone".into(),
        ("Oid", _) => "oid".into(),
        ("Bytea", _) => "bytea".into(),
        ("Text", _) => "text".into(),
        ("Jsonb", _) => "jsonb".into(),
        ("AnyElement", _) => "anyelement".into(),
        ("AnyArray", _) => "anyarray".into(),
        ("Internal", _) => "internal".into(),
        ("EventTriggerResult", _) => "event_trigger".into(),
        ("TriggerResult", _) => "trigger".into(),
        _ => panic!("add the SQL type of {rust}"),
    }
}

/// Reads the function that `source` begins with, after any attributes.
fn parse(source: &str) -> (String, String) {
    let header = source.split_once("fn ").and_then(|(_, rest)| rest.split_once('{'));
    let (header, _) = header.expect("a function follows the attribute");
    let (call, result) = header.split_once("->").unwrap_or((header, "()"));
    let (name, arguments) = call.trim().split_once('(').expect("a list of arguments");
    let name = name.split('<').next().unwrap_or(name);
    let arguments: Vec<_> = split_list(&arguments[..arguments.len() - 1])
        .map(|argument| argument.split_once(':').expect("a typed argument").1)
        .filter(|rust| !rust.ends_with("FunctionCallInfo"))
        .map(sql_type)
        .collect();
    (format!("{name}_wrapper"), format!("({}) {}", arguments.join(", "), sql_type(result)))
}

fn collect_from_rust(path: &Path, signatures: &mut Signatures) {
    if path.is_dir() {
        for entry in fs::read_dir(path).expect("cannot list a folder") {
            collect_from_rust(&entry.expect("cannot list a folder").path(), signatures);
        }
    } else {
        let source = fs::read_to_string(path).expect("cannot read a source file");
        let is_left_to_pgrx = source.contains("\n#[pg_extern]");
        assert!(!is_left_to_pgrx, "write #[pg_extern(sql = false)] in {}", path.display());
        signatures.extend(source.split("\n#[pg_extern").skip(1).map(parse));
    }
}

#[test]
fn every_c_function_is_declared_as_rust_defines_it() {
    let mut defined = Signatures::new();
    collect_from_rust(&repo_path("src/api"), &mut defined);
    assert!(!defined.is_empty());
    // Written by hand in src/pg/keys/mod.rs.
    for (symbol, arguments) in [
        ("wallet_in_set", "anyelement, anyarray"),
        ("wallet_has_key", "anyelement, bytea, text, text, text"),
        ("wallet_any_key", "anyelement, boolean, text, text, text"),
    ] {
        defined.insert(symbol.into(), format!("({arguments}) boolean"));
    }

    let wallet = Wallet::new();
    let query = format!(
        r"{MEMBERS} SELECT prosrc, regexp_replace(
             format('(%s) %s%s', replace(oidvectortypes(proargtypes), 'wallet.fallback_text', 'text'), CASE WHEN proretset THEN 'setof ' END, coalesce(
                 (SELECT string_agg(format_type(type, NULL), ', ' ORDER BY n)
                  FROM unnest(proallargtypes, proargmodes) WITH ORDINALITY a (type, mode, n)
                  WHERE mode IN ('t', 'o')),
                 format_type(prorettype, NULL))),
             '\mreg(procedure|class|role)', 'oid', 'g')
         FROM functions WHERE probin IS NOT NULL"
    );
    let mut undeclared = defined.clone();
    for row in wallet.admin().query(&query, &[]) {
        let (symbol, declared): (&str, String) = (row.get(0), row.get(1));
        assert_eq!(Some(&declared), defined.get(symbol), "{symbol} in SQL and in Rust");
        undeclared.remove(symbol);
    }
    assert_eq!(undeclared, Signatures::new(), "defined but not declared");
}
