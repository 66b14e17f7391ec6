//! The schemes of ACL entry. A built-in one is a file here, a line in `BUILT_IN` and a row of
//! `wallet.acl_schemes`.

mod answers;
pub mod external;
pub mod for_policy;
mod group;
mod krb5;
pub mod ldap;
mod ldap_settings;
mod local_user;
mod nested;
pub mod netdb;
mod pg_role;
pub mod pts;
mod regex;
mod regex_dialect;
mod registered;
mod role;
mod rule;

use crate::error::{Error, Result};
use crate::identity::Subject;
use crate::pg::db::Snapshot;
use crate::pg::time::Timestamp;
use crate::user::listing;
use crate::{config, input};

/// Whom a check is about, and for which object if for any.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub principal: &'a str,
    pub object_type: Option<&'a str>,
    pub object_name: Option<&'a str>,
    context: Option<i32>,
    /// Where the ACL was read, if not from the cache, and so where its groups and roles must be.
    pub(super) snapshot: Option<&'a Snapshot>,
}

impl<'a> Question<'a> {
    pub fn about(Subject { principal, context }: Subject<'a>) -> Self {
        Self { principal, object_type: None, object_name: None, context, snapshot: None }
    }

    pub fn on(self, object_type: Option<&'a str>, object_name: Option<&'a str>) -> Self {
        Self { object_type, object_name, ..self }
    }
}

/// The rows that an identifier names, for foreign keys to hold on to.
#[derive(Default, PartialEq)]
pub struct Link {
    pub acl: Option<i32>,
    pub group: Option<i32>,
    pub role: Option<i32>,
    pub scope: Option<i32>,
}

struct Scheme {
    name: &'static str,
    /// Whether the answer comes from this database, quickly and without fail.
    is_local: bool,
    allows_spaces: bool,
    validate: fn(identifier: &str) -> Result<Link>,
    verify: fn(identifier: &str, question: &Question<'_>) -> Result<bool>,
}

const BUILT_IN: &[Scheme] = &[
    krb5::SCHEME,
    regex::SCHEME,
    nested::SCHEME,
    pg_role::SCHEME,
    group::SCHEME,
    role::SCHEME,
    rule::SCHEME,
    external::SCHEME,
    ldap::ATTR,
    ldap::ATTR_ROOT,
    ldap::GROUP,
    netdb::PLAIN,
    netdb::ROOT,
    pts::SCHEME,
];

fn built_in(name: &str) -> Option<&'static Scheme> {
    BUILT_IN.iter().find(|scheme| scheme.name == name)
}

pub fn is_local(name: &str) -> bool {
    built_in(name).is_some_and(|scheme| scheme.is_local)
}

/// Whether an entry may grant for one object and not for another.
pub fn reads_the_object(name: &str) -> bool {
    name == external::SCHEME.name || built_in(name).is_none()
}

pub fn require_known(name: &str) -> Result<()> {
    if !config::current().schemes.contains_key(input::name("ACL scheme", name)?) {
        return Err(Error::not_found(format!("unknown ACL scheme {name}"))
            .hint("wallet.acl_schemes lists the schemes."));
    }
    Ok(())
}

/// Checks an entry that is being added, and warns of a probable slip.
pub fn validate(name: &str, identifier: &str) -> Result<Link> {
    require_known(name)?;
    // The site's own verifier may decide by the principal and the object alone.
    if !(identifier.is_empty() && reads_the_object(name)) {
        input::new_name("ACL identifier", identifier)?;
    }
    match built_in(name) {
        Some(scheme) if !scheme.allows_spaces && identifier.contains(' ') => {
            Err(invalid(name, identifier).detail("It contains whitespace."))
        }
        Some(scheme) => (scheme.validate)(identifier),
        None => Ok(Link::default()),
    }
}

fn invalid(scheme: &str, identifier: &str) -> Error {
    Error::invalid(format!("invalid ACL identifier {identifier} for {scheme}"))
}

/// An error is the entry's own, and grants nothing.
pub fn verify(
    name: &str,
    identifier: &str,
    question: &Question<'_>,
) -> std::result::Result<bool, String> {
    crate::pg::check_for_interrupts();
    let answer = match built_in(name) {
        Some(scheme) => (scheme.verify)(identifier, question),
        None => registered::verify(name, identifier, question),
    };
    answer.map_err(|error| input::tamed(&error.message, 1000))
}

/// Whom an entry grants, and until when. A `None` stands for those who cannot be listed. As in a
/// check, an entry that fails grants nobody.
pub fn principals(
    snapshot: &Snapshot,
    name: &str,
    identifier: &str,
) -> Vec<(Option<String>, Timestamp)> {
    let exactly = |principals: Vec<String>| {
        principals.into_iter().map(|it| (Some(it), Timestamp::NEVER)).collect()
    };
    match name {
        "krb5" => exactly(vec![identifier.to_owned()]),
        "group" => exactly(listing::in_group(snapshot, identifier)),
        "rule" => exactly(rule::allowed(snapshot, identifier).unwrap_or_default()),
        "role" => role::holders(snapshot, identifier).unwrap_or_default(),
        // It was loaded without its link.
        "nested" => Vec::new(),
        _ => vec![(None, Timestamp::NEVER)],
    }
}
