//! `wallet init`, `wallet doctor` and `wallet verify`.

use serde_json::Value;

use crate::error::{Error, Result};
use crate::output::{print, print_json};
use crate::session::{self, Session};

pub fn init(session: &Session, admin: Option<&str>) -> Result<()> {
    let install = "SET LOCAL client_min_messages = warning;
                   CREATE EXTENSION IF NOT EXISTS wallet_ext;
                   SET LOCAL client_min_messages = DEFAULT";
    session.transaction_after(install, |connection| {
        session::value(connection, "wallet_init($1)", &[admin.into()])
    })?;
    session.done()
}

/// Prints the checks that `call` returns, and fails if one is an error.
pub fn examine(session: &Session, call: &str) -> Result<()> {
    let checks = session.rows(call, &[])?;
    let failures = checks.iter().filter(|check| check["status"] == "error").count();
    let total = checks.len();
    if session.json {
        print_json(&checks.into())?;
    } else {
        print(checks.iter().map(describe).collect::<String>())?;
    }
    match failures {
        0 => Ok(()),
        _ => Err(Error::new(format!("{failures} of {total} checks failed"))),
    }
}

fn describe(check: &Value) -> String {
    let text = |column: &str| check[column].as_str().unwrap_or_default();
    let line = format!("{:<8} {}: {}\n", text("status"), text("check"), text("detail"));
    match text("hint") {
        "" => line,
        hint => format!("{line}{:<8} hint: {hint}\n", ""),
    }
}
