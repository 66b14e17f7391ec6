//! `krb5`: one principal, spelt exactly.

use super::{Link, Scheme};
use crate::error::Result;
use crate::pg::{db, report, roles};

pub const SCHEME: Scheme = Scheme {
    name: "krb5",
    is_local: true,
    allows_spaces: false,
    validate,
    verify: |identifier, question| Ok(identifier == question.principal),
};

fn validate(identifier: &str) -> Result<Link> {
    if let Some(slip) = probable_slip(identifier).filter(|_| roles::find(identifier).is_none()) {
        report::warn(
            format!("principal {identifier} {slip}"),
            "The entry was added. It grants only to a principal that is spelt exactly so.",
        );
    }
    // A user of that name may log in some other way.
    let group = "SELECT FROM pg_authid r WHERE rolname::text = $1 AND NOT rolcanlogin
                 AND NOT EXISTS (SELECT FROM wallet.users WHERE us_name = $1)";
    if roles::find(identifier).is_some() && db::row::<()>(group, &[&identifier]).is_some() {
        report::warn(
            format!(
                "role {identifier} cannot log in, and a krb5 entry grants nothing to its members"
            ),
            "The entry was added. For the members of a role, use the scheme pg-role.",
        );
    }
    Ok(Link::default())
}

fn probable_slip(principal: &str) -> Option<&'static str> {
    match principal.rsplit_once('@') {
        _ if principal.contains(['*', '^']) => {
            Some("looks like a pattern, which needs the scheme krb5-regex")
        }
        _ if principal.contains([',', ';', '"', '\'', '<', '>']) => {
            Some("contains quotes or list punctuation")
        }
        None => Some("has no realm, and is not a database role"),
        Some(("", _)) => Some("has nothing before its realm"),
        Some((_, "")) => Some("has an empty realm"),
        Some((name, _)) if name.replace("\\@", "").contains('@') => Some("has more than one realm"),
        Some((_, realm)) if realm.contains(char::is_lowercase) => Some("has a lower-case realm"),
        Some(_) => None,
    }
}
