//! Who holds what, and where.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::descendants::{self, Wanted};
use super::model::{Facts, UNLISTED};
use super::scope::{self, Place};
use super::store::Store;
use super::{CONNECT, GLOBAL};
use crate::entity::PRIVILEGE;
use crate::error::Result;
use crate::identity::{Caller, Subject};
use crate::pg::db::Snapshot;
use crate::pg::keys::{Form, Key, KeySet, Listing};
use crate::pg::memory;

/// Whether the subject holds the role in that scope or above it.
pub fn role(
    snapshot: Option<&Snapshot>,
    subject: Subject<'_>,
    role: &str,
    place: Place<'_>,
) -> Result<bool> {
    Store::ask(snapshot, |store| {
        let (role, scope) = (store.role(role)?, store.scope(place, subject.principal)?);
        Ok(scope.is_some_and(|scope| store.holdings(subject).roles.in_or_above(store, role, scope)))
    })
}

/// Whether the subject holds one of the privileges in that scope or above it.
pub fn any_privilege(
    snapshot: Option<&Snapshot>,
    subject: Subject<'_>,
    privileges: &[i32],
    scope: i32,
) -> bool {
    Store::ask(snapshot, |store| {
        let held = &store.holdings(subject).privileges;
        privileges.iter().any(|&privilege| held.in_or_above(store, privilege, scope))
    })
}

pub fn privilege(
    caller: &Caller,
    privilege: &str,
    place: Place<'_>,
    inherit: bool,
) -> Result<bool> {
    Store::ask(None, |store| privilege_in(store, caller, privilege, place, inherit))
}

fn privilege_in(
    store: &Store<'_>,
    caller: &Caller,
    privilege: &str,
    place: Place<'_>,
    inherit: bool,
) -> Result<bool> {
    let privilege = store.privilege(privilege)?;
    for persona in caller.personas() {
        let Some(scope) = store.scope(place, &persona.principal)? else { return Ok(false) };
        let held = &store.holdings(persona.subject()).privileges;
        // Whoever became this user may hold it from above.
        let inherit = inherit || !std::ptr::eq(persona, caller);
        if !(held.exactly_in(privilege, scope)
            || inherit && held.in_or_above(store, privilege, scope))
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The keys of the scopes in which [`privilege`] holds, if they are cached or take no more than
/// `most` rows to list.
pub fn keys(caller: &Caller, wanted: Wanted<'_>, most: Option<usize>) -> Result<Option<Listing>> {
    Store::ask(None, |store| {
        let mut shared = descendants::keys(store, caller.subject(), wanted, most)?;
        for persona in caller.personas().skip(1) {
            // Whoever became this user may hold it from above.
            let theirs = descendants::keys(
                store,
                persona.subject(),
                Wanted { inherit: true, ..wanted },
                most,
            )?;
            shared = shared.zip(theirs).map(|(one, other)| one.shared_with(other));
        }
        Ok(shared)
    })
}

/// All of them.
pub fn all_keys(caller: &Caller, wanted: Wanted<'_>) -> Result<Option<Rc<KeySet>>> {
    Ok(keys(caller, wanted, Some(usize::MAX))?.and_then(|listing| listing.set))
}

/// The same as text, in order, with inheritance.
pub fn sorted_keys(caller: &Caller, privilege: &str, kind: &str) -> Result<Vec<String>> {
    let keys = all_keys(caller, Wanted { privilege, kind, inherit: true, form: Form::Text })?;
    let mut keys = memory::collect(keys.iter().flat_map(|keys| keys.iter()).map(Key::to_text));
    keys.sort_unstable();
    Ok(keys)
}

/// Whether the caller holds the privilege in the scope, and `parent` is directly above it.
/// A parent with no key means that nothing of that type is.
pub fn with_parent(
    caller: &Caller,
    name: &str,
    place: Place<'_>,
    parent: Place<'_>,
) -> Result<bool> {
    Store::ask(None, |store| {
        let Some(scope) = store.scope(place, "")? else { return Ok(false) };
        let (parents, kind, wanted) =
            (store.parents(scope), store.scope_type(parent.kind)?, store.scope(parent, "")?);
        let matches = match parent.key {
            Some(_) => parents.iter().any(|parent| Some(parent.id) == wanted),
            None => parents.iter().all(|parent| parent.kind != kind),
        };
        Ok(matches && privilege_in(store, caller, name, place, true)?)
    })
}

/// Each privilege, with the type and key of each scope in which it is assigned or promoted.
pub fn listing(caller: &Caller) -> Result<BTreeSet<(String, String, Option<String>)>> {
    Store::ask(None, |store| {
        let mut rows = BTreeSet::new();
        for persona in caller.personas() {
            for (&id, scopes) in &store.holdings(persona.subject()).privileges.0 {
                let Some(name) = PRIVILEGE.name(id) else { continue };
                let mut places = scope::describe(scopes.iter().map(|scope| scope as i32).collect());
                if scopes.contains(UNLISTED.id as u32) {
                    places.push(("personal".to_owned(), Some(persona.principal.clone())));
                }
                for (kind, key) in places {
                    let place = Place { kind: &kind, key: key.as_deref() };
                    if caller.limit.is_none() || privilege_in(store, caller, &name, place, true)? {
                        rows.insert((name.clone(), kind, key));
                    }
                }
            }
        }
        Ok(rows)
    })
}

pub fn require_scope_type(name: &str) -> Result<()> {
    Store::at(None).scope_type(name).map(drop)
}

/// The scope's id, if the user may have a session there. The global one is open to all.
pub fn connect(principal: &str, place: Place<'_>) -> Option<i32> {
    if place.kind == Place::GLOBAL.kind {
        return Some(GLOBAL);
    }
    Store::ask(None, |store| {
        let held = &store.holdings(Subject { principal, context: None }).privileges;
        store.scope(place, "").ok()?.filter(|&scope| held.in_or_above(store, CONNECT, scope))
    })
}

/// The type and key of the scope whose role mappings a session in that context uses.
pub fn mapping_context(context: Option<i32>) -> (String, Option<String>) {
    let store = Store::at(None);
    let mapping = store
        .mapping_contexts(context.unwrap_or(GLOBAL))
        .into_iter()
        .find(|&scope| scope != GLOBAL);
    scope::describe(vec![mapping.unwrap_or(GLOBAL)]).pop().unwrap_or_default()
}
