//! What this transaction has left for its commit to settle.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use roaring::RoaringBitmap;

use crate::identity::{self, Caller};
use crate::pg::Oid;
use crate::pg::transaction::{self, Mark};

/// A savepoint's rollback leaves too much here, and never too little.
#[derive(Default)]
pub struct Backlog {
    since: Option<Mark>,
    /// In whose name it is settled: whoever left it or, if several did, the connection's own principal.
    pub writer: Option<Rc<Caller>>,
    /// Whether any row has begun to wait.
    pub has_waiting: bool,
    /// Whether any scope has waited for its key.
    pub has_duplicates: bool,
    /// Whether a scope has left a parent, which may let in one that would have closed a circle.
    pub has_left_parent: bool,
    /// Scopes and users that were made or renamed, for which another transaction's rows may wait.
    pub new_scopes: RoaringBitmap,
    pub new_users: RoaringBitmap,
    /// Groups that a linked row has ceased to name.
    pub lessened_groups: RoaringBitmap,
    /// Tables whose rows changed in ways that their triggers could not follow one by one.
    pub unsure: Vec<Oid>,
}

thread_local! {
    static BACKLOG: RefCell<Backlog> = RefCell::default();
    /// What settles a backlog, before the commit.
    pub static SETTLE: Cell<fn()> = const { Cell::new(|| ()) };
}

pub fn add(change: impl FnOnce(&mut Backlog)) {
    let writer = match (identity::current().ok(), read(|backlog| backlog.writer.clone())) {
        (Some(caller), Some(earlier)) if !caller.has_name_of(&earlier) => {
            identity::of_connection().ok()
        }
        (caller, _) => caller,
    };
    BACKLOG.with_borrow_mut(|backlog| {
        if !backlog.since.is_some_and(Mark::stands) {
            *backlog = Backlog { since: Some(Mark::now()), ..Backlog::default() };
            transaction::before_commit(SETTLE.get());
        }
        backlog.writer = writer;
        change(backlog);
    });
}

pub fn doubt(root: Oid) {
    add(|backlog| backlog.unsure.extend((!backlog.unsure.contains(&root)).then_some(root)));
}

pub fn read<T: Default>(question: impl FnOnce(&Backlog) -> T) -> T {
    BACKLOG.with_borrow(|backlog| {
        if backlog.since.is_some_and(Mark::stands) { question(backlog) } else { T::default() }
    })
}

pub fn take() -> Option<Backlog> {
    Some(BACKLOG.take()).filter(|backlog| backlog.since.is_some_and(Mark::stands))
}
