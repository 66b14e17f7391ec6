//! Who may make, list and revoke tokens, and register issuers.

use super::{namespaces, registry};
use crate::acl::authority::{self, Authority};
use crate::acl::check::Source;
use crate::auth::token::issuer::{self, Registration};
use crate::auth::token::own;
use crate::entity::USER;
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::pg::db::Snapshot;
use crate::pg::report;
use crate::pg::time::Timestamp;
use crate::user::manage;
use crate::{config, input, lock};

/// A token outlasts the transaction, so it must not be a way to keep a borrowed or limited identity.
fn require_may_create(caller: &Caller, username: &str) -> Result<()> {
    let (attempt, deed) =
        (Attempt::new("create token", Some(username)), format!("create a token for {username}"));
    let source = Source::Snapshot(&Snapshot::fresh());
    let is_borrowed = caller.limit.is_some()
        || caller.delegate.as_ref().is_some_and(|who| !authority::manages(who, username, &source));
    if is_borrowed || caller.context.is_some() {
        return Err(attempt.not_authorized(caller, &deed).hint(
            "None can be made while acting as or having become someone, or in a session that is limited to a scope.",
        ));
    }
    if caller.principal == username {
        Ok(())
    } else {
        authority::require_manager(caller, &[username], attempt, &deed)
    }
}

pub fn create(
    caller: &Caller,
    username: &str,
    expires: Option<Timestamp>,
    comment: Option<&str>,
) -> Result<(i64, String)> {
    require_may_create(caller, input::name("username", username)?)?;
    // The lock keeps a rename or deletion of the user from missing the new token.
    let user = if caller.principal == username {
        manage::hold_or_enrol(username)
    } else {
        USER.hold(username)
    };
    match user {
        // A principal who has logged in needs no user row.
        Err(error) if !(error.is_not_found() && caller.principal == username) => Err(error),
        _ => own::create(caller, username, expires, input::comment(comment)?),
    }
}

pub fn revoke(caller: &Caller, id: i64) -> Result<()> {
    let principal = own::principal_of(id)?;
    if caller.is_only(&principal) {
        return own::revoke(caller, id);
    }
    let name = id.to_string();
    let attempt = Attempt::new("revoke token", Some(&name));
    authority::require_manager(caller, &[&principal], attempt, &format!("revoke token {id}"))?;
    lock::as_manager(|| own::revoke(caller, id))
}

pub fn register_issuer(caller: &Caller, registration: &Registration<'_>) -> Result<()> {
    let prefix = registration.prefix;
    registry::require(Authority::Superuser, caller, "register issuer", prefix)?;
    if config::namespace_of(prefix) != Some(prefix) {
        namespaces::create(prefix, None)?;
        report::notice(format!("created namespace {prefix}, with no managers"));
    }
    issuer::register(registration)
}

pub fn unregister_issuer(caller: &Caller, prefix: &str) -> Result<()> {
    registry::require(Authority::Superuser, caller, "unregister issuer", prefix)?;
    issuer::unregister(prefix)
        .then_some(())
        .ok_or_else(|| Error::not_found(format!("namespace {prefix} has no issuer")))
}
