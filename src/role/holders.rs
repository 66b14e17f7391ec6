//! Who holds a role or a privilege: the converse of `evaluate`.
//!
//! Queries only narrow the field, by taking every role mapping to apply. The model decides.

use super::model::{self, Facts};
use super::scope::Place;
use super::store::Store;
use super::{GLOBAL, PERSONAL, SUPERUSER, grants};
use crate::cache::Watch;
use crate::error::Result;
use crate::identity::Subject;
use crate::pg::db::Snapshot;
use crate::pg::memory;
use crate::pg::time::Timestamp;
use crate::user::listing::Audience;

/// Everyone who has one of the roles, or a role that includes one, in one of the scopes, or with
/// none anywhere.
fn candidates(snapshot: &Snapshot, roles: &Vec<i32>, scopes: Option<&Vec<i32>>) -> Vec<String> {
    let including: Vec<i32> = snapshot.rows(
        "WITH RECURSIVE including (id) AS (
             SELECT unnest($1) UNION SELECT rr_role FROM wallet.role_roles JOIN including ON rr_included = id)
         TABLE including",
        &[roles],
    );
    let assigned = "SELECT DISTINCT ag_user, ag_group, ag_everyone FROM wallet.assignments WHERE";
    // Implicit roles are held in personal scopes.
    let named: Vec<(Option<i32>, Option<i32>, bool)> = match scopes {
        Some(scopes) => snapshot.rows(
            &format!(
                "{assigned} ag_scope = ANY ($2) AND ag_role = ANY ($1)
                 UNION ALL SELECT sc_user, NULL, false FROM wallet.scopes WHERE sc_id = ANY ($2) AND sc_type = $3"
            ),
            &[&including, scopes, &PERSONAL],
        ),
        None => snapshot.rows(
            &format!(
                "{assigned} ag_role = ANY ($1)
                 UNION ALL SELECT NULL, NULL, true FROM wallet.roles WHERE ro_implicit AND ro_id = ANY ($1)"
            ),
            &[&including],
        ),
    };
    let audience = Audience {
        users: memory::collect(named.iter().filter_map(|row| row.0)),
        groups: memory::collect(named.iter().filter_map(|row| row.1)),
        is_everyone: named.iter().any(|row| row.2),
    };
    audience.names(snapshot)
}

/// Those who hold the role in that scope or above it, and until when. A `None` says that others
/// may too, but only in a session whose context has role mappings of its own.
pub fn of_role(
    snapshot: &Snapshot,
    role: &str,
    place: Place<'_>,
) -> Result<Vec<(Option<String>, Timestamp)>> {
    let store = Store::at(Some(snapshot));
    let role = store.role(role)?;
    let Some(scope) = store.scope(place, "")? else { return Ok(Vec::new()) };
    let enclosing: Vec<i32> = model::enclosing(&store, scope).collect();
    let contexts: Vec<i32> = snapshot.rows(
        "SELECT sc_id FROM wallet.scopes WHERE sc_id = ANY ($1) AND sc_type = $2 AND sc_id <> $3",
        &[&enclosing, &store.mapping_type(), &GLOBAL],
    );
    let (mut holders, mut some_may) = (Vec::new(), false);
    for name in candidates(snapshot, &vec![role], Some(&enclosing)) {
        let gives_it = |grant: &&grants::Grant| {
            enclosing.contains(&grant.assignment.scope.id)
                && model::compile(&store, &[grant.assignment])
                    .roles
                    .in_or_above(&store, role, scope)
        };
        let holds_in = |&context: &i32| {
            let subject = Subject { principal: &name, context: Some(context) };
            store.holdings(subject).roles.in_or_above(&store, role, scope)
        };
        let grants = grants::of(store.reader, &name, &mut Watch::new());
        match grants.iter().filter(gives_it).map(|grant| grant.expires).max() {
            Some(until) => memory::push(&mut holders, (Some(name), until)),
            None => some_may = some_may || contexts.iter().any(holds_in),
        }
    }
    holders.extend(some_may.then_some((None, Timestamp::NEVER)));
    Ok(holders)
}

/// The users for whom `wallet_user_has_privilege` is true, in order.
pub fn of_privilege(privilege: &str, place: Place<'_>) -> Result<Vec<String>> {
    let snapshot = Snapshot::fresh();
    let store = Store::at(Some(&snapshot));
    let privilege = store.privilege(privilege)?;
    let Some(scope) = store.scope(place, "")? else { return Ok(Vec::new()) };
    let mut roles: Vec<i32> = snapshot
        .rows("SELECT rp_role FROM wallet.role_privileges WHERE rp_privilege = $1", &[&privilege]);
    roles.push(SUPERUSER);
    let is_promoted =
        store.privileges(SUPERUSER).iter().any(|&(id, to)| id == privilege && to.is_some());
    let enclosing: Vec<i32> = model::enclosing(&store, scope).collect();
    let mut names = candidates(&snapshot, &roles, (!is_promoted).then_some(&enclosing));
    names.retain(|principal| {
        store
            .holdings(Subject { principal, context: None })
            .privileges
            .in_or_above(&store, privilege, scope)
    });
    names.sort_unstable();
    Ok(names)
}
