//! The facts about roles and scopes, read from this connection's cache or from one snapshot.

use std::rc::Rc;

use super::model::{self, Assignment, Facts, Holdings, Scope, UNLISTED};
use super::scope::Place;
use super::{GLOBAL, PERSONAL, SUPERUSER};
use crate::bounded::{Bounded, OVERHEAD};
use crate::config;
use crate::error::Result;
use crate::identity::Subject;
use crate::input::MAX_CHARACTERS;
use crate::named::{Kind, PRIVILEGE, ROLE, SCOPE_TYPE};
use crate::pg::db::{Reader, Snapshot};
use crate::pg::memory;
use crate::pg::signal::{self, Cached, Signal};

type Ids = Bounded<String, Option<i32>, 256>;
type Privileges = Rc<[(i32, Option<i32>)]>;
/// A principal and their session's context.
type Holder = (String, Option<i32>);

/// What changes seldom.
#[derive(Default)]
struct Definitions {
    types: Ids,
    privilege_ids: Ids,
    role_ids: Ids,
    included: Bounded<(i32, i32), Rc<[i32]>, 256>,
    privileges: Bounded<i32, Privileges, 256>,
}

/// What changes with an application's data.
#[derive(Default)]
struct Derived {
    scopes: Bounded<(i32, String), Option<i32>, 32>,
    parents: Bounded<i32, Rc<[Scope]>, 32>,
    holdings: Bounded<Holder, Rc<Holdings>, 16>,
    keys: Bounded<(Holder, i32, i32, bool), Rc<Vec<String>>, 16>,
}

thread_local! {
    static DEFINITIONS: Cached<Definitions> = const { Cached::until(Signal::Roles) };
    // A user's creation, renaming and deletion all change their personal scope.
    static DERIVED: Cached<Derived> = const { Cached::until_any(&[Signal::Roles, Signal::Scopes, Signal::Config]) };
}

pub struct Store<'a> {
    reader: Reader<'a>,
    definitions: Rc<Definitions>,
    derived: Rc<Derived>,
}

impl<'a> Store<'a> {
    /// With no snapshot, it is the cache.
    pub fn at(snapshot: Option<&'a Snapshot>) -> Self {
        // Derived first: a signal between the two must not leave a new one to be filled from old
        // definitions.
        let (derived, definitions) = match snapshot {
            Some(_) => Default::default(),
            None => (
                DERIVED.with(|cached| cached.get(Derived::default)),
                DEFINITIONS.with(|cached| cached.get(Definitions::default)),
            ),
        };
        Self { reader: Reader(snapshot), definitions, derived }
    }

