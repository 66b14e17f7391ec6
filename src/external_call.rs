//! Calling an external system from a statement.

use crate::config::settings::{CLIENT_KEYTAB, CLIENT_PRINCIPAL, REALM, REMOTE_TIMEOUT};
use crate::error::{Error, Result};
use crate::pg::gss;
use crate::pg::setting::Text;
use crate::remote::{self, Deadline};
use crate::{input, pg};

pub fn deadline() -> Deadline {
    Deadline::after(REMOTE_TIMEOUT.duration(), pg::is_interrupted)
}

/// Runs `work` within `remote_timeout`. A cancel or `statement_timeout` is raised once it has
/// cleaned up. A failure's message begins with `context`.
pub fn call<T>(context: &str, work: impl FnOnce(&Deadline) -> remote::Result<T>) -> Result<T> {
    let result = work(&deadline());
    pg::check_for_interrupts();
    result
        .map_err(|error| Error::external(format!("{context}: {}", input::tamed(error.trim(), 500))))
}

/// The value of a setting that the system cannot be used without.
pub fn required(setting: &Text) -> Result<String> {
    setting.get().ok_or_else(|| {
        Error::unconfigured(format!("{} is not set", setting.name()))
            .hint("A superuser sets it in postgresql.conf.")
    })
}

/// Whom the verifiers authenticate as.
pub fn client() -> Result<gss::Client> {
    let principal = CLIENT_PRINCIPAL.get().map(|name| match REALM.get() {
        Some(realm) if !name.contains('@') => format!("{name}@{realm}"),
        _ => name,
    });
    Ok(gss::Client { keytab: required(&CLIENT_KEYTAB)?, principal })
}
