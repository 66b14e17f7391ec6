//! Who is migrating on this connection, and for how long.

use std::cell::Cell;

use crate::identity::{self, Lifetime};
use crate::pg::transaction::{self, Local};
use crate::pg::{self, Actor, Oid, connection, roles, row_security};

#[derive(Clone, Copy)]
pub struct Migrator {
    pub role: Oid,
    session_role: Oid,
    pub lifetime: Lifetime,
}

impl Migrator {
    /// Not after `SET ROLE`, in another role's definer function or a hook, or while acting as someone else.
    fn is_running(&self) -> bool {
        self.role == connection::current_role()
            && self.role == connection::outer_role()
            && self.session_role == connection::session_role()
            && pg::actor() == Actor::Client
            && identity::assumed().is_none()
    }
}

thread_local! {
    /// Like `SET`, one for the connection is undone with the transaction that holds its record.
    static BEGUN: Local<Migrator> = const { Local::unset() };
    static COMMITTING: Cell<Option<Migrator>> = const { Cell::new(None) };
    static FOR_CONNECTION: Cell<Option<Migrator>> = const { Cell::new(None) };
    /// Whether kept plans may have the extra policy, which is harmless afterwards, but slow.
    static HAS_PLANS: Cell<bool> = const { Cell::new(false) };
}

pub fn all() -> impl Iterator<Item = Migrator> {
    BEGUN.with(Local::get).into_iter().chain(FOR_CONNECTION.get())
}

pub fn any() -> Option<Migrator> {
    all().next()
}

/// Whether the running code is a migrator's own, and has that owner's rights.
pub fn covers(owner: Oid) -> bool {
    all().any(|migrator| migrator.is_running() && roles::has_rights_of(migrator.role, owner))
}

/// None if the current role is already migrating for at least that long.
pub fn enter(lifetime: Lifetime) -> Option<Migrator> {
    if all().any(|old| old.is_running() && [lifetime, Lifetime::Connection].contains(&old.lifetime))
    {
        return None;
    }
    let (role, session_role) = (connection::current_role(), connection::session_role());
    let migrator = Migrator { role, session_role, lifetime };
    BEGUN.with(|begun| begun.set(migrator));
    transaction::before_commit(before_commit);
    HAS_PLANS.set(true);
    row_security::forget_plans();
    Some(migrator)
}

/// No rollback undoes this.
pub fn forget() {
    BEGUN.with(Local::clear);
    FOR_CONNECTION.take();
    forget_plans();
}

fn forget_plans() {
    if HAS_PLANS.take() {
        row_security::forget_plans();
    }
}

fn before_commit() {
    COMMITTING.set(BEGUN.with(Local::get).filter(|new| new.lifetime == Lifetime::Connection));
}

pub fn after_transaction(has_committed: bool) {
    if let Some(migrator) = COMMITTING.take().filter(|_| has_committed) {
        FOR_CONNECTION.set(Some(migrator));
    }
    if FOR_CONNECTION.get().is_none() {
        forget_plans();
    }
}
