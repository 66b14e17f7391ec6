//! The walk over nested ACLs. It is plain logic over plain data, and knows nothing of a server.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use crate::pg::time::Timestamp;

/// How an entry is decided.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    Local,
    /// By something that may be slow or down, so only after all that is local.
    Remote,
    Nested(i32),
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub scheme: Box<str>,
    pub identifier: Box<str>,
    pub expires: Option<Timestamp>,
    pub route: Route,
}

/// One ACL, compiled.
#[derive(Default)]
pub struct Node {
    /// `krb5` entries that are looked up, rather than tried in turn, each with its expiry.
    pub principals: HashMap<Box<str>, Option<Timestamp>>,
    pub entries: Vec<Entry>,
}

pub enum Outcome {
    Granted,
    NotGranted,
    Expired,
    Failed(String),
    /// A nested ACL was reached for the first time.
    Entered(i32),
}

pub trait World {
    fn node(&mut self, acl: i32) -> Rc<Node>;
    fn verify(&mut self, entry: &Entry) -> Result<bool, String>;
    fn has_passed(&self, time: Timestamp) -> bool;
    fn tried(&mut self, acl: i32, entry: &Entry, outcome: Outcome);
}

/// Whether any live entry that `root` reaches grants. Breadth first and without recursion, so
/// depth costs no stack, and each ACL is visited once, so circles end.
pub fn grants(world: &mut impl World, root: i32, principal: &str) -> bool {
    let mut reached = Reached::default();
    let mut remote: Vec<(i32, Entry)> = Vec::new();
    let mut visited = 0;
    let mut next = Some(root);
    while let Some(acl) = next {
        let node = world.node(acl);
        if node.principals.get(principal).is_some_and(|&expires| is_live(world, expires)) {
            return true;
        }
        for entry in &node.entries {
            match entry.route {
                _ if !is_live(world, entry.expires) => world.tried(acl, entry, Outcome::Expired),
                Route::Local if verify(world, acl, entry) => return true,
                Route::Local => {}
                Route::Remote => remote.push((acl, entry.clone())),
                Route::Nested(inner) if inner != root && reached.add(inner) => {
                    world.tried(acl, entry, Outcome::Entered(inner));
                }
                Route::Nested(_) => world.tried(acl, entry, Outcome::NotGranted),
            }
        }
        next = reached.order.get(visited).copied();
        visited += 1;
    }
    remote.iter().any(|(acl, entry)| verify(world, *acl, entry))
}

/// One node that answers as `root` does, with what it nests for good merged in; and the ACLs that
/// went into it. `None` if that is more than `most` entries, or if `node` lacks one.
pub fn flatten(
    mut node: impl FnMut(i32) -> Option<Rc<Node>>,
    root: i32,
    most: usize,
) -> Option<(Node, Vec<i32>)> {
    let (mut flat, mut reached, mut size) = (Node::default(), Reached::default(), 0);
    reached.add(root);
    let mut visited = 0;
    while let Some(&acl) = reached.order.get(visited) {
        let part = node(acl)?;
        size += 1 + part.principals.len() + part.entries.len();
        if size > most {
            return None;
        }
        for (principal, &expires) in &part.principals {
            let kept = flat.principals.entry(principal.clone()).or_insert(expires);
            *kept = kept.zip(expires).map(|(one, other)| one.max(other));
        }
        for entry in &part.entries {
            match entry.route {
                Route::Nested(inner) if entry.expires.is_none() => drop(reached.add(inner)),
                _ => flat.entries.push(entry.clone()),
            }
        }
        visited += 1;
    }
    Some((flat, reached.order))
}

fn is_live(world: &impl World, expires: Option<Timestamp>) -> bool {
    expires.is_none_or(|expires| !world.has_passed(expires))
}

fn verify(world: &mut impl World, acl: i32, entry: &Entry) -> bool {
    let outcome = match world.verify(entry) {
        Ok(true) => Outcome::Granted,
        Ok(false) => Outcome::NotGranted,
        Err(error) => Outcome::Failed(error),
    };
    let granted = matches!(outcome, Outcome::Granted);
    world.tried(acl, entry, outcome);
    granted
}

/// The nested ACLs met so far. The first few are searched, which beats hashing them.
#[derive(Default)]
struct Reached {
    order: Vec<i32>,
    later: HashSet<i32>,
}

impl Reached {
    const SEARCHED: usize = 16;

    fn add(&mut self, acl: i32) -> bool {
        let count = self.order.len();
        let is_new = !self.order[..count.min(Self::SEARCHED)].contains(&acl)
            && (count < Self::SEARCHED || self.later.insert(acl));
        if is_new {
            self.order.push(acl);
        }
        is_new
    }
}

#[cfg(test)]
#[path = "graph_tests.rs"]
mod tests;
