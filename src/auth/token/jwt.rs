//! Verifying a JWT against the registered issuers.

use std::rc::Rc;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use jsonwebtoken::errors::ErrorKind;
use jsonwebtoken::{Header, Validation};
use serde::de::IgnoredAny;
use serde_json::Value;

use super::issuer::{self, Issuer};
use super::jwk::Key;
use super::{Verdict, key_cache};
use crate::cache::{Cache, Watch};
use crate::config::settings::JWT_CLOCK_SKEW;
use crate::error::Result;
use crate::identity::{Token, TokenKind};
use crate::input;
use crate::pg::signal::{Cached, Signal};
use crate::pg::time::Timestamp;

thread_local! {
    /// By the token's hash, since a signature costs more than the rest of a request.
    static VERIFIED: Cached<Cache<[u8; 32], Rc<Token>>> = const { Cached::until(Signal::Config) };
}

/// A token taken apart. Until its signature verifies, it only chooses the issuer and the key.
struct Unverified<'a> {
    text: &'a str,
    header: Header,
    claims_text: String,
    claims: Value,
}

impl<'a> Unverified<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let header =
            jsonwebtoken::decode_header(text).ok().filter(|header| header.crit.is_none())?;
        let claims_text =
            String::from_utf8(BASE64_URL_SAFE_NO_PAD.decode(text.split('.').nth(1)?).ok()?).ok()?;
        let claims = serde_json::from_str(&claims_text).ok().filter(Value::is_object)?;
        Some(Self { text, header, claims_text, claims })
    }

    fn is_for(&self, issuer: &Issuer) -> bool {
        let audience = &self.claims["aud"];
        let audiences = audience.as_array().map_or(std::slice::from_ref(audience), Vec::as_slice);
        self.claims["iss"] == *issuer.name && audiences.iter().any(|it| *it == *issuer.audience)
    }

    fn may_be_signed_by(&self, key: &Key) -> bool {
        key.id.is_none() || self.header.kid.is_none() || key.id == self.header.kid
    }

    /// `None` if none of the keys has signed it. Otherwise, whether its claims hold.
    fn check(&self, keys: &[Key], issuer: &Issuer) -> Option<Verdict<()>> {
        let candidates = keys
            .iter()
            .filter(|key| self.may_be_signed_by(key) && key.algorithm == self.header.alg);
        candidates.into_iter().find_map(|key| {
            let mut rules = Validation::new(key.algorithm);
            rules.set_required_spec_claims(&["iss", "aud", "exp"]);
            rules.set_issuer(&[&issuer.name]);
            rules.set_audience(&[&issuer.audience]);
            (rules.validate_nbf, rules.leeway) = (true, JWT_CLOCK_SKEW.duration().as_secs());
            let Err(error) = jsonwebtoken::decode::<IgnoredAny>(self.text, &key.decoding, &rules)
            else {
                return Some(Ok(()));
            };
            Some(Err(match error.kind() {
                ErrorKind::ExpiredSignature => EXPIRED.to_owned(),
                ErrorKind::ImmatureSignature => "the token is not valid yet".to_owned(),
                ErrorKind::MissingRequiredClaim(name) | ErrorKind::InvalidClaimFormat(name) => {
                    format!("the claim {name} is missing or malformed")
                }
                _ => return None,
            }))
        })
    }

    /// Checks it with the issuer's registered keys, or else with those that it publishes.
    fn check_with(&self, issuer: &Issuer, registered: &[Key], watch: &mut Watch) -> Verdict<()> {
        let mut verdict = self.check(registered, issuer);
        if let (None, Some(url)) = (&verdict, &issuer.keys_url) {
            let suffice = |keys: &[Key]| {
                let is_named = |key: &Key| key.id.is_some() && key.id == self.header.kid;
                keys.iter().chain(registered).any(is_named) || self.check(keys, issuer).is_some()
            };
            let (keys, until) = key_cache::keys(url, suffice)?;
            watch.end_at(until);
            verdict = self.check(&keys, issuer);
        }
        verdict.unwrap_or_else(|| Err("none of the issuer's keys has signed the token".to_owned()))
    }

    /// Once it has verified.
    fn into_token(self, issuer: &Issuer) -> Verdict<Token> {
        // The allowance for clocks is for `nbf` alone.
        let expires = self.claims["exp"].as_f64().map(Timestamp::from_unix);
        let expires = expires.filter(|time| !time.has_passed()).ok_or(EXPIRED)?;
        let claim = &issuer.subject_claim;
        let subject = match &self.claims[claim] {
            Value::String(text) => text.clone(),
            Value::Number(number) if !number.is_f64() => number.to_string(),
            _ => String::new(),
        };
        let principal = format!("{}{subject}", issuer.prefix);
        if subject.is_empty() || input::new_name("principal", &principal).is_err() {
            return Err(format!("the claim {claim} is missing, or cannot be part of a principal"));
        }
        if claim == "email"
            && self.claims.get("email_verified").is_some_and(|it| it != true && it != "true")
        {
            return Err("the issuer has not verified the email address".to_owned());
        }
        Ok(Token {
            principal,
            expires,
            kind: TokenKind::Jwt { issuer: issuer.id, claims: self.claims_text },
        })
    }
}

const EXPIRED: &str = "the token has expired";

/// An error is one of configuration.
pub(super) fn verify(text: &str, hash: [u8; 32]) -> Result<Verdict<Rc<Token>>> {
    let verified = VERIFIED.with(|verified| verified.get(Cache::default));
    if let Some(token) = verified.find(&hash) {
        return Ok(Ok(token));
    }
    let Some(unverified) = Unverified::parse(text) else {
        return Ok(Err("the token is malformed or unsigned".to_owned()));
    };
    let (issuers, mut watch) = (issuer::all(), Watch::new());
    let issuer =
        match issuers.iter().filter(|issuer| unverified.is_for(issuer)).collect::<Vec<_>>()[..] {
            [issuer] => issuer,
            [] => return Ok(Err("the token's issuer and audience are not registered".to_owned())),
            _ => return Ok(Err("the token is for several namespaces".to_owned())),
        };
    let verdict = unverified.check_with(issuer, issuer.registered_keys()?, &mut watch);
    Ok(verdict.and_then(|()| unverified.into_token(issuer)).map(|token| {
        watch.end_at(token.expires);
        let token = Rc::new(token);
        verified.keep(hash, Rc::clone(&token), size_of::<Token>() + text.len(), watch);
        token
    }))
}
