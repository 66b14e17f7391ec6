mod extensions;
mod sizes;

use std::borrow::Cow;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::calls::Reach;
use super::output::{Output, rewritten};
use super::secret_functions::Rules;
use super::statement::redact;
use super::{entry, free_text, lexer};
use crate::pg::log::Entry;

const RULES: Rules<'static> = Rules {
    wrappers: b"app.sign_in, other",
    backslash_escapes: false,
    is_harmless: &|name| name.bytes() == b"plain",
};

/// No other text in these tests has this letter.
const MARK: &str = "Z";

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn written(original: &[u8], write: impl FnOnce(&mut Output<'_>, &[u8])) -> String {
    text(&rewritten(original, |out| write(out, original)).unwrap())
}

fn redacted(sql: impl AsRef<[u8]>) -> String {
    written(sql.as_ref(), |out, sql| redact(out, sql, &RULES, Reach::Calls))
}

fn quoted(value: &str) -> String {
    format!("'{}'", value.replace('\'', "''"))
}

/// Bits of SQL that would mislead a careless reader.
fn awkward() -> impl Strategy<Value = Vec<&'static str>> {
    let pieces = [
        "'",
        "''",
        "\"",
        "\\",
        "$$",
        "$a$",
        "$1",
        " = ",
        ";",
        "--",
        "/*",
        "*/",
        "\n",
        "(",
        ")",
        ",",
        "é",
        "E",
        " ",
        "7",
        "DO ",
        "EXECUTE ",
        "wallet_login(",
        ": ",
        "{",
        "U&",
        "x",
        "\r",
    ];
    prop::collection::vec(select(pieces.to_vec()), 0..12)
}

fn secret() -> impl Strategy<Value = String> {
    awkward().prop_map(|pieces| format!("{MARK}{}{MARK}", pieces.join(MARK)))
}

fn secret_literal() -> impl Strategy<Value = String> {
    (secret(), 0..8).prop_map(|(secret, style)| {
        let escaped = secret.replace('\\', "\\\\").replace('\'', "\\'");
        match style {
            0 => quoted(&secret),
            1 => format!("E'{escaped}'"),
            2 => format!("$q${secret}$q$"),
            3 => format!("e'{MARK}' -- it's\n'{escaped}'"),
            4 => format!("U&{} UESCAPE '!'", quoted(&secret)),
            5 => format!("N{}", quoted(&secret)),
            6 => format!("x'{MARK}'\n{}", quoted(&secret)),
            _ => format!("convert_to({}::text, 'UTF8')", quoted(&secret)),
        }
    })
}

fn call() -> impl Strategy<Value = String> {
    let shapes = vec![
        "SELECT wallet_object_store('file', 'db', @)",
        "SELECT public.\"wallet_login\" /* ' */ ('bob', @, true)",
        "SELECT WALLET_LOGIN(password => @, username := 'bob')",
        "SELECT wallet_object_store('db', @)",
        "SELECT wallet_object_store('file', n, v) FROM (VALUES ('db', @)) t (n, v)",
        "WITH s AS (SELECT @ v) SELECT wallet_login('bob', (SELECT v FROM s))",
        "SELECT wallet_object_store('file', wallet_login('bob', @)::text, 'x')",
        "DO $do$ DECLARE s text := @; BEGIN PERFORM wallet_login('bob', s); END $do$",
        "DO $do$ BEGIN EXECUTE format('SELECT wallet_login(%L, %L)', 'bob', @); END $do$",
        "PREPARE plain AS SELECT wallet_login('bob', $1); EXECUTE plain(@)",
        "EXPLAIN EXECUTE unknown(@)",
        "CALL sign_in(@)",
        "DO $do$ BEGIN UPDATE \"wallet\".passwords SET hash = @; END $do$",
        "SELECT U&\"wallet_login\"('bob', @)",
        "VALUES (U&\"wallet\\005flogin\"('bob', @))",
        "VALUES (U&\"wallet!005flogin\" UESCAPE '!' ('bob', @))",
        "SELECT /* a /* ' */ ' */\nwallet_login('bob', @)",
        "SELECT cron.schedule('1 1 * * *', $j$SELECT wallet_login('bob', @)$j$)",
        "INSERT INTO wallet.passwords VALUES (1, @)",
    ];
    (select(shapes), secret_literal(), 0..5, 0..80usize).prop_map(|(shape, literal, style, at)| {
        let sql = shape.replace('@', &literal);
        let body = format!("BEGIN {sql}; END");
        let escaped = body.replace('\\', "\\\\").replace('\'', "\\'").replace('\n', "\\n");
        // A call is not looked for across the pieces of a string.
        let name_end = body.find('(').unwrap_or(0) + 1;
        let (first, second) = body.split_at(body.floor_char_boundary(name_end + at));
        match style {
            _ if !shape.starts_with("SELECT") || shape.contains("cron") => sql,
            0 => format!("DO {}", quoted(&body)),
            1 => format!("DO E'{escaped}'"),
            2 => format!("DO {}\n{}", quoted(first), quoted(second)),
            _ => sql,
        }
    })
}

