//! The facts about roles and scopes, read from this connection's cache or from one snapshot.

use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use sha2::{Digest as _, Sha256};

use super::model::{self, Assignment, Facts, Holdings, Scope, UNLISTED};
use super::scope::Place;
use super::{GLOBAL, PERSONAL, SUPERUSER, grants};
use crate::cache::{Cache, OVERHEAD, Topic, Watch};
use crate::config;
use crate::entity::{Kind, PRIVILEGE, ROLE, SCOPE_TYPE};
use crate::error::Result;
use crate::identity::Subject;
use crate::input::MAX_CHARACTERS;
use crate::pg::db::{Reader, Snapshot};
use crate::pg::index::{Index, Is};
use crate::pg::keys::{Form, Listing};
use crate::pg::memory;
use crate::pg::signal::{self, Cached, Signal};

const SCOPES: Index = Index { table: "scopes", name: "scopes_pkey" };
const SCOPES_BY_KEY: Index = Index { table: "scopes", name: "scopes_sc_type_sc_key_key" };
const PARENTS: Index = Index { table: "scope_parents", name: "scope_parents_pkey" };

type Ids = Cache<String, Option<i32>>;
type Privileges = Rc<[(i32, Option<i32>)]>;
/// A principal and their session's context.
type Holder = (String, Option<i32>);
/// It stands for some scopes, so that callers who hold the same ones share what follows from them.
pub type Digest = [u8; 32];

/// What changes seldom.
#[derive(Default)]
struct Definitions {
    types: Ids,
    privilege_ids: Ids,
    role_ids: Ids,
    included: Cache<(i32, i32), Rc<[i32]>>,
    privileges: Cache<i32, Privileges>,
}

/// What changes with an application's data. Each value watches the rows that it came from.
#[derive(Default)]
pub(super) struct Derived {
    scopes: Cache<(i32, String), Option<i32>>,
    kinds: Cache<i32, Option<i32>>,
    parents: Cache<i32, Rc<[Scope]>>,
    holdings: Cache<Holder, Rc<Compiled>>,
    /// By the held scopes, the type of those wanted, and whether that includes the scopes below.
    pub keys: Cache<(Digest, i32, bool, Form), Listing>,
}

thread_local! {
    static DEFINITIONS: Cached<Definitions> = const { Cached::until(Signal::Roles) };
    static DERIVED: Cached<Derived> = const { Cached::until_any(&[Signal::Roles, Signal::Scopes, Signal::Users, Signal::Config]) };
}

/// One subject's holdings, with their digests once those have been needed.
pub struct Compiled {
    holdings: Holdings,
    by_privilege: RefCell<HashMap<i32, Digest>>,
    by_role: RefCell<HashMap<i32, Digest>>,
}

impl Deref for Compiled {
    type Target = Holdings;

    fn deref(&self) -> &Holdings {
        &self.holdings
    }
}

fn digest(numbers: impl Iterator<Item = u32>) -> Digest {
    numbers
        .fold(Sha256::new(), |hash, number| hash.chain_update(number.to_le_bytes()))
        .finalize()
        .into()
}

impl Compiled {
    pub fn digest_of_privilege(&self, privilege: i32) -> Digest {
        let scopes = || digest(self.privileges.0.get(&privilege).into_iter().flatten());
        *self.by_privilege.borrow_mut().entry(privilege).or_insert_with(scopes)
    }

    pub fn digest_of_role(&self, role: i32) -> Digest {
        let scopes = || digest(self.roles.0.get(&role).into_iter().flatten());
        *self.by_role.borrow_mut().entry(role).or_insert_with(scopes)
    }
}

