//! Joins the server's hooks to the rules.

use std::cell::Cell;

use super::calls::Reach;
use super::lexer::Name;
use super::secret_functions::Rules;
use super::statement::{examine, redact};
use super::{entry, output};
use crate::config::settings::{LOG_REDACTION, LOG_WRAPPERS};
use crate::pg::log::{self, Entry, Filters};

thread_local! {
    static TOOK_SECRET: Cell<Option<i64>> = const { Cell::new(None) };
}

pub fn install() {
    log::install(Filters { rewrite, is_private });
}

/// Says that the running statement handles a secret, even if its text names only a wrapper.
pub fn note_secret() {
    TOOK_SECRET.set(Some(log::statement_stamp()));
}

/// A misspelt value leaves it on.
pub fn is_on() -> bool {
    log::with_setting(LOG_REDACTION.name(), |value| {
        !["off", "false", "no", "0"].iter().any(|off| value.eq_ignore_ascii_case(off.as_bytes()))
    })
}

pub fn with_rules<T>(work: impl FnOnce(&Rules<'_>) -> T) -> Option<T> {
    log::with_setting(LOG_WRAPPERS.name(), |wrappers| {
        let backslash_escapes = log::backslash_escapes();
        let inner = Rules { wrappers, backslash_escapes, is_harmless: &|_| true };
        let is_harmless = |name: &Name| {
            let carries =
                |sql: &[u8]| inner.may_concern(sql) && examine(sql, &inner, Reach::Calls).carries;
            log::with_prepared(&name.0, carries) == Some(false)
        };
        is_on().then(|| work(&Rules { is_harmless: &is_harmless, ..inner }))
    })
}

fn rewrite(entry: &mut Entry<'_>) -> bool {
    let took_secret = TOOK_SECRET.get() == Some(log::statement_stamp());
    with_rules(|rules| entry::rewrite(entry, rules, took_secret)).unwrap_or(true)
}

/// `pg_stat_statements` keeps literals in utility statements, and in any whose entry it has lost.
pub fn is_private(sql: &[u8]) -> bool {
    with_rules(|rules| {
        rules.may_concern(sql) && output::changes(sql, |out| redact(out, sql, rules, Reach::Calls))
    }) == Some(true)
}
