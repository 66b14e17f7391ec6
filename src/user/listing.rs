//! The users in groups, and those whom the rules allow: the converse of `directory`.

use super::directory::GROUPS_OF_USER;
use super::precedence::{Rule, Rules};
use crate::entity::GROUP;
use crate::pg::db::{Reader, Snapshot};
use crate::pg::memory;
use crate::pg::value::Row;

/// Some users, named in each of the ways that a role or a rule can.
#[derive(Default)]
pub struct Audience {
    pub users: Vec<i32>,
    /// With the groups in them.
    pub groups: Vec<i32>,
    pub is_everyone: bool,
}

impl Audience {
    /// `columns` of each who is not disabled.
    fn select<R: Row>(&self, snapshot: &Snapshot, columns: &str) -> Vec<R> {
        // The lateral subqueries keep the work to what is reached, whatever the planner guesses.
        let sql = format!(
            "WITH RECURSIVE inside (id) AS (
                 SELECT unnest($2) UNION SELECT gg_member FROM inside,
                     LATERAL (SELECT gg_member FROM wallet.group_groups WHERE gg_group = id OFFSET 0) nested)
             SELECT {columns} FROM (
                 SELECT unnest($1)
                 UNION SELECT member FROM inside, LATERAL (
                     SELECT gm_user FROM wallet.group_members WHERE gm_group = id
                     UNION ALL SELECT lm_user FROM wallet.linked_members WHERE lm_group = id OFFSET 0) members (member)
                 UNION SELECT us_id FROM wallet.users WHERE $3) named (member),
                 LATERAL (SELECT us_id, us_name FROM wallet.users WHERE us_id = member AND NOT us_disabled OFFSET 0) enabled"
        );
        snapshot.rows(&sql, &[&self.users, &self.groups, &self.is_everyone])
    }

    pub fn names(&self, snapshot: &Snapshot) -> Vec<String> {
        self.select(snapshot, "us_name")
    }
}

pub fn in_group(snapshot: &Snapshot, group: &str) -> Vec<String> {
    let groups = GROUP.id(Reader(Some(snapshot)), group).into_iter().collect();
    Audience { groups, ..Audience::default() }.names(snapshot)
}

pub fn allowed(snapshot: &Snapshot, target: &str, privilege: &str) -> Vec<String> {
    let rules: Vec<Rule> = snapshot.rows(
        "SELECT ru_user, ru_group, ru_allows FROM wallet.rules WHERE ru_target = $1 AND ru_privilege = $2",
        &[&target, &privilege],
    );
    let allowing = || rules.iter().filter(|(.., allows)| *allows);
    // Only someone whom an allow rule covers can be allowed.
    let covered = Audience {
        users: memory::collect(allowing().filter_map(|rule| rule.0)),
        groups: memory::collect(allowing().filter_map(|rule| rule.1)),
        is_everyone: rules.contains(&(None, None, true)),
    };
    let candidates: Vec<(i32, String, Vec<i32>)> =
        covered.select(snapshot, &format!("us_id, us_name, {GROUPS_OF_USER}"));
    let rules = Rules::new(&rules);
    let allowed = candidates.into_iter().filter(|(id, _, groups)| rules.allow(*id, groups));
    memory::collect(allowed.map(|(_, name, _)| name))
}
