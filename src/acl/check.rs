//! Asking whether ACLs grant to a principal.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::barred::Barred;
use super::cache::{self, Cache};
use super::graph::{self, Entry, Node, Outcome, World};
use super::load;
use super::lookup::Reference;
use super::scheme::{self, Question};
use crate::error::Result;
use crate::identity::{self, Caller};
use crate::pg::db::Snapshot;
use crate::pg::signal;
use crate::pg::time::Timestamp;
use crate::user::directory;

thread_local! {
    static HAS_ERRORS: Cell<bool> = const { Cell::new(false) };
    /// With the caller who met them, so that the connection's next user cannot read them.
    static LAST_ERRORS: RefCell<Option<(Rc<Caller>, Vec<String>)>> = const { RefCell::new(None) };
}

/// Where a check reads ACLs.
#[derive(Clone)]
pub enum Source<'a> {
    /// Obeys every change whose commit has returned.
    Cache(Rc<Cache>),
    /// For releasing or changing something that was read from the same snapshot. A commit is
    /// visible a moment before its signal arrives, so the cache could pair a new secret with the
    /// ACL that the same transaction revoked.
    Snapshot(&'a Snapshot),
}

impl Source<'_> {
    pub fn cache() -> Self {
        Self::Cache(cache::current())
    }

    /// Asks the cache, or a snapshot if a commit overtakes it.
    #[inline]
    pub fn ask<T>(question: impl Fn(&Source<'_>) -> T) -> T {
        signal::consistently(|snapshot| {
            question(&snapshot.map_or_else(Source::cache, Source::Snapshot))
        })
    }

    pub fn id(&self, acl: Reference<'_>) -> Result<i32> {
        match self {
            Self::Cache(cache) => cache.id(acl),
            Self::Snapshot(snapshot) => Ok(super::lookup::find(snapshot, acl)?.id),
        }
    }
}

/// One principal's checks, and the verifier errors that they met.
pub struct Check<'a> {
    source: &'a Source<'a>,
    question: Question<'a>,
    pub(super) errors: Vec<String>,
    is_for_policy: bool,
    barred: Option<Barred>,
    /// Whether an entry was tried whose answer may differ from one object to the next.
    pub may_depend_on_object: bool,
}

impl<'a> Check<'a> {
    pub fn new(source: &'a Source<'a>, mut question: Question<'a>) -> Self {
        if let Source::Snapshot(snapshot) = source {
            question.snapshot = Some(snapshot);
        }
        let barred = Barred::to(question.principal);
        Self {
            source,
            question,
            errors: Vec::new(),
            is_for_policy: false,
            barred,
            may_depend_on_object: false,
        }
    }

    pub fn snapshot(&self) -> Option<&'a Snapshot> {
        self.question.snapshot
    }

    pub fn for_policy(self) -> Self {
        Self { is_for_policy: true, ..self }
    }

    pub fn grants(&mut self, acl: i32) -> bool {
        let principal = self.question.principal;
        graph::grants(self, acl, principal)
            && !directory::is_disabled(self.question.snapshot, principal)
    }
}

/// Whether `allows` holds for every persona of the caller, each with a check of its own. Their
/// errors are added to `errors`.
pub fn for_each_persona(
    caller: &Caller,
    source: &Source<'_>,
    (object_type, object_name): (&str, &str),
    errors: &mut Vec<String>,
    allows: impl Fn(&Caller, &mut Check<'_>) -> bool,
) -> bool {
    caller.personas().all(|persona| {
        let question = Question::about(persona.subject()).on(Some(object_type), Some(object_name));
        let mut check = Check::new(source, question);
        let is_allowed = allows(persona, &mut check);
        errors.append(&mut check.errors);
        is_allowed
    })
}

impl World for Check<'_> {
    fn node(&mut self, acl: i32) -> Rc<Node> {
        crate::pg::check_for_interrupts();
        match self.source {
            _ if self.barred.as_ref().is_some_and(|barred| barred.contains(acl)) => Rc::default(),
            // A flattened ACL may hold the entries of a barred one.
            Source::Cache(cache) if self.barred.is_some() => {
                cache.own_node(acl, self.question.principal)
            }
            Source::Cache(cache) => cache.node(acl, self.question.principal),
            Source::Snapshot(snapshot) => {
                Rc::new(load::for_principal(snapshot, acl, self.question.principal))
            }
        }
    }

    fn verify(&mut self, entry: &Entry) -> std::result::Result<bool, String> {
        self.may_depend_on_object |= !scheme::is_local(&entry.scheme);
        if self.is_for_policy {
            return Ok(scheme::for_policy::grants(
                &entry.scheme,
                &entry.identifier,
                &self.question,
            ));
        }
        scheme::verify(&entry.scheme, &entry.identifier, &self.question)
    }

    fn has_passed(&self, time: Timestamp) -> bool {
        time.has_passed()
    }

    fn tried(&mut self, _: i32, entry: &Entry, outcome: Outcome) {
        if let Outcome::Failed(error) = outcome {
            self.errors.push(format!("{} {}: {error}", entry.scheme, entry.identifier));
        }
    }
}

pub fn last_errors() -> Vec<String> {
    match (LAST_ERRORS.with_borrow(Clone::clone), identity::current()) {
        (Some((met_by, errors)), Ok(caller)) if met_by.is_same_as(&caller) => errors,
        _ => Vec::new(),
    }
}

/// Makes these what `wallet_acl_check_errors` reports.
#[inline]
pub fn publish_errors(errors: Vec<String>) {
    if HAS_ERRORS.replace(!errors.is_empty()) || !errors.is_empty() {
        let caller = errors.first().and_then(|_| identity::current().ok());
        LAST_ERRORS.set(caller.map(|caller| (caller, errors)));
    }
}
