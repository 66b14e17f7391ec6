//! pg_cron's lines and tables.

use wallet_tests::{Conn, assert_contains, wait_until};

use super::{Logged, finding, has_canary};

const JOBS: [&str; 5] = [
    "SELECT wallet_object_store('file', 'db', 'canary')",
    "SELECT wallet_object_store('file', 'db', 'a long way from the name, where the line is cut', 'canary')",
    "DO $$ BEGIN PERFORM wallet_object_store('file', 'none', 'canary'); END $$",
    "SELECT wallet_object_store('file', 'db', 'it's a canary')",
    "SELECT 'kept'",
];

/// With pgaudit, which logs the scheduler's own statements.
fn start(mode: &str) -> Logged {
    let logged = Logged::with(&["shared_preload_libraries = 'pgaudit, pg_cron, wallet_ext'"]);
    let (cluster, database) = (logged.wallet.cluster(), logged.wallet.name());
    assert_contains(&finding(&logged.wallet.admin()), "pg_cron's tables are not in this database");
    cluster.configure(&format!(
        "cron.database_name = '{database}'\ncron.use_background_workers = {mode}
         cron.host = '{}'\nmax_worker_processes = 16",
        cluster.dir().display()
    ));
    cluster.restart();
    logged.wallet.superuser().run("CREATE EXTENSION pg_cron");
    cluster.configure("pgaudit.log = write\npgaudit.log_parameter = on");
    logged
}

/// Jobs that run at start-up spare the wait for the next minute.
fn run_jobs(logged: &Logged, redaction: &str) -> [String; 3] {
    logged.wallet.cluster().configure(&format!("wallet.log_redaction = {redaction}"));
    logged
        .wallet
        .superuser()
        .run("DELETE FROM cron.job_run_details; UPDATE cron.job SET active = true");
    logged.during(|| {
        logged.wallet.cluster().restart();
        let superuser = logged.wallet.superuser();
        let ended =
            "SELECT count(*) FROM cron.job_run_details WHERE status IN ('succeeded', 'failed')";
        wait_until("the jobs end", || superuser.value(ended) == JOBS.len().to_string());
        superuser.run("UPDATE cron.job SET active = false");
        // The scheduler logs an outcome after it has recorded it.
        logged.wallet.cluster().restart();
    })
}

fn schedule(conn: &Conn, command: &str) {
    conn.execute("SELECT cron.schedule('@reboot', $1)", &[&command]);
}

#[test]
fn a_jobs_lines_are_redacted_in_both_modes() {
    for mode in ["off", "on"] {
        let logged = start(mode);
        let superuser = logged.wallet.superuser();
        for job in JOBS {
            schedule(&superuser, job);
        }
        let [whole, ..] = run_jobs(&logged, "off");
        for kind in ["starting: ", "ERROR: ", "AUDIT: "] {
            let mut lines = whole.lines().filter(|line| line.contains("cron"));
            assert!(lines.any(|line| line.contains(kind) && has_canary(line)), "{kind}:\n{whole}");
        }
        let logs = run_jobs(&logged, "on");
        for log in &logs {
            assert!(!has_canary(log), "{log}");
            assert_contains(
                log,
                "1 starting: SELECT wallet_object_store('file', 'db', '<redacted>')",
            );
            assert_contains(log, "5 starting: SELECT 'kept'");
            assert_contains(log, "completed: ");
        }
        assert_contains(&logs[0], "cannot find file:none");
    }
}

#[test]
fn the_doctor_names_the_table_that_keeps_a_secret() {
    let logged = start("off");
    let (superuser, admin) = (logged.wallet.superuser(), logged.wallet.admin());
    superuser
        .run("SELECT cron.schedule('0 0 1 1 *', 'SELECT wallet_object_store(a, b, c) FROM t')");
    let found = finding(&admin);
    assert!(found.starts_with("ok") && !found.contains("pg_cron"), "{found}");

    superuser.execute("SELECT cron.schedule('0 0 1 1 *', $1)", &[&JOBS[0]]);
    assert_contains(&finding(&admin), "warning: a command in cron.job may hold a secret");
    superuser.run(
        "WITH job AS (DELETE FROM cron.job RETURNING command)
         INSERT INTO cron.job_run_details (command) TABLE job",
    );
    assert_contains(&finding(&admin), "warning: a command in cron.job_run_details may");
    superuser.run("DELETE FROM cron.job_run_details");
    assert!(finding(&admin).starts_with("ok"));
}
