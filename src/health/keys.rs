//! What `wallet_doctor` says of the keys.

use super::finding::Finding;
use crate::admin::previous_key;
use crate::crypto::data_key;
use crate::crypto::master_key::Source;
use crate::error::{Error, Result};
use crate::pg::{connection, db};

/// The age past which `wallet_doctor` suggests a rotation.
const OLDEST_DAYS: i32 = 365;

pub(super) fn examine() -> Vec<Finding> {
    let (master_key, left_behind) = examine_master_key();
    let mut findings = vec![
        master_key,
        Finding::of("key location", "warning", examine_location()),
        Finding::of("key age", "warning", examine_age()),
        Finding::of("old keys", "warning", examine_old_keys()),
    ];
    findings
        .extend(left_behind.map(|count| Finding::of("rewrap", "warning", examine_rewrap(count))));
    findings
}

/// With how many data keys need the previous master key, if all of them open.
pub(super) fn examine_master_key() -> (Finding, Option<usize>) {
    let left_behind = data_key::count_left_behind();
    let count = left_behind.as_ref().ok().copied();
    let opens = left_behind.map(|count| match count {
        0 => "it opens every data key".to_owned(),
        _ => "it and the previous one open every data key".to_owned(),
    });
    (Finding::of("master key", "error", opens), count)
}

fn examine_location() -> Result<String> {
    match Source::current()? {
        Source::File { path, .. } if path.starts_with(connection::data_directory()) => {
            Err(Error::unconfigured(
                "the master key is in the data directory, so base backups contain it",
            )
            .hint("Move the file elsewhere, and set wallet.key_file."))
        }
        _ => Ok("the master key is outside the data directory".to_owned()),
    }
}

fn examine_rewrap(left_behind: usize) -> Result<String> {
    match Source::previous()? {
        None => Ok("no previous master key is configured".to_owned()),
        Some(_) if left_behind > 0 => Err(Error::wrong_state(format!(
            "the rewrap is unfinished: the previous master key still wraps {left_behind} of the data keys"
        ))
        .hint("Once every standby has the new key, a superuser runs wallet_key_rewrap() on the primary.")),
        Some(_) => {
            previous_key::require_unneeded_elsewhere()?;
            Err(Error::wrong_state("this server no longer needs the previous master key, in any database")
                .hint("Reset its setting. Keep the key for as long as you keep backups from before the rewrap."))
        }
    }
}

fn examine_age() -> Result<String> {
    let sql = "SELECT dk_id, extract(day FROM clock_timestamp() - dk_created_on)::integer
               FROM wallet.data_keys ORDER BY dk_id DESC LIMIT 1";
    let (id, days): (i32, i32) = db::row(sql, &[]).unwrap_or_default();
    let age = format!("data key {id} is {days} days old");
    if days > OLDEST_DAYS {
        return Err(Error::wrong_state(age).hint("Run wallet_key_rotate()."));
    }
    Ok(age)
}

fn examine_old_keys() -> Result<String> {
    let sql = "SELECT count(*) FROM wallet.object_versions
               WHERE ov_key < (SELECT max(dk_id) FROM wallet.data_keys)";
    match db::row::<i64>(sql, &[]).unwrap_or_default() {
        0 => Ok("every version is on the newest data key".to_owned()),
        left => Err(Error::wrong_state(format!("versions left on old data keys: {left}"))
            .hint("Call wallet_key_reencrypt() until it returns 0.")),
    }
}
