//! What `wallet_doctor` says about the server's log.

use super::hooks::{is_on, is_private, with_rules};
use crate::error::{Error, Result};
use crate::pg::{db, log};

/// A job's command that is longer, or that comes after so many others, is presumed to hold a secret.
const MOST_LENGTH: usize = 8192;
const MOST_COMMANDS: usize = 1000;

pub fn probe() -> Result<String> {
    let leak = |why: &str| Error::unconfigured(format!("secrets can reach the log: {why}"));
    if !is_on() {
        return Err(leak("wallet.log_redaction is off").hint("Turn it on."));
    }
    if !log::is_preloaded() {
        return Err(leak("the library is not preloaded")
            .hint("Add wallet_ext to the end of shared_preload_libraries, and restart."));
    }
    if !log::is_first_hook() {
        return Err(leak(
            "a library loaded after wallet_ext sees each entry before it is redacted",
        )
        .hint("Move wallet_ext to the end of shared_preload_libraries, and restart."));
    }
    if let Some(table) = ["job", "job_run_details"].into_iter().find(|name| keeps_secret(name)) {
        return Err(Error::unconfigured(format!(
            "a command in cron.{table} may hold a secret as a literal, which cannot be redacted there"
        ))
        .hint("Have the job compute or read the value, delete its old runs, and change the secret."));
    }
    let mut detail = "the library is preloaded, and redacts calls of the wallet's functions \
                      and of those in wallet.log_wrappers"
        .to_owned();
    let has_scheduler = log::with_setting("cron.database_name", |name| !name.is_empty());
    if has_scheduler && !is_cron_table("job") {
        detail.push_str("; pg_cron's tables are not in this database, and were not checked");
    }
    Ok(detail)
}

/// A database's owner could make a view of the same name.
fn is_cron_table(name: &str) -> bool {
    let sql = "SELECT FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
               JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e'
               JOIN pg_extension e ON e.oid = refobjid
               WHERE extname = 'pg_cron' AND nspname = 'cron' AND nspowner = extowner
                 AND relname = $1::name AND relkind = 'r'";
    db::row::<()>(sql, &[&name]).is_some()
}

fn keeps_secret(table: &str) -> bool {
    if !is_cron_table(table) {
        return false;
    }
    let names =
        with_rules(|rules| rules.names().collect::<Vec<_>>().join(&b',')).unwrap_or_default();
    let names = String::from_utf8_lossy(&names).to_ascii_lowercase();
    let sql = format!(
        "SELECT DISTINCT left(command, {MOST_LENGTH}) FROM cron.{table}
         WHERE EXISTS (SELECT FROM string_to_table($1, ',') name WHERE strpos(lower(command), name) > 0)
         LIMIT {MOST_COMMANDS}"
    );
    let commands: Vec<String> = db::rows(&sql, &[&names.as_str()]);
    commands.len() == MOST_COMMANDS
        || commands.iter().any(|sql| sql.len() >= MOST_LENGTH || is_private(sql.as_bytes()))
}
