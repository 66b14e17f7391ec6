//! Finding the caller of each function, statement and policy, and refusing one whose identity has ended.

use std::rc::Rc;

use super::session::validity;
use super::{become_user, token, writers};
use crate::acl::authority::{self, Authority};
use crate::acl::check::{self, Source};
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity::{self, Caller, Lifetime};
use crate::pg::connection;
use crate::pg::db::Snapshot;
use crate::user::directory;
use crate::{config, input};

fn refuse_restricted(caller: &Caller, action: &str) -> Error {
    let error = Error::not_authorized(format!("cannot {action} the wallet inside a security-restricted operation"))
        .detail("Index expressions, materialized views and wallet hooks run one user's code on another's connection.");
    Attempt::new(action, None).refuse(caller, error)
}

fn disabled(username: &str) -> Error {
    Error::login_refused(format!("user {username} is disabled"))
}

/// Why the caller's identity no longer holds, if it does not.
fn lapse(caller: &Caller) -> Option<(&'static str, Error)> {
    caller.personas().find_map(|persona| {
        let lost = |action: &'static str, who: &Caller| {
            (
                action,
                Error::not_authorized(format!(
                    "{} not authorized to {action} {}",
                    who.principal, persona.principal
                )),
            )
        };
        match persona {
            Caller { delegate: Some(who), .. }
                if !authority::may_act_as(who, &persona.principal, &Source::cache()) =>
            {
                Some(lost("act as", who))
            }
            Caller { limit: Some(who), .. }
                if !become_user::is_allowed(who, &persona.principal) =>
            {
                Some(lost("become", who))
            }
            Caller { session: Some(session), context, .. }
                if !validity::holds(session, *context) =>
            {
                Some((
                    "use session",
                    Error::login_refused("the session has ended")
                        .hint("Log in again, or call wallet_session_close()."),
                ))
            }
            Caller { token: Some(token), .. } if !token::holds(token) => Some((
                "use token",
                Error::login_refused("the token has ended")
                    .hint("Log in again, or call wallet_session_close()."),
            )),
            Caller { principal, is_superuser: false, .. }
                if directory::is_disabled(None, principal) =>
            {
                Some(("connect", disabled(principal)))
            }
            _ => None,
        }
    })
}

/// Whoever is calling. Having no principal is a refusal, and is recorded.
pub fn current() -> Result<Rc<Caller>> {
    let caller = identity::current().map_err(|error| {
        if error.is_login_refused() {
            Attempt::new("connect", None).refuse(&identity::unproven(), error)
        } else {
            error
        }
    })?;
    match lapse(&caller) {
        Some((action, error)) => {
            Err(Attempt::new(action, Some(&caller.principal)).refuse(&caller, error))
        }
        None => Ok(caller),
    }
}

/// The connection that handles a session. It needs no principal of its own.
pub fn origin() -> Result<Rc<Caller>> {
    config::require_ready()?;
    match identity::of_connection() {
        Err(error) if error.is_login_refused() => unrestricted(Rc::new(identity::unproven())),
        caller => unrestricted(caller?),
    }
}

/// The same, having first let go of the previous user, whatever happens next.
pub fn detached() -> Result<Rc<Caller>> {
    // There, someone else's code could otherwise swap the caller for the connection's own user.
    if !connection::in_restricted_operation() {
        forget_caller();
    }
    origin()
}

pub fn forget_caller() {
    identity::detach();
    check::publish_errors(Vec::new());
}

/// A login that fails must leave nobody logged in, even if it is `last_step` that is cancelled.
pub fn finish_login(caller: &Caller, last_step: impl FnOnce()) {
    struct DetachOnError;
    impl Drop for DetachOnError {
        fn drop(&mut self) {
            if std::thread::panicking() {
                identity::detach();
            }
        }
    }
    // The abort ends any other by itself.
    let _guard = (caller.lifetime == Lifetime::Connection).then(|| DetachOnError);
    last_step();
}

pub fn reader_if_assumed() -> Result<Option<Rc<Caller>>> {
    config::require_ready()?;
    identity::assumed().map(|_| reader()).transpose()
}

