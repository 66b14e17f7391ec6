//! The keys that an issuer publishes.
//!
//! They are kept in a file, which all connections share and a standby can write too. One connection
//! fetches at a time, so an issuer is asked at a bounded rate however many tokens arrive.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::jwk::{self, Key};
use super::{Verdict, hash};
use crate::config::settings::{JWKS_CA_FILE, JWKS_GRACE, JWKS_REFRESH, JWKS_RETRY};
use crate::error::{Error, Result};
use crate::external_call;
use crate::pg::time::Timestamp;
use crate::pg::{self, background, connection};
use crate::remote::{Deadline, https};

/// Times are those of `Timestamp`.
#[derive(Default, Serialize, Deserialize)]
struct Stored {
    keys: Vec<Value>,
    fetched_on: Option<i64>,
    /// The last fetch that failed, or that an unknown key caused.
    tried_on: Option<i64>,
    failure: Option<String>,
}

/// Whether `time` is less than `span` ago. A clock that has been set back ends it.
fn is_within(time: Option<i64>, span: Duration) -> bool {
    time.map(Timestamp).is_some_and(|time| time.has_passed() && !time.plus(span).has_passed())
}

impl Stored {
    fn read(path: &Path) -> Self {
        fs::read(path)
            .ok()
            .and_then(|bytes| serde_json::from_slice(&bytes).ok())
            .unwrap_or_default()
    }

    fn write(&self, path: &Path) -> Verdict<()> {
        let draft = path.with_extension("new");
        let bytes = serde_json::to_vec(self).map_err(std::io::Error::other);
        bytes
            .and_then(|bytes| fs::write(&draft, bytes))
            .and_then(|()| fs::rename(&draft, path))
            .map_err(unwritable)
    }

    fn is_fresh(&self) -> bool {
        is_within(self.fetched_on, JWKS_REFRESH.duration())
    }

    /// The keys, and until when a connection may go on trusting what they verified without asking again.
    fn usable(&self) -> Verdict<(Vec<Key>, Timestamp)> {
        let life = JWKS_REFRESH.duration() + JWKS_GRACE.duration();
        let Some(fetched_on) =
            self.fetched_on.filter(|&time| is_within(Some(time), life)).map(Timestamp)
        else {
            let failure =
                self.failure.as_deref().unwrap_or("another connection is still waiting for them");
            return Err(format!("cannot fetch the issuer's keys: {failure}"));
        };
        let until = match self.is_fresh() {
            true => fetched_on.plus(JWKS_REFRESH.duration()),
            false => fetched_on.plus(life).min(Timestamp::now().plus(JWKS_RETRY.duration())),
        };
        Ok((jwk::usable(&self.keys), until))
    }
}

fn unwritable(error: std::io::Error) -> String {
    format!("cannot keep the issuer's keys in pg_stat_tmp: {error}")
}

/// Base backups leave that folder's files out.
fn path_for(url: &str) -> PathBuf {
    let name = hash(&format!("{url} {:?}", JWKS_CA_FILE.get()));
    connection::data_directory()
        .join(format!("pg_stat_tmp/wallet_ext_keys_{}", hex::encode(&name[..16])))
}

/// A key that anyone can download is no secret, so shared keys are left out.
fn fetch(url: &str, deadline: &Deadline) -> Verdict<Vec<Value>> {
    let text = https::get(url, JWKS_CA_FILE.get().as_deref().map(Path::new), deadline);
    pg::check_for_interrupts();
    let mut members =
        jwk::members(&text?).map_err(|reason| format!("the reply is no use: {reason}"))?;
    members.retain(|member| !jwk::is_shared_secret(member));
    if !members.is_empty() && jwk::usable(&members).is_empty() {
        return Err("the reply has no usable key".to_owned());
    }
    Ok(members)
}

/// The issuer's keys, and until when they may be trusted. They are fetched if they are old, or if
/// `suffice` says that they lack the one that is needed.
pub fn keys(url: &str, suffice: impl Fn(&[Key]) -> bool) -> Verdict<(Vec<Key>, Timestamp)> {
    let (path, deadline, mut lock) = (path_for(url), external_call::deadline(), None);
    loop {
        let mut stored = Stored::read(&path);
        let usable = stored.usable();
        let has_it = usable.as_ref().is_ok_and(|(keys, _)| suffice(keys));
        let may_fetch = !is_within(stored.tried_on, JWKS_RETRY.duration());
        if has_it && (stored.is_fresh() || !may_fetch) || lock.is_some() && !may_fetch {
            return usable;
        }
        if lock.is_some() {
            refetch(&mut stored, url, &path, &deadline)?;
            return stored.usable();
        }
        let file = File::create(path.with_extension("lock")).map_err(unwritable)?;
        match file.try_lock() {
            // The last holder may have fetched since the file was read.
            Ok(()) => lock = Some(file),
            Err(_) if has_it || deadline.has_passed() => return usable,
            Err(_) => background::sleep(Duration::from_millis(10)),
        }
    }
}

fn refetch(stored: &mut Stored, url: &str, path: &Path, deadline: &Deadline) -> Verdict<()> {
    let (was_due, tried_before) = (!stored.is_fresh(), stored.tried_on);
    // First, so that a fetch that is cancelled counts too.
    stored.tried_on = Some(Timestamp::now().0);
    stored.write(path)?;
    let fetched = fetch(url, deadline);
    let now = Some(Timestamp::now().0);
    stored.tried_on = if was_due && fetched.is_ok() { tried_before } else { now };
    stored.failure = fetched.as_ref().err().cloned();
    if let Ok(keys) = fetched {
        (stored.keys, stored.fetched_on) = (keys, now);
    }
    stored.write(path)
}

/// For `wallet_doctor`: fetches them, whatever is cached.
pub fn probe(url: &str) -> Result<()> {
    let usable = |members: Vec<Value>| {
        jwk::usable(&members).pop().ok_or_else(|| "it has no usable key".to_owned())
    };
    let key = fetch(url, &external_call::deadline()).and_then(usable);
    key.map(drop).map_err(|reason| {
        Error::external(format!(
            "cannot fetch keys from {url}: {}",
            crate::input::tamed(&reason, 500)
        ))
        .hint("Check the URL and wallet.jwks_ca_file. Cached keys work for wallet.jwks_grace.")
    })
}
