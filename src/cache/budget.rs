//! `wallet.cache_size`, which all of a connection's caches share.

use std::cell::{Cell, RefCell};
use std::rc::Weak;

use crate::config::settings::CACHE_SIZE;

pub trait Tenant {
    fn bytes(&self) -> usize;
    /// Drops a part of what it holds.
    fn evict(&self);
}

thread_local! {
    static USED: Cell<usize> = const { Cell::new(0) };
    static TENANTS: RefCell<Vec<Weak<dyn Tenant>>> = const { RefCell::new(Vec::new()) };
    static DICE: Cell<u32> = const { Cell::new(1) };
}

pub fn join(tenant: Weak<dyn Tenant>) {
    TENANTS.with_borrow_mut(|tenants| {
        tenants.retain(|tenant| tenant.strong_count() > 0);
        tenants.push(tenant);
    });
}

/// Takes room from the largest caches. False if the value is too large to be worth keeping.
pub fn take(bytes: usize) -> bool {
    let most = CACHE_SIZE.get() * 1024;
    if bytes > most / 2 {
        return false;
    }
    while USED.get() + bytes > most {
        let largest = TENANTS.with_borrow(|tenants| {
            tenants.iter().filter_map(Weak::upgrade).max_by_key(|tenant| tenant.bytes())
        });
        match largest.filter(|tenant| tenant.bytes() > 0) {
            Some(tenant) => tenant.evict(),
            None => return false,
        }
    }
    USED.set(USED.get() + bytes);
    true
}

pub fn give_back(bytes: usize) {
    USED.set(USED.get() - bytes);
}

/// Chance decides, and not age: work that goes round a set just too large for the cache would
/// otherwise find nothing in it at all.
pub fn is_evicted(was_used: bool) -> bool {
    let roll = DICE.get().wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
    DICE.set(roll);
    roll >> 24 < if was_used { 8 } else { 48 }
}
