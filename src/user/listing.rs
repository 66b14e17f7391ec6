//! The users in a group, and those whom the rules allow: the converse of `directory`.

use super::precedence::{Rule, Rules};
use crate::pg::db::Snapshot;
use crate::pg::memory;

pub fn in_group(snapshot: &Snapshot, group: &str) -> Vec<String> {
    snapshot.rows(
        "SELECT (SELECT us_name FROM wallet.users WHERE us_id = gm_user) FROM wallet.group_members
         WHERE gm_group = (SELECT gr_id FROM wallet.groups WHERE gr_name = $1)",
        &[&group],
    )
}

pub fn allowed(snapshot: &Snapshot, target: &str, privilege: &str) -> Vec<String> {
    let rules: Vec<Rule> = snapshot.rows(
        "SELECT ru_user, ru_group, ru_allows FROM wallet.rules WHERE ru_target = $1 AND ru_privilege = $2",
        &[&target, &privilege],
    );
    let allowing = || rules.iter().filter(|(.., allows)| *allows);
    let users: Vec<i32> = memory::collect(allowing().filter_map(|rule| rule.0));
    let groups: Vec<i32> = memory::collect(allowing().filter_map(|rule| rule.1));
    let by_default = rules.contains(&(None, None, true));
    // Only someone whom an allow rule covers can be allowed.
    let candidates: Vec<(i32, String, Vec<i32>)> = snapshot.rows(
        "SELECT id, (SELECT us_name FROM wallet.users WHERE us_id = id),
                ARRAY(SELECT gm_group FROM wallet.group_members WHERE gm_user = id)
         FROM (SELECT unnest($1)
               UNION SELECT gm_user FROM unnest($2) allowed,
                   LATERAL (SELECT gm_user FROM wallet.group_members WHERE gm_group = allowed OFFSET 0) members
               UNION SELECT us_id FROM wallet.users WHERE $3) candidates (id)",
        &[&users, &groups, &by_default],
    );
    let rules = Rules::new(&rules);
    let allowed = candidates.into_iter().filter(|(id, _, groups)| rules.allow(*id, groups));
    memory::collect(allowed.map(|(_, name, _)| name))
}
