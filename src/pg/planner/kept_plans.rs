//! Having a prepared statement planned again, on this connection alone, when a guess behind its
//! plan no longer holds. The plan would still give the right rows, but perhaps slowly.

use pgrx::pg_sys::{self, NodeTag, PlanInvalItem};

use crate::pg::types::node;

/// To the plan cache, a guess is one more function that the plan depends on.
const CACHE: i32 = pg_sys::SysCacheIdentifier::PROCOID as i32;

/// # Safety
/// `root` must be the planner's.
pub(super) unsafe fn depend_on(root: *mut pg_sys::PlannerInfo, guess: u32) {
    let item =
        PlanInvalItem { type_: NodeTag::T_PlanInvalItem, cacheId: CACHE, hashValue: guess | 1 };
    // SAFETY: the list holds such items, in the planner's memory. A genetic search's own memory is shorter-lived.
    unsafe {
        let all = &mut (*(*root).glob).invalItems;
        let is_same = |&other: &*mut PlanInvalItem| {
            (*other).hashValue == item.hashValue && (*other).cacheId == CACHE
        };
        if !node::items(*all).iter().any(is_same) {
            pgrx::PgMemoryContexts::For((*root).planner_cxt)
                .switch_to(|_| *all = pg_sys::lappend(*all, node::allocate(item).cast()));
        }
    }
}

pub fn forget(guess: u32) {
    // SAFETY: what PostgreSQL does for an invalidation at any time. A hash of 0 would mean all plans.
    unsafe { pg_sys::CallSyscacheCallbacks(CACHE, guess | 1) };
}
