//! Creating an object for whomever the `default_owner` hook says it belongs to.

use std::collections::BTreeSet;

use super::folder::Cover;
use super::name::Name;
use super::{access, class, manage};
use crate::acl::check::{self, Source};
use crate::acl::lookup::{self, Reference};
use crate::acl::{self, ADMIN};
use crate::error::{Error, Result};
use crate::hook::{self, Function};
use crate::identity::Caller;
use crate::pg::db::{Params, Snapshot};

/// The hook's answer: an ACL's name, and the entries that it should have.
struct DefaultOwner {
    acl: String,
    entries: BTreeSet<(String, String)>,
}

fn default_owner(name: Name<'_>) -> Result<Option<DefaultOwner>> {
    let Some(hook) = Function::hook("default_owner")? else { return Ok(None) };
    let rows: Vec<(Option<String>, Option<String>, Option<String>)> =
        hook.call(&[&name.object_type, &name.name]);
    let Some((Some(acl), ..)) = rows.first().cloned() else { return Ok(None) };
    if rows.iter().any(|row| row.0.as_ref() != Some(&acl) || row.1.is_some() != row.2.is_some()) {
        return Err(Error::external(format!(
            "the default_owner hook gave {name} more than one ACL, or half an entry"
        )));
    }
    let entries =
        rows.into_iter().filter_map(|(_, scheme, identifier)| scheme.zip(identifier)).collect();
    Ok(Some(DefaultOwner { acl, entries }))
}

/// A refusal is an error, whose rollback takes away an ACL that was made on the way.
pub fn autocreate(caller: &Caller, name: Name<'_>) -> Result<()> {
    // As in Wallet, the naming hook's reason comes first: a name that it rejects seldom has an owner.
    let arguments: Params<'_> = &[&name.object_type, &name.name, &caller.principal];
    hook::verify_name("verify_name", &name.to_string(), arguments)
        .map_err(|error| access::create_attempt(name).refuse(caller, error))?;
    let refuse = || access::create_attempt(name).not_authorized(caller, &format!("create {name}"));
    if class::is_pg_password(name.object_type) && !caller.is_superuser {
        return Err(refuse().hint("Only a superuser may."));
    }
    let owner = match default_owner(name)? {
        Some(owner) => owner,
        None if Cover::of_name(&Snapshot::fresh(), name).is_some() => {
            return manage::create(caller, name, None);
        }
        None => return Err(refuse()),
    };
    let acl = find_or_create(&owner)?;

    let snapshot = Snapshot::fresh();
    let source = Source::Snapshot(&snapshot);
    let (object, mut errors) = ((name.object_type, name.name), Vec::new());
    let is_allowed =
        check::for_each_persona(caller, &source, object, &mut errors, |persona, check| {
            persona.is_superuser || check.grants(acl) || check.grants(ADMIN)
        });
    check::publish_errors(errors);
    if !is_allowed {
        return Err(refuse());
    }
    // An ACL that has drifted from the default would give the new secret to others too.
    let actual = acl::render::list(&snapshot, acl)
        .into_iter()
        .map(|(scheme, identifier, _)| (scheme, identifier));
    if !owner.entries.is_empty() && owner.entries != actual.collect() {
        return Err(Error::wrong_state(format!(
            "ACL {} exists and doesn't match default",
            owner.acl
        )));
    }
    manage::insert(name, Some(acl))
}

/// With no entries, the hook names an ACL that must exist already.
fn find_or_create(owner: &DefaultOwner) -> Result<i32> {
    let existing = || lookup::hold(Reference::Name(&owner.acl)).map(|acl| acl.id);
    let found = existing();
    if found.is_ok() || owner.entries.is_empty() {
        return found;
    }
    let Some(id) = acl::manage::insert(&owner.acl) else { return existing() };
    for (scheme, identifier) in &owner.entries {
        acl::manage::insert_entry(id, scheme, identifier, None);
    }
    Ok(id)
}
