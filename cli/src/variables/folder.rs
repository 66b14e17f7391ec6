//! Getting every secret in a folder.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::output::printable;
use crate::session::Session;

pub struct Secret {
    /// The object's whole name.
    pub object: String,
    pub data: Vec<u8>,
}

/// By their names within their folders.
pub type Secrets = BTreeMap<String, Secret>;

/// A later folder wins. The server refuses a folder with a locked or expired secret.
pub fn get(session: &Session, prefixes: &[String]) -> Result<Secrets> {
    session.transaction(|connection| {
        let mut secrets = Secrets::new();
        for prefix in prefixes {
            let sql = "SELECT name, data FROM wallet_object_get_all($1)";
            let rows = connection.query_binary(sql, &[prefix.into()])?;
            if rows.iter().next().is_none() {
                return Err(Error::new(format!("{prefix} has no secrets that you may get")));
            }
            for row in rows.iter() {
                let object = row.text(0)?.unwrap_or_default().to_owned();
                let name = object.strip_prefix(prefix).unwrap_or(&object).to_owned();
                let data = row.bytes(1).unwrap_or_default().to_vec();
                secrets.insert(name, Secret { object, data });
            }
        }
        Ok(secrets)
    })
}

/// Fails with each secret that `objection` has one to, so that they can all be mended at once.
pub fn check(secrets: &Secrets, objection: impl Fn(&str, &[u8]) -> Option<String>) -> Result<()> {
    let describe = |(name, secret): (&String, &Secret)| {
        Some(printable(&format!(
            "cannot use file:{}: {}",
            secret.object,
            objection(name, &secret.data)?
        )))
    };
    let problems: Vec<String> = secrets.iter().filter_map(describe).collect();
    if problems.is_empty() { Ok(()) } else { Err(Error::new(problems.join("\n"))) }
}
