//! Moving stored versions to the newest data key.

use super::{destroyed, versions};
use crate::crypto::cipher::Place;
use crate::crypto::data_key;
use crate::error::{Error, Result};
use crate::pg::db::{self, Snapshot};
use crate::pg::{self, report};

/// A batch ends here too, so that large objects do not keep writers waiting.
const MOST_BYTES: usize = 16 << 20;

/// It waits for nobody, so it cannot deadlock with a writer. With the object's row locked, a store
/// waits before it looks at the versions, and so meets no conflict under `REPEATABLE READ`.
const NEXT: &str = "
    SELECT ov_key, ov_object, ov_version, ob_type || ':' || ob_name
    FROM wallet.object_versions v JOIN wallet.objects o ON ob_id = ov_object
    WHERE (ov_key, ov_object, ov_version) > ($1, $2, $3) AND ov_key < $4
    ORDER BY ov_key, ov_object, ov_version LIMIT 1
    FOR NO KEY UPDATE OF v SKIP LOCKED FOR SHARE OF o SKIP LOCKED";

/// The same for the versions of destroyed objects that are kept.
const NEXT_KEPT: &str = "
    SELECT ov_key, ov_object, ov_version, 'the destroyed ' || do_type || ':' || do_name
    FROM wallet.object_versions v JOIN wallet.destroyed_objects o ON do_id = ov_object
    WHERE (ov_key, ov_object, ov_version) > ($1, $2, $3) AND ov_key < $4
    ORDER BY ov_key, ov_object, ov_version LIMIT 1
    FOR NO KEY UPDATE OF v SKIP LOCKED FOR SHARE OF o SKIP LOCKED";

const START: (i32, i64, i32) = (i32::MIN, i64::MIN, i32::MIN);

/// Moves at most `most` versions, one in memory at a time. Returns how many, and to which key.
pub fn batch(most: i32) -> Result<(i32, i32)> {
    let (newest_id, newest) = data_key::newest()?;
    let (mut moved, mut bytes, mut damaged) = (0, 0, None);
    let (mut sql, mut last) = (NEXT, START);
    while destroyed::sweep() {}
    while moved < most && bytes < MOST_BYTES {
        pg::check_for_interrupts();
        let next: Option<(i32, i64, i32, String)> =
            db::write_returning(sql, &[&last.0, &last.1, &last.2, &newest_id]);
        let Some((key_id, object, version, name)) = next else {
            if sql == NEXT_KEPT {
                break;
            }
            (sql, last) = (NEXT_KEPT, START);
            continue;
        };
        last = (key_id, object, version);
        let snapshot = Snapshot::fresh();
        let Some((key_id, sealed)) = versions::ciphertext(&snapshot, object, version) else {
            continue;
        };
        let old = data_key::with_id(&snapshot, key_id)?;
        let Some(sealed) = newest.reseal(&old, Place::Version { object, version }, sealed)? else {
            damaged.get_or_insert((name, version));
            continue;
        };
        db::write(
            "UPDATE wallet.object_versions SET ov_key = $3, ov_data = $4 WHERE ov_object = $1 AND ov_version = $2",
            &[&object, &version, &newest_id, &sealed],
        );
        (moved, bytes) = (moved + 1, bytes + sealed.len());
    }
    if moved == 0 {
        explain_leftovers(damaged, newest_id)?;
    }
    Ok((moved, newest_id))
}

/// Only once nothing else can move, so that one bad version does not hold up the rest.
fn explain_leftovers(damaged: Option<(String, i32)>, newest_id: i32) -> Result<()> {
    if let Some((name, version)) = damaged {
        return Err(Error::corrupt(format!(
            "cannot re-encrypt {name}: the ciphertext of version {version} fails its integrity check"
        ))
        .hint("Restore it from a backup, or store new versions until it is dropped."));
    }
    let sql = "SELECT FROM wallet.object_versions WHERE ov_key < $1 LIMIT 1";
    if db::row::<()>(sql, &[&newest_id]).is_some() {
        report::warn(
            "some versions are still on an old key, since other transactions have locked them",
            "Call wallet_key_reencrypt again when those have ended.",
        );
    }
    Ok(())
}
