//! What a caller sees and may touch, across many objects. These read the ACL cache.

use super::access::{self, Action};
use super::folder::reach;
use super::record::{Object, Slot};
use crate::acl::ADMIN;
use crate::acl::check::Source;
use crate::acl::reverse_lookup::{self, Verify};
use crate::config;
use crate::identity::Caller;
use crate::pg::db::Snapshot;
use crate::pg::{self, memory};

fn may_show(caller: &Caller, source: &Source<'_>, object: &Object) -> bool {
    access::allows(caller, source, object, Action::Show, &mut Vec::new())
}

/// Reads the object afresh: the row that a policy is looking at may be from an old snapshot.
pub fn sees_object(caller: &Caller, id: i64) -> bool {
    Object::with_id(&Snapshot::fresh(), id)
        .is_some_and(|object| may_show(caller, &Source::cache(), &object))
}

/// Whether `show` would print the ACL for some object.
pub fn sees_acl(caller: &Caller, acl: i32) -> bool {
    let (snapshot, source) = (Snapshot::fresh(), Source::cache());
    // The first object usually settles it.
    [Some(1), None].into_iter().any(|limit| {
        Object::using(&snapshot, acl, limit).iter().any(|object| may_show(caller, &source, object))
    })
}

/// The ACLs that may grant to the caller, for some object. `None` if one of them reaches all objects.
fn own_acls(caller: &Caller) -> Option<Vec<i32>> {
    caller.personas().filter(|persona| !persona.is_superuser).find_map(|persona| {
        let acls =
            reverse_lookup::list(persona.subject(), Verify::WhateverTheObject, Some(usize::MAX))?
                .into_set()
                .ids();
        let mut over_all = [ADMIN].into_iter().chain(config::current().audit_acl);
        over_all.all(|acl| acls.binary_search(&acl).is_err()).then_some(acls)
    })
}

/// Visits every object on which a folder, or an ACL in one of those slots, may allow the caller
/// something, and perhaps others. Their flags are left out.
fn each_candidate(caller: &Caller, slots: &[Slot], mut visit: impl FnMut(Object)) {
    let (acls, snapshot) = (own_acls(caller), Snapshot::fresh());
    let Some(acls) = acls else {
        let mut page = Object::page_after(&snapshot, 0);
        while let Some(last) = page.last().map(|object| object.id) {
            page.into_iter().for_each(&mut visit);
            page = Object::page_after(&snapshot, last);
        }
        return;
    };
    let is_in_none = |slots: &[Slot], object: &Object| {
        slots
            .iter()
            .filter_map(|&slot| object.acl(slot))
            .all(|acl| acls.binary_search(&acl).is_err())
    };
    for (done, &slot) in slots.iter().enumerate() {
        for some in acls.chunks(64) {
            let objects = Object::naming(&snapshot, slot, some).into_iter();
            objects.filter(|object| is_in_none(&slots[..done], object)).for_each(&mut visit);
        }
    }
    for some in reach::paths(caller, &snapshot, &acls).chunks(64) {
        pg::check_for_interrupts();
        Object::below(&snapshot, some)
            .into_iter()
            .filter(|object| object.acl(Slot::Owner).is_none() && is_in_none(slots, object))
            .for_each(&mut visit);
    }
}

/// Visits each object that `sees_object` accepts.
pub fn each_shown(caller: &Caller, mut visit: impl FnMut(&Object)) {
    each_candidate(caller, &[Slot::Owner, Slot::Show], |object| {
        if may_show(caller, &Source::cache(), &object) {
            visit(&object);
        }
    });
}

/// The type, name and allowed actions of every object that has any, by type and name.
pub fn my_objects(caller: &Caller) -> Vec<(String, String, Vec<String>)> {
    let (mut found, source) = (Vec::new(), Source::cache());
    each_candidate(caller, &Slot::ALL, |object| {
        let allowed = Action::NAMED.iter().filter(|(_, action)| {
            access::allows(caller, &source, &object, *action, &mut Vec::new())
        });
        let actions: Vec<String> = allowed.map(|(name, _)| (*name).to_owned()).collect();
        if !actions.is_empty() {
            memory::push(&mut found, (object.object_type, object.name, actions));
        }
    });
    found.sort_unstable();
    found
}
