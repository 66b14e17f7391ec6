//! The wallet's own tokens: API keys and web sessions, of which `wallet.tokens` keeps only a hash.

use std::rc::Rc;
use std::time::Duration;

use serde::Serialize;

use super::{Verdict, hash, issuer};
use crate::cache::{Cache, Topic, Watch};
use crate::crypto::random;
use crate::error::{Error, Result};
use crate::identity::{Caller, Token, TokenKind};
use crate::pg::db::{self, Snapshot};
use crate::pg::signal::{Cached, Signal};
use crate::pg::time::Timestamp;
use crate::pg::value::{Row, Tuple};
use crate::user::directory::Directory;
use crate::{history, ids};

pub(super) const PREFIX: &str = "wlt_";
const DAY: Duration = Duration::from_secs(86_400);
const DEFAULT_DAYS: u32 = 30;
const DEEPEST: usize = 8;
/// For one principal. Those that ended within a day count, so that nobody can fill the history.
const MOST: i64 = 1000;

thread_local! {
    static VERIFIED: Cached<Cache<[u8; 32], Rc<Token>>> =
        const { Cached::until_any(&[Signal::Users, Signal::Config]) };
}

/// A row of `wallet.tokens`, with what it depends on.
struct Stored {
    id: i64,
    principal: String,
    expires: Timestamp,
    parent: Option<i64>,
    issuer: Option<i32>,
    is_disabled: bool,
    /// Why it has ended, unless time or its ancestors ended it.
    fault: Option<String>,
}

const SELECT: &str = "
    SELECT tk_id, tk_principal, tk_expires, tk_parent, tk_issuer,
           coalesce(us_disabled, false), CASE WHEN tk_revoked THEN 'was revoked'
                WHEN tk_password_on IS DISTINCT FROM (SELECT pw_set_on FROM wallet.passwords WHERE pw_user = us_id)
                THEN 'is older than its user''s password' END
    FROM wallet.tokens LEFT JOIN LATERAL (
        SELECT us_id, us_disabled FROM wallet.users WHERE us_name = tk_principal OFFSET 0) holder ON true";

impl Row for Stored {
    fn from_tuple(row: Tuple<'_>) -> Self {
        let (id, principal, expires, parent, issuer, is_disabled, fault) = Row::from_tuple(row);
        Self { id, principal, expires, parent, issuer, is_disabled, fault }
    }
}

impl Stored {
    fn with_id(snapshot: &Snapshot, id: i64) -> Option<Self> {
        snapshot.row(&format!("{SELECT} WHERE tk_id = $1"), &[&id])
    }

    /// Checks it and each token that it descends from, and returns how many of those there are.
    fn check(
        &self,
        snapshot: &Snapshot,
        watch: &mut Watch,
        must_be_enabled: bool,
    ) -> Verdict<usize> {
        let Self { id, principal, .. } = self;
        watch.add(Topic::Token(*id));
        watch.add(Topic::User(principal));
        watch.end_at(self.expires);
        let fault = self.fault.as_deref().or(self.expires.has_passed().then_some("has expired"));
        let fault = fault.or((self.is_disabled && must_be_enabled)
            .then_some("is suspended, since the user is disabled"));
        let is_orphan = self.issuer.is_some_and(|id| !issuer::exists(id));
        if let Some(fault) =
            fault.or(is_orphan.then_some("came from an issuer that is no longer trusted"))
        {
            return Err(format!("token {id} of {principal} {fault}"));
        }
        let Some(parent) = self.parent else { return Ok(0) };
        let parent = Self::with_id(snapshot, parent).filter(|parent| parent.id < *id);
        let parent = parent
            .ok_or_else(|| format!("token {id} of {principal} came from one that is gone"))?;
        Ok(1 + parent.check(snapshot, watch, must_be_enabled)?)
    }
}

pub(super) fn find(hash: &[u8; 32]) -> Verdict<Rc<Token>> {
    let verified = VERIFIED.with(|verified| verified.get(Cache::default));
    if let Some(token) = verified.find(hash) {
        return Ok(token);
    }
    let (mut watch, snapshot) = (Watch::new(), Snapshot::fresh());
    let stored: Option<Stored> =
        snapshot.row(&format!("{SELECT} WHERE tk_hash = $1"), &[&&hash[..]]);
    let stored = stored.ok_or("the token is unknown")?;
    let kind = TokenKind::Own {
        id: stored.id,
        hash: *hash,
        depth: stored.check(&snapshot, &mut watch, true)?,
    };
    let token = Rc::new(Token { principal: stored.principal, expires: stored.expires, kind });
    verified.keep(*hash, Rc::clone(&token), size_of::<Token>() + token.principal.len(), watch);
    Ok(token)
}

/// Deletes a few that ended a day ago, and refuses if the principal still has too many.
fn make_room(principal: &str) -> Result<()> {
    db::write(
        "DELETE FROM wallet.tokens WHERE tk_id = ANY (ARRAY(
             SELECT tk_id FROM wallet.tokens WHERE tk_expires < $1 ORDER BY tk_expires LIMIT 8 FOR UPDATE SKIP LOCKED))",
        &[&Timestamp::now().minus(DAY)],
    );
    // One that a password change ended counts until it is a day old.
    let sql = "SELECT count(*) FROM wallet.tokens WHERE tk_principal = $1 AND tk_expires >= $2
                   AND (tk_created_on >= $2 OR tk_password_on IS NOT DISTINCT FROM $3)";
    let params =
        [&principal as _, &Timestamp::now().minus(DAY) as _, &password_set_on(principal) as _];
    if db::row::<i64>(sql, &params).is_some_and(|count| count >= MOST) {
        return Err(Error::past_limit(format!(
            "{principal} has too many tokens: the limit is {MOST}"
        ))
        .hint("Tokens that ended within the last day count too."));
    }
    Ok(())
}

