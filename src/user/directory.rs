//! Questions about users, answered from this connection's cache or from one snapshot.

use std::rc::Rc;

use super::precedence::{Rule, Rules};
use crate::cache::Cache;
use crate::identity::Account;
use crate::named::GROUP;
use crate::pg::db::{Reader, Snapshot};
use crate::pg::signal::{self, Cached, Signal};
use crate::pg::time::Timestamp;

/// With more rules than this on one target and privilege, each question goes to the index.
const MOST_RULES: i32 = 5_000;

struct User {
    id: i32,
    password_set_on: Option<Timestamp>,
    /// In order.
    groups: Vec<i32>,
}

#[derive(Default)]
struct Known {
    users: Cache<String, Option<Rc<User>>>,
    groups: Cache<String, Option<i32>>,
    database_roles: Cache<String, Option<String>>,
    rules: Cache<String, Option<Rc<Rules>>>,
}

thread_local! {
    static KNOWN: Cached<Known> = const { Cached::until(Signal::Users) };
}

pub struct Directory<'a> {
    reader: Reader<'a>,
    known: Rc<Known>,
}

impl<'a> Directory<'a> {
    /// With no snapshot, it is the cache.
    pub fn at(snapshot: Option<&'a Snapshot>) -> Self {
        let cached = || KNOWN.with(|known| known.get(Known::default));
        Self { reader: Reader(snapshot), known: snapshot.map_or_else(cached, |_| Rc::default()) }
    }

    /// A question that a commit overtakes is asked again, of one snapshot, so that it never joins
    /// old memberships to new rules.
    fn ask<T>(&self, question: impl Fn(&Directory<'_>) -> T) -> T {
        if self.reader.0.is_some() {
            return question(self);
        }
        signal::consistently(|snapshot| question(&Directory::at(snapshot)))
    }

    fn user(&self, name: &str) -> Option<Rc<User>> {
        self.known.users.get(name, |_| {
            let row: Option<(i32, Vec<i32>, Option<Timestamp>)> = self.reader.row(
                "SELECT us_id, ARRAY(SELECT gm_group FROM wallet.group_members WHERE gm_user = us_id ORDER BY 1),
                        (SELECT pw_set_on FROM wallet.passwords WHERE pw_user = us_id)
                 FROM wallet.users WHERE us_name = $1",
                &[&name],
            );
            let bytes = name.len() + row.as_ref().map_or(0, |row| 64 + 4 * row.1.len());
            (row.map(|(id, groups, password_set_on)| Rc::new(User { id, password_set_on, groups })), bytes)
        })
    }

    pub fn account(&self, username: &str) -> Option<Account> {
        self.user(username).map(|user| (user.id, user.password_set_on))
    }

    /// In order.
    pub fn groups(&self, username: &str) -> Vec<i32> {
        self.user(username).map(|user| user.groups.clone()).unwrap_or_default()
    }

    /// `None` if there is no such group.
    pub fn is_in_group(&self, username: &str, group: &str) -> Option<bool> {
        self.ask(|at| {
            let group =
                at.known.groups.get(group, |_| (GROUP.id(at.reader, group), group.len()))?;
            Some(at.user(username).is_some_and(|user| user.groups.binary_search(&group).is_ok()))
        })
    }

    /// The role that is linked to the principal, or else its namesake, unless that is someone else's.
    pub fn database_role(&self, principal: &str) -> Option<String> {
        self.known.database_roles.get(principal, |_| {
            let role = self.reader.row(
                "SELECT coalesce((SELECT us_db_role FROM wallet.users WHERE us_name = $1),
                                 (SELECT $1 WHERE NOT EXISTS (SELECT FROM wallet.users WHERE us_db_role = $1)))",
                &[&principal],
            );
            (role.flatten(), 2 * principal.len() + 64)
        })
    }

    /// Someone who is no user is allowed nothing, whatever the default.
    pub fn allows(&self, username: &str, target: &str, privilege: &str) -> bool {
        self.ask(|at| {
            let Some(user) = at.user(username) else { return false };
            let rules = at.all_rules(target, privilege);
            rules
                .unwrap_or_else(|| at.rules_for(&user, target, privilege))
                .allow(user.id, &user.groups)
        })
    }

    fn all_rules(&self, target: &str, privilege: &str) -> Option<Rc<Rules>> {
        if self.reader.0.is_some() {
            return None;
        }
        let key = [target, "\0", privilege].concat();
        self.known.rules.get(key.as_str(), |_| {
            let rules: Vec<Rule> = self.reader.rows(
                "SELECT ru_user, ru_group, ru_allows FROM wallet.rules
                 WHERE ru_target = $1 AND ru_privilege = $2 LIMIT $3",
                &[&target, &privilege, &(MOST_RULES + 1)],
            );
            if rules.len() > MOST_RULES as usize {
                return (None, key.len());
            }
            (Some(Rc::new(Rules::new(&rules))), key.len() + 256 + 20 * rules.len())
        })
    }

    fn rules_for(&self, user: &User, target: &str, privilege: &str) -> Rc<Rules> {
        Rc::new(Rules::new(&self.reader.rows(
            "WITH rules AS NOT MATERIALIZED (
                 SELECT ru_user, ru_group, ru_allows FROM wallet.rules WHERE ru_target = $1 AND ru_privilege = $2)
             SELECT * FROM rules WHERE ru_user = $3
             UNION ALL SELECT * FROM rules WHERE ru_user IS NULL AND ru_group = ANY ($4)
             UNION ALL SELECT * FROM rules WHERE ru_user IS NULL AND ru_group IS NULL",
            &[&target, &privilege, &user.id, &user.groups],
        )))
    }
}
