//! Everyone whom an ACL grants, as far as they can be listed.

use std::collections::BinaryHeap;

use foldhash::{HashMap, HashSet};

use super::barred::Barred;
use super::graph::Route;
use super::{load, lookup, scheme};
use crate::config;
use crate::pg::db::Snapshot;
use crate::pg::memory;
use crate::pg::time::Timestamp;
use crate::user::directory;

/// A principal and one entry that grants to them, in the order in which they sort.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    /// `None` stands for those of the entry's members who cannot be listed.
    pub principal: Option<String>,
    pub acl: String,
    /// The ACL that holds the entry: `acl`, or one nested in it.
    pub entry_acl: String,
    pub scheme: String,
    pub identifier: String,
    /// When the entry expires, or the role that it names, or the last way to it through nested entries.
    pub expires: Option<Timestamp>,
}

pub fn of(snapshot: &Snapshot, root: i32) -> Vec<Member> {
    let is_in_namespace =
        |member: &Member| member.principal.as_deref().and_then(config::namespace_of).is_some();
    let mut members = walk(snapshot, root, |_| true);
    if members.iter().any(is_in_namespace) {
        members.retain(|member| !is_in_namespace(member));
        let barred = Barred::now();
        let reached = walk(snapshot, root, |acl| !barred.contains(acl));
        memory::extend(&mut members, reached.into_iter().filter(is_in_namespace));
    }
    // The other schemes list no disabled user.
    members.retain(|member| {
        member.scheme != "krb5" || !directory::is_disabled(Some(snapshot), &member.identifier)
    });
    members.sort_unstable();
    members
}

/// Each ACL is visited once, by the way that lasts longest, so circles end.
fn walk(snapshot: &Snapshot, root: i32, counts: impl Fn(i32) -> bool) -> Vec<Member> {
    let name_of = |acl| lookup::name_of(snapshot, acl).unwrap_or_default();
    let root_name = name_of(root);
    let (mut waiting, mut seen) =
        (BinaryHeap::from([(Timestamp::NEVER, root)]), HashSet::default());
    let mut expanded = HashMap::default();
    let mut members = Vec::new();
    while let Some((reached_until, acl)) = waiting.pop() {
        if !counts(acl) || !seen.insert(acl) {
            continue;
        }
        let entry_acl = name_of(acl);
        for entry in load::entries(snapshot, acl, usize::MAX) {
            crate::pg::check_for_interrupts();
            let until = entry.expires.unwrap_or(Timestamp::NEVER).min(reached_until);
            if until.has_passed() {
                continue;
            }
            if let Route::Nested(inner) = entry.route {
                memory::require(waiting.try_reserve(1));
                waiting.push((until, inner));
                continue;
            }
            memory::require(expanded.try_reserve(1));
            let principals = expanded
                .entry((entry.scheme.clone(), entry.identifier.clone()))
                .or_insert_with(|| scheme::principals(snapshot, &entry.scheme, &entry.identifier));
            memory::extend(
                &mut members,
                principals.iter().map(|(principal, held_until)| Member {
                    principal: principal.clone(),
                    acl: root_name.clone(),
                    entry_acl: entry_acl.clone(),
                    scheme: entry.scheme.to_string(),
                    identifier: entry.identifier.to_string(),
                    expires: until.min(*held_until).finite(),
                }),
            );
        }
    }
    members
}
