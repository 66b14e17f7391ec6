//! Whether the kept versions decrypt. No plaintext leaves this file, so none of this is a get.

use super::finding::{Depth, FEW, RESTORE_AGAIN, require_none};
use crate::crypto::cipher::{Key, Place};
use crate::crypto::data_key;
use crate::error::Result;
use crate::object::versions;
use crate::pg;
use crate::pg::db::{self, Snapshot};

/// An object's id, and a version's number.
type Version = (i64, i32);

const NEXT_KEY: &str = "SELECT min(ov_key) FROM wallet.object_versions WHERE ov_key > $1";

const NEXT_BATCH: &str = "
    SELECT ov_object, ov_version FROM wallet.object_versions
    WHERE ov_key = $1 AND (ov_key, ov_object, ov_version) > ($1, $2, $3)
    ORDER BY ov_key, ov_object, ov_version LIMIT 1000";

/// From both ends, since a load may have put another wallet's versions beside this one's.
/// Of the large ones, it takes only the smallest, and only if there is nothing else.
const SAMPLE: &str = "
    SELECT ov_object, ov_version FROM (
        SELECT *, row_number() OVER (ORDER BY size) AS rank FROM (
            (SELECT ov_object, ov_version, octet_length(ov_data) AS size FROM wallet.object_versions
             WHERE ov_key = $1 ORDER BY ov_object, ov_version LIMIT 10)
            UNION (SELECT ov_object, ov_version, octet_length(ov_data) FROM wallet.object_versions
                   WHERE ov_key = $1 ORDER BY ov_object DESC, ov_version DESC LIMIT 10)) ends) ranked
    WHERE rank = 1 OR size < 65536 ORDER BY 1, 2";

/// `None` if the version has been dropped, or moved to a later key.
fn decrypts(key_id: i32, key: &Key, (object, version): Version) -> Option<bool> {
    let (under, sealed) = versions::ciphertext(&Snapshot::fresh(), object, version)?;
    (under == key_id).then(|| key.open_large(Place::Version { object, version }, sealed).is_some())
}

fn describe((object, version): Version) -> String {
    let sql = "SELECT ob_type || ':' || ob_name FROM wallet.objects WHERE ob_id = $1
               UNION ALL SELECT 'the destroyed ' || do_type || ':' || do_name FROM wallet.destroyed_objects WHERE do_id = $1";
    let name = db::row(sql, &[&object]).unwrap_or_else(|| format!("object {object}"));
    format!("{name} version {version}")
}

#[derive(Default)]
struct Tally {
    tried: u64,
    failed: u64,
    offenders: Vec<String>,
}

impl Tally {
    fn try_each(&mut self, key_id: i32, key: Option<&Key>, versions: &[Version]) {
        for &version in versions {
            pg::check_for_interrupts();
            let outcome = key.map_or(Some(false), |key| decrypts(key_id, key, version));
            self.tried += u64::from(outcome.is_some());
            if outcome == Some(false) {
                self.failed += 1;
                if self.offenders.len() <= FEW {
                    self.offenders.push(describe(version));
                }
            }
        }
    }
}

/// It holds no snapshot from one version to the next, so a long run keeps no vacuum waiting.
pub(super) fn examine(depth: Depth) -> Result<String> {
    let (mut tally, mut key_error, mut key_id) = (Tally::default(), None, i32::MIN);
    while let Some(next) = db::row::<Option<i32>>(NEXT_KEY, &[&key_id]).flatten() {
        key_id = next;
        let key = data_key::with_id(&Snapshot::fresh(), key_id);
        let key = key.map_err(|error| key_error = Some(error)).ok();
        if depth == Depth::Sample {
            tally.try_each(key_id, key.as_deref(), &db::rows(SAMPLE, &[&key_id]));
            continue;
        }
        let mut after = Some((i64::MIN, i32::MIN));
        while let Some((object, version)) = after {
            let batch: Vec<Version> = db::rows(NEXT_BATCH, &[&key_id, &object, &version]);
            tally.try_each(key_id, key.as_deref(), &batch);
            after = batch.last().copied();
        }
    }
    let Tally { tried, failed, offenders } = tally;
    let which = if depth == Depth::Whole { "kept" } else { "sampled" };
    let hint = match key_error {
        Some(error) => format!("Mend this first: {}.", error.message),
        None => format!(
            "{RESTORE_AGAIN} Otherwise restore them from a backup, or store their data again."
        ),
    };
    require_none(
        &offenders,
        &format!("{failed} of {tried} {which} versions do not decrypt"),
        &hint,
    )?;
    Ok(format!("{tried} of {tried} {which} versions decrypt"))
}
