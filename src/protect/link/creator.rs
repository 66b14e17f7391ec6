//! The role that a user gets in a scope which they create with no parent.

use super::claim::ScopeClaim;
use super::definition::Link;
use super::scopes;
use crate::error::Result;
use crate::identity::{self, Caller};
use crate::pg::db;
use crate::user::directory::Directory;
use crate::{config, user};

/// A principal in a namespace counts, since their first login leaves no user row.
pub fn is_eligible(caller: &Caller) -> bool {
    caller.personas().all(|Caller { principal, .. }| {
        config::namespace_of(principal).is_some()
            || Directory::at(None).account(principal).is_some()
    })
}

/// It is an ordinary assignment, since no column of the row says who holds it.
pub(super) fn reward(link: &Link, claim: &ScopeClaim, scope: i32) -> Result<()> {
    let Some(role) = link.creator_role.filter(|_| claim.parents.is_empty()) else { return Ok(()) };
    let caller = identity::current()?;
    if is_eligible(&caller) {
        let user = user::manage::hold_or_enrol(&caller.principal)?;
        scopes::require_in_snapshot("SELECT FROM wallet.users WHERE us_id = $1", user);
        db::write("INSERT INTO wallet.assignments VALUES ($1, $2, $3)", &[&user, &role, &scope]);
    }
    Ok(())
}
