//! What a caller sees and may touch, across many objects. These read the ACL cache.

use super::access::{self, Action};
use super::record::Object;
use crate::acl::check::Source;
use crate::identity::Caller;
use crate::pg::db::Snapshot;
use crate::pg::memory;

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

/// The type, name and allowed actions of every object that has any, by type and name.
pub fn my_objects(caller: &Caller) -> Vec<(String, String, Vec<String>)> {
    let (snapshot, source) = (Snapshot::fresh(), Source::cache());
    let mut found = Vec::new();
    let mut page = Object::page_after(&snapshot, 0);
    while let Some(last) = page.last().map(|object| object.id) {
        for object in page {
            let allowed = Action::NAMED.iter().filter(|(_, action)| {
                access::allows(caller, &source, &object, *action, &mut Vec::new())
            });
            let actions: Vec<String> = allowed.map(|(name, _)| (*name).to_owned()).collect();
            if !actions.is_empty() {
                memory::push(&mut found, (object.object_type, object.name, actions));
            }
        }
        page = Object::page_after(&snapshot, last);
    }
    found.sort_unstable();
    found
}
