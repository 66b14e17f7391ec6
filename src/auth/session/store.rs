//! The rows of `wallet.sessions`. Nothing here is undone by a rollback, or waits for a transaction.

use super::nonces::Nonces;
use crate::config;
use crate::error::{Error, Result};
use crate::history::quota::Bucket;
use crate::identity::{Context, Session};
use crate::pg::in_place::Keyed;
use crate::pg::page::Locked;
use crate::pg::time::Timestamp;
use crate::pg::{connection, subscription, transaction};

const SESSIONS: Keyed = Keyed { table: "sessions", index: "sessions_se_id_excl" };
/// Each new session looks at this many others, so about one row in this many is an expired one.
const SWEPT: usize = 32;

pub struct Stored {
    pub session: Session,
    pub token: String,
    pub supplemental: Option<String>,
    pub is_verified: bool,
}

pub fn require_primary() -> Result<()> {
    if connection::is_standby() {
        return Err(Error::needs_primary("sessions do not work on a standby")
            .detail("A standby cannot read unlogged tables, nor record a failed login.")
            .hint("Use the primary, or have a trusted front end call wallet_act_as."));
    }
    if subscription::is_subscriber() {
        return Err(Error::needs_primary("sessions do not work on a subscriber")
            .detail("A subscriber cannot record a failed login.")
            .hint("Use the publisher, or have a trusted front end call wallet_act_as."));
    }
    Ok(())
}

pub fn require_insertable() -> Result<()> {
    if transaction::in_parallel_mode() {
        return Err(Error::wrong_state("cannot create a session in a parallel query")
            .hint("Mark the function that calls the wallet PARALLEL UNSAFE."));
    }
    require_primary()
}

impl Stored {
    fn text_bytes(&self) -> usize {
        let Session { id, username, login, context, .. } = &self.session;
        let keys = [&login.key, &context.key, &self.supplemental].into_iter().flatten();
        let texts = [id, username, &self.token, &login.kind, &context.kind].into_iter().chain(keys);
        texts.map(String::len).sum::<usize>() + Nonces::new().spent.len()
    }

    fn quota() -> Bucket {
        Bucket::sessions(config::current().policies.session_timeout)
    }

    /// A session counts against its login's quota until it is opened. False if it does not fit.
    pub fn charge(&self) -> bool {
        Self::quota().spend(self.text_bytes())
    }

    pub fn refund(&self) {
        Self::quota().refund(self.text_bytes());
    }
}

fn next_expiry() -> Timestamp {
    Timestamp::now().plus(config::current().policies.session_timeout)
}

pub fn insert(Stored { session, token, supplemental, is_verified }: &Stored) {
    sweep(&session.id);
    let Session { id, username, account, method, login, context, .. } = session;
    let (nonces, (user, password_on)) = (Nonces::new(), account.unzip());
    SESSIONS.insert(&[
        &next_expiry(),
        &nonces.highest,
        is_verified,
        &nonces.spent,
        id,
        token,
        username,
        &user,
        &password_on.flatten(),
        method,
        supplemental,
        &login.kind,
        &login.key,
        &context.kind,
        &context.key,
    ]);
}

/// Ids are random, so the rows that follow one are a fair sample.
fn sweep(from: &str) {
    let remove_expired = |row: &mut Locked<'_>| {
        is_live(row);
    };
    let seen = SESSIONS.with_rows_after(from, SWEPT, remove_expired);
    SESSIONS.with_rows_after("", SWEPT - seen, remove_expired);
}

/// Removes the row if it has expired.
fn is_live(row: &mut Locked<'_>) -> bool {
    let has_expired = row.row().get::<Timestamp>("se_expires").has_passed();
    if has_expired {
        row.remove();
    }
    !has_expired
}

fn with_live<T>(id: &str, visit: impl FnOnce(&mut Locked<'_>) -> Option<T>) -> Option<T> {
    SESSIONS.with_row(id, |row| is_live(row).then(|| visit(row))?)?
}

pub fn find(id: &str) -> Option<Stored> {
    with_live(id, |row| {
        let row = row.row();
        let context = |kind: &str, key: &str| Context { kind: row.get(kind), key: row.get(key) };
        let session = Session {
            id: id.to_owned(),
            username: row.get("se_username"),
            account: row
                .get::<Option<i32>>("se_user")
                .map(|user| (user, row.get("se_password_on"))),
            method: row.get("se_method"),
            login: context("se_login_type", "se_login_key"),
            context: context("se_session_type", "se_session_key"),
            renewed: Default::default(),
        };
        Some(Stored {
            session,
            token: row.get("se_token"),
            supplemental: row.get("se_supplemental"),
            is_verified: row.get("se_verified"),
        })
    })
}

/// For a proof that has verified. Returns the new expiry, or `None` if the nonce is no good.
pub fn spend(id: &str, nonce: i64) -> Option<Timestamp> {
    let expires = next_expiry();
    with_live(id, |row| {
        let mut nonces =
            Nonces { highest: row.row().get("se_nonce"), spent: row.row().get("se_spent") };
        nonces.spend(nonce).then(|| {
            row.set("se_nonce", &nonces.highest);
            row.set("se_spent", &nonces.spent);
            row.set("se_verified", &true);
            row.set("se_expires", &expires);
            expires
        })
    })
}

/// Returns the new expiry, or `None` if the session has ended.
pub fn renew(id: &str) -> Option<Timestamp> {
    let expires = next_expiry();
    with_live(id, |row| {
        row.set("se_expires", &expires);
        Some(expires)
    })
}

pub fn remove(id: &str) {
    SESSIONS.with_row(id, |row| row.remove());
}
