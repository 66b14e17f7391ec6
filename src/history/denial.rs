//! `wallet.denials`.

use super::mover;
use super::quota::{self, Bucket, TALLY, tally_start};
use super::table::{DENIAL_JOURNAL, DENIALS};
use crate::error::Error;
use crate::identity::Caller;
use crate::input::{MAX_CHARACTERS, tamed};
use crate::pg::page::Position;
use crate::pg::time::Timestamp;
use crate::pg::wal::Logged;
use crate::pg::{connection, report};

/// With every other column at its longest, the row still fits in a page.
const LONGEST_MESSAGE: usize = 700;

/// What someone tried to do, and to what.
#[derive(Clone, Copy)]
pub struct Attempt<'a> {
    pub action: &'a str,
    pub object_type: Option<&'a str>,
    pub name: Option<&'a str>,
}

/// Who was refused.
pub struct Party {
    pub principal: String,
    pub host: String,
    pub via: Option<String>,
    pub login: String,
}

impl Party {
    pub fn of(caller: &Caller) -> Self {
        let Caller { principal, host, via, .. } = caller.clone();
        Self { principal, host, via, login: connection::login_name() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// A row of its own, unless the login is over its quota. Then it is only counted.
    WithinQuota,
    /// For refusals that something else keeps few.
    Always,
}

impl<'a> Attempt<'a> {
    pub fn new(action: &'a str, name: Option<&'a str>) -> Self {
        Self { action, object_type: None, name }
    }

    /// Records the refusal, and hands the error back to be raised.
    pub fn refuse(self, caller: &Caller, error: Error) -> Error {
        if !super::is_writable() {
            let (action, message) = (self.action, tamed(&error.message, LONGEST_MESSAGE));
            report::log(format!("wallet denial: {action} by {}: {message}", describe(caller)));
        } else {
            self.record(&Party::of(caller), &error.message, Detail::WithinQuota);
        }
        error
    }

    /// The usual refusal: "`caller` not authorized to `deed`".
    pub fn not_authorized(self, caller: &Caller, deed: &str) -> Error {
        self.refuse(
            caller,
            Error::not_authorized(format!("{} not authorized to {deed}", caller.principal)),
        )
    }

    /// On the primary. Returns whether the refusal got a row of its own.
    pub fn record(self, party: &Party, message: &str, detail: Detail) -> bool {
        let message = tamed(message, LONGEST_MESSAGE);
        let object_type = self.object_type.map(|object_type| tamed(object_type, 32));
        let name = self.name.map(|name| tamed(name, MAX_CHARACTERS));
        let texts = [&message, &party.principal, &party.host, &party.login];
        let bytes = texts.into_iter().chain(&name).chain(&party.via).map(String::len).sum();
        let is_detailed = detail == Detail::Always || Bucket::DENIALS.spend(bytes);
        let logged = if is_detailed {
            let (object_type, name) = (object_type.as_deref(), name.as_deref());
            Attempt { object_type, name, ..self }.append(party, &message).1
        } else {
            count(party)
        };
        // A refusal gives nothing away, so it does not wait for a standby.
        logged.flush();
        mover::arrange();
        is_detailed
    }

    fn append(self, party: &Party, message: &str) -> (Position, Logged) {
        let Party { principal, host, via, login } = party;
        DENIAL_JOURNAL.append(&[
            &DENIALS.next_id(),
            &self.action,
            &self.object_type,
            &self.name,
            &message,
            principal,
            host,
            &Timestamp::now(),
            via,
            login,
            &1i64,
        ])
    }
}

/// Adds one to the tally of this connection's login, or begins one.
fn count(party: &Party) -> Logged {
    let (login, start) = (Some(connection::login_name()), tally_start());
    let raise = |position| {
        DENIAL_JOURNAL.change(position, |locked| {
            let row = locked.row();
            // Whoever moves the row reads it after claiming it, and so gets every count.
            if !locked.is_claimed()
                && row.get::<String>("dn_action") == TALLY
                && row.get::<Option<String>>("dn_login") == login
                && row.get::<Timestamp>("dn_on") > start
            {
                let count = row.get::<i64>("dn_count") + 1;
                locked.set("dn_count", &count);
            }
        })
    };
    quota::tally().and_then(raise).unwrap_or_else(|| {
        let message = "this login has used up wallet.login_quota, so its refusals are only counted";
        let (position, logged) = Attempt::new(TALLY, None).append(party, message);
        quota::set_tally(position);
        logged
    })
}

/// The caller, for a line of the server log.
pub(super) fn describe(caller: &Caller) -> String {
    let via = caller.via.as_ref().map(|via| format!(" via {via}")).unwrap_or_default();
    format!(
        "{} from {}{via}, logged in as {}",
        caller.principal,
        caller.host,
        connection::login_name()
    )
}
