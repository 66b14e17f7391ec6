//! The data keys of `wallet.data_keys`. None is ever deleted, so a store that races a rotation
//! may safely use the older one.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;
use zeroize::Zeroizing;

use super::cipher::{KEY_BYTES, Key, Place};
use super::master_key::Source;
use super::{Secret, random};
use crate::error::{Error, Result};
use crate::pg::db::{self, Snapshot};
use crate::pg::index::{Index, Is};
use crate::pg::report;

thread_local! {
    /// By label, which a rewrap leaves alone. An id would not do: a rollback frees it for another key.
    static UNWRAPPED: RefCell<HashMap<Vec<u8>, Rc<Key>>> = RefCell::default();
}

struct Wrapped {
    id: i32,
    label: Vec<u8>,
    bytes: Vec<u8>,
}

impl Wrapped {
    /// Oldest first.
    fn all(snapshot: &Snapshot) -> Vec<Self> {
        let sql = "SELECT dk_id, dk_label, dk_wrapped FROM wallet.data_keys ORDER BY dk_id";
        let rows = snapshot.rows(sql, &[]).into_iter();
        rows.map(|(id, label, bytes)| Self { id, label, bytes }).collect()
    }

    /// The same, once no other transaction can add or rewrap one. Gets and stores do not wait.
    fn all_locked() -> Vec<Self> {
        lock();
        Self::all(&Snapshot::fresh())
    }

    fn open(&self, master: &Key) -> Option<Secret> {
        master.open(Place::DataKey { id: self.id }, &self.bytes)
    }
}

pub fn lock() {
    db::write("LOCK wallet.data_keys IN SHARE ROW EXCLUSIVE MODE", &[]);
}

fn wrong_master_key(id: i32, source: &Source) -> Error {
    Error::unconfigured(format!("wrong master key: it does not open data key {id}"))
        .hint(format!("The key that this wallet was last wrapped with must come from {source}."))
}

/// Adds a key, which from then on encrypts new data.
pub fn create(master: &Key, id: i32) -> Result<()> {
    let key = Zeroizing::new(random::<KEY_BYTES>()?);
    let wrapped = master.seal(Place::DataKey { id }, &*key)?;
    db::write(
        "INSERT INTO wallet.data_keys VALUES ($1, $2, clock_timestamp(), $3)",
        &[&id, &wrapped, &random::<16>()?.to_vec()],
    );
    Ok(())
}

/// Adds the next key, and returns its id. No wallet ever needs two master keys because of this.
pub fn rotate() -> Result<i32> {
    let source = Source::current()?;
    let (master, keys) = (source.load()?, Wrapped::all_locked());
    if let Some(stranger) = keys.iter().find(|key| key.open(&master).is_none()) {
        let error = wrong_master_key(stranger.id, &source);
        return Err(match Source::previous()? {
            Some(_) => error.hint("Finish changing the master key first: run wallet_key_rewrap()."),
            None => error,
        });
    }
    let id = keys.last().map_or(0, |key| key.id).checked_add(1);
    let id = id.ok_or_else(|| Error::past_limit("out of data key ids"))?;
    create(&master, id)?;
    Ok(id)
}

/// The keys that the current master key does not open, as the previous one opens them.
fn left_behind(keys: &[Wrapped], source: &Source, master: &Key) -> Result<Vec<(i32, Secret)>> {
    let left: Vec<_> = keys.iter().filter(|key| key.open(master).is_none()).collect();
    let Some(first) = left.first() else { return Ok(Vec::new()) };
    let previous = Source::previous()?.ok_or_else(|| wrong_master_key(first.id, source))?;
    let old_master = previous.load()?;
    let open = |key: &Wrapped| {
        Ok((key.id, key.open(&old_master).ok_or_else(|| wrong_master_key(key.id, &previous))?))
    };
    left.into_iter().map(open).collect()
}

