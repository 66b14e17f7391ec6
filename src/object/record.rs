//! An object's metadata, as read in one piece.

use std::cell::OnceCell;
use std::fmt;

use super::folder::{self, Cover};
use super::name::Name;
use crate::error::{Error, Result};
use crate::history::object::Subject;
use crate::input;
use crate::pg::db::{Reader, Snapshot};
use crate::pg::index::{Condition, Index, Is};
use crate::pg::time::Timestamp;
use crate::pg::value::{Row, Tuple};

/// The places where an object names an ACL.
#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    Owner,
    Get,
    Store,
    Show,
    Destroy,
    Flags,
}

impl Slot {
    pub const ALL: [Self; 6] =
        [Self::Owner, Self::Get, Self::Store, Self::Show, Self::Destroy, Self::Flags];

    pub fn for_action(action: &str) -> Result<Self> {
        let action = input::name("ACL type", action)?;
        Self::ALL
            .into_iter()
            .find(|slot| slot.field().strip_prefix("acl_") == Some(action))
            .ok_or_else(|| {
                Error::invalid(format!("invalid ACL type {action}"))
                    .hint("Give get, store, show, destroy or flags.")
            })
    }

    pub fn column(self) -> &'static str {
        ["ob_owner", "ob_acl_get", "ob_acl_store", "ob_acl_show", "ob_acl_destroy", "ob_acl_flags"]
            [self as usize]
    }

    fn index(self) -> &'static str {
        [
            "objects_ob_owner_idx",
            "objects_ob_acl_get_idx",
            "objects_ob_acl_store_idx",
            "objects_ob_acl_show_idx",
            "objects_ob_acl_destroy_idx",
            "objects_ob_acl_flags_idx",
        ][self as usize]
    }

    /// Its name in the history.
    pub fn field(self) -> &'static str {
        &self.column()["ob_".len()..]
    }
}

pub struct Object {
    pub id: i64,
    pub object_type: String,
    pub name: String,
    acls: [Option<i32>; 6],
    pub expires: Option<Timestamp>,
    pub version: i32,
    pub comment: Option<String>,
    pub is_locked: bool,
    pub is_unchanging: bool,
    /// Looked up when it is first needed.
    pub(super) cover: OnceCell<Option<Cover>>,
}

macro_rules! select_objects {
    ($rest:literal) => {
        concat!(
            "SELECT ob_id, ob_type, ob_name, ob_owner, ob_acl_get, ob_acl_store, ob_acl_show, ob_acl_destroy,
                    ob_acl_flags, ob_expires, ob_version, ob_comment,
                    ARRAY(SELECT fl_flag FROM wallet.flags WHERE fl_type = ob_type AND fl_name = ob_name) AS flags
             FROM wallet.objects ",
            $rest
        )
    };
}

impl Row for Object {
    fn from_tuple(row: Tuple<'_>) -> Self {
        Self::without_flags(row).with(&row.get::<Vec<String>>("flags"))
    }
}

impl Object {
    fn without_flags(row: Tuple<'_>) -> Self {
        Self {
            id: row.get("ob_id"),
            object_type: row.get("ob_type"),
            name: row.get("ob_name"),
            acls: Slot::ALL.map(|slot| row.get(slot.column())),
            expires: row.get("ob_expires"),
            version: row.get("ob_version"),
            comment: row.get("ob_comment"),
            is_locked: false,
            is_unchanging: false,
            cover: OnceCell::new(),
        }
    }

    fn with(self, flags: &[String]) -> Self {
        let has = |wanted: &str| flags.iter().any(|flag| flag == wanted);
        Self { is_locked: has("locked"), is_unchanging: has("unchanging"), ..self }
    }

