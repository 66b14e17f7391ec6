//! Creating, opening and ending sessions.

use std::rc::Rc;

use hmac::{Hmac, Mac};
use sha2::Sha256;

use super::store::{self, Stored};
use super::validity;
use crate::auth::credential::{self, GSSAPI, PASSWORD};
use crate::auth::lifetime::warn_if_fleeting;
use crate::auth::{throttle, token};
use crate::crypto::random;
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity::{self, Caller, Context, Lifetime, Session, TokenKind};
use crate::input;
use crate::pg::time::Timestamp;
use crate::role::scope::Place;
use crate::role::{GLOBAL, evaluate};
use crate::user::directory::Directory;

pub struct Request<'a> {
    pub username: &'a str,
    pub method: &'a str,
    pub login: Place<'a>,
    pub context: Place<'a>,
}

/// An unknown key is refused only at the login, so that nobody can fish for tenants either.
fn context(place: Place<'_>) -> Result<Context> {
    evaluate::require_scope_type(place.kind)?;
    let key = match (place.kind == Place::GLOBAL.kind, place.key) {
        (true, None | Some("")) => None,
        (true, _) => return Err(Error::invalid("the global scope has no key")),
        (false, key) => Some(input::name("key", input::required("key", key)?)?.to_owned()),
    };
    Ok(Context { kind: place.kind.to_owned(), key })
}

fn prepare(origin: &Caller, request: &Request<'_>) -> Result<Stored> {
    store::require_insertable()?;
    let username = input::name("username", request.username)?;
    credential::require_usable(request.method).map_err(|error| {
        if error.is_login_refused() {
            Attempt::new("create session", Some(username)).refuse(origin, error)
        } else {
            error
        }
    })?;
    let session = Session {
        id: hex::encode(random::<16>()?),
        username: username.to_owned(),
        account: Directory::at(None).account(username),
        method: request.method.to_owned(),
        login: context(request.login)?,
        context: context(request.context)?,
        renewed: Default::default(),
    };
    let (token, supplemental) =
        (hex::encode(random::<32>()?), credential::challenge(request.method, username)?);
    Ok(Stored { session, token, supplemental, is_verified: false })
}

/// The session's id, token and challenge.
pub fn create(origin: &Caller, request: &Request<'_>) -> Result<(String, String, Option<String>)> {
    let stored = prepare(origin, request)?;
    if !stored.charge() {
        let error = Error::past_limit("this login has too many sessions that nobody has opened")
            .hint("Wait for some to expire, or have a superuser raise wallet.login_quota.");
        return Err(Attempt::new("create session", Some(request.username)).refuse(origin, error));
    }
    store::insert(&stored);
    Ok((stored.session.id, stored.token, stored.supplemental))
}

/// Returns the id of the session's scope. The credential is checked first, whoever it is for.
fn authenticate(origin: &Caller, stored: &Stored, credential: &str) -> Result<i32> {
    let Session { username, method, .. } = &stored.session;
    let verify = || {
        let verdict =
            credential::verify(method, username, credential, stored.supplemental.as_deref())?;
        Ok(verdict.and_then(|()| validity::scope_of(&stored.session)))
    };
    if method == GSSAPI {
        // A ticket cannot be guessed, so a throttle would only let strangers lock its user out.
        return verify()?
            .map_err(|reason| throttle::record(origin, "gssapi login", Some(username), reason));
    }
    throttle::guess(origin, username, verify)?.ok_or_else(throttle::refusal)
}

fn is_proof(token: &str, nonce: i64, proof: &str) -> bool {
    let (Ok(mac), mut bytes) = (Hmac::<Sha256>::new_from_slice(token.as_bytes()), [0; 32]) else {
        return false;
    };
    hex::decode_to_slice(proof, &mut bytes).is_ok()
        && mac.chain_update(nonce.to_string()).verify_slice(&bytes).is_ok()
}

fn attach(
    origin: &Caller,
    session: Session,
    scope: i32,
    nonce: i64,
    lifetime: Lifetime,
) -> Result<()> {
    let Some(expires) = store::spend(&session.id, nonce) else {
        let reason = format!("nonce {nonce} is spent, or outside the window");
        return Err(throttle::record(origin, "open session", Some(&session.username), reason));
    };
    session.renewed.set(Some((Timestamp::statement_start(), expires)));
    let caller = Caller::new(session.username.clone(), origin.host.clone());
    let context = (scope != GLOBAL).then_some(scope);
    identity::assume(Rc::new(Caller {
        context,
        session: Some(Rc::new(session)),
        lifetime,
        ..caller
    }));
    warn_if_fleeting(lifetime, "Call it after BEGIN, or with local => false.");
    Ok(())
}

pub fn open(origin: &Caller, id: &str, nonce: i64, proof: &str, lifetime: Lifetime) -> Result<()> {
    store::require_primary()?;
    let refuse = |username: Option<&str>, reason: &str| {
        throttle::record(origin, "open session", username, reason)
    };
    let stored = (id.len() <= input::MAX_CHARACTERS).then(|| store::find(id)).flatten();
    let stored = stored.ok_or_else(|| refuse(None, "the session is unknown, or has ended"))?;
    let username = Some(stored.session.username.as_str());
    let scope = if !stored.is_verified {
        authenticate(origin, &stored, proof)?
    } else if is_proof(&stored.token, nonce, proof) {
        validity::scope_of(&stored.session).map_err(|reason| refuse(username, &reason))?
    } else {
        return Err(refuse(username, "wrong proof"));
    };
    attach(origin, stored.session.clone(), scope, nonce, lifetime)?;
    if !stored.is_verified {
        stored.refund();
    }
    Ok(())
}

/// The session's id and token. A failure leaves no session behind.
pub fn log_in(
    origin: &Caller,
    username: &str,
    password: &str,
    lifetime: Lifetime,
) -> Result<(String, String)> {
    let request =
        Request { username, method: PASSWORD, login: Place::GLOBAL, context: Place::GLOBAL };
    let stored = prepare(origin, &request)?;
    let scope = authenticate(origin, &stored, password)?;
    store::insert(&stored);
    let id = stored.session.id.clone();
    attach(origin, stored.session, scope, 0, lifetime)?;
    Ok((id, stored.token))
}

/// Ends the session, or revokes the wallet's token, with which the caller logged in.
pub fn log_out() -> Result<()> {
    let assumed = identity::assumed();
    identity::detach();
    if let Some(first) = assumed.as_deref().and_then(|caller| caller.personas().last())
        && let Some(TokenKind::Own { id, .. }) = first.token.as_ref().map(|token| &token.kind)
    {
        return token::own::revoke(first, *id);
    }
    let session = assumed.as_deref().and_then(Caller::open_session);
    store::remove(&session.ok_or_else(|| Error::wrong_state("no session is open"))?.id);
    Ok(())
}
