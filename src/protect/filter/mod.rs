//! Deciding the rows of one query.
//!
//! A key can be decided by itself, by walking up from its scope or ACL, or looked up in the list of
//! all the caller's keys. The walk costs the same for every caller, and the list costs as much as they
//! hold. So keys are walked until the walks have cost what the list would, and only then is it made.
//! It is kept for later queries, until something that it came from changes.

pub mod guess;
pub mod renewing;
mod source;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;
use once_cell::unsync::OnceCell;

pub use self::source::Source;
use crate::acl::reverse_lookup::Verify;
use crate::cache::Cache;
use crate::error::Result;
use crate::identity::Caller;
use crate::pg::keys::{Filter, Form, Key, KeySet, Listing, Size};
use crate::pg::{db, memory, signal};
use crate::role::key_check::KeyCheck;

// Rough costs, beside that of recalling a key that this query has already decided.
const WALK_IN_CACHE: usize = 12;
const WALK_IN_TABLES: usize = 100;
const LISTING_A_ROW: usize = 50;

/// A listing that takes no more rows than this is always worth a try.
const FEW_ROWS: usize = 64;
const MOST_RECALLED: usize = 100_000;

/// What this connection has learnt of one list of keys. It only ever steers, and so may be stale.
#[derive(Default)]
struct Experience {
    size: Cell<Option<Size>>,
    work: Cell<usize>,
    /// On walks, since it was last listed.
    spent: Cell<usize>,
}

thread_local! {
    static EXPERIENCE: Cache<u64, Rc<Experience>> = Cache::default();
}

impl Experience {
    fn of(source: &Source, caller: &Caller, form: Form) -> Result<Rc<Self>> {
        let likeness = source.likeness(caller, form)?;
        Ok(EXPERIENCE.with(|known| known.get(&likeness, |_| (Rc::default(), size_of::<Self>()))))
    }

    fn learn(&self, listing: &Listing) {
        self.size.set(Some(listing.size));
        self.work.set(listing.work);
        if listing.set.is_some() {
            self.spent.set(0);
        }
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Decided {
    Number(i64),
    Other(String),
}

struct QueryFilter {
    source: Source,
    /// As they were when the query began.
    caller: Rc<Caller>,
    form: Form,
    keys: OnceCell<Rc<KeySet>>,
    experience: OnceCell<Rc<Experience>>,
    decided: RefCell<HashMap<Decided, bool>>,
    check: KeyCheck,
    /// How many more walks before it looks for the list again.
    walks_to_go: Cell<usize>,
}

/// Someone with no principal has no keys.
pub fn open(source: Source, caller: Option<Rc<Caller>>, form: Form) -> Result<Rc<dyn Filter>> {
    let Some(caller) = caller else {
        return Ok(Rc::new(Rc::new(KeySet::new(form, std::iter::empty()))));
    };
    let (keys, experience, decided, check, walks_to_go) = Default::default();
    let filter =
        QueryFilter { source, caller, form, keys, experience, decided, check, walks_to_go };
    filter.wait_for_walks()?;
    if filter.walks_to_go.get() == 0 {
        filter.list(None)?;
    }
    Ok(Rc::new(filter))
}

impl QueryFilter {
    fn experience(&self) -> Result<&Experience> {
        Ok(self
            .experience
            .get_or_try_init(|| Experience::of(&self.source, &self.caller, self.form))?)
    }

    fn wait_for_walks(&self) -> Result<()> {
        let mut failure = Ok(());
        let size = || match self.experience() {
            Ok(experience) => experience.size.get().map_or(0, Size::count),
            Err(error) => {
                failure = Err(error);
                0
            }
        };
        self.walks_to_go.set(self.source.work_in_each_query(&self.caller, size));
        failure
    }

    fn list(&self, most: Option<usize>) -> Result<()> {
        let Some(listing) = self.source.list(&self.caller, self.form, Verify::All, most)? else {
            return Ok(());
        };
        if most.is_some() {
            self.experience()?.learn(&listing);
        }
        guess::review(&self.source, self.form, listing.size);
        match listing.set {
            Some(set) => drop(self.keys.set(set)),
            None => self.wait_for_walks()?,
        }
        Ok(())
    }

    fn decide(&self, key: Key<'_>) -> Result<bool> {
        let experience = self.experience()?;
        let decided = key.number().map_or_else(|| Decided::Other(key.to_text()), Decided::Number);
        let recalled = self.decided.borrow().get(&decided).copied();
        let (is_allowed, cost) = match recalled {
            Some(is_allowed) => (is_allowed, 1),
            None => self.walk(key, decided)?,
        };
        let spent = experience.spent.get() + cost;
        experience.spent.set(spent);
        match self.walks_to_go.get() {
            0 if spent >= LISTING_A_ROW * experience.work.get() => {
                self.list(Some(FEW_ROWS.max(2 * spent / LISTING_A_ROW)))?;
            }
            1.. if recalled.is_none()
                && self.walks_to_go.replace(self.walks_to_go.get() - 1) == 1 =>
            {
                self.list(None)?
            }
            _ => {}
        }
        Ok(is_allowed)
    }

    fn walk(&self, key: Key<'_>, name: Decided) -> Result<(bool, usize)> {
        let reads = db::reads();
        let is_allowed = signal::at_once(|| self.source.allows(&self.caller, key, &self.check))?;
        let mut decided = self.decided.borrow_mut();
        let is_short = !matches!(&name, Decided::Other(text) if text.len() > 256);
        if decided.len() < MOST_RECALLED && is_short {
            // Room for a page of rows at once, since growing costs more than the walks.
            let room = if decided.is_empty() { 24 } else { 1 };
            memory::require(decided.try_reserve(room));
            decided.insert(name, is_allowed);
        }
        Ok((is_allowed, if db::reads() == reads { WALK_IN_CACHE } else { WALK_IN_TABLES }))
    }
}

impl Filter for QueryFilter {
    fn allows(&self, key: Key<'_>) -> bool {
        match self.keys.get() {
            Some(keys) => keys.contains(key),
            None => self.decide(key).unwrap_or_else(|error| error.raise()),
        }
    }

    fn known_keys(&self) -> Option<Rc<KeySet>> {
        self.keys.get().cloned()
    }

    fn keys(&self) -> Rc<KeySet> {
        if self.keys.get().is_none() {
            self.list(Some(usize::MAX)).unwrap_or_else(|error| error.raise());
        }
        self.known_keys().expect("a listing with no limit is whole")
    }
}
