//! Writing the history. Changes are recorded with their transaction; gets and refusals outlive it.

pub mod acl;
pub mod admin;
pub mod denial;
pub mod layout;
pub mod object;

use std::cell::RefCell;

use foldhash::HashSet;

use crate::ids;
use crate::pg::db;
use crate::pg::signal::{Cached, Signal};

thread_local! {
    static CHECKED: Cached<RefCell<HashSet<&'static str>>> = const { Cached::until(Signal::Config) };
}

/// Moves each sequence past its table's rows, so that deleting them frees no id for use again.
pub fn retire_ids() {
    CHECKED.with(|checked| checked.get(RefCell::default)).borrow_mut().clear();
    for ids in [object::IDS, acl::IDS, admin::IDS, denial::IDS] {
        ids.next();
    }
}

/// A history table's source of ids.
struct Ids {
    sequence: &'static str,
    highest: &'static str,
}

impl Ids {
    /// A durable row is visible to a dump that began before it, so a restored table can be ahead
    /// of its sequence. Each connection's first id therefore skips past the table's highest.
    fn next(&self) -> i64 {
        let checked = CHECKED.with(|checked| checked.get(RefCell::default));
        let is_checked = checked.borrow().contains(self.sequence);
        let highest = if is_checked {
            0
        } else {
            db::row::<Option<i64>>(self.highest, &[]).flatten().unwrap_or(0)
        };
        loop {
            let id = ids::next(self.sequence);
            if id > highest {
                checked.borrow_mut().insert(self.sequence);
                return id;
            }
            crate::pg::check_for_interrupts();
        }
    }
}
