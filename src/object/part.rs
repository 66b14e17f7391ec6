//! The triggers that flags and attributes share: tables whose rows are values of one object.

use std::cell::{Cell, RefCell};

use foldhash::HashMap;

use super::access::{Action, Permit};
use super::name::Name;
use super::record::Object;
use crate::error::{Error, Result};
use crate::history::object as history;
use crate::history::object::{Event, Subject};
use crate::identity::Caller;
use crate::input;
use crate::pg::db::Snapshot;
use crate::pg::time::Timestamp;
use crate::pg::trigger::Trigger;

pub struct Part {
    pub type_column: &'static str,
    pub name_column: &'static str,
    pub value_column: &'static str,
    /// What changing a row counts as.
    pub action: Action,
}

struct PartRow {
    object: (String, String),
    value: String,
}

/// An object's type and name, and the value that a row loses and gains.
type Change = (String, String, Option<String>, Option<String>);

thread_local! {
    /// The object that each authorized change was to. By the time that the change is recorded,
    /// its statement may have renamed or destroyed the object too.
    static AUTHORIZED: RefCell<HashMap<Change, i64>> = RefCell::default();
    /// When the client's statement that made those changes began.
    static AUTHORIZED_IN: Cell<Timestamp> = const { Cell::new(Timestamp(0)) };
}

fn change(old: &Option<PartRow>, new: &Option<PartRow>) -> Option<Change> {
    let (object_type, name) = old.as_ref().or(new.as_ref())?.object.clone();
    let value = |row: &Option<PartRow>| row.as_ref().map(|row| row.value.clone());
    Some((object_type, name, value(old), value(new)))
}

impl Part {
    fn rows(&self, trigger: &Trigger<'_>) -> Result<(Option<PartRow>, Option<PartRow>)> {
        input::rows(trigger, |row| {
            let object =
                (input::column(row, self.type_column)?, input::column(row, self.name_column)?);
            Ok(PartRow { object, value: input::column(row, self.value_column)? })
        })
    }

    pub fn check(
        &self,
        caller: &Caller,
        trigger: &Trigger<'_>,
        validate: impl Fn(&str) -> Result<()>,
    ) -> Result<()> {
        let (old, new) = self.rows(trigger)?;
        let Some(change) = change(&old, &new) else { return Ok(()) };
        // A change that failed after it was authorized has left its entry behind.
        if AUTHORIZED_IN.replace(Timestamp::statement_start()) != Timestamp::statement_start() {
            AUTHORIZED.take();
        }
        AUTHORIZED.with_borrow_mut(|authorized| authorized.remove(&change));
        if trigger.is_cascade() {
            return Ok(());
        }
        if trigger.is_from_client() {
            let permit =
                Permit::to_change(caller, Name::parse(&change.0, &change.1)?, self.action)?;
            AUTHORIZED.with_borrow_mut(|authorized| authorized.insert(change, permit.object.id));
        }
        match (old, new) {
            (Some(old), Some(new)) if old.object != new.object => {
                Err(Error::invalid("a row cannot be moved to another object")
                    .hint("Delete it, and insert another."))
            }
            (_, new) => new.map_or(Ok(()), |new| validate(&new.value)),
        }
    }

    /// Records the old value going and the new one coming, each as a copy of `template`.
    pub fn record(
        &self,
        caller: &Caller,
        trigger: &Trigger<'_>,
        template: &Event<'_>,
    ) -> Result<()> {
        let (old, new) = self.rows(trigger)?;
        let Some(change) = change(&old, &new) else { return Ok(()) };
        let authorized = AUTHORIZED.with_borrow_mut(|authorized| authorized.remove(&change));
        let (object_type, name, old, new) = &change;
        let named = || Some(Object::named(&Snapshot::fresh(), Name { object_type, name })?.id);
        // Rows that follow their object's rename or destruction go without a word.
        if old != new
            && let Some(id) = authorized.or_else(named)
        {
            let halves = [(old.as_deref(), None), (None, new.as_deref())];
            for (old, new) in halves.into_iter().filter(|half| *half != (None, None)) {
                let subject = Subject { id, object_type, name };
                history::record(caller, subject, &Event { old, new, ..*template });
            }
        }
        Ok(())
    }
}
