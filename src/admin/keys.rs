//! Changing keys, on record.

use serde::Serialize;

use super::previous_key;
use crate::acl::authority::Authority;
use crate::auth::token::issuer;
use crate::crypto::data_key;
use crate::error::{Error, Result};
use crate::history;
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::object::reencrypt;
use crate::pg::time::Timestamp;
use crate::pg::{db, report, transaction};

#[derive(Serialize)]
#[serde(untagged)]
enum Change {
    Rotated { key: i32 },
    Reencrypted { key: i32, versions: i32 },
    Rewrapped { keys: i32 },
}

/// Durably, since whoever changed a key may go on to destroy the old one.
fn record(caller: &Caller, subject: &str, action: &str, change: &Change) {
    history::admin::record_facts(caller, subject, action, change);
    transaction::commit_durably();
}

pub fn rotate(caller: &Caller) -> Result<i32> {
    Authority::Admin.require(caller, Attempt::new("key rotate", None), "rotate the data key")?;
    let id = data_key::rotate()?;
    record(caller, "data_keys", "rotate", &Change::Rotated { key: id });
    Ok(id)
}

pub fn reencrypt(caller: &Caller, batch: i32) -> Result<i32> {
    Authority::Admin.require(caller, Attempt::new("key reencrypt", None), "re-encrypt secrets")?;
    if batch < 1 {
        return Err(Error::invalid("batch must be at least 1"));
    }
    let (moved, id) = reencrypt::batch(batch)?;
    let moved = moved + issuer::reencrypt(batch - moved)?;
    if moved > 0 {
        record(
            caller,
            "object_versions",
            "reencrypt",
            &Change::Reencrypted { key: id, versions: moved },
        );
    }
    Ok(moved)
}

pub fn rewrap(caller: &Caller) -> Result<i32> {
    Authority::Superuser.require(
        caller,
        Attempt::new("key rewrap", None),
        "rewrap the data keys",
    )?;
    let moved = data_key::rewrap()?;
    if moved > 0 {
        record(caller, "data_keys", "rewrap", &Change::Rewrapped { keys: moved });
    }
    if let Err(error) = previous_key::require_unneeded_elsewhere() {
        report::warn(error.message, error.hint.unwrap_or_default());
    }
    Ok(moved)
}

/// Each data key's id, when it was made, and how many versions it encrypts.
pub fn list() -> Vec<(i32, Timestamp, i64)> {
    db::rows(
        "SELECT dk_id, dk_created_on, (SELECT count(*) FROM wallet.object_versions WHERE ov_key = dk_id)
                                      + (SELECT count(*) FROM wallet.issuer_secrets WHERE ik_key = dk_id)
         FROM wallet.data_keys ORDER BY dk_id",
        &[],
    )
}
