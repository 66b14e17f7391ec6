//! Secrets stay out of the server's log and `pg_stat_statements`.

mod cron;
mod memory;
mod pgaudit;
mod reports;
mod statements;
mod statistics;

use std::fs;

use wallet_tests::{Cluster, Conn, Wallet, assert_contains, wait_until};

const PRELOAD: &str = "shared_preload_libraries = 'wallet_ext'";
const CANARY: &str = "canary";

/// A wallet with `file:db` and the user `bob`, on a server that logs in all three formats.
struct Logged {
    wallet: Wallet,
}

impl Logged {
    fn with(settings: &[&str]) -> Self {
        let files = "logging_collector = on\nlog_destination = 'stderr,csvlog,jsonlog'\nlog_filename = 'all.log'";
        let builder = Cluster::builder().config(files);
        let wallet =
            Wallet::on(&settings.iter().fold(builder, |all, line| all.config(line)).start());
        wallet.admin().run(
            "SELECT wallet_object_create('file', 'db'), wallet_user_create('bob', 'first password')",
        );
        Self { wallet }
    }

    /// What `action` adds to the plain, CSV and JSON logs.
    fn during(&self, action: impl FnOnce()) -> [String; 3] {
        let before = self.read();
        action();
        let mut logs = self.read();
        for (log, old) in logs.iter_mut().zip(before) {
            log.drain(..old.len());
        }
        logs
    }

    /// The collector writes in order, so all that came before a marker is there once that is.
    fn read(&self) -> [String; 3] {
        let superuser = self.wallet.superuser();
        let marker = superuser.value("SELECT gen_random_uuid()");
        superuser.run(&format!("DO $$ BEGIN RAISE LOG 'end %', '{marker}'; END $$"));
        ["log", "csv", "json"].map(|format| {
            let path = self.wallet.cluster().data_dir().join(format!("log/all.{format}"));
            let mut log = String::new();
            wait_until("the log is written", || {
                log = String::from_utf8_lossy(&fs::read(&path).unwrap_or_default()).into_owned();
                log.find(&format!("end {marker}")).map(|end| log.truncate(end)).is_some()
            });
            log
        })
    }

    fn set_redaction(&self, value: &str) {
        let alter =
            format!("ALTER DATABASE {} SET wallet.log_redaction = {value}", self.wallet.name());
        self.wallet.superuser().run(&alter);
    }

    /// Asserts that each format shows the canary without redaction and not with it. Returns the
    /// redacted plain log.
    #[track_caller]
    fn hides(&self, what: &str, action: impl Fn(&Conn)) -> String {
        self.set_redaction("off");
        for log in self.during(|| action(&self.wallet.admin())) {
            assert!(has_canary(&log), "{what}\nleaks nothing anyway:\n{log}");
        }
        self.set_redaction("on");
        let logs = self.during(|| action(&self.wallet.admin()));
        for log in &logs {
            let leaks: Vec<_> = log.lines().filter(|line| has_canary(line)).collect();
            assert!(leaks.is_empty(), "{what}\nleaks:\n{}", leaks.join("\n"));
            assert_contains(log, "<redacted>");
            assert!(!log.contains("could not redact"), "{what}:\n{log}");
        }
        let [plain, ..] = logs;
        plain
    }

    /// The statement may succeed or fail.
    #[track_caller]
    fn hides_in(&self, sql: &str) -> String {
        self.hides(sql, |conn| drop(conn.try_run(sql)))
    }
}

/// As text, as hex, or as the bytes of a parse tree.
fn has_canary(log: &str) -> bool {
    let words: Vec<_> = log.split_whitespace().collect();
    let log = words.join(" ").replace("\\n", "");
    [CANARY, "63616e617279", "99 97 110 97"].iter().any(|form| log.contains(form))
}

fn finding(conn: &Conn) -> String {
    conn.value(
        "SELECT status || ': ' || detail FROM wallet_doctor() WHERE \"check\" = 'server log'",
    )
}

#[test]
fn without_preloading_a_secret_is_logged_and_the_doctor_warns() {
    let logged = Logged::with(&["shared_preload_libraries = ''", "log_statement = all"]);
    let store = || logged.wallet.admin().run("SELECT wallet_object_store('file', 'db', 'canary')");
    assert!(logged.during(store).iter().all(|log| has_canary(log)));
    assert_contains(&finding(&logged.wallet.admin()), "warning: secrets can reach the log");

    logged.wallet.cluster().configure(PRELOAD);
    logged.wallet.cluster().restart();
    assert!(!logged.during(store).iter().any(|log| has_canary(log)));
    assert!(finding(&logged.wallet.admin()).starts_with("ok"));

    for setting in ["log_redaction = off", "log_wrappers = 'lower'"] {
        logged.wallet.admin().fails(&format!("SET wallet.{setting}"), "42501", "permission denied");
    }
    logged.set_redaction("off");
    assert_contains(&finding(&logged.wallet.admin()), "wallet.log_redaction is off");
}
