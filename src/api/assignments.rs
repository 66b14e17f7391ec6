//! Assigning roles, and asking who holds which privilege.
#![allow(clippy::type_complexity, reason = "pgrx reads a function's columns from its signature")]

use std::rc::Rc;

use pgrx::iter::{SetOfIterator, TableIterator};
use pgrx::{name, pg_extern};

use super::{Micros, answer, as_admin, for_policy, predicate};
use crate::acl::authority;
use crate::auth::caller;
use crate::error::Result;
use crate::history::denial::Attempt;
use crate::identity::{Caller, Subject};
use crate::input::{self, required};
use crate::lock;
use crate::pg::time::Timestamp;
use crate::role::assign::Assignee;
use crate::role::scope::Place;
use crate::role::{evaluate, explain, holders};

/// The arguments that name a role, and a scope's type and key.
type Held<'a> = [Option<&'a str>; 3];

fn assign<'a>(
    assignee: impl FnOnce() -> Result<Assignee<'a>>,
    [role, kind, key]: Held<'_>,
    expires: Option<Micros>,
) {
    as_admin("assign role", "role", role, |role| {
        assignee()?.assign(role, Place::new(kind, key)?, expires.map(Timestamp))
    });
}

/// A manager may, since a creator's role has no linked row to delete.
fn unassign<'a>(assignee: impl FnOnce() -> Result<Assignee<'a>>, [role, kind, key]: Held<'_>) {
    answer(|| {
        let (caller, role, assignee) =
            (caller::writer()?, input::name("role", required("role", role)?)?, assignee()?);
        let attempt = Attempt::new("unassign role", Some(role));
        authority::require_manager(
            &caller,
            assignee.name().as_slice(),
            attempt,
            &format!("unassign role {role}"),
        )?;
        lock::as_manager(|| assignee.unassign(role, Place::new(kind, key)?))
    });
}

#[pg_extern(sql = false)]
fn wallet_role_assign(
    username: Option<&str>,
    role: Option<&str>,
    kind: Option<&str>,
    key: Option<&str>,
) {
    wallet_role_assign_until(username, role, kind, key, None);
}

#[pg_extern(sql = false)]
fn wallet_role_assign_until(
    username: Option<&str>,
    role: Option<&str>,
    kind: Option<&str>,
    key: Option<&str>,
    expires: Option<Micros>,
) {
    assign(|| required("username", username).map(Assignee::User), [role, kind, key], expires);
}

#[pg_extern(sql = false)]
fn wallet_role_assign_group(
    group: Option<&str>,
    role: Option<&str>,
    kind: Option<&str>,
    key: Option<&str>,
    expires: Option<Micros>,
) {
    assign(|| required("group", group).map(Assignee::Group), [role, kind, key], expires);
}

#[pg_extern(sql = false)]
fn wallet_role_assign_everyone(
    role: Option<&str>,
    kind: Option<&str>,
    key: Option<&str>,
    expires: Option<Micros>,
) {
    assign(|| Ok(Assignee::Everyone), [role, kind, key], expires);
}

#[pg_extern(sql = false)]
fn wallet_role_unassign(
    username: Option<&str>,
    role: Option<&str>,
    kind: Option<&str>,
    key: Option<&str>,
) {
    unassign(|| required("username", username).map(Assignee::User), [role, kind, key]);
}

#[pg_extern(sql = false)]
fn wallet_role_unassign_group(
    group: Option<&str>,
    role: Option<&str>,
    kind: Option<&str>,
    key: Option<&str>,
) {
    unassign(|| required("group", group).map(Assignee::Group), [role, kind, key]);
}

#[pg_extern(sql = false)]
fn wallet_role_unassign_everyone(role: Option<&str>, kind: Option<&str>, key: Option<&str>) {
    unassign(|| Ok(Assignee::Everyone), [role, kind, key]);
}

/// The caller if that is who it names, with their session's limits. Otherwise the user, with none.
fn asked_about(username: &str) -> Result<Rc<Caller>> {
    let caller = caller::reading_about(username)?;
    Ok(if caller.principal == username {
        caller
    } else {
        Caller::new(username.to_owned(), String::new()).into()
    })
}

#[pg_extern(sql = false)]
fn wallet_user_has_privilege(
    username: Option<&str>,
    privilege: Option<&str>,
    kind: Option<&str>,
    key: Option<&str>,
) -> bool {
    let (Some(username), Some(privilege), Some(kind)) = (username, privilege, kind) else {
        return false;
    };
    predicate(|| {
        evaluate::privilege(&*asked_about(username)?, privilege, Place { kind, key }, true)
    })
}

#[pg_extern(sql = false)]
fn wallet_user_scopes(
    username: Option<&str>,
    privilege: Option<&str>,
    kind: Option<&str>,
) -> Vec<String> {
    predicate(|| {
        let user = asked_about(required("username", username)?)?;
        evaluate::sorted_keys(&user, required("privilege", privilege)?, required("type", kind)?)
    })
}

#[pg_extern(sql = false)]
fn wallet_privilege_holders(
    privilege: Option<&str>,
    kind: Option<&str>,
    key: Option<&str>,
) -> SetOfIterator<'static, String> {
    SetOfIterator::new(answer(|| {
        let prefixes = caller::listed_prefixes("list holders")?;
        let mut names =
            holders::of_privilege(required("privilege", privilege)?, Place::new(kind, key)?)?;
        names.retain(|name| prefixes.iter().any(|prefix| name.starts_with(prefix)));
        Ok(names)
    }))
}

#[pg_extern(sql = false)]
fn wallet_has_privilege(
    privilege: Option<&str>,
    kind: Option<&str>,
    key: Option<&str>,
    inherit: Option<bool>,
) -> bool {
    let (Some(privilege), Some(kind), Some(inherit)) = (privilege, kind, inherit) else {
        return false;
    };
    for_policy(|caller| evaluate::privilege(caller, privilege, Place { kind, key }, inherit))
}

#[pg_extern(sql = false)]
fn wallet_my_privileges() -> TableIterator<
    'static,
    (name!(privilege, String), name!(kind, String), name!(key, Option<String>)),
> {
    TableIterator::new(answer(|| evaluate::listing(&*caller::reader()?)))
}

#[pg_extern(sql = false)]
fn wallet_privilege_explain(
    username: Option<&str>,
    privilege: Option<&str>,
    kind: Option<&str>,
    key: Option<&str>,
) -> TableIterator<
    'static,
    (
        name!(role, String),
        name!(assigned_type, String),
        name!(assigned_key, Option<String>),
        name!(through, String),
        name!(how, String),
    ),
> {
    TableIterator::new(answer(|| {
        let principal = required("username", username)?;
        let caller = caller::reading_about(principal)?;
        let subject = Subject {
            principal,
            context: caller.context.filter(|_| caller.principal == principal),
        };
        explain::explain(subject, required("privilege", privilege)?, Place::new(kind, key)?)
    }))
}