fn unrelated() -> impl Strategy<Value = String> {
    awkward().prop_map(|pieces| {
        let value = quoted(&pieces.concat().replace("wallet_login(", "wallet_login."));
        format!("/* wallet_login() */ DELETE FROM \"t;\" WHERE a = {value} AND b = 7")
    })
}

/// All that would be logged of an entry.
fn logged(
    origin: &str,
    sqlstate: &[u8; 5],
    fields: [Option<&str>; 7],
    took_secret: bool,
) -> String {
    let mut entry = Entry { sqlstate: *sqlstate, origin: origin.as_bytes(), ..Entry::default() };
    for (field, value) in entry.fields().into_iter().zip(fields) {
        *field = value.map(|value| Cow::Borrowed(value.as_bytes()));
    }
    assert!(entry::rewrite(&mut entry, &RULES, took_secret));
    entry.fields().into_iter().flatten().map(|field| text(field) + "\n").collect()
}

fn seeded() -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(8);
    ProptestConfig { cases: 512, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn tokens_join_to_their_text(bytes: Vec<u8>, pieces in awkward(), escapes: bool) {
        let sql = [pieces.concat().as_bytes(), &bytes].concat();
        let joined: Vec<u8> = lexer::tokens(&sql, escapes).flat_map(|token| token.text).copied().collect();
        prop_assert_eq!(joined, sql);
    }

    #[test]
    fn a_secret_goes_and_its_neighbours_stay(before in unrelated(), call in call(), after in unrelated()) {
        let out = redacted(format!("{before}; {call}; {after}"));
        prop_assert!(!out.contains(MARK), "{out}");
        prop_assert!(out.starts_with(&before) && out.ends_with(&after), "{out}");
    }

    #[test]
    fn a_call_cut_short_after_its_name_shows_nothing(literal in secret_literal(), length in 0..80usize) {
        let rest = &literal.as_bytes()[..length.min(literal.len())];
        let sql = [b"SELECT wallet_login('bob', ", rest].concat();
        prop_assert!(!redacted(sql).contains(MARK));
    }

    #[test]
    fn a_syntax_error_shows_nothing_of_an_unescaped_secret(secret in secret()) {
        let sql = format!("SELECT wallet_login('bob', '{secret}')");
        let message = format!("syntax error at or near \"{secret}\"");
        let fields = [Some(&*message), None, None, None, None, None, Some(&sql)];
        prop_assert!(!logged("scanner_yyerror", b"42601", fields, false).contains(MARK));
    }

    #[test]
    fn only_the_secret_parameter_goes(secret in secret(), name in awkward()) {
        let sql = "SELECT wallet_object_store('file', $1, $2::bytea)";
        let open = format!("paramètres : $1 = {}, $2 = ", quoted(&name.concat().replace("wallet", "")));
        let (message, detail) = (format!("execute s: {sql}"), format!("{open}{}", quoted(&secret)));
        let fields = [Some(&*message), Some(&detail), None, None, None, None, Some(sql)];
        prop_assert_eq!(
            logged("exec_execute_message", b"00000", fields, false),
            format!("{message}\n{open}'<redacted>'\n{sql}\n")
        );
    }

    #[test]
    fn a_wrappers_error_shows_nothing(literal in secret_literal()) {
        let context = format!("SQL statement \"SELECT wallet_login('it''s', {literal})\"\nfonction à l'affectation");
        let sql = format!("SELECT unlisted({literal})");
        let fields = [Some("refused"), None, None, None, Some(&*context), None, Some(&sql)];
        prop_assert!(!logged("wallet_ext", b"28000", fields, false).contains(MARK));
    }

    #[test]
    fn a_plan_shows_nothing(literal in secret_literal(), is_json: bool) {
        let sql = format!("SELECT wallet_login('bob', {literal})");
        let plan = match is_json {
            true => format!("duration: 1 ms  plan:\n{}", serde_json::json!({ "Query Text": sql })),
            false => format!("duration: 1 ms  plan:\nQuery Text: {sql}\nResult"),
        };
        let out = written(plan.as_bytes(), |out, plan| free_text::hide_in_plan(out, plan, &RULES));
        prop_assert!(!out.contains(MARK) && out.contains("wallet_login"), "{out}");
    }

    #[test]
    fn no_entry_makes_it_panic_or_lose_a_field(
        texts in prop::array::uniform7(prop::option::of(awkward().prop_map(|pieces| pieces.concat()))),
        origin in select(vec!["DeadLockReport", "explain_ExecutorEnd", "LogChildExit", "log_audit_event", "other"]),
        sqlstate in select(vec![b"00000", b"42601", b"22P02"]),
        took_secret: bool,
    ) {
        let out = logged(origin, sqlstate, texts.each_ref().map(Option::as_deref), took_secret);
        prop_assert!(out.matches('\n').count() >= texts.iter().flatten().count());
    }
}