/// The caller whose rows a policy should show, if there is one.
pub fn for_policy() -> Option<Rc<Caller>> {
    if identity::is_borrowed() || config::require_own_settings().is_err() {
        return None;
    }
    match identity::current() {
        // In a worker, showing no rows would be a wrong answer rather than a refusal.
        Err(error) if connection::is_parallel_worker() => error.raise(),
        caller => caller.ok().filter(|caller| lapse(caller).is_none()).inspect(writers::note),
    }
}

/// The caller of a function that a hand-written policy may decide by.
pub fn asker() -> Result<Rc<Caller>> {
    current().inspect(writers::note)
}

/// The caller of a function that reads metadata.
pub fn reader() -> Result<Rc<Caller>> {
    config::require_ready()?;
    let caller = asker()?;
    if identity::is_borrowed() {
        return Err(refuse_restricted(&caller, "read"));
    }
    Ok(caller)
}

/// The caller of a function that returns a secret or changes the caller's identity.
pub fn user() -> Result<Rc<Caller>> {
    config::require_ready()?;
    unrestricted(current()?)
}

pub fn unrestricted(caller: Rc<Caller>) -> Result<Rc<Caller>> {
    if connection::in_restricted_operation() {
        return Err(refuse_restricted(&caller, "use"));
    }
    Ok(caller)
}

/// The caller of a function that changes something.
pub fn writer() -> Result<Rc<Caller>> {
    if connection::is_standby() {
        return Err(
            Error::needs_primary("cannot change the wallet on a standby").hint("Use the primary.")
        );
    }
    crate::subscriber::refuse_change()?;
    user()
}

/// The caller of a function that only ADMIN may use, to do `action` to `name`.
pub fn admin(action: &str, name: &str) -> Result<Rc<Caller>> {
    let caller = writer()?;
    let deed = format!("{action} {}", input::name("name", name)?);
    Authority::Admin.require(&caller, Attempt::new(action, Some(name)), &deed)?;
    Ok(caller)
}

/// The caller of a function that does `action` to the first of `names`, which are users and groups.
pub fn manager(action: &str, names: &[&str]) -> Result<Rc<Caller>> {
    let caller = writer()?;
    names.iter().try_for_each(|name| input::name("name", name).map(drop))?;
    let (attempt, deed) = (Attempt::new(action, Some(names[0])), format!("{action} {}", names[0]));
    authority::require_manager(&caller, names, attempt, &deed)?;
    Ok(caller)
}

/// `wallet_act_as`.
pub fn act_as(principal: &str, host: Option<&str>) -> Result<()> {
    let (delegate, attempt) = (identity::of_connection()?, Attempt::new("act as", Some(principal)));
    if !authority::manages(&delegate, principal, &Source::Snapshot(&Snapshot::fresh())) {
        Authority::Delegate.require(&delegate, attempt, &format!("act as {principal}"))?;
    }
    if directory::is_disabled(None, principal) {
        return Err(attempt.refuse(&delegate, disabled(principal)));
    }
    identity::act_as(delegate, principal, host);
    Ok(())
}

/// The prefixes of the users and groups that the caller may list: the empty one for ADMIN and auditors.
pub fn listed_prefixes(action: &str) -> Result<Vec<String>> {
    let caller = reader()?;
    let managed = authority::managed_prefixes(&caller);
    if managed.is_empty() || Authority::Audit.is_held(&caller, &Source::cache()) {
        return auditor(action).map(|()| vec![String::new()]);
    }
    Ok(managed)
}

/// Lets in only ADMIN and auditors.
pub fn auditor(action: &str) -> Result<()> {
    Authority::Audit.require(&*reader()?, Attempt::new(action, None), action)
}

/// The caller of a function that tells about a principal.
pub fn asking_about(principal: &str) -> Result<Rc<Caller>> {
    let caller = reader()?;
    authority::require_may_ask_about(
        &caller,
        input::name("username", principal)?,
        &Source::cache(),
    )?;
    Ok(caller)
}

/// The caller of a function that shows a principal's details, which becoming them does not open.
pub fn reading_about(principal: &str) -> Result<Rc<Caller>> {
    let caller = asking_about(principal)?;
    let source = Source::cache();
    if caller.personas().any(|persona| {
        persona.principal != principal && !authority::oversees(persona, principal, &source)
    }) {
        return Err(Attempt::new("check", Some(principal))
            .not_authorized(&caller, &format!("ask about {principal}")));
    }
    Ok(caller)
}
