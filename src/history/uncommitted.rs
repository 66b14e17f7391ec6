//! The trace that a get leaves of its transaction's uncommitted changes.
//!
//! A rollback takes a change's history with it. Someone could otherwise grant themself a secret,
//! get it and roll back, and nothing would show how they came by it.

use std::cell::RefCell;

use roaring::RoaringTreemap;
use serde_json::Value;

use super::table::{self, ADMIN, ADMIN_JOURNAL, Table};
use crate::error::{Error, Result};
use crate::identity::Caller;
use crate::pg::json::JsonText;
use crate::pg::time::Timestamp;
use crate::pg::transaction::Mark;
use crate::pg::trigger::Trigger;
use crate::pg::value::Tuple;
use crate::pg::{self, connection, db};

/// Of changes' text in one row, which with its other columns at their longest must fit in a page.
const MOST_BYTES: usize = 3000;
/// What is kept of each value in a change that is longer than that.
const SHORTENED_CHARACTERS: usize = 60;
const MOST_UNRECORDED: usize = 1000;
const READ_AT_ONCE: usize = 500;

#[derive(Default)]
struct Changes {
    /// When the transaction made its first.
    since: Option<Mark>,
    /// For each of `table::ALL`, the history rows that no get has traced yet.
    untraced: [RoaringTreemap; 4],
    /// Rows that the client's statement has written, and whose history comes only at its end.
    unrecorded: Vec<String>,
    unrecorded_count: usize,
    unrecorded_in: Option<Timestamp>,
    /// The id of the transaction's first trace.
    first_trace: Option<i64>,
    is_ignoring: bool,
}

thread_local! {
    static CHANGES: RefCell<Changes> = RefCell::default();
}

fn change(edit: impl FnOnce(&mut Changes)) {
    CHANGES.with_borrow_mut(|changes| {
        if changes.is_ignoring {
            return;
        }
        if !changes.since.is_some_and(Mark::stands) {
            *changes = Changes { since: Some(Mark::now()), ..Changes::default() };
        }
        let statement = Some(Timestamp::statement_start());
        if std::mem::replace(&mut changes.unrecorded_in, statement) != statement {
            (changes.unrecorded, changes.unrecorded_count) = Default::default();
        }
        edit(changes);
    });
}

/// An id for a history row that stands or falls with the transaction.
pub(super) fn next_id(table: &Table) -> i64 {
    next_ids(table, 1)
}

/// The first of that many in a row.
pub(super) fn next_ids(table: &Table, count: usize) -> i64 {
    let (first, index) =
        (table.next_ids(count), table::ALL.iter().position(|of| of.name == table.name));
    if let Some(index) = index {
        change(|changes| {
            changes.untraced[index].insert_range(first as u64..first as u64 + count as u64);
        });
    }
    first
}

/// For the store that is a part of the get itself.
pub fn ignoring<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            CHANGES.with_borrow_mut(|changes| changes.is_ignoring = self.0);
        }
    }
    let ignore = |changes: &mut Changes| std::mem::replace(&mut changes.is_ignoring, true);
    let _restore = Restore(CHANGES.with_borrow_mut(ignore));
    work()
}

/// A client's statement is about to write this row, which a get in its `RETURNING` would see.
pub fn before_row(trigger: &Trigger<'_>, table: &str) {
    let mut has_room = false;
    change(|changes| {
        changes.unrecorded_count += 1;
        has_room = changes.unrecorded.len() < MOST_UNRECORDED;
    });
    if has_room {
        let [old, new] = [trigger.old_row(), trigger.new_row()]
            .map(|row| row.map_or("null".to_owned(), Tuple::to_json));
        let operation = trigger.operation();
        let mut json = format!(
            r#"{{"ad_subject": "{table}", "ad_action": "{operation}", "ad_old": {old}, "ad_new": {new}}}"#
        );
        if json.len() > MOST_BYTES {
            let sql = format!("SELECT {}", without_attributes("$1::jsonb"));
            json = shortened(db::row(&sql, &[&json]).unwrap_or_default());
        }
        change(|changes| changes.unrecorded.push(json));
    }
}