#[test]
fn what_is_no_secret_stays() {
    for (sql, expected) in [
        ("SELECT wallet_object_store('file', 'db', #), 'kept' LIMIT 5", "'x'"),
        ("SELECT wallet_login('bob'::text, #), 'kept'", "1234"),
        ("SELECT wallet_user_create('bob'); EXECUTE plain('kept'); EXECUTE other(#)", "'x'"),
        ("DO $$ BEGIN DROP TABLE t; PERFORM wallet_login('bob', #); END $$", "'x'"),
        ("SELECT 'wallet_login', wallet_login('bob', decode(#, #))", "'x'"),
    ] {
        assert_eq!(redacted(sql.replace('#', expected)), sql.replace('#', "'<redacted>'"));
    }
}

#[test]
fn each_statement_of_a_deadlock_is_read_by_itself() {
    let waits = "Process 11 waits for a lock; blocked by process 22.";
    let report = format!(
        "{waits}\nProcess 11: SELECT 'cut sho\nProcess 22: SELECT wallet_login('bob', 'Z\nport 80: Z')"
    );
    let fields = [None, Some(waits), Some(&*report), None, None, None, None];
    assert_eq!(
        logged("DeadLockReport", b"40P01", fields, false),
        format!(
            "{waits}\n{waits}\nProcess 11: SELECT 'cut sho\nProcess 22: SELECT wallet_login('bob', '<redacted>')\n"
        )
    );
}

#[test]
fn strings_end_where_the_server_ends_them() {
    for (token, rest, backslash_escapes) in [
        ("'a' -- ' \n 'b'", " 'c'", false),
        ("E'a'\n'\\''", ",", false),
        ("'a'", " /* */\n'b'", false),
        ("U&'\\'", ",'", false),
        ("U&\"a\"\"\\\"", ",\"", false),
        ("B'\\'", ",'", true),
        ("x'\\'", ",'", true),
        ("N'\\','", ",", true),
        ("$a$ $b$a$", "$", false),
        ("a$b$", " $b$", false),
        ("/*/ /* */ */", " */", false),
    ] {
        let sql = format!("{token}{rest}");
        let first = lexer::tokens(sql.as_bytes(), backslash_escapes).next().unwrap();
        assert_eq!(text(first.text), token);
    }
}

#[test]
fn no_way_of_quoting_a_block_hides_what_it_does() {
    for body in [
        "E'BEGIN DROP \\x54ABLE t; PERFORM\\nwallet_login(\\'a\\', \\'Z\\'); END'",
        "U&'BEGIN DROP TABLE t; PERFORM wallet_login(''a'', ''Z''); END'",
        "'BEGIN PERFORM wallet_login(''a'', ''Z'\n'Z''); DROP TABLE t; END'",
    ] {
        let out = redacted(format!("DO {body}"));
        assert!(out.contains("DROP TABLE t;") && !out.contains(MARK), "{out}");
    }
}
