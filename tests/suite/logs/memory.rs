//! What a long statement costs the server.

use std::fs;

use wallet_tests::{BOB, assert_contains};

use super::{Logged, PRELOAD, has_canary};

const LENGTH: usize = 300_000;

/// The most memory, in bytes, that a new connection has used once it has tried `sql`.
fn peak(logged: &Logged, sql: &str) -> usize {
    let conn = logged.wallet.login(BOB);
    let backend = conn.value("SELECT pg_backend_pid()");
    let _ = conn.try_run(sql);
    let status = fs::read_to_string(format!("/proc/{backend}/status")).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmPeak:")).unwrap();
    peak.trim_end_matches("kB").trim().parse::<usize>().unwrap() * 1024
}

#[test]
fn a_long_statement_costs_at_most_a_few_copies_of_itself() {
    let logged = Logged::with(&[PRELOAD, "log_statement = all"]);
    let commas = ",".repeat(LENGTH);
    let numbers = "1,".repeat(LENGTH / 2);
    for (sql, kept) in [
        (format!("wallet{commas} execute"), ",,, execute"),
        (format!("SELECT wallet_login({commas} 'canary')"), "SELECT wallet_login <redacted>"),
        (
            format!("DO $$ BEGIN , wallet_login({numbers} 'canary'); DROP TABLE t; END $$"),
            "); DROP TABLE t; END",
        ),
    ] {
        logged.set_redaction("off");
        let unredacted = peak(&logged, &sql);
        logged.set_redaction("on");
        let [log, ..] = logged.during(|| assert!(peak(&logged, &sql) < unredacted + 8 * LENGTH));
        assert!(!has_canary(&log));
        assert_contains(&log, kept);
    }
}
