//! Questions about users, answered from this connection's cache or from one snapshot.

use std::cell::Cell;
use std::rc::Rc;

use super::precedence::{Rule, Rules};
use crate::cache::{Cache, Topic, Watch};
use crate::entity::GROUP;
use crate::identity::Account;
use crate::pg::db::{Reader, Snapshot};
use crate::pg::index::{Index, Is};
use crate::pg::signal::{self, Cached, Signal};
use crate::pg::time::Timestamp;

/// With more rules than this on one target and privilege, each question goes to the index.
const MOST_RULES: i32 = 5_000;

const DISABLED: Index = Index { table: "users", name: "users_disabled" };

/// SQL for the ids of the groups that the user `us_id` is in, at any depth and in order.
pub(super) const GROUPS_OF_USER: &str = "ARRAY(
    WITH RECURSIVE joined (id) AS (
        SELECT gm_group FROM wallet.group_members WHERE gm_user = us_id
        UNION SELECT lm_group FROM wallet.linked_members WHERE lm_user = us_id
        UNION SELECT gg_group FROM joined,
            LATERAL (SELECT gg_group FROM wallet.group_groups WHERE gg_member = id OFFSET 0) outer_groups)
    SELECT id FROM joined ORDER BY id)";

pub struct User {
    pub id: i32,
    pub is_disabled: bool,
    password_set_on: Option<Timestamp>,
    /// At any depth, and in order.
    pub groups: Vec<i32>,
}

fn watch_user(watch: &mut Watch, name: &str, user: Option<&User>) {
    watch.add(Topic::User(name));
    if let Some(user) = user {
        watch.add(Topic::Memberships(user.id));
        user.groups.iter().for_each(|&group| watch.add(Topic::Group(group)));
    }
}

#[derive(Default)]
struct Known {
    users: Cache<String, Option<Rc<User>>>,
    is_anyone_disabled: Cache<(), bool>,
    disabled: Cache<String, bool>,
    groups: Cache<String, Option<i32>>,
    database_roles: Cache<String, Option<String>>,
    rules: Cache<String, Option<Rc<Rules>>>,
}

thread_local! {
    static KNOWN: Cached<Known> = const { Cached::until(Signal::Users) };
    /// What `signal::heard` gave when nobody was last found to be disabled.
    static ALL_ENABLED_AT: Cell<Option<u64>> = const { Cell::new(None) };
}

/// Every check asks, so it costs next to nothing while nobody is disabled.
#[inline]
pub fn is_disabled(snapshot: Option<&Snapshot>, principal: &str) -> bool {
    let heard = Some(signal::heard());
    if snapshot.is_none() && ALL_ENABLED_AT.get() == heard {
        return false;
    }
    let directory = Directory::at(snapshot);
    let is_disabled = directory.is_disabled(principal);
    if directory.known.is_anyone_disabled.find(&()) == Some(false) {
        ALL_ENABLED_AT.set(heard);
    }
    is_disabled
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
        self.known.users.get(name, |watch| {
            let sql = format!(
                "SELECT us_id, us_disabled, (SELECT pw_set_on FROM wallet.passwords WHERE pw_user = us_id), {GROUPS_OF_USER}
                 FROM wallet.users WHERE us_name = $1"
            );
            let user = self.reader.row(&sql, &[&name]).map(|(id, is_disabled, password_set_on, groups)| {
                Rc::new(User { id, is_disabled, password_set_on, groups })
            });
            watch_user(watch, name, user.as_deref());
            let bytes = name.len() + user.as_ref().map_or(0, |user| 64 + 4 * user.groups.len());
            (user, bytes)
        })
    }

    /// For a cached value that depends on the user and their groups.
    pub fn watched_user(&self, name: &str, watch: &mut Watch) -> Option<Rc<User>> {
        let user = self.user(name);
        watch_user(watch, name, user.as_deref());
        user
    }

    fn is_disabled(&self, principal: &str) -> bool {
        let any = |keys: &[_]| self.reader.with(|at| DISABLED.row(at, keys, |_| ()).is_some());
        let named = [(2, Is::Equal, &principal as _)];
        if self.reader.0.is_some() {
            return any(&named);
        }
        let is_anyone = self.known.is_anyone_disabled.get(&(), |watch| {
            watch.add(Topic::DisabledUsers);
            (any(&[]), 0)
        });
        is_anyone
            && self.known.disabled.get(principal, |watch| {
                watch.add(Topic::User(principal));
                (any(&named), principal.len())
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
            let group = at.known.groups.get(group, |watch| {
                watch.add(Topic::GroupName(group));
                (GROUP.id(at.reader, group), group.len())
            })?;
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

    /// Someone who is no user, or is disabled, is allowed nothing, whatever the default.
    pub fn allows(&self, username: &str, target: &str, privilege: &str) -> bool {
        self.ask(|at| {
            let Some(user) = at.user(username).filter(|user| !user.is_disabled) else {
                return false;
            };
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