/// One such row has its history now. Nested statements finish out of order, so only a count is kept.
pub fn after_row() {
    change(|changes| {
        changes.unrecorded_count = changes.unrecorded_count.saturating_sub(1);
        if changes.unrecorded_count == 0 {
            changes.unrecorded.clear();
        }
    });
}

/// SQL for a change as text. Attributes decide nothing, and could crowd out what does.
fn without_attributes(change: &str) -> String {
    format!(
        "jsonb_strip_nulls({change} #- '{{ad_old,us_attributes}}' #- '{{ad_new,us_attributes}}'
                                    #- '{{ad_old,gr_attributes}}' #- '{{ad_new,gr_attributes}}')::text"
    )
}

fn shortened(json: String) -> String {
    fn shorten(value: &mut Value) {
        match value {
            Value::String(text) => *text = text.chars().take(SHORTENED_CHARACTERS).collect(),
            Value::Array(values) => values.truncate(SHORTENED_CHARACTERS),
            Value::Object(fields) => fields.values_mut().for_each(shorten),
            _ => {}
        }
    }
    if json.len() <= MOST_BYTES {
        return json;
    }
    let mut value = serde_json::from_str(&json).unwrap_or_default();
    shorten(&mut value);
    value.to_string()
}

/// Appends the trace, if the transaction has changed anything. The get's own flush covers it.
pub(super) fn trace(caller: &Caller, get: i64, object: &str) -> Result<()> {
    if !CHANGES.with_borrow(|changes| changes.since.is_some_and(Mark::stands)) {
        return Ok(());
    }
    let (mut untraced, mut unrecorded, mut first) = Default::default();
    change(|changes| {
        untraced = changes.untraced.clone();
        unrecorded = changes.unrecorded.clone();
        first = changes.first_trace;
    });
    if Vec::len(&unrecorded) >= MOST_UNRECORDED {
        return Err(Error::past_limit(format!(
            "cannot get {object} inside a statement that changes {MOST_UNRECORDED} or more of the wallet's rows"
        ))
        .hint("Get it in a statement of its own."));
    }
    let mut trace = Trace { caller, get, first, changes: String::new() };
    for (Table { name, prefix, .. }, ids) in table::ALL.iter().zip(&untraced) {
        let sql = format!(
            "SELECT {} FROM ONLY wallet.{name} h WHERE {prefix}_id = ANY ($1) ORDER BY {prefix}_id",
            without_attributes(&format!(
                "(to_jsonb(h) - '{{{prefix}_from,{prefix}_on,{prefix}_login}}'::text[])"
            ))
        );
        let mut ids = RoaringTreemap::iter(ids).map(|id| id as i64).peekable();
        while ids.peek().is_some() {
            pg::check_for_interrupts();
            let some: Vec<i64> = ids.by_ref().take(READ_AT_ONCE).collect();
            db::rows(&sql, &[&some]).into_iter().for_each(|json| trace.add(&shortened(json)));
        }
    }
    unrecorded.iter().for_each(|json: &String| trace.add(json));
    trace.append();
    change(|changes| {
        (changes.untraced, changes.first_trace) = (Default::default(), trace.first);
    });
    Ok(())
}

/// One get's rows of `wallet.admin_history`.
struct Trace<'a> {
    caller: &'a Caller,
    get: i64,
    first: Option<i64>,
    changes: String,
}

impl Trace<'_> {
    fn add(&mut self, change: &str) {
        if !self.changes.is_empty() && self.changes.len() + change.len() > MOST_BYTES {
            self.append();
        }
        self.changes += if self.changes.is_empty() { "" } else { ", " };
        self.changes += change;
    }

    fn append(&mut self) {
        let (id, Caller { principal, host, via, .. }) = (ADMIN.next_id(), self.caller);
        let facts = format!(
            r#"{{"get": {}, "first_trace": {}, "changes": [{}]}}"#,
            self.get,
            self.first.get_or_insert(id),
            std::mem::take(&mut self.changes)
        );
        let _flushed_with_the_get = ADMIN_JOURNAL.append(&[
            &id,
            &"object_history",
            &"uncommitted",
            &None::<JsonText<'_>>,
            &JsonText(&facts),
            principal,
            host,
            &Timestamp::now(),
            via,
            &connection::login_name(),
        ]);
    }
}
