//! Who may hold others up, and what with.

use std::cell::Cell;
use std::rc::Rc;

use crate::acl::authority::Authority;
use crate::acl::check::Source;
use crate::identity::{self, Caller};
use crate::pg::signal::{Cached, Signal};
use crate::pg::{Oid, connection, db, extension, lock};

/// What the alarm needs of the catalogue, which it cannot read for itself.
pub struct Catalogue {
    pub schema: Oid,
    /// Without the sequences, which a mere get locks as a writer does.
    pub tables: Vec<Oid>,
    pub superusers: Vec<Oid>,
}

impl Catalogue {
    /// Whether this transaction has a lock on any of the tables, in that mode or a stronger one.
    pub fn is_locked(&self, least: u32) -> bool {
        self.tables.iter().any(|&table| lock::holds(table, least))
    }
}

/// Finds the caller, if they have an identity that still holds.
pub type FindCaller = fn() -> Option<Rc<Caller>>;

thread_local! {
    pub static FIND_CALLER: Cell<FindCaller> = const { Cell::new(|| None) };
    static CATALOGUE: Cached<Catalogue> = const { Cached::until(Signal::Config) };
}

pub fn catalogue(schema: Oid) -> Rc<Catalogue> {
    let load = || Catalogue {
        schema,
        tables: db::rows(
            "SELECT oid FROM pg_class WHERE relnamespace = $1 AND relkind IN ('r', 'v')",
            &[&schema],
        ),
        superusers: db::rows("SELECT oid FROM pg_authid WHERE rolsuper", &[]),
    };
    CATALOGUE.with(|catalogue| catalogue.get(|| extension::in_any_version(load)))
}

/// A superuser's own statement. It reads none of the wallet's tables, which may be locked.
fn is_superuser() -> bool {
    identity::assumed().is_none() && connection::is_superuser()
}

pub fn is_admin() -> bool {
    is_superuser()
        || FIND_CALLER.get()().is_some_and(|who| Authority::Admin.is_held(&who, &Source::cache()))
}

/// Whom to name in a record.
pub fn caller() -> Rc<Caller> {
    identity::current().unwrap_or_else(|_| Rc::new(identity::unproven()))
}
