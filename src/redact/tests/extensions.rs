//! Lines that other extensions write.

use proptest::prelude::*;

use super::{MARK, RULES, awkward, call, logged, redacted, secret, seeded, unrelated, written};
use crate::redact::cron;

fn csv(fields: &[&str]) -> String {
    let quote = |field: &&str| match field.contains([',', '"', '\n', '\r']) {
        true => format!("\"{}\"", field.replace('"', "\"\"")),
        false => (*field).to_owned(),
    };
    fields.iter().map(quote).collect::<Vec<_>>().join(",")
}

fn line(sql: &str, parameters: &[&str]) -> String {
    let name = "public.\"a,b\"";
    csv(&["AUDIT: OBJECT", "1", "2", "READ", "SELECT", "TABLE", name, sql, &csv(parameters), "7"])
}

fn audited(line: &str, running: &str) -> String {
    let fields = [Some(line), None, None, None, None, None, Some(running)];
    let out = logged("log_audit_event", b"00000", fields, false);
    out.strip_suffix(&format!("\n{}\n", redacted(running))).unwrap().to_owned()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn an_audit_line_loses_only_its_secret_parameter(secret in secret(), name in awkward()) {
        let (sql, name) = ("SELECT \"wallet_object_store\"($1, $2, $3), $4", name.concat().replace("wallet", ""));
        prop_assert_eq!(
            audited(&line(sql, &["", &name, &secret, "a,\"b"]), sql),
            line(sql, &["", &name, "<redacted>", "a,\"b"])
        );
    }

    #[test]
    fn an_audit_lines_statement_is_redacted_as_any_other(before in unrelated(), call in call()) {
        let sql = format!("SELECT 1, 2; {before}; {call}");
        prop_assert_eq!(audited(&line(&sql, &["<none>"]), &sql), line(&redacted(&sql), &["<none>"]));
    }

    #[test]
    fn what_runs_beneath_a_call_loses_its_values(secret in secret()) {
        prop_assert_eq!(
            audited(&line("SELECT f('Z', v)", &["", &secret]), "CALL sign_in($1)"),
            line("SELECT f('<redacted>', v)", &["", "<redacted>"])
        );
    }

    #[test]
    fn a_jobs_lines_show_nothing(call in call(), secret in secret()) {
        for line in [
            format!("cron job 12 starting: {call}"),
            format!("cron job 12 ERROR:  invalid input: \"{secret}\"\nLINE 1: ...{secret}"),
            format!("cron job 12: ERROR: failing row\nDETAIL: contains ({secret})"),
        ] {
            let out = written(line.as_bytes(), |out, line| cron::rewrite(out, line, &RULES));
            prop_assert!(out.starts_with("cron job 12") && !out.contains(MARK), "{out}");
        }
    }

    #[test]
    fn a_call_in_an_unknown_format_shows_nothing(secret in secret()) {
        let message = format!("task <1> ran [SELECT wallet_login('bob', {})]", super::quoted(&secret));
        let fields = [Some(&*message), Some(&*message), None, None, None, None, None];
        prop_assert!(!logged("other", b"00000", fields, false).contains(MARK));
    }
}
