//! The assignments that reach one principal: their own, their groups', everyone's and the implicit ones.

use super::PERSONAL;
use super::model::{Assignment, Scope, UNLISTED};
use crate::cache::{Topic, Watch};
use crate::pg::db::Reader;
use crate::pg::memory;
use crate::pg::time::Timestamp;
use crate::user::directory::Directory;

/// To whom a role is assigned.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grantee {
    User,
    Group(i32),
    Everyone,
}

pub struct Grant {
    pub assignment: Assignment,
    pub grantee: Grantee,
    pub expires: Timestamp,
}

/// The lateral subquery keeps the work to what is held, whatever the planner guesses.
const HELD: &str = "
    SELECT ag_role, ag_scope, (SELECT sc_type FROM wallet.scopes WHERE sc_id = ag_scope), ag_group, ag_everyone, ag_expires
    FROM (SELECT * FROM wallet.assignments WHERE ag_user = $1
          UNION ALL SELECT of_group.* FROM unnest($2) id,
              LATERAL (SELECT * FROM wallet.assignments WHERE ag_group = id OFFSET 0) of_group
          UNION ALL SELECT * FROM wallet.assignments WHERE ag_everyone AND $1 IS NOT NULL) held
    WHERE ag_expires IS NULL OR ag_expires > $3
    UNION ALL SELECT ro_id, coalesce((SELECT sc_id FROM wallet.scopes WHERE sc_user = $1), $4), $5, NULL, false, NULL
    FROM wallet.roles WHERE ro_implicit";

/// A role, a scope and its type, a group, whether it is everyone's, and when it ends.
type Held = (i32, i32, Option<i32>, Option<i32>, bool, Option<Timestamp>);

/// Those that have not expired, each once. A disabled user has none.
pub fn of(reader: Reader<'_>, principal: &str, watch: &mut Watch) -> Vec<Grant> {
    let user = Directory::at(reader.0).watched_user(principal, watch);
    if user.as_ref().is_some_and(|user| user.is_disabled) {
        return Vec::new();
    }
    let (id, no_groups) = (user.as_ref().map(|user| user.id), Vec::new());
    if let Some(id) = id {
        watch.add(Topic::Assignments(id));
        watch.add(Topic::RolesOfEveryone);
    }
    let groups = user.as_ref().map_or(&no_groups, |user| &user.groups);
    let mut rows: Vec<Held> =
        reader.rows(HELD, &[&id, groups, &Timestamp::now(), &UNLISTED.id, &PERSONAL]);
    rows.sort_unstable();
    rows.dedup();
    memory::collect(rows.into_iter().filter_map(
        |(role, id, kind, group, is_everyones, expires)| {
            let grantee = group.map_or(
                if is_everyones { Grantee::Everyone } else { Grantee::User },
                Grantee::Group,
            );
            let expires = expires.unwrap_or(Timestamp::NEVER);
            watch.end_at(expires);
            Some(Grant {
                assignment: Assignment { role, scope: Scope { id, kind: kind? } },
                grantee,
                expires,
            })
        },
    ))
}
