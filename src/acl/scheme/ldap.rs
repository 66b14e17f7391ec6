//! `ldap-attr`, `ldap-attr-root` and `ldap-group`: what the directory says of a principal's entry.

use super::{Link, Question, Scheme, answers, invalid, ldap_settings, local_user};
use crate::config::settings::REALM;
use crate::error::{Error, Result};
use crate::external_call;
use crate::hook::Function;
use crate::remote::ldap::{Condition, syntax};

pub(super) const ATTR: Scheme = Scheme {
    name: "ldap-attr",
    is_local: false,
    allows_spaces: true,
    validate: |identifier| attribute(ATTR.name, identifier).map(|_| Link::default()),
    verify: |identifier, question| ask(question.principal, &attribute(ATTR.name, identifier)?),
};

pub(super) const ATTR_ROOT: Scheme = Scheme {
    name: "ldap-attr-root",
    validate: |identifier| attribute(ATTR_ROOT.name, identifier).map(|_| Link::default()),
    verify: verify_root,
    ..ATTR
};

pub(super) const GROUP: Scheme = Scheme {
    name: "ldap-group",
    validate: |identifier| group(identifier).map(|_| Link::default()),
    verify: verify_group,
    ..ATTR
};

fn attribute(scheme: &str, identifier: &str) -> Result<Condition> {
    match identifier.split_once('=') {
        Some((attribute, value))
            if syntax::is_attribute(attribute) && !value.is_empty() && !value.starts_with(' ') =>
        {
            Ok(Condition::Has { attribute: attribute.to_owned(), value: value.to_owned() })
        }
        _ => Err(invalid(scheme, identifier)
            .detail("It must be attribute=value, with no space beside the equals sign.")),
    }
}

fn group(identifier: &str) -> Result<String> {
    if !syntax::is_dn(identifier) {
        return Err(invalid(GROUP.name, identifier)
            .detail("It must be a DN, such as cn=staff,ou=groups,dc=example,dc=com."));
    }
    Ok(identifier.to_owned())
}

fn verify_root(identifier: &str, question: &Question<'_>) -> Result<bool> {
    let condition = attribute(ATTR_ROOT.name, identifier)?;
    local_user::without_root(question.principal).map_or(Ok(false), |user| ask(&user, &condition))
}

fn verify_group(identifier: &str, question: &Question<'_>) -> Result<bool> {
    let (group, membership) = (group(identifier)?, ldap_settings::membership()?);
    ask(question.principal, &Condition::MemberOf { group, membership })
}

/// What the principal's entry holds in the filter attribute, if it can have an entry.
fn name_in_directory(principal: &str) -> Result<Option<String>> {
    if let Some(hook) = Function::hook("ldap_map_principal")? {
        let name = hook.try_call::<Option<String>>(&[&principal]).map_err(|error| {
            Error::external(format!("ldap_map_principal failed: {}", error.message))
        })?;
        return Ok(name.flatten().filter(|name| !name.is_empty()));
    }
    if ldap_settings::strips_realm()? {
        return Ok(local_user::without_realm(principal)?.map(str::to_owned));
    }
    Ok(Some(principal.to_owned()))
}

fn ask(principal: &str, condition: &Condition) -> Result<bool> {
    let directory = ldap_settings::directory()?;
    let Some(user) = name_in_directory(principal)? else {
        return Ok(false);
    };
    let question = format!("{directory:?} {condition:?}");
    answers::ask("LDAP", &[&question, &user], |deadline| {
        directory.check(&user, condition, deadline)
    })
}

/// For `wallet_doctor`.
pub fn probe() -> Result<String> {
    let directory = ldap_settings::directory()?;
    ldap_settings::membership()?;
    if ldap_settings::strips_realm()? {
        external_call::required(&REALM)?;
    }
    external_call::call("LDAP", |deadline| directory.probe(deadline))?;
    Ok(format!("every server has entries with {}", directory.users.attribute))
}
