//! The doctor, its thorough twin, and what the warnings need.
#![allow(clippy::type_complexity, reason = "pgrx reads a function's columns from its signature")]

use pgrx::iter::TableIterator;
use pgrx::pg_sys::Datum;
use pgrx::{name, pg_extern, pg_guard};

use super::answer;
use crate::admin::previous_key;
use crate::auth::caller;
use crate::health::finding::Finding;
use crate::health::{doctor, role_names, verify};
use crate::pg::trigger::EventTriggerResult;

fn columns(found: Finding) -> (String, String, String, Option<String>) {
    (found.check.into(), found.status.into(), found.detail, found.hint)
}

#[pg_extern(sql = false)]
fn wallet_doctor() -> TableIterator<
    'static,
    (
        name!(subject, String),
        name!(status, String),
        name!(detail, String),
        name!(hint, Option<String>),
    ),
> {
    let findings = answer(|| doctor::examine(&*caller::unrestricted(caller::current()?)?));
    TableIterator::new(findings.into_iter().map(columns))
}

#[pg_extern(sql = false)]
fn wallet_verify() -> TableIterator<
    'static,
    (
        name!(subject, String),
        name!(status, String),
        name!(detail, String),
        name!(hint, Option<String>),
    ),
> {
    let findings = answer(|| verify::examine(&*caller::unrestricted(caller::current()?)?));
    TableIterator::new(findings.into_iter().map(columns))
}

/// Being called is all that it does: that loads the library, whose hook then sees each drop.
#[pg_extern(sql = false)]
fn watch_drops() -> EventTriggerResult {}

/// The main function of the background worker that fetches another database's wrapped keys.
#[pg_guard]
#[expect(unsafe_code, reason = "PostgreSQL finds it by name")]
#[unsafe(no_mangle)]
pub extern "C-unwind" fn wallet_key_worker(mailbox: Datum) {
    previous_key::hand_over_keys(mailbox);
}

/// The main function of the background worker that looks for roles' names in another database.
#[pg_guard]
#[expect(unsafe_code, reason = "PostgreSQL finds it by name")]
#[unsafe(no_mangle)]
pub extern "C-unwind" fn wallet_role_worker(mailbox: Datum) {
    role_names::hand_over_mentions(mailbox);
}