/// Moves the keys to the current master key, and returns how many needed that.
pub fn rewrap() -> Result<i32> {
    if Source::previous()?.is_none() {
        return Err(Error::unconfigured("no previous master key is configured")
            .hint("Set wallet.previous_key_file or wallet.previous_key_command, and reload."));
    }
    let source = Source::current()?;
    let master = source.load_to_keep()?;
    let left = left_behind(&Wrapped::all_locked(), &source, &master)?;
    for (id, key) in &left {
        let wrapped = master.seal(Place::DataKey { id: *id }, key)?;
        db::write("UPDATE wallet.data_keys SET dk_wrapped = $2 WHERE dk_id = $1", &[id, &wrapped]);
    }
    if source.is_set_by_this_session() {
        report::warn(
            "only this session is set to use the new master key",
            "Set it in postgresql.conf and reload, or new connections can read no secret.",
        );
    }
    Ok(left.len() as i32)
}

/// Reads the master keys afresh, as a new connection would, and tries them on every data key.
/// Returns how many still need the previous one.
pub fn count_left_behind() -> Result<usize> {
    let source = Source::current()?;
    Ok(left_behind(&Wrapped::all(&Snapshot::fresh()), &source, &source.load()?)?.len())
}

/// A test of whether another database's wrapped key opens with the previous master key and not
/// with the current one. It gives `None` if that turns on a previous key that cannot be read.
pub fn left_behind_test() -> Result<impl Fn(i32, &[u8]) -> Option<bool>> {
    let current = Source::current()?.load()?;
    let previous = Source::previous()?.and_then(|source| source.load().ok());
    Ok(move |id, wrapped: &[u8]| {
        let opens = |master: &Key| master.open(Place::DataKey { id }, wrapped).is_some();
        if opens(&current) { Some(false) } else { previous.as_ref().map(opens) }
    })
}

/// The key for new data, and its id.
pub fn newest() -> Result<(i32, Rc<Key>)> {
    let snapshot = Snapshot::fresh();
    let (id, label): (i32, Vec<u8>) = snapshot
        .row("SELECT dk_id, dk_label FROM wallet.data_keys ORDER BY dk_id DESC LIMIT 1", &[])
        .ok_or_else(|| Error::unconfigured("the wallet has no data key"))?;
    Ok((id, unwrap(&snapshot, id, &label)?))
}

pub fn with_id(snapshot: &Snapshot, id: i32) -> Result<Rc<Key>> {
    let index = Index { table: "data_keys", name: "data_keys_pkey" };
    let label: Option<Vec<u8>> =
        index.row(snapshot, &[(1, Is::Equal, &id)], |row| row.get("dk_label"));
    let label = label.ok_or_else(|| Error::unconfigured(format!("data key {id} is missing")))?;
    unwrap(snapshot, id, &label)
}

/// Tries each master key in turn, and reports what was wrong with the current one.
fn unwrap(snapshot: &Snapshot, id: i32, label: &[u8]) -> Result<Rc<Key>> {
    let known = || UNWRAPPED.with_borrow(|keys| keys.get(label).cloned());
    if let Some(key) = known() {
        return Ok(key);
    }
    let with = |source: Source| {
        remember_all(snapshot, &source.load()?);
        known().ok_or_else(|| wrong_master_key(id, &source))
    };
    Source::current().and_then(with).or_else(|error| {
        let others = [Source::previous, Source::after_reload].into_iter();
        others.filter_map(|source| with(source().ok()??).ok()).next().ok_or(error)
    })
}

/// All at once, so that a connection asks a KMS once and not once for each key.
fn remember_all(snapshot: &Snapshot, master: &Key) {
    for wrapped in Wrapped::all(snapshot) {
        if let Some(key) = wrapped.open(master).and_then(|bytes| Key::from_bytes(&bytes)) {
            UNWRAPPED.with_borrow_mut(|keys| keys.insert(wrapped.label, Rc::new(key)));
        }
    }
}
