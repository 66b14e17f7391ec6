//! Folders: prefixes of names that decide for the objects that have no owner.

pub mod belonging;
pub mod manage;
pub mod reach;
pub mod warn;

use std::rc::Rc;

use super::class;
use super::name::Name;
use crate::acl::check::Check;
use crate::identity::Caller;
use crate::pg::db::Snapshot;
use crate::pg::index::{Condition, Index, Is};
use crate::pg::value::{Row, Tuple};
use crate::role::evaluate;

/// Each may do all that the ones before it may.
#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Reader,
    Writer,
    Manager,
}

impl Level {
    pub fn plural(self) -> &'static str {
        ["readers", "writers", "managers"][self as usize]
    }
}

pub struct Folder {
    pub prefix: String,
    /// Set for a folder by scope.
    pub scope_type: Option<i32>,
    /// For each level, an ACL, or in a folder by scope a privilege.
    pub grants: [Option<i32>; 3],
}

impl Row for Folder {
    fn from_tuple(row: Tuple<'_>) -> Self {
        let scope_type: Option<i32> = row.get("fo_scope_type");
        let columns = match scope_type {
            Some(_) => ["fo_read_privilege", "fo_write_privilege", "fo_manage_privilege"],
            None => ["fo_readers", "fo_writers", "fo_managers"],
        };
        Self { prefix: row.get("fo_prefix"), scope_type, grants: columns.map(|name| row.get(name)) }
    }
}

impl Folder {
    /// Those that the name is below, longest first.
    fn over(snapshot: &Snapshot, name: &str, most: usize) -> Vec<Self> {
        let prefixes: Vec<&str> = name.rmatch_indices('/').map(|(at, _)| &name[..=at]).collect();
        let searches: Vec<[Condition<'_>; 1]> = prefixes
            .iter()
            .filter(|prefix| prefix.len() < name.len())
            .map(|prefix| [(1, Is::Equal, prefix as _)])
            .collect();
        if searches.is_empty() {
            return Vec::new();
        }
        Index { table: "folders", name: "folders_pkey" }.rows(
            snapshot,
            &searches,
            most,
            Self::from_tuple,
        )
    }

    /// In a folder by scope, the key that follows the prefix, if a slash and more follow that.
    pub fn key_in<'a>(&self, name: &'a str) -> Option<&'a str> {
        self.scope_type?;
        let (key, rest) = name.strip_prefix(&self.prefix)?.split_once('/')?;
        (!key.is_empty() && !rest.is_empty()).then_some(key)
    }

    /// The ACLs or privileges that give at least that level.
    pub fn giving(&self, level: Level) -> impl Iterator<Item = i32> {
        self.grants.into_iter().skip(level as usize).flatten()
    }
}

/// The folder that decides for a name.
#[derive(Clone)]
pub struct Cover {
    pub folder: Rc<Folder>,
    /// The prefix, and in a folder by scope the key and its slash.
    pub path: String,
    /// In a folder by scope, the scope whose privileges count. With none, nobody's do.
    pub scope: Option<i32>,
}

impl Cover {
    /// What would decide for a new object of that name.
    pub fn of_name(snapshot: &Snapshot, name: Name<'_>) -> Option<Self> {
        if !class::is_plain(name.object_type) {
            return None;
        }
        Some(Self::by(snapshot, Folder::over(snapshot, name.name, 1).pop()?, name.name))
    }

    fn by(snapshot: &Snapshot, folder: Folder, name: &str) -> Self {
        let (mut path, mut scope) = (folder.prefix.clone(), None);
        if let Some((kind, key)) = folder.scope_type.zip(folder.key_in(name)) {
            path = format!("{path}{key}/");
            scope = Index { table: "scopes", name: "scopes_sc_type_sc_key_key" }.row(
                snapshot,
                &[(2, Is::Equal, &kind), (3, Is::Equal, &key)],
                |row| row.get("sc_id"),
            );
        }
        Self { folder: Rc::new(folder), path, scope }
    }

    /// The same for an object that exists, which may belong to an earlier scope with that key.
    pub fn for_object(mut self, snapshot: &Snapshot, object: i64) -> Self {
        if self.scope.is_some() && self.scope != belonging::scope(snapshot, object, &self) {
            self.scope = None;
        }
        self
    }

    pub fn allows(&self, persona: &Caller, check: &mut Check<'_>, level: Level) -> bool {
        let mut grants = self.folder.giving(level);
        match (self.folder.scope_type, self.scope) {
            (None, _) => grants.any(|acl| check.grants(acl)),
            (Some(_), Some(scope)) => {
                let privileges: Vec<i32> = grants.collect();
                evaluate::any_privilege(check.snapshot(), persona.subject(), &privileges, scope)
            }
            (Some(_), None) => false,
        }
    }

    /// Why someone was refused.
    pub fn explain(&self, level: Level) -> String {
        let (prefix, who) = (&self.folder.prefix, level.plural());
        match self.folder.scope_type {
            // It does not say whether the scope exists.
            Some(_) => format!(
                "Folder {prefix} decides, and allows it to the {who} of the scope that the object belongs to."
            ),
            None => format!("Folder {prefix} decides, and allows it to its {who}."),
        }
    }
}

/// The first name after all those that begin with the prefix, which ends in a slash.
pub fn end_of(prefix: &str) -> String {
    format!("{}0", prefix.strip_suffix('/').unwrap_or(prefix))
}
