//! What a caller may do to the wallet as a whole.

use super::ADMIN;
use super::check::{Check, Source};
use super::scheme::Question;
use crate::config;
use crate::error::Result;
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::pg::db::Snapshot;

#[derive(Clone, Copy)]
pub enum Authority {
    Superuser,
    Admin,
    /// Reads all metadata and history, as ADMIN may too.
    Audit,
    /// ADMIN does not imply it: acting as an owner would get round `admin_data_access`, under
    /// the owner's name.
    Delegate,
}

impl Authority {
    pub fn is_held(self, caller: &Caller, source: &Source<'_>) -> bool {
        caller.personas().all(|persona| self.is_held_alone(persona, source))
    }

    fn is_held_alone(self, caller: &Caller, source: &Source<'_>) -> bool {
        if caller.is_superuser {
            return true;
        }
        let mut check = Check::new(source, Question::about(caller.subject()));
        match self {
            Self::Superuser => false,
            Self::Admin => check.grants(ADMIN),
            Self::Audit => {
                config::current().audit_acl.is_some_and(|acl| check.grants(acl))
                    || check.grants(ADMIN)
            }
            Self::Delegate => config::current().delegate_acl.is_some_and(|acl| check.grants(acl)),
        }
    }

    /// Refuses, on record, with "not authorized to `deed`".
    pub fn require(self, caller: &Caller, attempt: Attempt<'_>, deed: &str) -> Result<()> {
        if self.is_held(caller, &Source::Snapshot(&Snapshot::fresh())) {
            return Ok(());
        }
        Err(attempt.not_authorized(caller, deed).hint(match self {
            Self::Superuser => "Only a superuser may.",
            Self::Admin => "Only the ADMIN ACL may.",
            Self::Audit => "Only the ADMIN and audit ACLs may.",
            Self::Delegate => "Only the delegate ACL may: see wallet_global_acl_set.",
        }))
    }
}

fn is_on(caller: &Caller, acl: i32, source: &Source<'_>) -> bool {
    caller
        .personas()
        .all(|persona| Check::new(source, Question::about(persona.subject())).grants(acl))
}

/// Whether the principal or group is in a namespace that the caller manages.
pub fn manages(caller: &Caller, name: &str, source: &Source<'_>) -> bool {
    let managers = config::current().namespaces.of(name).and_then(|namespace| namespace.managers);
    managers.is_some_and(|acl| is_on(caller, acl, source))
}

/// The prefixes of the namespaces that the caller manages.
pub fn managed_prefixes(caller: &Caller) -> Vec<String> {
    let (config, source) = (config::current(), Source::cache());
    let managed = config
        .namespaces
        .iter()
        .filter(|it| it.managers.is_some_and(|acl| is_on(caller, acl, &source)));
    managed.map(|namespace| namespace.prefix.to_owned()).collect()
}

/// Like `Authority::Admin.require`, but a manager of all these principals and groups passes too.
pub fn require_manager(
    caller: &Caller,
    names: &[&str],
    attempt: Attempt<'_>,
    deed: &str,
) -> Result<()> {
    let source = Source::Snapshot(&Snapshot::fresh());
    if !names.is_empty() && names.iter().all(|name| manages(caller, name, &source)) {
        return Ok(());
    }
    Authority::Admin.require(caller, attempt, deed).map_err(|error| {
        if managed_prefixes(caller).is_empty() {
            return error;
        }
        error.hint("A manager may change only the users and groups of the namespace, and link no database role.")
    })
}

pub fn may_act_as(caller: &Caller, principal: &str, source: &Source<'_>) -> bool {
    manages(caller, principal, source) || Authority::Delegate.is_held(caller, source)
}

/// Whether the caller may read all about a principal who is someone else.
pub fn oversees(caller: &Caller, principal: &str, source: &Source<'_>) -> bool {
    Authority::Audit.is_held(caller, source) || manages(caller, principal, source)
}

/// Anyone may ask about themself, auditors about anyone, and managers about their own users.
pub fn require_may_ask_about(caller: &Caller, principal: &str, source: &Source<'_>) -> Result<()> {
    if caller.principal == principal || oversees(caller, principal, source) {
        return Ok(());
    }
    Err(Attempt::new("check", Some(principal))
        .not_authorized(caller, &format!("ask about {principal}"))
        .hint("Only the ADMIN and audit ACLs may ask about someone else."))
}
