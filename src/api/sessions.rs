//! Sessions.
#![allow(clippy::type_complexity, reason = "pgrx reads a function's columns from its signature")]

use pgrx::iter::TableIterator;
use pgrx::{name, pg_extern};

use super::{Micros, answer, changing_caller};
use crate::admin::methods;
use crate::auth::session::login::{self, Request};
use crate::auth::{become_user, caller};
use crate::error::Result;
use crate::identity::Lifetime;
use crate::input::required;
use crate::pg::Oid;
use crate::redact;
use crate::role::evaluate;
use crate::role::scope::Place;

pub(super) fn lifetime(local: Option<bool>) -> Result<Lifetime> {
    Ok(if required("local", local)? { Lifetime::Transaction } else { Lifetime::Connection })
}

#[pg_extern(sql = false)]
fn wallet_session_create(
    username: Option<&str>,
    method: Option<&str>,
    login_type: Option<&str>,
    login_key: Option<&str>,
    session_type: Option<&str>,
    session_key: Option<&str>,
) -> TableIterator<
    'static,
    (name!(session_id, String), name!(token, String), name!(supplemental, Option<String>)),
> {
    TableIterator::once(answer(|| {
        let (origin, login) = (caller::origin()?, Place::new(login_type, login_key)?);
        let context = session_type
            .or(session_key)
            .map_or(Ok(login), |_| Place::new(session_type, session_key))?;
        let (username, method) = (required("username", username)?, required("method", method)?);
        login::create(&origin, &Request { username, method, login, context })
    }))
}

#[pg_extern(sql = false)]
fn wallet_session_open(
    session_id: Option<&str>,
    nonce: Option<i64>,
    proof: Option<&str>,
    local: Option<bool>,
) {
    redact::note_secret();
    changing_caller(|| {
        let origin = caller::detached()?;
        let (id, proof) = (required("session_id", session_id)?, required("proof", proof)?);
        login::open(&origin, id, required("nonce", nonce)?, proof, lifetime(local)?)
    });
}

#[pg_extern(sql = false)]
fn wallet_login(
    username: Option<&str>,
    password: Option<&str>,
    local: Option<bool>,
) -> TableIterator<'static, (name!(session_id, String), name!(token, String))> {
    redact::note_secret();
    TableIterator::once(answer(|| {
        let origin = caller::detached()?;
        login::log_in(
            &origin,
            required("username", username)?,
            required("password", password)?,
            lifetime(local)?,
        )
    }))
}

#[pg_extern(sql = false)]
fn wallet_session_close() {
    answer(caller::detached);
}

#[pg_extern(sql = false)]
fn wallet_logout() {
    answer(|| caller::origin().and_then(|_| login::log_out()));
}

#[pg_extern(sql = false)]
fn wallet_session_context() -> TableIterator<
    'static,
    (
        name!(session_id, String),
        name!(username, String),
        name!(method, String),
        name!(login_type, String),
        name!(login_key, Option<String>),
        name!(session_type, String),
        name!(session_key, Option<String>),
        name!(mapping_type, String),
        name!(mapping_key, Option<String>),
        name!(expires, Option<Micros>),
        name!(became, Option<String>),
    ),
> {
    let caller = answer(caller::reader_if_assumed);
    TableIterator::new(caller.and_then(|caller| {
        let session = caller.open_session()?.clone();
        let (mapping_type, mapping_key) = evaluate::mapping_context(caller.context);
        Some((
            session.id,
            session.username,
            session.method,
            session.login.kind,
            session.login.key,
            session.context.kind,
            session.context.key,
            mapping_type,
            mapping_key,
            session.renewed.get().map(|(_, expires)| expires.0),
            caller.limit.is_some().then(|| caller.principal.clone()),
        ))
    }))
}

#[pg_extern(sql = false)]
fn wallet_become_user(username: Option<&str>) {
    changing_caller(|| become_user::enter(caller::user()?, required("username", username)?));
}

#[pg_extern(sql = false)]
fn wallet_unbecome_user() {
    changing_caller(|| caller::origin().and_then(|_| become_user::leave()));
}

#[pg_extern(sql = false)]
fn wallet_auth_register(
    method: Option<&str>,
    authenticate: Option<Oid>,
    supplemental: Option<Oid>,
) {
    answer(|| {
        let caller = caller::writer()?;
        methods::register(
            &caller,
            required("method", method)?,
            required("authenticate", authenticate)?,
            supplemental,
        )
    });
}

#[pg_extern(sql = false)]
fn wallet_auth_enable(method: Option<&str>, enabled: Option<bool>) {
    answer(|| {
        methods::enable(
            &*caller::writer()?,
            required("method", method)?,
            required("enabled", enabled)?,
        )
    });
}
