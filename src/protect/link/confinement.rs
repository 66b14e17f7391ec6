//! Keeping a namespace's users and managers from naming anyone outside it in a linked row.

use super::claim::RoleClaim;
use super::definition::Link;
use crate::acl::authority::{self, Authority};
use crate::acl::check::Source;
use crate::auth::writers;
use crate::error::Result;
use crate::history::denial::Attempt;
use crate::identity::{self, Caller};
use crate::role::PERSONAL;
use crate::{config, pg};

/// The namespaces to which the caller is confined. None for anyone who has nothing to do with one.
fn prefixes(caller: &Caller) -> Vec<String> {
    if let Some(own) = caller.namespace() {
        return vec![own.to_owned()];
    }
    let managed = authority::managed_prefixes(caller);
    if managed.is_empty() || Authority::Admin.is_held(caller, &Source::cache()) {
        return Vec::new();
    }
    managed
}

pub(super) fn require_within(link: &Link, claim: &RoleClaim) -> Result<()> {
    if pg::subscription::is_worker() || config::current().namespaces.iter().next().is_none() {
        return Ok(());
    }
    // An application's trigger wrote the row. It may be a deferred one, whose user has left by now.
    if pg::trigger::depth() > 1 {
        writers::of_transaction().iter().try_for_each(|writer| confine(writer, link, claim))?;
    }
    confine(&*identity::current()?, link, claim)
}

fn confine(caller: &Caller, link: &Link, claim: &RoleClaim) -> Result<()> {
    let prefixes = prefixes(caller);
    if prefixes.is_empty() {
        return Ok(());
    }
    let names = [
        Some(&claim.username).filter(|name| !name.is_empty()),
        claim.group.as_ref(),
        Some(&claim.key).filter(|_| link.kind == PERSONAL),
    ];
    let is_outside = |name: &&String| !prefixes.iter().any(|prefix| name.starts_with(prefix));
    names.into_iter().flatten().find(is_outside).map_or(Ok(()), |name| {
        let error = Attempt::new("link", Some(name))
            .not_authorized(caller, &format!("name {name} in a linked row"));
        Err(error.hint("Users and managers of a namespace may name only its own users and groups."))
    })
}
