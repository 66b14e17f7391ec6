//! The secrets of imported objects. None is ever returned, so there is no get to record.

use super::{Phase, require};
use crate::config;
use crate::crypto::cipher::Place;
use crate::crypto::data_key;
use crate::error::{Error, Result};
use crate::identity::Caller;
use crate::object::kind::password;
use crate::object::versions;
use crate::pg::db::{self, Snapshot};

/// Wallet keeps no earlier versions.
fn place(object: i64) -> Place {
    Place::Version { object, version: 1 }
}

pub(super) fn check_sizes() -> Result<()> {
    let limit = config::current().policies.max_object_size as i64;
    let largest: Option<(String, i64)> = db::row(
        "SELECT label, size FROM pg_temp.import_secrets WHERE size > $1 ORDER BY size DESC LIMIT 1",
        &[&limit],
    );
    largest.map_or(Ok(()), |(label, size)| {
        Err(Error::past_limit(format!("cannot import {label}: data exceeds max_object_size"))
            .detail(format!("It is {size} bytes, and the limit is {limit}."))
            .hint("Raise the policy with wallet_policy_set."))
    })
}

/// Wallet would have made these at their first get, which here never writes.
pub(super) fn generate_passwords(caller: &Caller) -> Result<()> {
    let sql =
        "SELECT object FROM pg_temp.import_passwords WHERE object > $1 ORDER BY object LIMIT 1";
    let mut last = 0i64;
    while let Some(object) = db::row(sql, &[&last]) {
        insert(caller, object, &password::generate()?)?;
        last = object;
    }
    Ok(())
}

fn insert(caller: &Caller, object: i64, data: &[u8]) -> Result<()> {
    let (key_id, key) = data_key::newest()?;
    db::write(
        "INSERT INTO wallet.object_versions
         SELECT ob_id, 1, $2, coalesce(ob_stored_by, $3), coalesce(ob_stored_from, $4),
                coalesce(ob_stored_on, clock_timestamp()), $5
         FROM wallet.objects WHERE ob_id = $1",
        &[&object, &key_id, &caller.principal, &caller.host, &key.seal_large(place(object), data)?],
    );
    Ok(())
}

/// The object's type and name, and the size that its file had.
fn expected(caller: &Caller, object: i64) -> Result<(String, i64)> {
    require(caller, Phase::Loaded)?;
    db::row("SELECT label, size FROM pg_temp.import_secrets WHERE object = $1", &[&object])
        .ok_or_else(|| Error::not_found(format!("this import has no file for object {object}")))
}

fn changed(label: &str) -> Error {
    Error::corrupt(format!("cannot import {label}: the stored data differs from its file"))
        .hint("Stop Wallet, so that no file changes during the import.")
}

pub fn seal(caller: &Caller, object: i64, data: &[u8]) -> Result<()> {
    let (label, size) = expected(caller, object)?;
    if data.len() as i64 != size {
        return Err(changed(&label));
    }
    insert(caller, object, data)
}

/// Reads the ciphertext back from its table, as a get would.
pub fn verify(caller: &Caller, object: i64, data: &[u8]) -> Result<()> {
    let (label, _) = expected(caller, object)?;
    let snapshot = Snapshot::fresh();
    let (key_id, sealed) = snapshot
        .row("SELECT ob_version FROM wallet.objects WHERE ob_id = $1", &[&object])
        .and_then(|version| versions::ciphertext(&snapshot, object, version))
        .ok_or_else(|| Error::wrong_state(format!("cannot verify {label}: it has no data")))?;
    let stored = data_key::with_id(&snapshot, key_id)?.open_large(place(object), sealed);
    if stored.is_none_or(|stored| *stored != *data) {
        return Err(changed(&label));
    }
    db::write("INSERT INTO pg_temp.import_verified VALUES ($1) ON CONFLICT DO NOTHING", &[&object]);
    Ok(())
}

pub(super) fn require_all_verified() -> Result<()> {
    let unverified: Option<String> = db::row(
        "SELECT label FROM pg_temp.import_secrets s
         WHERE NOT EXISTS (SELECT FROM pg_temp.import_verified v WHERE v.object = s.object) LIMIT 1",
        &[],
    );
    unverified.map_or(Ok(()), |label| {
        Err(Error::wrong_state(format!("cannot finish the import: {label} was not verified")))
    })
}
