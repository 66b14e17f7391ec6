//! `wallet.object_history`.

use super::table::{OBJECT_JOURNAL, OBJECTS};
use super::{mover, uncommitted};
use crate::config;
use crate::error::{Error, Result};
use crate::identity::Caller;
use crate::pg::db::{self, Params};
use crate::pg::time::Timestamp;
use crate::pg::{connection, report, subscription, transaction};

/// Drawn from the history's own sequence, so that no row there can already carry it.
pub fn new_object_id() -> i64 {
    OBJECTS.next_id()
}

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub id: i64,
    pub object_type: &'a str,
    pub name: &'a str,
}

#[derive(Default)]
pub struct Event<'a> {
    pub action: &'a str,
    pub field: Option<&'a str>,
    pub attribute: Option<&'a str>,
    pub old: Option<&'a str>,
    pub new: Option<&'a str>,
    pub version: Option<i32>,
}

impl<'a> Event<'a> {
    pub fn of(action: &'a str) -> Self {
        Self { action, ..Self::default() }
    }

    pub fn set(field: &'a str, old: Option<&'a str>, new: Option<&'a str>) -> Self {
        Self { field: Some(field), old, new, ..Self::of("set") }
    }

    fn with_row<T>(
        &self,
        id: i64,
        caller: &Caller,
        subject: Subject<'_>,
        insert: impl FnOnce(Params<'_>) -> T,
    ) -> T {
        let Self { action, field, attribute, old, new, version } = self;
        insert(&[
            &id,
            &subject.object_type,
            &subject.name,
            action,
            field,
            attribute,
            old,
            new,
            &caller.principal,
            &caller.host,
            &Timestamp::now(),
            &caller.via,
            &subject.id,
            version,
            &connection::login_name(),
        ])
    }
}

pub fn record(caller: &Caller, subject: Subject<'_>, event: &Event<'_>) {
    let sql = "INSERT INTO wallet.object_history VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15)";
    event.with_row(uncommitted::next_id(&OBJECTS), caller, subject, |row| db::write(sql, row));
}

/// Proof that a get is on record. Nothing else lets a secret out.
pub struct Recorded(());

pub fn record_get(caller: &Caller, subject: Subject<'_>, version: Option<i32>) -> Result<Recorded> {
    record_gets(caller, &[(subject, version)]).map(|_| Recorded(()))
}

/// A row for each object and version, and one flush for them all.
pub fn record_gets(
    caller: &Caller,
    gets: &[(Subject<'_>, Option<i32>)],
) -> Result<impl Iterator<Item = Recorded> + use<>> {
    let proofs = (0..gets.len()).map(|_| Recorded(()));
    let describe = |subject: &Subject<'_>| format!("{}:{}", subject.object_type, subject.name);
    let Some(target) = gets.first().map(|(subject, _)| describe(subject)) else {
        return Ok(proofs);
    };
    if connection::is_standby() || subscription::is_subscriber() {
        let server = if connection::is_standby() { "standby" } else { "subscriber" };
        if !config::current().policies.log_standby_get {
            return Err(Error::needs_primary(format!("cannot get {target} on a {server}"))
                .detail(format!("A {server} cannot write the history."))
                .hint("Use the primary, or set the policy standby_get to log."));
        }
        if !report::is_log_kept() {
            return Err(Error::unconfigured(format!(
                "cannot get {target} on a {server}: log_min_messages would drop its record"
            ))
            .hint("Set it to log, or to a level that logs more."));
        }
        for (subject, _) in gets {
            report::log(format!(
                "wallet get: {} by {}",
                describe(subject),
                super::denial::describe(caller)
            ));
        }
        return Ok(proofs);
    }
    if transaction::in_parallel_mode() {
        return Err(Error::wrong_state(format!("cannot get {target} in a parallel query"))
            .hint("Mark the function that calls the wallet PARALLEL UNSAFE."));
    }
    let first = OBJECTS.next_ids(gets.len());
    uncommitted::trace(caller, first, &target)?;
    let logged = OBJECT_JOURNAL.append_all(gets.len(), |index, put| {
        let (subject, version) = gets[index];
        Event { version, ..Event::of("get") }.with_row(first + index as i64, caller, subject, put);
    });
    let flushed = logged.flush();
    mover::arrange();
    if !flushed.replicate() {
        return Err(Error::cancelled(format!(
            "cannot get {target}: no synchronous standby confirmed its record"
        )));
    }
    Ok(proofs)
}
