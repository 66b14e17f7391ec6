//! For whom rows were let through, as they were written.
//!
//! Triggers check and record a row only when its statement ends, and by then the statement may have
//! changed the caller. What was allowed to one user must not be put down to another.

use std::cell::RefCell;
use std::rc::Rc;

use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity::{self, Caller};
use crate::pg::transaction::Local;
use crate::pg::{trigger, writing};

/// A caller, and the number of the statement that asked about them.
type Writer = (Rc<Caller>, u64);

thread_local! {
    static OF_STATEMENTS: RefCell<Rc<[Writer]>> = RefCell::default();
    /// One of each kind.
    static OF_TRANSACTION: Local<Rc<[Rc<Caller>]>> = const { Local::unset() };
}

fn has_logged_in(caller: &Caller) -> bool {
    caller.personas().any(|persona| persona.session.is_some() || persona.token.is_some())
}

/// Keeping only a few of each kind bounds the memory, however many users take turns.
fn kind(caller: &Caller) -> (Option<&str>, bool) {
    (caller.namespace(), has_logged_in(caller))
}

/// Before answering what may be a policy's question. What the statement's triggers ask is none.
#[inline]
pub fn note(caller: &Rc<Caller>) {
    if let Some(statement) = writing::innermost().filter(|it| it.trigger_depth == trigger::depth())
    {
        note_in(statement.number, caller);
    }
}

/// For the wallet's own trigger, which has let a row through.
pub fn note_row(caller: &Rc<Caller>) {
    if let Some(statement) = writing::innermost() {
        note_in(statement.number, caller);
    }
}

fn note_in(statement: u64, caller: &Rc<Caller>) {
    let known = OF_STATEMENTS.with_borrow(Rc::clone);
    let own = || known.iter().filter(|writer| writer.1 == statement).map(|writer| &writer.0);
    if own().any(|other| Rc::ptr_eq(other, caller)) {
        return;
    }
    let own_kind = kind(caller);
    let alike = || own().filter(|other| kind(other) == own_kind);
    // Of two names, one differs from whoever is the caller in the end.
    if alike().any(|other| other.has_name_of(caller)) || alike().count() > 1 {
        return;
    }
    let running = known.iter().filter(|writer| writing::is_running(writer.1)).cloned();
    OF_STATEMENTS.set(running.chain([(Rc::clone(caller), statement)]).collect());
    let earlier = of_transaction();
    if earlier.iter().all(|other| kind(other) != own_kind) {
        OF_TRANSACTION.with(|all| all.set(earlier.iter().chain([caller]).cloned().collect()));
    }
}

/// A user of each namespace, among others, for whom this transaction has written.
pub fn of_transaction() -> Rc<[Rc<Caller>]> {
    OF_TRANSACTION.with(Local::get).unwrap_or_default()
}

/// For a trigger at the end of a statement that changed `what`. An application's trigger may act as
/// someone else in a statement of its own, but has no reason to drop its user's session or token.
pub fn require_unchanged(operation: &str, what: &str) -> Result<()> {
    let known = OF_STATEMENTS.with_borrow(Rc::clone);
    let (caller, innermost) = (identity::current()?, writing::innermost().map(|it| it.number));
    let is_lost = |(writer, statement): &&Writer| match innermost == Some(*statement) {
        true => !writer.has_name_of(&caller),
        false => {
            writing::is_running(*statement)
                && has_logged_in(writer)
                && !caller.shares_login_with(writer)
        }
    };
    known.iter().find(is_lost).map_or(Ok(()), |(writer, _)| {
        let error =
            Error::not_authorized(format!("cannot change {what} and the caller in one statement"))
                .hint("Log in, log out or act as someone in a statement of its own.");
        Err(Attempt::new(operation, None).refuse(writer, error))
    })
}
