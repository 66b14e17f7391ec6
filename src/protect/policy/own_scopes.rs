//! A table whose rows are the very scopes that protect them. A new row's scope does not exist yet,
//! so its parents decide; and so does each new parent of a row that moves.

use super::conditions::{Conditions, NOBODY, all, any, holds, holds_every, holds_globally};
use crate::entity::SCOPE_TYPE;
use crate::error::Result;
use crate::pg::db::Reader;
use crate::protect::link;
use crate::protect::table::{Column, KEYS, Table, literal};

pub struct OwnScopes<'a> {
    kind: &'a str,
    key: Column,
    /// Each with the type of scope whose keys it holds.
    parents: Vec<(String, Column)>,
    /// Whether any user may insert a row that has no parent.
    has_creators: bool,
}

impl<'a> OwnScopes<'a> {
    pub fn of(table: &Table, kind: &'a str, column: &str) -> Result<Option<Self>> {
        let id = SCOPE_TYPE.id(Reader(None), kind);
        let Some((linked, has_creators)) = id.and_then(|id| link::own_scopes(table.id, id, column))
        else {
            return Ok(None);
        };
        let mut parents = Vec::new();
        // The running command may have dropped one.
        for (kind, column) in linked.iter().filter(|(_, column)| table.has_column(column)) {
            parents
                .push((SCOPE_TYPE.name(*kind).unwrap_or_default(), table.column(column, &KEYS)?));
        }
        Ok(Some(Self { kind, key: table.column(column, &KEYS)?, parents, has_creators }))
    }

    pub fn conditions(&self, read: &str, write: Option<&str>, inherit: bool) -> Conditions {
        let here = |privilege: &str| holds(privilege, self.kind, &self.key, inherit);
        let mut conditions = Conditions::plain(here(read), write.map(here));
        if inherit {
            // Each is one that an index can serve, so that listing one's own scopes reads no others.
            let keyed = format!("{} IS NOT NULL", self.key.quoted);
            let above = self
                .parents
                .iter()
                .map(|(kind, column)| all([keyed.clone(), holds(read, kind, column, true)]));
            conditions.select =
                any([here(read), holds_every(read, &self.key)].into_iter().chain(above));
        }
        let Some(write) = write else { return conditions };
        let placed = self.if_keyed(self.in_each_parent(write, |_, _| None), write);
        let result = match &self.parents[..] {
            [] => format!("{placed} OR {}", conditions.change),
            [(kind, column)] => format!("{placed} OR {}", self.has_parent(kind, column, write)),
            _ => {
                let kept = |kind: &str, column: &Column| Some(self.has_parent(kind, column, write));
                let moved = self.if_keyed(self.in_each_parent(write, kept), write);
                any([moved, self.keeps_parents(write)])
            }
        };
        if inherit {
            (conditions.insert, conditions.result) = (placed, result);
        } else {
            // Nobody holds anything directly in a scope that is yet to be made.
            (conditions.insert, conditions.result) =
                (NOBODY.to_owned(), all([here(write), result]));
        }
        if self.has_creators {
            self.admit_creators(&mut conditions);
        }
        conditions
    }

    /// `RETURNING` reads the new row before its creator has their role. Only a row that is not
    /// stored yet has no position.
    fn admit_creators(&self, conditions: &mut Conditions) {
        let unplaced = self.parents.iter().map(|(_, column)| format!("{} IS NULL", column.quoted));
        let by_a_user = all(unplaced.chain(["(SELECT wallet.caller_is_user())".to_owned()]));
        let is_new = format!("ctid = '(4294967295,0)' AND {by_a_user}");
        let shown =
            format!("wallet.any_key({}, {is_new}, 'new row', NULL, NULL)", self.key.exact());
        let keyed = all([format!("{} IS NOT NULL", self.key.quoted), by_a_user]);
        conditions.select = any([std::mem::take(&mut conditions.select), shown]);
        conditions.insert = any([std::mem::take(&mut conditions.insert), keyed]);
    }

    /// The condition on reading, as 0.1.0 wrote it.
    pub fn first_select(&self, read: &str) -> String {
        let here = holds(read, self.kind, &self.key, true);
        format!("{here} OR {}", self.if_keyed(self.in_any_parent(read), read))
    }

    /// The row has a key, and the caller holds the privilege as `held` says, or globally.
    fn if_keyed(&self, held: String, privilege: &str) -> String {
        format!("{} IS NOT NULL AND {}", self.key.quoted, any([held, holds_globally(privilege)]))
    }

    fn in_any_parent(&self, privilege: &str) -> String {
        any(self.parents.iter().map(|(kind, column)| holds(privilege, kind, column, true)))
    }

    /// In one parent at least, and in each other that the row names, unless that is `excused`.
    fn in_each_parent(
        &self,
        privilege: &str,
        excused: impl Fn(&str, &Column) -> Option<String>,
    ) -> String {
        let one = self.in_any_parent(privilege);
        if self.parents.len() < 2 {
            return one;
        }
        let each = self.parents.iter().map(|(kind, column)| {
            let plain =
                [format!("{} IS NULL", column.quoted), holds(privilege, kind, column, true)];
            any(plain.into_iter().chain(excused(kind, column)))
        });
        all(std::iter::once(one).chain(each))
    }

    fn has_parent(&self, kind: &str, column: &Column, privilege: &str) -> String {
        let (own_kind, key) = (literal(self.kind), &self.key.quoted);
        let (kind, parent, privilege) = (literal(kind), &column.quoted, literal(privilege));
        format!("wallet.has_parent({own_kind}, {key}::text, {kind}, {parent}::text, {privilege})")
    }

    fn keeps_parents(&self, privilege: &str) -> String {
        let (kinds, keys): (Vec<String>, Vec<String>) = (self.parents.iter())
            .map(|(kind, column)| (literal(kind), format!("{}::text", column.quoted)))
            .unzip();
        format!(
            "wallet.keeps_parents({}, {}::text, ARRAY[{}], ARRAY[{}], {})",
            literal(self.kind),
            self.key.quoted,
            kinds.join(", "),
            keys.join(", "),
            literal(privilege)
        )
    }
}
