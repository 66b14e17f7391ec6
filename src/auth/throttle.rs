//! Slowing down whoever guesses at a user's password.

use std::time::Duration;

use super::attempt::{self, Pending};
use crate::crypto::random;
use crate::error::{Error, Result};
use crate::history;
use crate::history::denial::{Attempt, Detail, Party};
use crate::identity::Caller;
use crate::pg::time::Timestamp;
use crate::pg::{background, db};
use crate::user::directory::Directory;
use crate::user::password;

/// The action under which a wrong guess is in `wallet.denials`, whose index names it too.
const GUESS: &str = "login";
/// Within an hour, and for one username, known or not.
const FREE_FAILURES: usize = 10;
const LONGEST_WAIT_SECONDS: u64 = 60;
/// How long a try waits for others of the same username, whose outcome decides whether it may go.
const PATIENCE: Duration = Duration::from_secs(10);

/// One for every reason, so that it tells nothing about the user or the session.
pub fn refusal() -> Error {
    Error::login_refused("authentication failed")
}

/// Older failures are forgiven.
pub fn counts_since() -> Timestamp {
    Timestamp::now().minus(Duration::from_secs(3600))
}

/// A user's failures always get their rows, since the throttle counts those and keeps them few.
fn record_failure(party: &Party, username: &str, reason: &str) {
    let is_user = Directory::at(None).account(username).is_some();
    let detail = if is_user { Detail::Always } else { Detail::WithinQuota };
    Attempt::new(GUESS, Some(username)).record(party, reason, detail);
}

/// How many recent failures there are, and whether they make the next try wait. Each one past
/// the free ones doubles the wait, from a second.
fn failures(username: &str) -> (usize, bool) {
    let (count, latest): (i64, Option<Timestamp>) = db::row(
        "SELECT count(*), max(dn_on) FROM (
             SELECT dn_on FROM wallet.denials
             WHERE dn_action = 'login' AND dn_name = $1 AND dn_on > $2
             ORDER BY dn_on DESC LIMIT 20) recent",
        &[&username, &counts_since()],
    )
    .unwrap_or_default();
    let must_wait =
        (count as usize).checked_sub(FREE_FAILURES).zip(latest).is_some_and(|(extra, latest)| {
            !latest.plus(Duration::from_secs(LONGEST_WAIT_SECONDS.min(1 << extra))).has_passed()
        });
    (count as usize, must_wait)
}

/// Counts a try, unless the username has to wait.
///
/// Each connection writes its own try down before it looks for the others', and a failure is
/// recorded before its try is struck off. So of two at once, at least one counts the other.
fn admit(party: &Party, username: &str) -> Result<Option<Pending>> {
    let give_up = Timestamp::now().plus(PATIENCE);
    loop {
        attempt::settle_abandoned(|party, username| {
            record_failure(party, username, "the attempt was interrupted");
        });
        let pending = Pending::begin(party, username)?;
        let others = pending.others_for(username);
        let (failures, must_wait) = failures(username);
        if !must_wait && (others == 0 || failures + others < FREE_FAILURES) {
            return Ok(Some(pending));
        }
        pending.end();
        if must_wait || give_up.has_passed() {
            return Ok(None);
        }
        background::sleep(Duration::from_millis(5 + u64::from(random::<1>()?[0] / 4)));
    }
}

/// Runs `verify` only once the try has been counted. A failure goes on record, with its reason.
pub fn guess<T>(
    caller: &Caller,
    username: &str,
    verify: impl FnOnce() -> Result<std::result::Result<T, String>>,
) -> Result<Option<T>> {
    if !history::is_writable() {
        return Err(Error::needs_primary("cannot check a credential on a standby or a subscriber")
            .detail("Neither can count the attempt."));
    }
    let party = Party::of(caller);
    let Some(pending) = admit(&party, username)? else { return Err(throttled(&party, username)) };
    let verdict = verify();
    if let Ok(Err(reason)) = &verdict {
        record_failure(&party, username, reason);
    }
    pending.end();
    Ok(verdict?.ok())
}

fn throttled(party: &Party, username: &str) -> Error {
    let attempt = Attempt::new("login throttled", Some(username));
    if attempt.record(party, &refusal().message, Detail::WithinQuota) {
        return refusal()
            .hint("There have been too many failures for this username. Wait a minute.");
    }
    // Over the quota only real users are throttled, so this must look like any wrong password.
    password::verify("", "");
    refusal()
}

/// The reason is for auditors, and the caller gets only the one refusal.
pub fn record(
    caller: &Caller,
    action: &str,
    username: Option<&str>,
    reason: impl Into<String>,
) -> Error {
    Attempt::new(action, username).refuse(caller, Error::login_refused(reason));
    refusal()
}
