//! The arguments of the reports that are written in SQL.

use crate::acl::authority::Authority;
use crate::acl::check::Source;
use crate::acl::lookup::{self, Reference};
use crate::acl::scheme;
use crate::error::{Error, Result};
use crate::identity::Caller;
use crate::input;
use crate::object::{flag, name, visibility};
use crate::pg::db::Snapshot;

pub fn check(kind: &str, value: Option<&str>) -> Result<()> {
    let value = input::required(input::keyword("kind of argument", kind)?, value)?;
    match kind {
        "acl" => lookup::find(&Snapshot::fresh(), Reference::parse(value)?).map(drop),
        "flag" => flag::validate(value),
        "interval" => Ok(()),
        "pattern" => input::like_pattern(value).map(drop),
        "scheme" => scheme::require_known(value),
        "type" => name::require_type(value),
        _ => Err(Error::invalid(format!("unknown kind of argument {kind}"))),
    }
}

/// Anyone may learn that an ACL exists, but its id only if `wallet.acls` would show it.
pub fn visible_acl(caller: &Caller, acl: &str) -> Result<Option<i32>> {
    let id = lookup::find(&Snapshot::fresh(), Reference::parse(acl)?)?.id;
    let sees =
        Authority::Audit.is_held(caller, &Source::cache()) || visibility::sees_acl(caller, id);
    Ok(sees.then_some(id))
}
