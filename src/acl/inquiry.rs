//! A caller's questions about a principal, and how much of the answer they may see.

use super::authority::{self, Authority};
use super::check::{Check, Source, publish_errors};
use super::explain::Step;
use super::lookup::Reference;
use super::scheme::Question;
use crate::error::Result;
use crate::identity::{Caller, Subject};
use crate::input;
use crate::pg::db::Snapshot;

/// What a caller wants to know of an ACL.
#[derive(Clone, Copy)]
pub struct Inquiry<'a> {
    pub principal: &'a str,
    pub object_type: Option<&'a str>,
    pub object_name: Option<&'a str>,
}

impl<'a> Inquiry<'a> {
    fn authorize(self, caller: &Caller, source: &Source<'_>) -> Result<()> {
        input::name("principal", self.principal)?;
        self.object_type
            .map(|object_type| input::printable("object type", object_type))
            .transpose()?;
        self.object_name.map(|name| input::printable("object name", name)).transpose()?;
        authority::require_may_ask_about(caller, self.principal, source)
    }

    fn about(self, subject: Subject<'a>) -> Question<'a> {
        Question::about(subject).on(self.object_type, self.object_name)
    }
}

pub fn check(caller: &Caller, acl: Reference<'_>, inquiry: Inquiry<'_>) -> Result<bool> {
    let (is_granted, errors) = Source::ask(|source| {
        inquiry.authorize(caller, source)?;
        let (acl, mut errors) = (source.id(acl)?, Vec::new());
        let is_granted = caller.asks_about(inquiry.principal, |subject| {
            let mut check = Check::new(source, inquiry.about(subject));
            let is_granted = check.grants(acl);
            errors.append(&mut check.errors);
            is_granted
        });
        Ok((is_granted, errors))
    })?;
    if !errors.is_empty() {
        publish_errors(errors);
    }
    Ok(is_granted)
}

/// Someone who may not read ACLs learns why they were granted, but not who else would be.
pub fn explain(caller: &Caller, acl: Reference<'_>, inquiry: Inquiry<'_>) -> Result<Vec<Step>> {
    let snapshot = Snapshot::fresh();
    let source = Source::Snapshot(&snapshot);
    inquiry.authorize(caller, &source)?;
    let (acl, mut steps) = (source.id(acl)?, Vec::new());
    // Of several personas, the first that is refused is the one that explains the answer.
    caller.asks_about(inquiry.principal, |subject| {
        let mut question = inquiry.about(subject);
        question.snapshot = Some(&snapshot);
        steps = super::explain::explain(&snapshot, acl, question);
        steps.iter().any(|step| step.granted)
    });
    if !Authority::Audit.is_held(caller, &source) {
        for step in steps.iter_mut().filter(|step| !step.granted) {
            (step.path, step.identifier) = (None, None);
        }
    }
    Ok(steps)
}
