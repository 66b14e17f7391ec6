//! The registered issuers of JWTs. A key that one shares with the wallet is sealed like a secret.

use std::rc::Rc;

use once_cell::unsync::OnceCell;
use serde_json::{Value, json};
use zeroize::Zeroizing;

use super::jwk::{self, Key};
use super::key_cache;
use crate::crypto::cipher::Place;
use crate::crypto::{Secret, data_key};
use crate::error::{Error, Result};
use crate::pg::db::{self, Snapshot};
use crate::pg::signal::{Cached, Signal};
use crate::pg::value::{Row, Tuple};
use crate::remote::https;
use crate::{ids, input};

const LONGEST_KEYS: usize = 256 << 10;
const LONGEST_URL: usize = 2048;

pub(super) struct Issuer {
    pub id: i32,
    pub prefix: String,
    pub name: String,
    pub audience: String,
    pub keys_url: Option<String>,
    pub subject_claim: String,
    public_keys: Option<String>,
    keys: OnceCell<Vec<Key>>,
}

impl Row for Issuer {
    fn from_tuple(row: Tuple<'_>) -> Self {
        let (id, prefix, name, audience, keys_url, subject_claim, public_keys) =
            Row::from_tuple(row);
        Self {
            id,
            prefix,
            name,
            audience,
            keys_url,
            subject_claim,
            public_keys,
            keys: OnceCell::new(),
        }
    }
}

thread_local! {
    static ISSUERS: Cached<Vec<Issuer>> = const { Cached::until(Signal::Config) };
}

pub(super) fn all() -> Rc<Vec<Issuer>> {
    let sql = "SELECT is_id, is_prefix, is_issuer, is_audience, is_keys_url, is_subject_claim, is_keys::text
               FROM wallet.issuers ORDER BY is_prefix";
    ISSUERS.with(|issuers| issuers.get(|| db::rows(sql, &[])))
}

pub(super) fn exists(id: i32) -> bool {
    all().iter().any(|issuer| issuer.id == id)
}

/// The JWK set of the issuer's shared keys, if it has any.
fn unseal(id: i32) -> Result<Option<Secret>> {
    let snapshot = Snapshot::fresh();
    let sql = "SELECT ik_key, ik_data FROM wallet.issuer_secrets WHERE ik_issuer = $1";
    let Some((key, sealed)) = snapshot.row::<(i32, Vec<u8>)>(sql, &[&id]) else { return Ok(None) };
    let opened = data_key::with_id(&snapshot, key)?.open(Place::Issuer { id }, &sealed);
    opened.map(Some).ok_or_else(|| {
        Error::corrupt(format!("the shared key of issuer {id} fails its integrity check"))
            .hint("Register the issuer again.")
    })
}

fn seal(id: i32, keys: &[u8]) -> Result<()> {
    let (key_id, key) = data_key::newest()?;
    db::write(
        "INSERT INTO wallet.issuer_secrets VALUES ($1, $2, $3) ON CONFLICT (ik_issuer) DO UPDATE SET ik_key = $2, ik_data = $3",
        &[&id, &key_id, &key.seal(Place::Issuer { id }, keys)?],
    );
    Ok(())
}

impl Issuer {
    /// Those that were given at its registration.
    pub fn registered_keys(&self) -> Result<&[Key]> {
        let load = || {
            let shared = unseal(self.id)?;
            let shared = shared.as_deref().and_then(|json| std::str::from_utf8(json).ok());
            let sets = self.public_keys.as_deref().into_iter().chain(shared);
            let members: Vec<Value> =
                sets.flat_map(|set| jwk::members(set).unwrap_or_default()).collect();
            Ok(jwk::usable(&members))
        };
        self.keys.get_or_try_init(load).map(Vec::as_slice)
    }
}

/// The arguments of `wallet_issuer_register`.
pub struct Registration<'a> {
    pub prefix: &'a str,
    pub issuer: &'a str,
    pub audience: &'a str,
    pub keys: Option<&'a str>,
    pub keys_url: Option<&'a str>,
    pub subject_claim: &'a str,
}

