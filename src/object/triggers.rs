//! The triggers on `wallet.objects`: its invariants and its history.

use super::access::{self, Action};
use super::folder::belonging;
use super::kind::{self, pg_password};
use super::name::Name;
use super::record::{Object, Slot};
use super::versions::{self, Origin};
use super::{class, cleanup, destroyed};
use crate::acl::lookup::{self, Reference};
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::history::object as history;
use crate::history::object::{Event, Subject};
use crate::identity::Caller;
use crate::pg::db::Snapshot;
use crate::pg::time::Timestamp;
use crate::pg::trigger::Trigger;
use crate::pg::value::Tuple;
use crate::{hook, input};

/// By, from and on.
type Trace = (Option<String>, Option<String>, Option<Timestamp>);

/// The columns that only the wallet writes.
#[derive(PartialEq)]
struct Kept {
    id: Option<i64>,
    version: Option<i32>,
    created: Trace,
    stored: Trace,
}

struct ObjectRow {
    object_type: String,
    name: String,
    acls: [Option<i32>; 6],
    expires: Option<Timestamp>,
    comment: Option<String>,
    kept: Kept,
}

/// A column that differs between two rows, as the history spells it.
struct Change {
    field: &'static str,
    action: Action,
    old: Option<String>,
    new: Option<String>,
}

impl ObjectRow {
    fn of(row: Tuple<'_>) -> Result<Self> {
        Ok(Self {
            object_type: input::column(row, "ob_type")?,
            name: input::column(row, "ob_name")?,
            acls: Slot::ALL.map(|slot| row.get(slot.column())),
            expires: row.get("ob_expires"),
            comment: row.get("ob_comment"),
            kept: Kept {
                id: row.get("ob_id"),
                version: row.get("ob_version"),
                created: (
                    row.get("ob_created_by"),
                    row.get("ob_created_from"),
                    row.get("ob_created_on"),
                ),
                stored: (
                    row.get("ob_stored_by"),
                    row.get("ob_stored_from"),
                    row.get("ob_stored_on"),
                ),
            },
        })
    }

    fn full_name(&self) -> Name<'_> {
        Name { object_type: &self.object_type, name: &self.name }
    }

    fn subject(&self) -> Subject<'_> {
        Subject {
            id: self.kept.id.unwrap_or_default(),
            object_type: &self.object_type,
            name: &self.name,
        }
    }

    fn changes_from(&self, old: Option<&Self>) -> Vec<Change> {
        fn change<T: PartialEq + ToString>(
            field: &'static str,
            action: Action,
            old: Option<T>,
            new: Option<T>,
        ) -> Option<Change> {
            let text = |value: Option<T>| value.map(|value| value.to_string());
            (old != new).then(|| Change { field, action, old: text(old), new: text(new) })
        }
        let acls = Slot::ALL.map(|slot| {
            let action = if slot == Slot::Owner { Action::SetOwner } else { Action::SetAcl };
            change(
                slot.field(),
                action,
                old.and_then(|old| old.acls[slot as usize]),
                self.acls[slot as usize],
            )
        });
        let expires =
            change("expires", Action::SetExpires, old.and_then(|old| old.expires), self.expires);
        let comment = change(
            "comment",
            Action::Comment,
            old.and_then(|old| old.comment.as_ref()),
            self.comment.as_ref(),
        );
        acls.into_iter().chain([expires, comment]).flatten().collect()
    }
}

pub fn check(caller: &Caller, trigger: &Trigger<'_>) -> Result<()> {
    let (old, new) = input::rows(trigger, ObjectRow::of)?;
    if trigger.is_from_client() {
        authorize(caller, old.as_ref(), new.as_ref())?;
    }
    let Some(new) = new else {
        // Before the row goes, and takes with it those that say what it is outside.
        if let Some(old) = old {
            cleanup::destroy(old.full_name());
            pg_password::destroy(old.subject().id, old.full_name());
            destroyed::keep(caller, old.subject().id, &old.object_type);
        }
        return Ok(());
    };
    if old.as_ref().is_none_or(|old| old.name != new.name) {
        let name = Name::parse(&new.object_type, input::new_name("object name", &new.name)?)?;
        match (kind::external_system(name.object_type), &old) {
            (_, Some(old)) if !class::is_plain(name.object_type) => {
                return Err(Error::invalid(format!(
                    "cannot rename {}:{}: objects of this type cannot be renamed",
                    old.object_type, old.name
                ))
                .detail("The name says what the object is in another system."));
            }
            (Some(system), None) => system.check_name(name.name)?,
            _ => {}
        }
        hook::verify_name(
            "verify_name",
            &name.to_string(),
            &[&name.object_type, &name.name, &caller.principal],
        )?;
    }
    if trigger.is_from_client() {
        for acl in new.acls.into_iter().flatten() {
            lookup::hold(Reference::Id(acl))?;
        }
    }
    if old.as_ref().is_none_or(|old| old.comment != new.comment) {
        trigger.set("ob_comment", &input::comment(new.comment.as_deref())?);
    }
    // Only a restore supplies an id.
    if old.is_none() && new.kept.id.is_none() {
        stamp_creation(caller, trigger);
    }
    Ok(())
}

