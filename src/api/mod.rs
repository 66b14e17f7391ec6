//! The SQL entry points, declared in `sql/api/` and `sql/internal.sql`. They hold no logic.
//!
//! None is `STRICT`, since a NULL must be an error and not a silent NULL.

mod acls;
mod assignments;
mod filters;
mod folders;
mod health;
mod import;
mod internal;
mod journal;
mod links;
mod migration;
mod namespaces;
mod objects;
mod operations;
mod policies;
mod protect;
mod reports;
mod roles;
mod sessions;
mod setup;
mod tokens;
mod users;

use crate::auth::caller;
use crate::error::Result;
use crate::identity::{self, Caller};
use crate::input;
use crate::pg::{connection, extension, signal};
use crate::protect::filter::guess;

/// A `timestamptz` as PostgreSQL passes it.
type Micros = i64;

/// Turns a failure into the client's error.
fn answer<T>(work: impl FnOnce() -> Result<T>) -> T {
    extension::require_usable();
    work().unwrap_or_else(|error| error.raise())
}

/// For what a restore passes through, since a superuser may restore into an older version.
fn for_restore<T>(work: impl FnOnce() -> T) -> T {
    if connection::is_superuser() { extension::in_any_version(work) } else { work() }
}

/// A policy's question. Someone with no principal is allowed nothing, and holds nothing.
fn for_policy<T: Default>(question: impl FnOnce(&Caller) -> Result<T>) -> T {
    predicate(|| caller::for_policy().map_or_else(|| Ok(T::default()), |caller| question(&caller)))
}

/// Does `work`, which may make the caller someone else.
fn changing_caller<T>(work: impl FnOnce() -> Result<T>) -> T {
    let result = answer(work);
    if let Some(caller) = identity::assumed() {
        caller::finish_login(&caller, || signal::at_once(|| guess::review_for(&caller)));
    }
    result
}

/// Does `action` to what the required argument `what` names, if the caller is ADMIN.
fn as_admin<T>(
    action: &str,
    what: &str,
    name: Option<&str>,
    work: impl FnOnce(&str) -> Result<T>,
) -> T {
    answer(|| {
        let name = input::name(what, input::required(what, name)?)?;
        caller::admin(action, name)?;
        work(name)
    })
}

/// Does `action` to the users and groups that the required arguments name, if the caller is ADMIN
/// or their manager.
fn as_manager<T, const N: usize>(
    action: &str,
    arguments: [(&str, Option<&str>); N],
    work: impl FnOnce([&str; N]) -> Result<T>,
) -> T {
    answer(|| {
        let mut names = [""; N];
        for (name, (what, argument)) in names.iter_mut().zip(arguments) {
            *name = input::name(what, input::required(what, argument)?)?;
        }
        caller::manager(action, &names)?;
        work(names)
    })
}

/// Answers a question that is asked for each of many rows.
#[inline]
fn predicate<T>(work: impl FnOnce() -> Result<T>) -> T {
    signal::at_once(|| answer(work))
}
