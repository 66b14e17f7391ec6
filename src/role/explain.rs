//! Why a user holds a privilege.

use super::grants::{self, Grant, Grantee};
use super::model::{self, Facts};
use super::scope::{self, Place};
use super::store::Store;
use crate::cache::Watch;
use crate::entity::{GROUP, ROLE};
use crate::error::Result;
use crate::identity::Subject;
use crate::pg::db::Snapshot;

/// The assigned role, the type and key of its scope, the roles in it that have the privilege
/// themselves, and how the privilege gets from that scope to the one asked about.
pub type Reason = (String, String, Option<String>, String, String);

/// What follows `how`, unless the role is the user's own and for good.
fn conditions(grant: &Grant) -> String {
    let grantee = match grant.grantee {
        Grantee::User => String::new(),
        Grantee::Group(id) => {
            format!(", as a member of group {}", GROUP.name(id).unwrap_or_default())
        }
        Grantee::Everyone => ", as everyone".to_owned(),
    };
    grantee + &grant.expires.finite().map(|time| format!(", until {time}")).unwrap_or_default()
}

pub fn explain(subject: Subject<'_>, privilege: &str, place: Place<'_>) -> Result<Vec<Reason>> {
    let snapshot = Snapshot::fresh();
    let store = Store::at(Some(&snapshot));
    let privilege = store.privilege(privilege)?;
    let Some(asked) = store.scope(place, subject.principal)? else { return Ok(Vec::new()) };
    let enclosing: Vec<i32> = model::enclosing(&store, asked).collect();
    let mut reasons = Vec::new();
    let grants = grants::of(store.reader, subject.principal, &mut Watch::new());
    let counted = |grant| {
        let assignment = std::iter::once(grant).map(|grant: &Grant| grant.assignment);
        store.counted(assignment, subject.context).into_iter().map(move |counted| (grant, counted))
    };
    for (grant, assignment) in grants.iter().flat_map(counted) {
        if !model::compile(&store, &[assignment]).privileges.in_or_above(&store, privilege, asked) {
            continue;
        }
        let roles = model::closure(
            &store,
            assignment.role,
            &model::mapping_contexts(&store, assignment.scope),
        );
        let has_it = |role: &i32| store.privileges(*role).iter().any(|held| held.0 == privilege);
        let mut through: Vec<String> =
            roles.into_iter().filter(has_it).filter_map(|role| ROLE.name(role)).collect();
        through.sort_unstable();
        let how = match assignment.scope.id {
            id if id == asked => "direct",
            id if enclosing.contains(&id) => "inherited",
            _ => "promoted",
        };
        let unlisted = || ("personal".to_owned(), Some(subject.principal.to_owned()));
        let (kind, key) = scope::describe(vec![assignment.scope.id]).pop().unwrap_or_else(unlisted);
        reasons.push((
            ROLE.name(assignment.role).unwrap_or_default(),
            kind,
            key,
            through.join(", "),
            format!("{how}{}", conditions(grant)),
        ));
    }
    reasons.sort_unstable();
    Ok(reasons)
}