    /// The cache fills piece by piece, and pieces from both sides of a commit could grant what
    /// neither side does. So a question that a commit overtakes is asked again, of one snapshot.
    pub fn ask<T>(snapshot: Option<&Snapshot>, question: impl Fn(&Store<'_>) -> T) -> T {
        if snapshot.is_some() {
            return question(&Store::at(snapshot));
        }
        signal::consistently(|snapshot| question(&Store::at(snapshot)))
    }

    fn id(&self, ids: &Ids, kind: &Kind, name: &str) -> Result<i32> {
        let id = ids.get(kind.checked(name)?, || (kind.id(self.reader, name), name.len()));
        id.ok_or_else(|| kind.not_found(name))
    }

    pub fn scope_type(&self, name: &str) -> Result<i32> {
        self.id(&self.definitions.types, &SCOPE_TYPE, name)
    }

    pub fn privilege(&self, name: &str) -> Result<i32> {
        self.id(&self.definitions.privilege_ids, &PRIVILEGE, name)
    }

    pub fn role(&self, name: &str) -> Result<i32> {
        self.id(&self.definitions.role_ids, &ROLE, name)
    }

    /// An unknown type is an error, but keys come from applications' rows, so an unknown one is not.
    pub fn scope(&self, place: Place<'_>, principal: &str) -> Result<Option<i32>> {
        let kind = self.scope_type(place.kind)?;
        let key = match place.key {
            None | Some("") if kind == GLOBAL => return Ok(Some(GLOBAL)),
            Some(key) if key.len() <= 4 * MAX_CHARACTERS => key,
            _ => return Ok(None),
        };
        let listed = self.derived.scopes.get(&(kind, key.to_owned()), || {
            let sql = "SELECT sc_id FROM wallet.scopes WHERE sc_type = $1 AND sc_key = $2";
            (self.reader.row(sql, &[&kind, &key]), key.len())
        });
        Ok(listed.or((kind == PERSONAL && key == principal).then_some(UNLISTED.id)))
    }

    /// Those that count in the subject's context, with the implicit ones.
    pub fn assignments(&self, subject: Subject<'_>) -> Vec<Assignment> {
        let rows: Vec<(i32, i32, i32)> = self.reader.rows(
            "SELECT DISTINCT ag_role, sc_id, sc_type FROM wallet.users JOIN wallet.assignments ON ag_user = us_id
             JOIN wallet.scopes ON sc_id = ag_scope WHERE us_name = $1
             UNION ALL
             SELECT ro_id, coalesce((SELECT sc_id FROM wallet.scopes WHERE sc_type = $2 AND sc_key = $1), $3), $2
             FROM wallet.roles WHERE ro_implicit",
            &[&subject.principal, &PERSONAL, &UNLISTED.id],
        );
        let assignments =
            rows.into_iter().map(|(role, id, kind)| Assignment { role, scope: Scope { id, kind } });
        let mut counted: Vec<_> =
            memory::collect(assignments.filter(model::counts_in(self, subject.context)));
        if let Some(context) = subject.context {
            counted.extend(model::remapped(self, &counted, &self.mapping_contexts(context)));
        }
        counted
    }

    pub fn mapping_contexts(&self, scope: i32) -> Vec<i32> {
        if self.mapping_type() == GLOBAL {
            return vec![GLOBAL];
        }
        let kind = self.reader.row("SELECT sc_type FROM wallet.scopes WHERE sc_id = $1", &[&scope]);
        model::mapping_contexts(self, Scope { id: scope, kind: kind.unwrap_or(GLOBAL) })
    }

    pub fn holdings(&self, subject: Subject<'_>) -> Rc<Holdings> {
        self.derived.holdings.get(&(subject.principal.to_owned(), subject.context), || {
            let holdings = model::compile(self, &self.assignments(subject));
            let bytes = holdings.roles.bytes() + holdings.privileges.bytes();
            (Rc::new(holdings), subject.principal.len() + size_of::<Holdings>() + bytes)
        })
    }

    /// In order, the keys of the scopes of one type in which the subject holds a privilege.
    pub fn keys(
        &self,
        subject: Subject<'_>,
        privilege: i32,
        kind: i32,
        inherit: bool,
    ) -> Rc<Vec<String>> {
        let holder = (subject.principal.to_owned(), subject.context);
        self.derived.keys.get(&(holder, privilege, kind, inherit), || {
            let holdings = self.holdings(subject);
            let held = holdings.privileges.0.get(&privilege).into_iter().flatten();
            let held: Vec<i32> = memory::collect(held.map(|scope| scope as i32));
            let mut keys =
                if inherit { self.keys_below(&held, kind) } else { self.keys_of(&held, kind) };
            if kind == PERSONAL && held.contains(&UNLISTED.id) {
                memory::push(&mut keys, subject.principal.to_owned());
            }
            keys.sort_unstable();
            let bytes: usize = keys.iter().map(|key| key.len() + OVERHEAD / 2).sum();
            (keys.into(), subject.principal.len() + bytes)
        })
    }

    fn keys_of(&self, scopes: &Vec<i32>, kind: i32) -> Vec<String> {
        self.reader.rows(
            "SELECT sc_key FROM unnest($1) id,
                 LATERAL (SELECT sc_key, sc_type FROM wallet.scopes WHERE sc_id = id OFFSET 0) scope WHERE sc_type = $2",
            &[scopes, &kind],
        )
    }

    fn keys_below(&self, scopes: &Vec<i32>, kind: i32) -> Vec<String> {
        if scopes.contains(&GLOBAL) {
            return self
                .reader
                .rows("SELECT sc_key FROM wallet.scopes WHERE sc_type = $1", &[&kind]);
        }
        // The lateral subqueries keep the work to what is held, whatever the planner guesses.
        self.reader.rows(
            "WITH RECURSIVE below (id) AS (
                 SELECT unnest($1)
                 UNION SELECT sp_scope FROM below,
                     LATERAL (SELECT sp_scope FROM wallet.scope_parents WHERE sp_parent = id OFFSET 0) children)
             SELECT sc_key FROM below,
                 LATERAL (SELECT sc_key, sc_type FROM wallet.scopes WHERE sc_id = id OFFSET 0) scope WHERE sc_type = $2",
            &[scopes, &kind],
        )
    }
}

fn weighed<T>(items: Vec<T>) -> (Rc<[T]>, usize) {
    let bytes = size_of_val(items.as_slice());
    (items.into(), bytes)
}

impl Facts for Store<'_> {
    fn parents(&self, scope: i32) -> Rc<[Scope]> {
        crate::pg::check_for_interrupts();
        self.derived.parents.get(&scope, || {
            let rows: Vec<(i32, i32)> = self.reader.rows(
                "SELECT sc_id, sc_type FROM wallet.scope_parents JOIN wallet.scopes ON sc_id = sp_parent WHERE sp_scope = $1",
                &[&scope],
            );
            weighed(rows.into_iter().map(|(id, kind)| Scope { id, kind }).collect())
        })
    }

    fn included(&self, context: i32, role: i32) -> Rc<[i32]> {
        crate::pg::check_for_interrupts();
        self.definitions.included.get(&(context, role), || {
            let sql =
                "SELECT rr_included FROM wallet.role_roles WHERE rr_scope = $1 AND rr_role = $2";
            weighed(self.reader.rows(sql, &[&context, &role]))
        })
    }

    fn privileges(&self, role: i32) -> Privileges {
        self.definitions.privileges.get(&role, || {
            weighed(if role == SUPERUSER {
                self.reader.rows("SELECT pr_id, pr_promote_to FROM wallet.privileges", &[])
            } else {
                self.reader.rows(
                    "SELECT pr_id, pr_promote_to FROM wallet.role_privileges
                     JOIN wallet.privileges ON pr_id = rp_privilege WHERE rp_role = $1",
                    &[&role],
                )
            })
        })
    }

    fn mapping_type(&self) -> i32 {
        self.scope_type(&config::current().policies.mapping_scope_type).unwrap_or(GLOBAL)
    }
}
