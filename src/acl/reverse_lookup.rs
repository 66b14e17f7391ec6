//! All the ACLs that grant to a caller, found by walking up from the entries that do.

use std::rc::Rc;

use super::barred::Barred;
use super::check::{Check, Source};
use super::lookup::Reference;
use super::scheme::{self, Question, for_policy};
use crate::cache::{Cache, OVERHEAD, Topic, Watch};
use crate::error::Result;
use crate::identity::{Caller, Subject};
use crate::pg::db::{Params, Reader, Snapshot};
use crate::pg::keys::{KeySet, Listing, Size};
use crate::pg::memory;
use crate::pg::signal::{self, Cached, Signal};
use crate::pg::time::Timestamp;
use crate::role::descendants::{self, HeldRoles};
use crate::user::directory::Directory;

/// An entry's scheme and identifier.
type Named = (String, String);

/// All that entries may name someone by. Users for whom these are the same share one listing.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Names {
    /// Only if a `krb5` entry has it.
    principal: Option<String>,
    is_barred: bool,
    groups: Vec<i32>,
    /// Those that some entry has, each with a digest of where it is held.
    roles: Vec<(i32, [u8; 32])>,
    verified: Vec<Named>,
}

#[derive(Default)]
struct Known {
    /// The entries that have to be verified, since no index can match them.
    unindexed: Cache<(), Rc<[Named]>>,
    named_principals: Cache<String, bool>,
    named_roles: Cache<i32, bool>,
    reached: Cache<Names, Listing>,
}

thread_local! {
    static KNOWN: Cached<Known> = const { Cached::until_any(&[Signal::Acls, Signal::Scopes, Signal::Config]) };
}

/// What to do with the entries that have to be verified.
#[derive(Clone, Copy, PartialEq)]
pub enum Verify {
    All,
    /// Takes them not to grant. For a guess, which must not wait for an external system.
    None,
    /// Takes those to grant whose answer may depend on an object.
    WhateverTheObject,
}

fn known(snapshot: Option<&Snapshot>) -> Rc<Known> {
    snapshot.map_or_else(|| KNOWN.with(|known| known.get(Known::default)), |_| Rc::default())
}

fn size(entries: &[Named]) -> usize {
    entries.iter().map(|(scheme, identifier)| scheme.len() + identifier.len() + OVERHEAD).sum()
}

fn unindexed(snapshot: Option<&Snapshot>) -> Rc<[Named]> {
    known(snapshot).unindexed.get(&(), |watch| {
        watch.add(Topic::VerifiedEntries);
        let entries: Vec<Named> = Reader(snapshot).rows(
            "SELECT DISTINCT ae_scheme, ae_identifier FROM wallet.acl_entries
             WHERE ae_scheme NOT IN ('krb5', 'nested') AND ae_group IS NULL AND ae_role IS NULL
               AND (ae_expires IS NULL OR ae_expires > $1)",
            &[&Timestamp::now()],
        );
        let bytes = size(&entries);
        (entries.into(), bytes)
    })
}

/// Whether any entry matches. A yes may go stale, since that only costs the sharing of a listing.
fn is_named(
    reader: Reader<'_>,
    watch: &mut Watch,
    topic: Topic<'_>,
    condition: &str,
    params: Params<'_>,
) -> bool {
    let sql = format!("SELECT FROM wallet.acl_entries WHERE {condition} LIMIT 1");
    let is_named = reader.row::<()>(&sql, params).is_some();
    if !is_named {
        watch.add(topic);
    }
    is_named
}

impl Known {
    fn names_principal(&self, reader: Reader<'_>, principal: &str) -> bool {
        let condition =
            "ae_scheme = 'krb5' AND ae_identifier = $1 ORDER BY ae_scheme, ae_identifier";
        self.named_principals.get(principal, |watch| {
            let topic = Topic::PrincipalEntries(principal);
            (is_named(reader, watch, topic, condition, &[&principal]), principal.len())
        })
    }

