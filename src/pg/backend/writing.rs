//! The clients' statements that are writing rows now, each inside the last, until their triggers have run.

use std::cell::{Cell, RefCell};

use pgrx::pg_sys::{self, SubTransactionId};

#[derive(Clone, Copy)]
pub struct Running {
    /// The address of its query, or `UNSEEN`.
    key: usize,
    /// No other statement of this connection has it.
    pub number: u64,
    /// How many triggers it is inside.
    pub trigger_depth: i32,
    began_in: SubTransactionId,
}

const UNSEEN: usize = 0;

thread_local! {
    static RUNNING: RefCell<Vec<Running>> = const { RefCell::new(Vec::new()) };
    static BEGUN: Cell<u64> = const { Cell::new(0) };
}

pub(in crate::pg) fn begin(key: usize, trigger_depth: i32) {
    // SAFETY: reads the state of the open transaction.
    let began_in = unsafe { pg_sys::GetCurrentSubTransactionId() };
    let number = BEGUN.replace(BEGUN.get() + 1);
    RUNNING
        .with_borrow_mut(|running| running.push(Running { key, number, trigger_depth, began_in }));
}

/// It cannot fail.
pub(in crate::pg) fn end(key: usize) {
    RUNNING.with_borrow_mut(|running| running.pop_if(|statement| statement.key == key));
}

/// When that subtransaction or a later one has ended, and with it whatever an error left running.
pub(super) fn end_since(ended: SubTransactionId) {
    RUNNING.with_borrow_mut(|running| running.retain(|statement| statement.began_in < ended));
}

/// For a trigger's statement that may have begun before the library was loaded, or be a `COPY`.
pub fn begin_if_unseen(trigger_depth: i32) {
    if innermost().is_none() {
        begin(UNSEEN, trigger_depth);
    }
}

pub fn end_if_unseen() {
    end(UNSEEN);
}

#[inline]
pub fn innermost() -> Option<Running> {
    RUNNING.with_borrow(|running| running.last().copied())
}

pub fn is_running(number: u64) -> bool {
    RUNNING.with_borrow(|running| running.iter().any(|statement| statement.number == number))
}
