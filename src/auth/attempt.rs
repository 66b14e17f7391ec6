//! The rows of `wallet.login_attempts`: credentials that are being verified.
//!
//! A try is written down before its credential is looked at. If a cancel, an error or a dropped
//! connection keeps it from ending, the row stays, and becomes a failure.

use crate::crypto::random;
use crate::error::Result;
use crate::history::denial::Party;
use crate::pg::journal::Journal;
use crate::pg::mutex::{Mutex, Purpose};
use crate::pg::value::Tuple;

const ATTEMPTS: Journal = Journal("login_attempts");

/// A try's id. Its connection holds the lock of that number for as long as the try lasts.
pub struct Pending(i32);

fn lock_of(id: i32) -> Mutex {
    Mutex::in_database(Purpose::LoginAttempt, id as u32)
}

fn id_of(row: Tuple<'_>) -> i32 {
    row.get("la_id")
}

impl Pending {
    pub fn begin(party: &Party, username: &str) -> Result<Self> {
        let id = i32::from_ne_bytes(random()?);
        lock_of(id).lock();
        let Party { principal, host, via, login } = party;
        ATTEMPTS.append_unlogged(&[&id, &username, principal, host, via, login]);
        Ok(Self(id))
    }

    pub fn others_for(&self, username: &str) -> usize {
        let mut others = 0;
        ATTEMPTS.for_each(|locked| {
            let row = locked.row();
            others += usize::from(id_of(row) != self.0 && row.get::<String>("la_name") == username);
        });
        others
    }

    pub fn end(self) {
        ATTEMPTS.for_each(|locked| {
            if id_of(locked.row()) == self.0 {
                locked.remove();
            }
        });
        lock_of(self.0).unlock();
    }
}

/// Hands each try that nobody will end to `record`, with its username, and then ends it.
pub fn settle_abandoned(record: impl Fn(&Party, &str)) {
    let mut ids = Vec::new();
    ATTEMPTS.for_each(|locked| ids.push(id_of(locked.row())));
    for id in ids.into_iter().filter(|&id| lock_of(id).try_lock()) {
        // Read under the lock, since it may just have ended after all.
        let mut found = None;
        ATTEMPTS.for_each(|locked| {
            let row = locked.row();
            if id_of(row) == id {
                let (principal, host) = (row.get("la_by"), row.get("la_from"));
                let party =
                    Party { principal, host, via: row.get("la_via"), login: row.get("la_login") };
                found = Some((party, row.get::<String>("la_name")));
            }
        });
        if let Some((party, username)) = found {
            record(&party, &username);
        }
        Pending(id).end();
    }
}