    fn named_roles(&self, reader: Reader<'_>, held: &HeldRoles<'_>) -> Vec<(i32, [u8; 32])> {
        let condition = "ae_role = $1 ORDER BY ae_role";
        let named = held.iter().filter(|role| {
            self.named_roles.get(role, |watch| {
                (is_named(reader, watch, Topic::RoleEntries(*role), condition, &[role]), 0)
            })
        });
        let mut roles = memory::collect(named.map(|role| (role, held.digest(role))));
        roles.sort_unstable();
        roles
    }
}

/// How many entries each listing has to verify, even if the rest is cached.
pub fn entries_to_verify() -> usize {
    unindexed(None).len()
}

/// In order.
pub fn all(caller: &Caller) -> Vec<i32> {
    let each = caller
        .personas()
        .filter_map(|persona| list(persona.subject(), Verify::All, Some(usize::MAX)));
    each.reduce(Listing::shared_with).map(|listing| listing.into_set().ids()).unwrap_or_default()
}

pub fn includes(caller: &Caller, acl: Reference<'_>) -> Result<bool> {
    let acl = match (acl, Source::cache().id(acl)) {
        // An id comes from an application's row, which may outlive its ACL.
        (Reference::Id(_), Err(_)) => return Ok(false),
        (_, id) => id?,
    };
    Ok(Source::ask(|source| {
        caller
            .personas()
            .all(|persona| Check::new(source, Question::about(persona.subject())).grants(acl))
    }))
}

/// Whether `all` would have the id.
pub fn has(caller: &Caller, acl: i32) -> bool {
    Source::ask(|source| {
        caller.personas().all(|persona| {
            Check::new(source, Question::about(persona.subject())).for_policy().grants(acl)
        })
    })
}

/// The subject's ACLs, if they are cached or take no more than `most` rows to list.
pub fn list(subject: Subject<'_>, verify: Verify, most: Option<usize>) -> Option<Listing> {
    signal::consistently(|snapshot| {
        let (known, roles) = (known(snapshot), HeldRoles::of(snapshot, subject));
        let (reader, principal) = (Reader(snapshot), subject.principal);
        let barred = Barred::to(principal);
        let names = Names {
            principal: known.names_principal(reader, principal).then(|| principal.to_owned()),
            is_barred: barred.is_some(),
            groups: Directory::at(snapshot).groups(subject.principal),
            roles: known.named_roles(reader, &roles),
            verified: verified(snapshot, subject, verify),
        };
        if let Some(listing) = known.reached.find(&names) {
            return Some(listing);
        }
        let (watch, now) = (Watch::new(), Timestamp::now());
        let mut walk = Walk { reader, watch, now, barred, most: most?, work: 0, acls: Vec::new() };
        if walk.list(&names, &roles).is_none() {
            return Some(Listing::cut_short(Size::AtLeast(walk.work), walk.work));
        }
        let set = KeySet::of_ids(walk.acls.into_iter());
        let lists = size_of_val(&*names.groups) + size_of_val(&*names.roles);
        let bytes = set.bytes() + principal.len() + lists + size(&names.verified);
        let listing = Listing::whole(set, walk.work);
        known.reached.keep(names, listing.clone(), bytes, walk.watch);
        Some(listing)
    })
}

fn verified(snapshot: Option<&Snapshot>, subject: Subject<'_>, verify: Verify) -> Vec<Named> {
    if verify == Verify::None {
        return Vec::new();
    }
    let mut question = Question::about(subject);
    question.snapshot = snapshot;
    let grants = |(scheme, identifier): &&Named| {
        verify == Verify::WhateverTheObject && scheme::reads_the_object(scheme)
            || for_policy::grants(scheme, identifier, &question)
    };
    memory::collect(unindexed(snapshot).iter().filter(grants).cloned())
}

