//! How a query's policy, which is worked out once, reaches each place that asks about a row.
//!
//! The handle is a `bytea`: a token for a filter that lives in this process, and, if parallel workers
//! may need them, the filter's keys. Nobody can guess a token, and made-up keys are only their maker's.

use std::cell::{Cell, RefCell};
use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

use foldhash::HashMap;
use pgrx::pg_sys::FunctionCallInfo;

use super::set::{Form, Key, KeySet};
use crate::pg::backend::transaction;

/// Which keys one caller may see, for the length of one query.
pub trait Filter {
    fn allows(&self, key: Key<'_>) -> bool;
    /// All of them, if they are at hand.
    fn known_keys(&self) -> Option<Rc<KeySet>>;
    /// All of them, whatever that takes.
    fn keys(&self) -> Rc<KeySet>;
}

impl Filter for Rc<KeySet> {
    fn allows(&self, key: Key<'_>) -> bool {
        self.contains(key)
    }

    fn known_keys(&self) -> Option<Rc<KeySet>> {
        Some(self.keys())
    }

    fn keys(&self) -> Rc<KeySet> {
        Rc::clone(self)
    }
}

thread_local! {
    static OPEN: RefCell<HashMap<u64, Rc<dyn Filter>>> = RefCell::default();
    static SECRET: RandomState = RandomState::new();
    static SERIAL: Cell<u64> = const { Cell::new(0) };
}

/// It goes with its query's memory.
struct Token(u64);

impl Drop for Token {
    fn drop(&mut self) {
        let _ = OPEN.try_with(|open| open.borrow_mut().remove(&self.0));
    }
}

/// `call` must be the one that PostgreSQL passed to the entry point.
pub fn open(call: FunctionCallInfo, filter: Rc<dyn Filter>) -> Vec<u8> {
    let token = SECRET.with(|secret| secret.hash_one(SERIAL.replace(SERIAL.get() + 1)));
    let mut handle = token.to_le_bytes().to_vec();
    if transaction::in_parallel_mode() {
        filter.keys().pack(&mut handle);
    }
    // SAFETY: `call` is live, and only this function uses its fn_extra, so the type matches.
    *unsafe { pgrx::fcinfo::pg_func_extra(call, || None::<Token>) } = Some(Token(token));
    OPEN.with_borrow_mut(|open| open.insert(token, filter));
    handle
}

/// A handle that stands for nothing allows nothing.
pub(super) fn filter(handle: &[u8], form: Form) -> Rc<dyn Filter> {
    let (token, packed) = handle.split_first_chunk().unwrap_or((&[0; 8], &[]));
    let own = OPEN.with_borrow(|open| open.get(&u64::from_le_bytes(*token)).cloned());
    own.unwrap_or_else(|| Rc::new(Rc::new(KeySet::unpack(form, packed))))
}
