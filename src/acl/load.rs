//! Compiling one ACL from its rows.

use super::graph::{Entry, Node, Route};
use super::scheme;
use crate::pg::db::Snapshot;
use crate::pg::index::{Index, Is};
use crate::pg::memory;
use crate::pg::value::Tuple;

const ENTRIES: Index = Index { table: "acl_entries", name: "acl_entries_pkey" };
const ACL: i16 = 1;
const SCHEME: i16 = 2;
const IDENTIFIER: i16 = 3;

fn entry(row: Tuple<'_>) -> Entry {
    let scheme: String = row.get("ae_scheme");
    let route = match row.get("ae_nested") {
        Some(inner) => Route::Nested(inner),
        None if scheme::is_local(&scheme) => Route::Local,
        None => Route::Remote,
    };
    let (identifier, expires): (String, _) = (row.get("ae_identifier"), row.get("ae_expires"));
    Entry { scheme: scheme.into(), identifier: identifier.into(), expires, route }
}

/// The entries in order, at most `most` of them.
pub fn entries(snapshot: &Snapshot, acl: i32, most: usize) -> Vec<Entry> {
    ENTRIES.rows(snapshot, &[[(ACL, Is::Equal, &acl as _)]], most, entry)
}

/// A node that answers for any principal, with its `krb5` entries indexed.
pub fn compile(entries: Vec<Entry>) -> Node {
    let mut node = Node::default();
    for entry in entries {
        if &*entry.scheme == "krb5" {
            memory::require(node.principals.try_reserve(1));
            node.principals.insert(entry.identifier, entry.expires);
        } else {
            memory::push(&mut node.entries, entry);
        }
    }
    node.entries.shrink_to_fit();
    node
}

/// A node that answers for one principal, at a cost that does not grow with the `krb5` entries.
pub fn for_principal(snapshot: &Snapshot, acl: i32, principal: &str) -> Node {
    let (of_acl, krb5) = ((ACL, Is::Equal, &acl as _), |is: Is| (SCHEME, is, &"krb5" as _));
    let own = [of_acl, krb5(Is::Equal), (IDENTIFIER, Is::Equal, &principal as _)];
    let mut entries = ENTRIES.rows(snapshot, &[&own], 1, entry);
    if entries.first().is_none_or(|entry| entry.expires.is_some()) {
        let others: [&[_]; 2] = [&[of_acl, krb5(Is::Less)], &[of_acl, krb5(Is::Greater)]];
        memory::extend(&mut entries, ENTRIES.rows(snapshot, &others, usize::MAX, entry));
    }
    compile(entries)
}