pub struct Store<'a> {
    pub(super) reader: Reader<'a>,
    definitions: Rc<Definitions>,
    pub(super) derived: Rc<Derived>,
    /// While holdings are being compiled, the scopes whose parents they depend on.
    consulted: RefCell<Option<HashSet<i32>>>,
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
        Self { reader: Reader(snapshot), definitions, derived, consulted: RefCell::default() }
    }

    /// The cache fills piece by piece, and pieces from both sides of a commit could grant what
    /// neither side does. So a question that a commit overtakes is asked again.
    pub fn ask<T>(snapshot: Option<&Snapshot>, question: impl Fn(&Store<'_>) -> T) -> T {
        if snapshot.is_some() {
            return question(&Store::at(snapshot));
        }
        signal::consistently(|snapshot| question(&Store::at(snapshot)))
    }

    fn id(&self, ids: &Ids, kind: &Kind, name: &str) -> Result<i32> {
        let id = ids.get(kind.checked(name)?, |_| (kind.id(self.reader, name), name.len()));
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
        Ok(self.scope_of_type(self.scope_type(place.kind)?, place.key, principal))
    }

    pub fn scope_of_type(&self, kind: i32, key: Option<&str>, principal: &str) -> Option<i32> {
        let key = match key {
            None | Some("") if kind == GLOBAL => return Some(GLOBAL),
            Some(key) if key.len() <= 4 * MAX_CHARACTERS => key,
            _ => return None,
        };
        let listed = self.derived.scopes.get(&(kind, key.to_owned()), |watch| {
            watch.add(Topic::ScopeKey(kind, key));
            let named = [(2, Is::Equal, &kind as _), (3, Is::Equal, &key as _)];
            (
                self.reader
                    .with(|snapshot| SCOPES_BY_KEY.row(snapshot, &named, |row| row.get("sc_id"))),
                key.len(),
            )
        });
        listed.or((kind == PERSONAL && key == principal).then_some(UNLISTED.id))
    }

    /// A scope's type never changes.
    fn kind_of(&self, snapshot: &Snapshot, scope: i32) -> Option<i32> {
        self.derived.kinds.find(&scope).flatten().or_else(|| {
            let kind = SCOPES.row(snapshot, &[(1, Is::Equal, &scope)], |row| row.get("sc_type"));
            self.derived.kinds.keep(scope, kind, 0, Watch::new());
            kind
        })
    }

    /// Those of the assignments that count in a session's context, and what its mappings add.
    pub fn counted(
        &self,
        assignments: impl Iterator<Item = Assignment>,
        context: Option<i32>,
    ) -> Vec<Assignment> {
        let mut counted: Vec<_> =
            memory::collect(assignments.filter(model::counts_in(self, context)));
        if let Some(context) = context {
            counted.extend(model::remapped(self, &counted, &self.mapping_contexts(context)));
        }
        counted
    }

    pub fn mapping_contexts(&self, scope: i32) -> Vec<i32> {
        if self.mapping_type() == GLOBAL {
            return vec![GLOBAL];
        }
        let kind = self.reader.with(|snapshot| self.kind_of(snapshot, scope));
        model::mapping_contexts(self, Scope { id: scope, kind: kind.unwrap_or(GLOBAL) })
    }

    pub fn holdings(&self, subject: Subject<'_>) -> Rc<Compiled> {
        self.derived.holdings.get(&(subject.principal.to_owned(), subject.context), |watch| {
            self.consulted.replace(Some(HashSet::default()));
            let grants = grants::of(self.reader, subject.principal, watch);
            let counted =
                self.counted(grants.iter().map(|grant| grant.assignment), subject.context);
            let holdings = model::compile(self, &counted);
            self.consulted
                .take()
                .into_iter()
                .flatten()
                .for_each(|scope| watch.add(Topic::Parents(scope)));
            let bytes = holdings.roles.bytes()
                + holdings.privileges.bytes()
                + OVERHEAD * holdings.privileges.0.len();
            let compiled = Compiled {
                holdings,
                by_privilege: RefCell::default(),
                by_role: RefCell::default(),
            };
            (Rc::new(compiled), subject.principal.len() + size_of::<Compiled>() + bytes)
        })
    }
}

fn weighed<T>(items: Vec<T>) -> (Rc<[T]>, usize) {
    let bytes = size_of_val(items.as_slice());
    (items.into(), bytes)
}

impl Facts for Store<'_> {
    fn parents(&self, scope: i32) -> Rc<[Scope]> {
        crate::pg::check_for_interrupts();
        if let Some(consulted) = &mut *self.consulted.borrow_mut() {
            memory::require(consulted.try_reserve(1));
            consulted.insert(scope);
        }
        self.derived.parents.get(&scope, |watch| {
            watch.add(Topic::Parents(scope));
            weighed(self.reader.with(|snapshot| {
                let ids =
                    PARENTS.rows(snapshot, &[[(1, Is::Equal, &scope as _)]], usize::MAX, |row| {
                        row.get("sp_parent")
                    });
                ids.into_iter()
                    .filter_map(|id| Some(Scope { id, kind: self.kind_of(snapshot, id)? }))
                    .collect()
            }))
        })
    }

    fn included(&self, context: i32, role: i32) -> Rc<[i32]> {
        crate::pg::check_for_interrupts();
        self.definitions.included.get(&(context, role), |_| {
            let sql =
                "SELECT rr_included FROM wallet.role_roles WHERE rr_scope = $1 AND rr_role = $2";
            weighed(self.reader.rows(sql, &[&context, &role]))
        })
    }

    fn privileges(&self, role: i32) -> Privileges {
        self.definitions.privileges.get(&role, |_| {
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
