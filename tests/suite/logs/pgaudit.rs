//! pgaudit's lines.

use wallet_tests::{Conn, assert_contains};

use super::{Logged, finding};

const AWKWARD: &str = "a \"canary\", it's\na canary";
const BOUND: &str = "SELECT wallet_object_store('file', $1, $2::text), $3::text";

/// The records of a CSV text, in which a quote may stand only around a field or doubled within one.
fn records(text: &str) -> Vec<Vec<String>> {
    let (mut all, mut record, mut field) = (Vec::new(), Vec::new(), String::new());
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '"' => {
                assert_eq!(field, "", "a stray quote in {text}");
                while let Some(letter) = letters.next() {
                    if letter == '"' && letters.next_if_eq(&'"').is_none() {
                        break;
                    }
                    field.push(letter);
                }
                assert!(letters.peek().is_none_or(|next| ",\n".contains(*next)), "{text}");
            }
            ',' | '\n' => record.push(std::mem::take(&mut field)),
            _ => field.push(letter),
        }
        if letter == '\n' {
            all.push(std::mem::take(&mut record));
        }
    }
    all
}

fn fields(record: &str) -> Vec<String> {
    let [fields] = records(&format!("{record}\n")).try_into().unwrap();
    fields
}

/// The fields of each audit line that `action` causes.
fn audited(logged: &Logged, redaction: &str, action: impl Fn(&Conn)) -> Vec<Vec<String>> {
    logged.set_redaction(redaction);
    let [_, csv, _] = logged.during(|| {
        let conn = logged.wallet.admin();
        action(&conn);
    });
    // The text begins and ends within the line of a marker.
    let whole = &csv[csv.find('\n').unwrap() + 1..=csv.rfind('\n').unwrap()];
    let messages = records(whole).into_iter().map(|record| record[13].clone());
    messages.filter(|line| line.starts_with("AUDIT: ")).map(|line| fields(&line)).collect()
}

fn start(order: &str) -> Logged {
    let logged = Logged::with(&[&format!("shared_preload_libraries = '{order}'")]);
    logged.wallet.admin().run("SELECT wallet_user_create('cy', 'first password')");
    logged.wallet.superuser().run(
        "CREATE EXTENSION pgaudit; CREATE ROLE auditor;
         CREATE TABLE \"a,b\" AS SELECT 'db' AS name; GRANT SELECT ON \"a,b\" TO auditor, PUBLIC;
         CREATE FUNCTION keep(s text) RETURNS void LANGUAGE plpgsql AS $$ BEGIN
             PERFORM length(s);
             PERFORM wallet_object_store('file', 'db', s);
         END $$",
    );
    for setting in ["pgaudit.log = 'all'", "pgaudit.log_parameter = on", "pgaudit.role = auditor"] {
        set(&logged, setting);
    }
    set(&logged, "wallet.log_wrappers = keep");
    logged
}

/// For the administrator alone, so that the test's own markers are not audited.
fn set(logged: &Logged, setting: &str) {
    let role = logged.wallet.admin().value("SELECT quote_ident(session_user)");
    logged.wallet.superuser().run(&format!("ALTER ROLE {role} SET {setting}"));
}

fn use_secrets(conn: &Conn) {
    conn.execute(BOUND, &[&"db", &AWKWARD, &"kept, \"too\""]);
    conn.execute("SELECT wallet_object_store('file', name, $1::text) FROM \"a,b\"", &[&AWKWARD]);
    conn.execute("SELECT wallet_user_set_password('cy', $1)", &[&AWKWARD]);
    conn.execute("SELECT wallet_user_check_password('cy', $1)", &[&AWKWARD]);
    conn.execute("SELECT keep($1)", &[&AWKWARD]);
    conn.run("SELECT 1; SELECT \"wallet_object_store\"('file', 'db', 'a \"canary\", it''s')");
    conn.run("DO $$ DECLARE s text := 'canary'; BEGIN PERFORM upper('canary'), keep(s); END $$");
    conn.run("DO E'BEGIN PERFORM\\nkeep(\\'canary\\'); END'");
    conn.run("PREPARE p AS SELECT wallet_object_store('file', 'db', $1::text)");
    conn.run("EXECUTE p('canary')");
}

#[test]
fn secrets_go_and_the_fields_stay_whichever_library_loads_first() {
    for order in ["pgaudit, wallet_ext", "wallet_ext, pgaudit"] {
        let logged = start(order);
        assert!(finding(&logged.wallet.admin()).starts_with("ok"));
        for setting in ["log_catalog", "log_relation", "log_rows", "log_statement_once"] {
            set(&logged, &format!("pgaudit.{setting} = on"));
            let log = logged.hides(setting, use_secrets);
            assert_contains(&log, "AUDIT: OBJECT");
            assert!(!log.contains("$argon2id$"));
        }

        let [whole, redacted] = ["off", "on"].map(|value| audited(&logged, value, use_secrets));
        assert_eq!(whole.len(), redacted.len());
        for (whole, redacted) in whole.iter().zip(&redacted) {
            assert_eq!((&whole[..7], &whole[9..]), (&redacted[..7], &redacted[9..]));
            assert_eq!(fields(&whole[8]).len(), fields(&redacted[8]).len());
        }
        let bound = redacted.iter().find(|line| line[7] == BOUND && line[3] == "READ").unwrap();
        assert_eq!(fields(&bound[8]), ["db", "<redacted>", "kept, \"too\""]);
    }
}

#[test]
fn other_lines_stay_and_the_client_gets_its_own_whole() {
    let logged = start("pgaudit, wallet_ext");
    let other = |conn: &Conn| {
        conn.execute("SELECT $1::text, 'execute' FROM \"a,b\"", &[&AWKWARD]);
    };
    let lines = audited(&logged, "on", other);
    assert_eq!(fields(&lines[0][8]), [AWKWARD]);
    assert_eq!(lines, audited(&logged, "off", other));

    set(&logged, "pgaudit.log_client = on");
    set(&logged, "pgaudit.log_level = warning");
    logged.hides("log_client", |conn| {
        conn.execute(BOUND, &[&"db", &"canary", &"kept"]);
        assert_eq!(conn.notices().join("\n").matches("db,canary,kept").count(), 1);
    });
}