fn password_set_on(principal: &str) -> Option<Timestamp> {
    Directory::at(None).account(principal)?.1
}

/// What the history says of a token.
#[derive(Serialize)]
struct Facts<'a> {
    tk_id: i64,
    tk_principal: &'a str,
    tk_expires: String,
    tk_parent: Option<i64>,
    tk_comment: Option<&'a str>,
}

/// Returns its id and its text.
pub fn create(
    caller: &Caller,
    principal: &str,
    expires: Option<Timestamp>,
    comment: Option<&str>,
) -> Result<(i64, String)> {
    let expires = expires.unwrap_or_else(|| Timestamp::now().plus(DAY * DEFAULT_DAYS));
    if expires.has_passed() {
        return Err(Error::invalid(format!("the token would have expired at {expires}")));
    }
    let (parent, issuer) = match caller.token.as_ref().map(|token| &token.kind) {
        Some(TokenKind::Own { depth: DEEPEST.., .. }) => {
            return Err(Error::past_limit(format!(
                "tokens that come from tokens nest at most {DEEPEST} deep"
            )));
        }
        Some(TokenKind::Own { id, .. }) => (Some(*id), None),
        Some(TokenKind::Jwt { issuer, .. }) => (None, Some(*issuer)),
        None => (None, None),
    };
    let expires = caller.token.as_ref().map_or(expires, |token| token.expires.min(expires));
    // The session's own, in case the password is changing at this moment.
    let session = caller.session.as_ref().filter(|session| session.username == principal);
    let password_on =
        session.map_or_else(|| password_set_on(principal), |session| session.account?.1);
    make_room(principal)?;
    let (id, text) = (ids::next("token_ids"), format!("{PREFIX}{}", hex::encode(random::<32>()?)));
    db::write(
        "INSERT INTO wallet.tokens VALUES ($1, $2, $3, $4, false, $5, $6, $7, $8, $9, clock_timestamp())",
        &[
            &id,
            &principal,
            &&hash(&text)[..],
            &expires,
            &password_on,
            &parent,
            &issuer,
            &comment,
            &caller.principal,
        ],
    );
    let facts = Facts {
        tk_id: id,
        tk_principal: principal,
        tk_expires: expires.to_string(),
        tk_parent: parent,
        tk_comment: comment,
    };
    history::admin::record_facts(caller, "tokens", "create", &facts);
    Ok((id, text))
}

fn not_found(id: i64) -> Error {
    Error::not_found(format!("token {id} not found"))
}

pub fn principal_of(id: i64) -> Result<String> {
    db::row("SELECT tk_principal FROM wallet.tokens WHERE tk_id = $1", &[&id])
        .ok_or_else(|| not_found(id))
}

pub fn revoke(caller: &Caller, id: i64) -> Result<()> {
    let sql = "UPDATE wallet.tokens SET tk_revoked = true, tk_expires = least(tk_expires, clock_timestamp())
               WHERE tk_id = $1 AND NOT tk_revoked RETURNING tk_principal, tk_expires, tk_parent, tk_comment";
    let (principal, expires, tk_parent, comment): (String, Timestamp, _, Option<String>) =
        db::write_returning(sql, &[&id]).ok_or_else(|| not_found(id))?;
    Topic::Token(id).announce();
    let facts = Facts {
        tk_id: id,
        tk_principal: &principal,
        tk_expires: expires.to_string(),
        tk_parent,
        tk_comment: comment.as_deref(),
    };
    history::admin::record_facts(caller, "tokens", "revoke", &facts);
    Ok(())
}

/// Tokens follow a renamed user and go with a deleted one, so that no namesake is proved by them.
pub fn follow_user(old_name: &str, new_name: Option<&str>) {
    match new_name {
        Some(new_name) if new_name == old_name => 0,
        Some(new_name) => db::write(
            "UPDATE wallet.tokens SET tk_principal = $2 WHERE tk_principal = $1",
            &[&old_name, &new_name],
        ),
        None => db::write("DELETE FROM wallet.tokens WHERE tk_principal = $1", &[&old_name]),
    };
}

/// Id, principal, comment, expiry, parent, and who made it and when.
pub type Listed = (i64, String, Option<String>, Timestamp, Option<i64>, String, Timestamp);

/// Those that work, or will again once their user is enabled.
pub fn list(principal: &str) -> Vec<Listed> {
    let snapshot = Snapshot::fresh();
    let mut tokens: Vec<Listed> = snapshot.rows(
        "SELECT tk_id, tk_principal, tk_comment, tk_expires, tk_parent, tk_created_by, tk_created_on
         FROM wallet.tokens WHERE tk_principal = $1 AND NOT tk_revoked ORDER BY tk_id",
        &[&principal],
    );
    tokens.retain(|token| {
        Stored::with_id(&snapshot, token.0)
            .is_some_and(|stored| stored.check(&snapshot, &mut Watch::new(), false).is_ok())
    });
    tokens
}
