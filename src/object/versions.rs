//! The encrypted versions of an object's data.

use std::cell::Cell;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use foldhash::HashMap;

use super::access::Permit;
use super::destroyed;
use super::record::Object;
use crate::config;
use crate::crypto::cipher::{Key, OVERHEAD, Place};
use crate::crypto::data_key;
use crate::error::{Error, Result};
use crate::history::object::Recorded;
use crate::identity::Caller;
use crate::pg::buffer::{Buffer, Context};
use crate::pg::db::{self, Snapshot};
use crate::pg::index::{Condition, Index, Is};
use crate::pg::time::Timestamp;
use crate::pg::{memory, transaction};

const VERSIONS: Index = Index { table: "object_versions", name: "object_versions_pkey" };

/// Whether new data counts as a store, in the history and the trace columns.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Store,
    Creation,
}

/// Makes `data` the current version, and returns its number. The object's row must be locked.
pub fn add(caller: &Caller, object: &Object, data: &[u8], origin: Origin) -> Result<i32> {
    let config = config::current();
    let limit = config.policies.max_object_size;
    if data.len() > limit {
        return Err(Error::past_limit(format!(
            "cannot store {object}: data exceeds max_object_size"
        ))
        .detail(format!("It is {} bytes, and the limit is {limit}.", data.len())));
    }
    let version = object.version.checked_add(1);
    let version = version.ok_or_else(|| {
        Error::past_limit(format!("cannot store {object}: out of version numbers"))
    })?;
    let (key_id, key) = data_key::newest()?;
    let sealed = key.seal_large(Place::Version { object: object.id, version }, data)?;
    let (by, from, now) = (&caller.principal, &caller.host, Timestamp::now());
    if origin == Origin::Store {
        let sql = "UPDATE wallet.objects SET ob_version = $2, ob_stored_by = $3, ob_stored_from = $4, ob_stored_on = $5
                   WHERE ob_id = $1";
        db::write(sql, &[&object.id, &version, by, from, &now]);
    } else {
        db::write(
            "UPDATE wallet.objects SET ob_version = $2 WHERE ob_id = $1",
            &[&object.id, &version],
        );
    }
    db::write(
        "INSERT INTO wallet.object_versions VALUES ($1, $2, $3, $4, $5, $6, $7)",
        &[&object.id, &version, &key_id, by, from, &now, &sealed],
    );
    if version > config.policies.versions_kept {
        let sql = "DELETE FROM wallet.object_versions WHERE ov_object = $1 AND ov_version <= $2";
        db::write(sql, &[&object.id, &(version - config.policies.versions_kept)]);
    }
    destroyed::sweep();
    transaction::commit_durably();
    Ok(version)
}

/// A version as it is stored, and the id of its key.
pub fn ciphertext(snapshot: &Snapshot, object: i64, version: i32) -> Option<(i32, Buffer)> {
    let context = Context::current();
    VERSIONS.row(snapshot, &[(1, Is::Equal, &object), (2, Is::Equal, &version)], |row| {
        (row.get("ov_key"), Buffer::of_column(row, "ov_data", context))
    })
}

fn not_found(object: &Object, version: i32) -> Error {
    Error::not_found(format!("cannot find version {version} of {object}"))
        .hint("wallet_object_versions lists the versions that are kept.")
}

/// A ciphertext and its key. Getting one takes a `Permit`, and opening it takes a `Recorded`, so
/// authorize, record, decrypt is the only order that compiles.
pub struct Sealed<'a> {
    object: &'a Object,
    pub version: i32,
    key: Rc<Key>,
    bytes: Buffer,
}

impl<'a> Sealed<'a> {
    pub fn load(permit: &'a Permit, version: Option<i32>) -> Result<Self> {
        let object = &permit.object;
        if object.version == 0 {
            return Err(Error::wrong_state(format!(
                "cannot get {object}: object has not been stored"
            )));
        }
        let version = version.unwrap_or(object.version);
        let (key_id, bytes) = ciphertext(&permit.snapshot, object.id, version)
            .ok_or_else(|| not_found(object, version))?;
        Ok(Self { object, version, key: data_key::with_id(&permit.snapshot, key_id)?, bytes })
    }

    /// The current versions of a batch, whose objects were authorized together in that snapshot.
    /// `None` if they hold more than `most_bytes`.
    pub(super) fn load_all(
        snapshot: &Snapshot,
        objects: &'a [Object],
        most_bytes: usize,
    ) -> Result<Option<Vec<Self>>> {
        let searches: Vec<[Condition<'_>; 2]> =
            memory::collect(objects.iter().map(|object| {
                [(1, Is::Equal, &object.id as _), (2, Is::Equal, &object.version as _)]
            }));
        let (context, size) = (Context::current(), Cell::new(0));
        let rows = VERSIONS.rows(snapshot, &searches, usize::MAX, |row| {
            (size.get() <= most_bytes).then(|| {
                let bytes = Buffer::of_column(row, "ov_data", context);
                size.set(size.get() + bytes.len().saturating_sub(OVERHEAD));
                (row.get::<i64>("ov_object"), row.get::<i32>("ov_key"), bytes)
            })
        });
        if size.get() > most_bytes {
            return Ok(None);
        }
        let (mut rows, mut keys, mut all) =
            (rows.into_iter().flatten(), HashMap::default(), Vec::new());
        for object in objects {
            let row = rows.next().filter(|row| row.0 == object.id);
            let (_, key_id, bytes) = row.ok_or_else(|| not_found(object, object.version))?;
            let key = match keys.entry(key_id) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(data_key::with_id(snapshot, key_id)?),
            };
            memory::push(
                &mut all,
                Self { object, version: object.version, key: Rc::clone(key), bytes },
            );
        }
        Ok(Some(all))
    }

    pub fn open(self, _: Recorded) -> Result<Buffer> {
        let Self { object, version, .. } = self;
        self.key.open_large(Place::Version { object: object.id, version }, self.bytes).ok_or_else(
            || {
                Error::corrupt(format!(
                "cannot get {object}: the ciphertext of version {version} fails its integrity check"
            ))
            .detail("It was altered, or belongs to another object or version.")
            },
        )
    }
}

/// Each kept version's number, size, author, host and time.
pub fn list(permit: &Permit) -> Vec<(i32, i32, String, String, Timestamp)> {
    permit.snapshot.rows(
        "SELECT ov_version, octet_length(ov_data) - $2, ov_by, ov_from, ov_on FROM wallet.object_versions
         WHERE ov_object = $1 ORDER BY ov_version",
        &[&permit.object.id, &(OVERHEAD as i32)],
    )
}
