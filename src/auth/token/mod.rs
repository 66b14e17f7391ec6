//! Tokens: the wallet's own, and the JWTs of registered issuers. A login by one writes nothing.

pub mod issuer;
mod jwk;
mod jwt;
mod key_cache;
pub mod own;

use std::rc::Rc;

use sha2::{Digest, Sha256};

use super::lifetime::warn_if_fleeting;
use super::{credential, throttle};
use crate::error::{Error, Result};
use crate::identity::{self, Caller, Lifetime, Token, TokenKind};
use crate::user::directory;

const MAX_BYTES: usize = 16 << 10;

/// Why a token was refused, for the record. It never quotes the token.
type Verdict<T> = std::result::Result<T, String>;

fn hash(token: &str) -> [u8; 32] {
    Sha256::digest(token).into()
}

/// An error is one of configuration.
fn verify(text: &str) -> Result<Verdict<Rc<Token>>> {
    if text.len() > MAX_BYTES {
        return Ok(Err("the token is too long".to_owned()));
    }
    if let Err(Error { message, .. }) = credential::require_kerberos_optional() {
        return Ok(Err(message));
    }
    // As it comes in an Authorization header, or from a file.
    let text = text.trim_ascii();
    let text = text
        .split_at_checked(7)
        .filter(|it| it.0.eq_ignore_ascii_case("bearer "))
        .map_or(text, |it| it.1);
    if text.starts_with(own::PREFIX) {
        Ok(own::find(&hash(text)))
    } else {
        jwt::verify(text, hash(text))
    }
}

/// Returns the principal.
pub fn log_in(origin: &Caller, text: &str, lifetime: Lifetime) -> Result<String> {
    let refuse = |principal: Option<&str>, reason: &str| {
        throttle::record(origin, "token login", principal, reason)
    };
    let token = verify(text)?.map_err(|reason| refuse(None, &reason))?;
    let principal = token.principal.clone();
    if directory::is_disabled(None, &principal) {
        return Err(refuse(Some(&principal), "the user is disabled"));
    }
    let caller = Caller::new(principal.clone(), origin.host.clone());
    identity::assume(Rc::new(Caller { token: Some(token), lifetime, ..caller }));
    warn_if_fleeting(lifetime, "Call it after BEGIN, or with local => false.");
    Ok(principal)
}

/// Whether a token that once verified still does. It is asked at each use, and waits for no issuer.
pub fn holds(token: &Token) -> bool {
    credential::require_kerberos_optional().is_ok()
        && match &token.kind {
            TokenKind::Own { hash, .. } => {
                own::find(hash).is_ok_and(|now| now.principal == token.principal)
            }
            TokenKind::Jwt { issuer, .. } => !token.expires.has_passed() && issuer::exists(*issuer),
        }
}

/// The claims of the caller's JWT, as JSON.
pub fn claims(caller: &Caller) -> Option<String> {
    match &caller.token.as_ref()?.kind {
        TokenKind::Jwt { claims, .. } => Some(claims.clone()),
        TokenKind::Own { .. } => None,
    }
}
