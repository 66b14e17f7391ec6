//! This connection's compiled ACLs. Each is loaded when first needed, and dropped when its
//! entries change.

use std::cell::Cell;
use std::rc::Rc;

use super::graph::{self, Node, Route};
use super::load;
use super::lookup::{self, Reference};
use crate::cache::{self, OVERHEAD, Topic, Watch};
use crate::error::Result;
use crate::pg::db::Snapshot;
use crate::pg::signal::{Cached, Signal};

/// A larger ACL is searched through its index instead, so that no check waits for it to load.
const MOST_ENTRIES: usize = 10_000;

/// An ACL that has been checked this often has those that it nests merged into it.
const CHECKS_BEFORE_FLATTENING: u32 = 4;
const MOST_FLATTENED: usize = 2_000;

struct Kept {
    /// `None` if the ACL is too large to keep.
    own: Option<Rc<Node>>,
    flat: Option<Rc<Node>>,
    checks: Cell<u32>,
}

#[derive(Default)]
pub struct Cache {
    nodes: cache::Cache<i32, Rc<Kept>>,
    /// By what the caller typed, which is a name or an id.
    names: cache::Cache<String, i32>,
    ids: cache::Cache<i32, i32>,
}

thread_local! {
    static CACHE: Cached<Cache> = const { Cached::until(Signal::Acls) };
}

#[inline]
pub fn current() -> Rc<Cache> {
    CACHE.with(|cache| cache.get(Cache::default))
}

impl Cache {
    #[inline]
    pub fn id(&self, acl: Reference<'_>) -> Result<i32> {
        let known = match acl {
            Reference::Id(id) => self.ids.find(&id),
            Reference::Name(name) => self.names.find(name),
        };
        known.map_or_else(|| self.look_up(acl), Ok)
    }

    fn look_up(&self, acl: Reference<'_>) -> Result<i32> {
        let mut watch = Watch::new();
        let id = lookup::find(&Snapshot::fresh(), acl)?.id;
        watch.add(Topic::AclName(id));
        match acl {
            Reference::Id(_) => self.ids.keep(id, id, 0, watch),
            Reference::Name(name) => self.names.keep(name.to_owned(), id, name.len(), watch),
        }
        Ok(id)
    }

    pub fn node(&self, acl: i32, principal: &str) -> Rc<Node> {
        let node = match self.nodes.find(&acl) {
            Some(kept) => {
                let checks = kept.checks.replace(kept.checks.get().saturating_add(1));
                let flat = (checks == CHECKS_BEFORE_FLATTENING - 1).then(|| self.flatten(acl));
                flat.flatten().or_else(|| kept.flat.as_ref().or(kept.own.as_ref()).cloned())
            }
            None => self.load(acl),
        };
        node.unwrap_or_else(|| Rc::new(load::for_principal(&Snapshot::fresh(), acl, principal)))
    }

    /// The same, with nothing merged into it.
    pub fn own_node(&self, acl: i32, principal: &str) -> Rc<Node> {
        self.own(acl)
            .unwrap_or_else(|| Rc::new(load::for_principal(&Snapshot::fresh(), acl, principal)))
    }

    fn own(&self, acl: i32) -> Option<Rc<Node>> {
        self.nodes.find(&acl).map_or_else(|| self.load(acl), |kept| kept.own.clone())
    }

    fn load(&self, acl: i32) -> Option<Rc<Node>> {
        let watch = Watch::new();
        let entries = load::entries(&Snapshot::fresh(), acl, MOST_ENTRIES + 1);
        let own = (entries.len() <= MOST_ENTRIES).then(|| Rc::new(load::compile(entries)));
        self.keep(acl, Kept { own: own.clone(), flat: None, checks: Cell::new(1) }, &[acl], watch);
        own
    }

    fn flatten(&self, acl: i32) -> Option<Rc<Node>> {
        let watch = Watch::new();
        let root = self.own(acl).filter(|root| {
            root.entries.iter().any(|entry| matches!(entry.route, Route::Nested(_)))
        })?;
        let (flat, parts) = graph::flatten(|acl| self.own(acl), acl, MOST_FLATTENED)?;
        let (flat, checks) = (Some(Rc::new(flat)), Cell::new(CHECKS_BEFORE_FLATTENING));
        self.keep(acl, Kept { own: Some(root), flat: flat.clone(), checks }, &parts, watch);
        flat
    }

    fn keep(&self, acl: i32, kept: Kept, parts: &[i32], mut watch: Watch) {
        let size = |node: &Rc<Node>| {
            let entries =
                node.entries.iter().map(|entry| entry.scheme.len() + entry.identifier.len());
            let texts = node.principals.keys().map(|principal| principal.len()).chain(entries);
            size_of::<Node>() + texts.map(|length| length + OVERHEAD).sum::<usize>()
        };
        let bytes = OVERHEAD + kept.own.iter().chain(&kept.flat).map(size).sum::<usize>();
        parts.iter().for_each(|&part| watch.add(Topic::Acl(part)));
        self.nodes.keep(acl, Rc::new(kept), bytes, watch);
    }
}
