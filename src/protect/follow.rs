//! The triggers on a linked table.

use std::rc::Rc;

use sha2::{Digest, Sha256};

use super::link::{Gives, Link};
use super::link_scopes::{self, ScopeRow};
use crate::error::{Error, Result};
use crate::input;
use crate::named::USER;
use crate::pg::db;
use crate::pg::transaction::Local;
use crate::pg::trigger::Trigger;
use crate::pg::value::Tuple;
use crate::role::{self, GLOBAL, scope};

/// A row as one link sees it: the text of [`Link::columns`].
struct LinkedRow {
    link: Link,
    values: [Option<String>; 3],
}

thread_local! {
    /// A row that an update has deleted from one partition, and is about to insert into another.
    static MOVING: Local<Rc<[LinkedRow]>> = const { Local::unset() };
}

impl LinkedRow {
    fn of(link: &Link, row: Tuple<'_>) -> Self {
        Self { link: link.clone(), values: link.columns().map(|column| row.text(column?)) }
    }

    fn as_scope(&self) -> Option<ScopeRow<'_>> {
        let Gives::Scopes { parent } = &self.link.gives else { return None };
        let parent = parent.as_ref().map(|parent| parent.0).zip(self.values[1].as_deref());
        Some(ScopeRow { key: self.values[0].as_deref()?, parent })
    }

    fn digest(&self) -> String {
        let values = self.values.iter().map(|value| value.as_deref().unwrap_or_default());
        hex::encode(&Sha256::digest(values.collect::<Vec<_>>().join("\0"))[..16])
    }

    fn give(&self, may_adopt: bool) -> Result<()> {
        if let Some(scope) = self.as_scope() {
            return link_scopes::add(&self.link, &scope, may_adopt);
        }
        let Link { id, kind, gives: Gives::Roles { roles, .. }, .. } = &self.link else {
            return Ok(());
        };
        // A row with NULL in any of its columns gives nothing.
        if self.values.iter().flatten().count() < self.link.columns().iter().flatten().count() {
            return Ok(());
        }
        let [key, user, chosen] = &self.values;
        let user = USER.hold(user.as_deref().unwrap_or_default())?;
        let scope = match key {
            Some(key) => scope::hold(*kind, input::printable("key", key)?)
                .ok_or_else(|| link_scopes::not_found(*kind, key))?,
            None => GLOBAL,
        };
        let roles = match chosen {
            None => roles.clone(),
            Some(name) => match role::manage::role_in(scope, name)? {
                role if roles.contains(&role) => vec![role],
                _ => {
                    return Err(Error::invalid(format!(
                        "role {name} is not one that this table may assign"
                    )));
                }
            },
        };
        db::write(
            "INSERT INTO wallet.assignments SELECT $1, unnest($2), $3, $4, $5",
            &[&user, &roles, &scope, id, &self.digest()],
        );
        Ok(())
    }

    fn take_back(&self) {
        if let Some(scope) = self.as_scope() {
            return link_scopes::remove(&self.link, &scope);
        }
        let Gives::Roles { roles, .. } = &self.link.gives else { return };
        // A twin of the row keeps its own assignment of each role.
        let mut taken = 0;
        for role in roles {
            taken += db::write(
                "DELETE FROM wallet.assignments WHERE ctid = (
                     SELECT ctid FROM wallet.assignments WHERE ag_link = $1 AND ag_source = $2 AND ag_role + 0 = $3
                     LIMIT 1 FOR UPDATE)",
                &[&self.link.id, &self.digest(), role],
            );
        }
        if taken == 0 {
            self.take_back_by_name();
        }
    }

    /// Renaming an enum's label changes what a row reads as, and so its digest, with no trigger.
    fn take_back_by_name(&self) -> Option<()> {
        let [key, user, chosen] = &self.values;
        let (chosen, user) = (chosen.as_deref()?, USER.hold(user.as_deref()?).ok()?);
        let scope = match self.link.key_column {
            Some(_) => scope::hold(self.link.kind, key.as_deref()?)?,
            None => GLOBAL,
        };
        db::write(
            "DELETE FROM wallet.assignments WHERE ctid = (
                 SELECT ctid FROM wallet.assignments WHERE (ag_link, ag_user, ag_scope, ag_role) = ($1, $2, $3, $4)
                 LIMIT 1 FOR UPDATE)",
            &[&self.link.id, &user, &scope, &role::manage::role_in(scope, chosen).ok()?],
        );
        Some(())
    }
}

fn change(old: Option<&LinkedRow>, new: &LinkedRow) -> Result<()> {
    let Some(old) = old else { return new.give(false) };
    if (old.link.id, &old.values) == (new.link.id, &new.values) {
        return Ok(());
    }
    if let Some((was, is)) = old.as_scope().zip(new.as_scope()) {
        return link_scopes::change((&old.link, &was), (&new.link, &is));
    }
    old.take_back();
    new.give(false)
}

/// A row that the table had before it was linked.
pub(super) fn take_in(link: &Link, row: Tuple<'_>, may_adopt: bool) -> Result<()> {
    LinkedRow::of(link, row).give(may_adopt)
}

/// The `ag_source` of the assignments that the row gives.
pub(super) fn digest(link: &Link, row: Tuple<'_>) -> String {
    LinkedRow::of(link, row).digest()
}

pub fn fired(trigger: &Trigger<'_>) -> Result<()> {
    let links = Link::of_part(trigger.table());
    let Some(root) = links.first().map(|link| link.root) else { return Ok(()) };
    let read = |row: Tuple<'_>| -> Rc<[LinkedRow]> {
        links.iter().map(|link| LinkedRow::of(link, row)).collect()
    };
    let mut old = trigger.old_row().map(read).unwrap_or_default();

    if let Some(moving) = MOVING.with(Local::get).filter(|moving| !moving.is_empty()) {
        MOVING.with(|moving| moving.set(Rc::default()));
        if trigger.is_for_row() && trigger.operation() == "insert" && moving[0].link.root == root {
            old = moving;
        } else {
            // A trigger of the owner's kept it from arriving.
            moving.iter().for_each(LinkedRow::take_back);
        }
    }
    match trigger.new_row().map(read) {
        Some(new) => {
            let before = |new: &LinkedRow| old.iter().find(|old| old.link.is_twin_of(&new.link));
            return new.iter().try_for_each(|new| change(before(new), new));
        }
        None if trigger.is_move() => MOVING.with(|moving| moving.set(old)),
        None if trigger.is_for_row() => old.iter().for_each(LinkedRow::take_back),
        None if trigger.operation() == "truncate" => {
            for Link { id, .. } in &links {
                db::write("DELETE FROM wallet.assignments WHERE ag_link = $1", &[id]);
                db::write("DELETE FROM wallet.scopes WHERE sc_link = $1", &[id]);
            }
        }
        None => link_scopes::settle()?,
    }
    Ok(())
}