fn checked_keys(json: &str) -> Result<Vec<Value>> {
    if json.len() > LONGEST_KEYS {
        return Err(Error::past_limit("keys are too large: the limit is 256kB"));
    }
    let invalid = |reason: String| Error::invalid(format!("invalid keys: {reason}"));
    let mut members = jwk::members(json).map_err(invalid)?;
    members.iter().try_for_each(|member| jwk::parse(member).map(drop)).map_err(invalid)?;
    members.retain(|member| jwk::parse(member).is_ok_and(|key| key.is_some()));
    if members.is_empty() {
        Err(invalid("none of them verifies signatures".to_owned()))
    } else {
        Ok(members)
    }
}

pub fn register(registration: &Registration<'_>) -> Result<()> {
    let Registration { prefix, issuer, audience, keys, keys_url, subject_claim } = *registration;
    for (what, text) in
        [("issuer", issuer), ("audience", audience), ("subject_claim", subject_claim)]
    {
        input::new_name(what, text)?;
    }
    if keys.or(keys_url).is_none() {
        return Err(Error::invalid("an issuer needs keys or a keys_url"));
    }
    if keys_url.is_some_and(|url| url.len() > LONGEST_URL || !https::is_url(url)) {
        return Err(Error::invalid("keys_url must be an https URL, with no user or password"));
    }
    let members = keys.map(checked_keys).transpose()?.unwrap_or_default();
    let (shared, public): (Vec<Value>, Vec<Value>) =
        members.into_iter().partition(jwk::is_shared_secret);
    let set =
        |members: Vec<Value>| (!members.is_empty()).then(|| json!({ "keys": members }).to_string());
    unregister(prefix);
    let id = ids::next("issuer_ids") as i32;
    let sql = "INSERT INTO wallet.issuers VALUES ($1, $2, $3, $4, $5::jsonb, $6, $7) ON CONFLICT DO NOTHING";
    if db::write(sql, &[&id, &prefix, &issuer, &audience, &set(public), &keys_url, &subject_claim])
        == 0
    {
        return Err(Error::exists(format!(
            "another namespace already has issuer {issuer} with audience {audience}"
        )));
    }
    set(shared).map(Zeroizing::new).map_or(Ok(()), |json| seal(id, json.as_bytes()))
}

/// False if the namespace had none.
pub fn unregister(prefix: &str) -> bool {
    db::write("DELETE FROM wallet.issuers WHERE is_prefix = $1", &[&prefix]) == 1
}

/// Moves at most `most` issuers' shared keys to the newest data key, and returns how many.
pub fn reencrypt(most: i32) -> Result<i32> {
    let sql = "SELECT ik_issuer FROM wallet.issuer_secrets WHERE ik_key < $1 LIMIT $2 FOR NO KEY UPDATE SKIP LOCKED";
    let ids: Vec<i32> = db::write_rows(sql, &[&data_key::newest()?.0, &most]);
    ids.iter().try_for_each(|&id| unseal(id)?.map_or(Ok(()), |keys| seal(id, &keys)))?;
    Ok(ids.len() as i32)
}

/// For `wallet_verify`. `None` if there is no issuer.
pub fn verify_secrets() -> Option<Result<String>> {
    let issuers = Some(all()).filter(|issuers| !issuers.is_empty())?;
    Some(
        issuers
            .iter()
            .try_for_each(|issuer| unseal(issuer.id).map(drop))
            .map(|()| "each shared key decrypts".to_owned()),
    )
}

/// For `wallet_doctor`. `None` if there is no issuer.
pub fn probe() -> Option<Result<String>> {
    let issuers = Some(all()).filter(|issuers| !issuers.is_empty())?;
    let outcome = issuers.iter().try_for_each(|issuer| {
        issuer.registered_keys()?;
        issuer.keys_url.as_deref().map_or(Ok(()), key_cache::probe)
    });
    Some(outcome.map(|()| format!("all {} have usable keys", issuers.len())))
}
