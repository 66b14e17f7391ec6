//! `group`: the members of a wallet group.

use super::{Link, Question, Scheme, invalid};
use crate::entity::GROUP;
use crate::error::Result;
use crate::user::directory::Directory;

pub const SCHEME: Scheme =
    Scheme { name: "group", is_local: true, allows_spaces: true, validate, verify };

fn validate(identifier: &str) -> Result<Link> {
    let group = GROUP
        .hold(identifier)
        .map_err(|_| invalid("group", identifier).detail("No group has that name."))?;
    Ok(Link { group: Some(group), ..Link::default() })
}

fn verify(identifier: &str, question: &Question<'_>) -> Result<bool> {
    let is_member = Directory::at(question.snapshot).is_in_group(question.principal, identifier);
    is_member.ok_or_else(|| GROUP.not_found(identifier))
}
