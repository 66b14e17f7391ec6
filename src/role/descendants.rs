//! Walking down from the scopes that someone holds, to list all that they reach.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use roaring::RoaringBitmap;

use super::model::UNLISTED;
use super::store::{Digest, Store};
use super::{GLOBAL, PERSONAL};
use crate::cache::{Topic, Watch};
use crate::error::Result;
use crate::identity::Subject;
use crate::pg::db::{Reader, Snapshot};
use crate::pg::keys::{Form, KeySet, Listing, Size};
use crate::pg::memory;

/// Reading all the scopes of a type is this much quicker, for each, than walking down to them.
const SCAN_SPEED: usize = 10;

/// Which scopes' keys are wanted.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub privilege: &'a str,
    pub kind: &'a str,
    pub inherit: bool,
    pub form: Form,
}

/// For a query's `LIMIT`, which must show whether there are more than `most`.
pub fn limit(most: usize) -> i64 {
    i64::try_from(most).map_or(i64::MAX, |most| most.saturating_add(1))
}

/// The held scopes and those below them, each with its key if it is of that type. It stops after
/// `most` and one.
fn below(
    reader: Reader<'_>,
    held: &RoaringBitmap,
    inherit: bool,
    kind: i32,
    most: usize,
) -> Vec<(i32, Option<String>)> {
    let held = memory::collect(held.iter().take(most.saturating_add(1)).map(|scope| scope as i32));
    // The subqueries keep the work to what is held, whatever the planner guesses.
    reader.rows(
        "WITH RECURSIVE below (id) AS (
             SELECT unnest($1)
             UNION SELECT sp_scope FROM below,
                 LATERAL (SELECT sp_scope FROM wallet.scope_parents WHERE $2 AND sp_parent = id OFFSET 0) children)
         SELECT id, CASE WHEN $3 > 0 THEN (SELECT CASE sc_type WHEN $3 THEN sc_key END FROM wallet.scopes WHERE sc_id = id) END
         FROM below LIMIT $4",
        &[&held, &inherit, &kind, &limit(most)],
    )
}

/// What a subject's keys follow from, which many subjects may have in common.
struct Reach<'a> {
    held: &'a RoaringBitmap,
    cache_key: (Digest, i32, bool, Form),
    /// The key of a personal scope that has no row.
    unlisted: Option<&'a str>,
}

impl Reach<'_> {
    fn is_everything(&self) -> bool {
        self.cache_key.2 && self.held.contains(GLOBAL as u32)
    }

    fn list(&self, reader: Reader<'_>, most: usize, watch: &mut Watch) -> Listing {
        let (_, kind, inherit, form) = self.cache_key;
        if self.is_everything() {
            watch.add(Topic::ScopesOfType(kind));
            let (sql, most) = (
                "SELECT sc_key FROM wallet.scopes WHERE sc_type = $1 LIMIT $2",
                most.saturating_mul(SCAN_SPEED),
            );
            let keys: Vec<String> = reader.rows(sql, &[&kind, &limit(most)]);
            if keys.len() <= most {
                return Listing::whole(
                    KeySet::of_texts(form, keys.iter().map(String::as_str)),
                    keys.len() / SCAN_SPEED,
                );
            }
            let sql =
                "SELECT reltuples::bigint FROM pg_class WHERE oid = 'wallet.scopes'::regclass";
            let all = usize::try_from(reader.row::<i64>(sql, &[]).unwrap_or(0))
                .unwrap_or(0)
                .max(keys.len());
            return Listing::cut_short(Size::About(all), all / SCAN_SPEED);
        }
        let scopes = below(reader, self.held, inherit, kind, most);
        let keys = || scopes.iter().filter_map(|scope| scope.1.as_deref()).chain(self.unlisted);
        if scopes.len() <= most {
            scopes.iter().for_each(|scope| watch.add(Topic::Contents(scope.0)));
            return Listing::whole(KeySet::of_texts(form, keys()), scopes.len());
        }
        let (work, found) = (scopes.len().max(self.held.len() as usize), keys().count());
        let count = found * work / scopes.len();
        // Nearer scopes come first, so a type that is rare among these is rarer among the rest.
        Listing::cut_short(
            if 2 * found > most || found == 0 { Size::AtLeast(count) } else { Size::About(count) },
            work,
        )
    }
}

fn with_reach<T>(
    store: &Store<'_>,
    subject: Subject<'_>,
    wanted: Wanted<'_>,
    work: impl FnOnce(&Reach<'_>) -> T,
) -> Result<T> {
    let (privilege, kind) = (store.privilege(wanted.privilege)?, store.scope_type(wanted.kind)?);
    let (holdings, none) = (store.holdings(subject), RoaringBitmap::new());
    let held = holdings.privileges.0.get(&privilege).unwrap_or(&none);
    let unlisted =
        (kind == PERSONAL && held.contains(UNLISTED.id as u32)).then_some(subject.principal);
    let mut reach =
        Reach { held, cache_key: (Digest::default(), kind, wanted.inherit, wanted.form), unlisted };
    if !reach.is_everything() {
        reach.cache_key.0 = holdings.digest_of_privilege(privilege);
    }
    Ok(work(&reach))
}

/// The keys of the scopes in which the subject holds the privilege, if they are cached or take no
/// more than `most` rows to list.
pub fn keys(
    store: &Store<'_>,
    subject: Subject<'_>,
    wanted: Wanted<'_>,
    most: Option<usize>,
) -> Result<Option<Listing>> {
    with_reach(store, subject, wanted, |reach| {
        let cache = Some(&store.derived.keys).filter(|_| reach.unlisted.is_none());
        cache.and_then(|cache| cache.find(&reach.cache_key)).or_else(|| {
            let mut watch = Watch::new();
            let listing = reach.list(store.reader, most?, &mut watch);
            if let Some((cache, set)) = cache.zip(listing.set.as_ref()) {
                cache.keep(reach.cache_key, listing.clone(), set.bytes(), watch);
            }
            Some(listing)
        })
    })
}

/// A number that is the same for subjects who have the same keys, and seldom for others.
pub fn likeness(subject: Subject<'_>, wanted: Wanted<'_>) -> Result<u64> {
    with_reach(&Store::at(None), subject, wanted, |reach| {
        FixedState::default().hash_one(reach.cache_key)
    })
}

/// The roles that one subject holds, for finding the ACL entries that name them.
pub struct HeldRoles<'a> {
    reader: Reader<'a>,
    holdings: std::rc::Rc<super::store::Compiled>,
}

impl<'a> HeldRoles<'a> {
    pub fn of(snapshot: Option<&'a Snapshot>, subject: Subject<'_>) -> Self {
        Self { reader: Reader(snapshot), holdings: Store::at(snapshot).holdings(subject) }
    }

    pub fn iter(&self) -> impl Iterator<Item = i32> {
        self.holdings.roles.0.keys().copied()
    }

    /// Of the scopes in which one of them is held.
    pub fn digest(&self, role: i32) -> Digest {
        self.holdings.digest_of_role(role)
    }

    pub fn is_global(&self, role: i32) -> bool {
        self.holdings.roles.0[&role].contains(GLOBAL as u32)
    }

    /// The scopes in or above which one of them is held, up to `most` and one.
    pub fn scopes(&self, role: i32, most: usize, watch: &mut Watch) -> Vec<i32> {
        let scopes = below(self.reader, &self.holdings.roles.0[&role], true, 0, most);
        scopes.iter().for_each(|scope| watch.add(Topic::Contents(scope.0)));
        memory::collect(scopes.into_iter().map(|scope| scope.0))
    }
}