/// Asks of plain DML what the matching function would ask.
fn authorize(caller: &Caller, old: Option<&ObjectRow>, new: Option<&ObjectRow>) -> Result<()> {
    let forged = || {
        Error::not_authorized(
            "an object's type, id, version and trace columns are written by the wallet alone",
        )
    };
    let Some(old) = old else {
        let Some(new) = new else { return Ok(()) };
        access::authorize_create(caller, Name::parse(&new.object_type, &new.name)?, false)?;
        return if new.kept.id.is_some() { Err(forged()) } else { Ok(()) };
    };
    let mut actions = match new {
        None => vec![Action::Destroy],
        Some(new) => {
            let rename = (new.name != old.name).then_some(Action::Rename);
            rename
                .into_iter()
                .chain(new.changes_from(Some(old)).iter().map(|change| change.action))
                .collect()
        }
    };
    if actions.is_empty() {
        // Even an update that changes nothing locks the row, so it needs the least of the rights.
        actions.push(Action::Comment);
    }
    actions.dedup();
    let snapshot = Snapshot::fresh();
    let name = Name { object_type: &old.object_type, name: &old.name };
    let object = Object::named(&snapshot, name).ok_or_else(|| name.not_found())?;
    for action in actions {
        access::authorize(caller, &snapshot, &object, action)?;
    }
    if let Some(new) = new.filter(|new| new.name != old.name) {
        access::authorize_new_name(caller, &snapshot, &object, &new.name)?;
    }
    if new.is_some_and(|new| new.kept != old.kept || new.object_type != old.object_type) {
        return Err(
            Attempt { action: "forge", ..access::create_attempt(name) }.refuse(caller, forged())
        );
    }
    Ok(())
}

fn stamp_creation(caller: &Caller, trigger: &Trigger<'_>) {
    trigger.set("ob_id", &history::new_object_id());
    trigger.set("ob_version", &0);
    trigger.set("ob_created_by", &caller.principal);
    trigger.set("ob_created_from", &caller.host);
    trigger.set("ob_created_on", &Timestamp::now());
    trigger.set("ob_stored_by", &None::<String>);
    trigger.set("ob_stored_from", &None::<String>);
    trigger.set("ob_stored_on", &None::<Timestamp>);
}

pub fn record(caller: &Caller, trigger: &Trigger<'_>) -> Result<()> {
    let (old, new) = input::rows(trigger, ObjectRow::of)?;
    let Some(new) = new else {
        if let Some(old) = old {
            history::record(caller, old.subject(), &Event::of("destroy"));
            destroyed::erase_unless_kept(old.subject().id);
        }
        return Ok(());
    };
    let record = |event: Event<'_>| history::record(caller, new.subject(), &event);
    let id = new.subject().id;
    if old.is_none() && destroyed::withdraw(id) {
        record(Event::of("restore"));
        return Ok(());
    }
    if old.as_ref().is_none_or(|old| old.name != new.name) {
        let (old, has_owner) =
            (old.as_ref().map(|old| &*old.name), new.acls[Slot::Owner as usize].is_some());
        belonging::follow_name(id, new.full_name(), old, has_owner)?;
    }
    match &old {
        None => record(Event::of("create")),
        Some(old) if old.name != new.name => {
            record(Event { old: Some(&old.name), new: Some(&new.name), ..Event::of("rename") });
        }
        Some(old) if old.kept.version != new.kept.version && new.kept.stored.2.is_some() => {
            record(Event { version: new.kept.version, ..Event::of("store") });
        }
        Some(_) => {}
    }
    for change in new.changes_from(old.as_ref()) {
        record(Event::set(change.field, change.old.as_deref(), change.new.as_deref()));
    }
    match old {
        None => Object::with_id(&Snapshot::fresh(), new.subject().id)
            .map_or(Ok(()), |object| fill(caller, &object)),
        Some(_) => Ok(()),
    }
}

/// Now, and not at the first get, which could be rolled back after the secret was in use.
fn fill(caller: &Caller, object: &Object) -> Result<()> {
    if let Some(system) = kind::external_system(&object.object_type) {
        cleanup::create(caller, object, system)?;
    } else if class::is_pg_password(&object.object_type) {
        if let Some(password) = pg_password::adopt(caller, object)? {
            versions::add(caller, object, &password, Origin::Creation)?;
        }
    } else if object.version == 0 // The statement that made it may have stored in it too.
        && let Some(data) = kind::generate(object)?
    {
        versions::add(caller, object, &data, Origin::Creation)?;
    }
    Ok(())
}
