//! Tokens and their issuers.
#![allow(clippy::type_complexity, reason = "pgrx reads a function's columns from its signature")]

use pgrx::iter::TableIterator;
use pgrx::{Internal, name, pg_extern};
use zeroize::Zeroizing;

use super::sessions::lifetime;
use super::{Micros, answer, changing_caller, for_policy};
use crate::admin::tokens;
use crate::auth::caller;
use crate::auth::token::issuer::Registration;
use crate::auth::token::{self, own};
use crate::input::required;
use crate::pg::json::{self, Jsonb};
use crate::pg::time::Timestamp;
use crate::redact;

#[pg_extern(sql = false)]
fn wallet_token_login(token: Option<&str>, local: Option<bool>) -> String {
    redact::note_secret();
    changing_caller(|| {
        token::log_in(&*caller::detached()?, required("token", token)?, lifetime(local)?)
    })
}

#[pg_extern(sql = false)]
fn wallet_token_claims() -> Jsonb {
    for_policy(|caller| Ok(token::claims(caller)))
        .map_or(Internal::from(None), |claims| json::from_text(&claims))
}

#[pg_extern(sql = false)]
fn wallet_token_create(
    username: Option<&str>,
    expires: Option<Micros>,
    comment: Option<&str>,
) -> TableIterator<'static, (name!(id, i64), name!(token, String))> {
    TableIterator::once(answer(|| {
        let caller = caller::writer()?;
        tokens::create(
            &caller,
            username.unwrap_or(&caller.principal),
            expires.map(Timestamp),
            comment,
        )
    }))
}

#[pg_extern(sql = false)]
fn wallet_token_list(
    username: Option<&str>,
) -> TableIterator<
    'static,
    (
        name!(id, i64),
        name!(username, String),
        name!(comment, Option<String>),
        name!(expires, Micros),
        name!(parent, Option<i64>),
        name!(created_by, String),
        name!(created_on, Micros),
    ),
> {
    let rows = answer(|| {
        let caller = caller::reader()?;
        let username = username.unwrap_or(&caller.principal);
        caller::reading_about(username).map(|_| own::list(username))
    });
    TableIterator::new(
        rows.into_iter().map(|row| (row.0, row.1, row.2, row.3.0, row.4, row.5, row.6.0)),
    )
}

#[pg_extern(sql = false)]
fn wallet_token_revoke(id: Option<i64>) {
    answer(|| tokens::revoke(&*caller::writer()?, required("id", id)?));
}

#[pg_extern(sql = false)]
fn wallet_issuer_register(
    prefix: Option<&str>,
    issuer: Option<&str>,
    audience: Option<&str>,
    keys: Jsonb,
    keys_url: Option<&str>,
    subject_claim: Option<&str>,
) {
    redact::note_secret();
    answer(|| {
        let (caller, keys) = (caller::writer()?, Zeroizing::new(json::to_text(keys)));
        let registration = Registration {
            prefix: required("prefix", prefix)?,
            issuer: required("issuer", issuer)?,
            audience: required("audience", audience)?,
            keys: keys.as_deref(),
            keys_url,
            subject_claim: required("subject_claim", subject_claim)?,
        };
        tokens::register_issuer(&caller, &registration)
    });
}

#[pg_extern(sql = false)]
fn wallet_issuer_unregister(prefix: Option<&str>) {
    answer(|| tokens::unregister_issuer(&*caller::writer()?, required("prefix", prefix)?));
}