    fn find(snapshot: &Snapshot, index: &'static str, key: &[Condition<'_>]) -> Option<Self> {
        let object =
            Index { table: "objects", name: index }.row(snapshot, key, Self::without_flags)?;
        let of_object: [Condition<'_>; 2] =
            [(1, Is::Equal, &object.object_type), (2, Is::Equal, &object.name)];
        let flags = Index { table: "flags", name: "flags_pkey" }.rows(
            snapshot,
            &[&of_object],
            usize::MAX,
            |row| row.get("fl_flag"),
        );
        Some(object.with(&flags))
    }

    pub fn named(snapshot: &Snapshot, name: Name<'_>) -> Option<Self> {
        Self::find(
            snapshot,
            "objects_pkey",
            &[(2, Is::Equal, &name.name), (1, Is::Equal, &name.object_type)],
        )
    }

    pub fn with_id(snapshot: &Snapshot, id: i64) -> Option<Self> {
        Self::find(snapshot, "objects_ob_id_key", &[(17, Is::Equal, &id)])
    }

    /// The next objects by id, so that a walk over them all needs little memory.
    pub fn page_after(snapshot: &Snapshot, id: i64) -> Vec<Self> {
        snapshot.rows(select_objects!("WHERE ob_id > $1 ORDER BY ob_id LIMIT 1000"), &[&id])
    }

    /// The objects that name an ACL in any slot.
    pub fn using(snapshot: &Snapshot, acl: i32, limit: Option<i32>) -> Vec<Self> {
        let sql = select_objects!(
            "WHERE ob_owner = $1 OR ob_acl_get = $1 OR ob_acl_store = $1 OR ob_acl_show = $1
                OR ob_acl_destroy = $1 OR ob_acl_flags = $1 LIMIT $2"
        );
        snapshot.rows(sql, &[&acl, &limit])
    }

    /// The objects that name one of the ACLs in that slot, without their flags.
    pub fn naming(snapshot: &Snapshot, slot: Slot, acls: &[i32]) -> Vec<Self> {
        const FIRST_COLUMN: i16 = 3;
        let searches: Vec<[Condition<'_>; 1]> =
            acls.iter().map(|acl| [(FIRST_COLUMN + slot as i16, Is::Equal, acl as _)]).collect();
        Index { table: "objects", name: slot.index() }.rows(
            snapshot,
            &searches,
            usize::MAX,
            Self::without_flags,
        )
    }

    /// The objects of a type that are below a prefix and have data, by name.
    pub fn stored_below(snapshot: &Snapshot, object_type: &str, prefix: &str) -> Vec<Self> {
        let sql = select_objects!(
            "WHERE ob_name > $1 AND ob_name < $2 AND ob_type = $3 AND ob_version > 0 ORDER BY ob_name"
        );
        snapshot.rows(sql, &[&prefix, &folder::end_of(prefix), &object_type])
    }

    /// The objects below the prefixes, without their flags.
    pub fn below(snapshot: &Snapshot, prefixes: &[String]) -> Vec<Self> {
        let ends: Vec<String> = prefixes.iter().map(|prefix| folder::end_of(prefix)).collect();
        let searches: Vec<[Condition<'_>; 2]> = std::iter::zip(prefixes, &ends)
            .map(|(start, end)| [(2, Is::Greater, start as _), (2, Is::Less, end as _)])
            .collect();
        let index = Index { table: "objects", name: "objects_pkey" };
        index.rows(snapshot, &searches, usize::MAX, Self::without_flags)
    }

    /// The folder that stands in for its owner, if it has none.
    pub fn cover(&self, reader: Reader<'_>) -> Option<&Cover> {
        if self.acl(Slot::Owner).is_some() || !self.name.contains('/') {
            return None;
        }
        let find = |snapshot: &Snapshot| {
            Some(Cover::of_name(snapshot, self.full_name())?.for_object(snapshot, self.id))
        };
        self.cover.get_or_init(|| reader.with(find)).as_ref()
    }

    pub fn acl(&self, slot: Slot) -> Option<i32> {
        self.acls[slot as usize]
    }

    pub fn full_name(&self) -> Name<'_> {
        Name { object_type: &self.object_type, name: &self.name }
    }

    pub fn subject(&self) -> Subject<'_> {
        Subject { id: self.id, object_type: &self.object_type, name: &self.name }
    }

    pub fn flags(&self) -> Vec<String> {
        let flags = [("locked", self.is_locked), ("unchanging", self.is_unchanging)];
        flags.into_iter().filter(|(_, is_set)| *is_set).map(|(flag, _)| flag.to_owned()).collect()
    }
}

impl fmt::Display for Object {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.full_name().fmt(out)
    }
}
