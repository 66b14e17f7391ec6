//! The same walk as a check, with a note of every entry that it tries.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::barred::Barred;
use super::graph::{self, Entry, Node, Outcome, Route, World};
use super::scheme::{self, Question};
use super::{load, lookup};
use crate::pg::db::Snapshot;
use crate::pg::memory;
use crate::pg::time::Timestamp;
use crate::user::directory;

/// Longer paths lose their middle, or a deep chain's output would grow with its square.
const LONGEST_PATH: usize = 16;

pub struct Step {
    /// The ACLs from the one asked about to the one that holds the entry.
    pub path: Option<String>,
    pub scheme: String,
    pub identifier: Option<String>,
    pub granted: bool,
    pub error: Option<String>,
}

struct Explainer<'a> {
    snapshot: &'a Snapshot,
    question: Question<'a>,
    tried: Vec<(i32, Entry, Outcome)>,
    parents: HashMap<i32, i32>,
    names: HashMap<i32, String>,
}

impl World for Explainer<'_> {
    fn node(&mut self, acl: i32) -> Rc<Node> {
        memory::require(self.names.try_reserve(1));
        self.names
            .insert(acl, lookup::name_of(self.snapshot, acl).unwrap_or_else(|| acl.to_string()));
        if Barred::to(self.question.principal).is_some_and(|barred| barred.contains(acl)) {
            self.refuse(acl, "namespace", "a principal in a namespace does not count on this ACL");
            return Rc::default();
        }
        Rc::new(Node { entries: load::entries(self.snapshot, acl, usize::MAX), ..Node::default() })
    }

    fn verify(&mut self, entry: &Entry) -> Result<bool, String> {
        scheme::verify(&entry.scheme, &entry.identifier, &self.question)
    }

    fn has_passed(&self, time: Timestamp) -> bool {
        time.has_passed()
    }

    fn tried(&mut self, acl: i32, entry: &Entry, outcome: Outcome) {
        if let Outcome::Entered(inner) = outcome {
            memory::require(self.parents.try_reserve(1));
            self.parents.insert(inner, acl);
        }
        memory::push(&mut self.tried, (acl, entry.clone(), outcome));
    }
}

impl Explainer<'_> {
    /// A step that stands for no entry.
    fn refuse(&mut self, acl: i32, cause: &str, reason: &str) {
        let (scheme, identifier) = (cause.into(), self.question.principal.into());
        let entry = Entry { scheme, identifier, expires: None, route: Route::Local };
        memory::push(&mut self.tried, (acl, entry, Outcome::Failed(reason.to_owned())));
    }

    fn upwards_from(&self, acl: i32) -> impl Iterator<Item = i32> {
        std::iter::successors(Some(acl), |acl| self.parents.get(acl).copied())
    }

    fn path(&self, root: i32, acl: i32) -> String {
        let mut path: Vec<&str> =
            self.upwards_from(acl).take(LONGEST_PATH + 1).map(|acl| &*self.names[&acl]).collect();
        if path.len() > LONGEST_PATH {
            path.splice(LONGEST_PATH - 1.., ["...", &*self.names[&root]]);
        }
        path.reverse();
        path.join(" > ")
    }
}

pub fn explain(snapshot: &Snapshot, root: i32, question: Question<'_>) -> Vec<Step> {
    let (parents, names) = Default::default();
    let mut walk = Explainer { snapshot, question, tried: Vec::new(), parents, names };
    let is_granted = if directory::is_disabled(Some(snapshot), question.principal) {
        walk.names.insert(root, lookup::name_of(snapshot, root).unwrap_or_default());
        walk.refuse(root, "user", "the user is disabled");
        false
    } else {
        graph::grants(&mut walk, root, question.principal)
    };
    let granting: HashSet<i32> = match walk.tried.last() {
        Some((holder, ..)) if is_granted => walk.upwards_from(*holder).collect(),
        _ => HashSet::default(),
    };
    let step = |(acl, entry, outcome): &(i32, Entry, Outcome)| Step {
        path: Some(walk.path(root, *acl)),
        scheme: entry.scheme.to_string(),
        identifier: Some(entry.identifier.to_string()),
        granted: match outcome {
            Outcome::Entered(inner) => granting.contains(inner),
            outcome => matches!(outcome, Outcome::Granted),
        },
        error: match outcome {
            Outcome::Failed(error) => Some(error.clone()),
            Outcome::Expired => entry.expires.map(|expires| format!("entry expired at {expires}")),
            _ => None,
        },
    };
    memory::collect(walk.tried.iter().map(step))
}
