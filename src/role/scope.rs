//! Finding and changing scopes.

use std::fmt;

use super::{GLOBAL, PERSONAL};
use crate::entity::{SCOPE_TYPE, changed};
use crate::error::{Error, Result};
use crate::input;
use crate::pg::db;

/// What a caller calls a scope. Only the global one has no key.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub kind: &'a str,
    pub key: Option<&'a str>,
}

impl<'a> Place<'a> {
    pub const GLOBAL: Self = Self { kind: "global", key: None };

    pub fn new(kind: Option<&'a str>, key: Option<&'a str>) -> Result<Self> {
        Ok(Self { kind: input::required("type", kind)?, key })
    }

    /// Finds the scope, and keeps it from being renamed or deleted until the transaction ends.
    pub fn hold(self) -> Result<i32> {
        match (SCOPE_TYPE.hold(self.kind)?, self.key) {
            (GLOBAL, None | Some("")) => Ok(GLOBAL),
            (GLOBAL, _) => Err(Error::invalid("the global scope has no key")),
            (kind, key) => hold(kind, input::name("key", input::required("key", key)?)?)
                .ok_or_else(|| self.not_found()),
        }
    }

    pub fn not_found(self) -> Error {
        Error::not_found(format!("scope {self} not found"))
    }

    pub fn exists(self) -> Error {
        Error::exists(format!("scope {self} already exists"))
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.kind)?;
        self.key.map_or(Ok(()), |key| write!(out, ":{key}"))
    }
}

pub fn hold(kind: i32, key: &str) -> Option<i32> {
    let sql = "SELECT sc_id FROM wallet.scopes WHERE sc_type = $1 AND sc_key = $2 FOR KEY SHARE";
    db::write_returning(sql, &[&kind, &key])
}

/// The type and key of each scope that exists.
pub fn describe(scopes: Vec<i32>) -> Vec<(String, Option<String>)> {
    db::rows(
        "SELECT sy_name, nullif(sc_key, '') FROM wallet.scopes JOIN wallet.scope_types ON sy_id = sc_type
         WHERE sc_id = ANY ($1)",
        &[&scopes],
    )
}

/// `type:key`, for a message or the history.
pub fn name(scope: i32) -> Option<String> {
    describe(vec![scope])
        .pop()
        .map(|(kind, key)| Place { kind: &kind, key: key.as_deref() }.to_string())
}

pub fn require_own_type(kind: i32) -> Result<i32> {
    if matches!(kind, GLOBAL | PERSONAL) {
        return Err(Error::invalid("the wallet keeps the global and personal scopes itself"));
    }
    Ok(kind)
}

/// The new scope's id, or `None` if the key is taken.
fn insert(kind: i32, key: &str) -> Option<i32> {
    db::write_returning(
        "INSERT INTO wallet.scopes (sc_type, sc_key) VALUES ($1, $2)
         ON CONFLICT (sc_type, sc_key) DO NOTHING RETURNING sc_id",
        &[&kind, &key],
    )
}

/// False if it is there already.
fn insert_parent(scope: i32, parent: i32) -> bool {
    db::write(
        "INSERT INTO wallet.scope_parents VALUES ($1, $2) ON CONFLICT DO NOTHING",
        &[&scope, &parent],
    ) == 1
}

pub fn create(place: Place<'_>, parent: Option<Place<'_>>) -> Result<()> {
    let kind = require_own_type(SCOPE_TYPE.hold(place.kind)?)?;
    let parent = parent.map(Place::hold).transpose()?;
    let scope = insert(kind, input::required("key", place.key)?).ok_or_else(|| place.exists())?;
    if let Some(parent) = parent.filter(|&parent| parent != GLOBAL) {
        insert_parent(scope, parent);
    }
    Ok(())
}

/// Refuses to change by hand a scope that a user or a table's row stands behind.
pub fn require_hand_made(scope: i32) -> Result<()> {
    let sql = "SELECT sc_type, (SELECT li_table::text FROM wallet.links WHERE li_id = sc_link) FROM wallet.scopes WHERE sc_id = $1";
    match db::row::<(i32, Option<String>)>(sql, &[&scope]) {
        Some((_, Some(table))) => Err(Error::wrong_state(format!(
            "scope {} follows a row of {table}",
            name(scope).unwrap_or_default()
        ))
        .hint("Change that row.")),
        Some((kind, None)) => require_own_type(kind).map(drop),
        None => Ok(()),
    }
}

pub fn require_deletable(scope: i32) -> Result<()> {
    require_hand_made(scope)?;
    match db::row(
        "SELECT sp_scope FROM wallet.scope_parents WHERE sp_parent = $1 LIMIT 1",
        &[&scope],
    ) {
        Some(child) => {
            let [scope, child] = [scope, child].map(|scope| name(scope).unwrap_or_default());
            Err(Error::in_use(format!("cannot delete scope {scope}: {child} is below it")))
        }
        None => Ok(()),
    }
}

pub fn delete(place: Place<'_>) -> Result<()> {
    let scope = place.hold()?;
    require_deletable(scope)?;
    db::write("DELETE FROM wallet.scopes WHERE sc_id = $1", &[&scope]);
    Ok(())
}

pub fn add_parent(place: Place<'_>, parent: Place<'_>) -> Result<()> {
    changed(insert_parent(place.hold()?, parent.hold()?).into(), || {
        Error::exists(format!("scope {place} is already below {parent}"))
    })
}

pub fn remove_parent(place: Place<'_>, parent: Place<'_>) -> Result<()> {
    let sql = "DELETE FROM wallet.scope_parents WHERE sp_scope = $1 AND sp_parent = $2";
    changed(db::write(sql, &[&place.hold()?, &parent.hold()?]), || {
        Error::not_found(format!("scope {place} is not directly below {parent}"))
    })
}