/// Each step gives `None` once the work has passed the limit.
struct Walk<'a> {
    reader: Reader<'a>,
    watch: Watch,
    now: Timestamp,
    most: usize,
    work: usize,
    acls: Vec<i32>,
    barred: Option<Barred>,
}

impl Walk<'_> {
    fn spend(&mut self, rows: usize) -> Option<()> {
        self.work += rows;
        (self.work <= self.most).then_some(())
    }

    /// Adds the ACLs of the live entries that meet `condition`, for each row of `each`. Their
    /// parameters begin at `$3`.
    fn add(&mut self, each: &str, condition: &str, params: Params<'_>) -> Option<()> {
        // The lateral subquery keeps the work to what is reached, whatever the planner guesses.
        let sql = format!(
            "SELECT ae_id, ae_expires FROM {each}, LATERAL (SELECT ae_id, ae_expires FROM wallet.acl_entries
                 WHERE {condition} AND (ae_expires IS NULL OR ae_expires > $1) OFFSET 0) e LIMIT $2"
        );
        let limit = descendants::limit(self.most - self.work);
        let rows: Vec<(i32, Option<Timestamp>)> =
            self.reader.rows(&sql, &[&[&self.now as _, &limit as _], params].concat());
        rows.iter().filter_map(|row| row.1).for_each(|expires| self.watch.end_at(expires));
        let counts = |&acl: &i32| !self.barred.as_ref().is_some_and(|barred| barred.contains(acl));
        memory::extend(&mut self.acls, rows.iter().map(|row| row.0).filter(counts));
        self.spend(rows.len())
    }

    fn list(&mut self, names: &Names, roles: &HeldRoles<'_>) -> Option<()> {
        names.principal.iter().for_each(|name| self.watch.add(Topic::PrincipalEntries(name)));
        self.watch.add(Topic::VerifiedEntries);
        let own = names.principal.clone().map(|principal| ("krb5".to_owned(), principal));
        let named = names.verified.iter().cloned().chain(own);
        let (schemes, identifiers): (Vec<String>, Vec<String>) = named.unzip();
        let condition = "ae_scheme = scheme AND ae_identifier = identifier";
        self.add(
            "unnest($3, $4) named (scheme, identifier)",
            condition,
            &[&schemes, &identifiers],
        )?;
        if !names.groups.is_empty() {
            names.groups.iter().for_each(|&group| self.watch.add(Topic::GroupEntries(group)));
            self.add("unnest($3) id", "ae_group = id", &[&names.groups])?;
        }
        names.roles.iter().try_for_each(|&(role, _)| self.add_role(roles, role))?;
        self.add_nesting()
    }

    fn add_role(&mut self, roles: &HeldRoles<'_>, role: i32) -> Option<()> {
        if roles.is_global(role) {
            self.watch.add(Topic::RoleEntries(role));
            return self.add("(VALUES ($3)) held (id)", "ae_role = id", &[&role]);
        }
        let scopes = roles.scopes(role, self.most - self.work, &mut self.watch);
        self.spend(scopes.len())?;
        // The sum keeps the planner from the index of roles, where one may have every entry.
        self.add("unnest($3) id", "ae_scope = id AND ae_role + 0 = $4", &[&scopes, &role])
    }

    /// A level at a time. Each ACL is visited once, so circles end.
    fn add_nesting(&mut self) -> Option<()> {
        let (mut visited, mut done) = (foldhash::HashSet::default(), 0);
        loop {
            memory::require(visited.try_reserve(self.acls.len() - done));
            let level = memory::collect(
                self.acls[done..].iter().copied().filter(|&acl| visited.insert(acl)),
            );
            if level.is_empty() {
                return Some(());
            }
            done = self.acls.len();
            level.iter().for_each(|&acl| self.watch.add(Topic::NestedEntries(acl)));
            self.add("unnest($3) id", "ae_nested = id", &[&level])?;
        }
    }
}
