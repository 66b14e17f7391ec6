//! `role`: whoever holds `role` globally, or `role@type:key` in that scope or above it.

use super::{Link, Question, Scheme, invalid};
use crate::entity::ROLE;
use crate::error::{Error, Result};
use crate::identity::Subject;
use crate::pg::db::Snapshot;
use crate::pg::time::Timestamp;
use crate::role::scope::Place;
use crate::role::{GLOBAL, evaluate, holders};

pub const SCHEME: Scheme =
    Scheme { name: "role", is_local: true, allows_spaces: true, validate, verify };

fn parse(identifier: &str) -> Result<(&str, Place<'_>)> {
    let Some((role, scope)) = identifier.split_once('@') else {
        return Ok((identifier, Place::GLOBAL));
    };
    match scope.split_once(':').filter(|(kind, _)| *kind != Place::GLOBAL.kind) {
        Some((kind, key)) => Ok((role, Place { kind, key: Some(key) })),
        None => Err(invalid("role", identifier)
            .hint("Give role@type:key, or for the global scope only the role.")),
    }
}

fn validate(identifier: &str) -> Result<Link> {
    let (role, place) = parse(identifier)?;
    let explained = |error: Error| invalid("role", identifier).detail(error.message);
    let (role, scope) = (ROLE.hold(role).map_err(explained)?, place.hold().map_err(explained)?);
    Ok(Link { role: Some(role), scope: (scope != GLOBAL).then_some(scope), ..Link::default() })
}

fn verify(identifier: &str, question: &Question<'_>) -> Result<bool> {
    let (role, place) = parse(identifier)?;
    let subject = Subject { principal: question.principal, context: question.context };
    evaluate::role(question.snapshot, subject, role, place)
}

pub fn holders(snapshot: &Snapshot, identifier: &str) -> Result<Vec<(Option<String>, Timestamp)>> {
    let (role, place) = parse(identifier)?;
    holders::of_role(snapshot, role, place)
}
