//! Verifying entries for a policy, which may ask about many in one statement.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::Question;
use crate::pg::time::Timestamp;

thread_local! {
    /// When the client's statement began, and each principal, scheme and identifier that has failed in it.
    static FAILED: RefCell<(Timestamp, BTreeSet<[String; 3]>)> =
        const { RefCell::new((Timestamp(0), BTreeSet::new())) };
    /// The schemes whose verifiers are running.
    static RUNNING: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// A failure stands until the statement ends: each try might wait for a timeout, and no error can
/// be caught once parallel workers run.
pub fn grants(scheme: &str, identifier: &str, question: &Question<'_>) -> bool {
    struct Running;
    impl Drop for Running {
        fn drop(&mut self) {
            RUNNING.with_borrow_mut(Vec::pop);
        }
    }
    let attempt = || [question.principal, scheme, identifier].map(str::to_owned);
    let has_failed = FAILED.with_borrow_mut(|(since, failed)| {
        if *since != Timestamp::statement_start() {
            (*since, *failed) = (Timestamp::statement_start(), BTreeSet::new());
        }
        !failed.is_empty() && failed.contains(&attempt())
    });
    // A verifier that reads a protected table would otherwise be asked again without end.
    if has_failed || RUNNING.with_borrow(|running| running.iter().any(|name| name == scheme)) {
        return false;
    }
    RUNNING.with_borrow_mut(|running| running.push(scheme.to_owned()));
    let _running = Running;
    super::verify(scheme, identifier, question).unwrap_or_else(|_| {
        FAILED.with_borrow_mut(|(_, failed)| failed.insert(attempt()));
        false
    })
}
