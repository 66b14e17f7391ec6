//! `wallet.unlocked(EXISTS (… FOR KEY SHARE))`: a subquery under the policies on updates, with no lock.
//!
//! The rewriter adds those policies when it meets the locking clause. The planner comes after it, and
//! is the one that would add the locks, which could deadlock two writers of one parent's children.

use pgrx::Internal;
use pgrx::pg_sys::{self, Datum, Node, NodeTag};

/// # Safety
/// `call` must be the planner's, with one argument.
unsafe fn without_locks(call: &pg_sys::FuncExpr) -> Option<*mut Node> {
    // SAFETY: each node's tag is checked before it is read as that kind. The planner's input is its own to change.
    unsafe {
        let argument: *mut Node = (*(*call.args).elements).ptr_value.cast();
        if (*argument).type_ != NodeTag::T_SubLink {
            return None;
        }
        let link = &*argument.cast::<pg_sys::SubLink>();
        if link.subLinkType != pg_sys::SubLinkType::EXISTS_SUBLINK {
            return None;
        }
        let query = &mut *link.subselect.cast::<pg_sys::Query>();
        (query.rowMarks, query.hasForUpdate) = (std::ptr::null_mut(), false);
        Some(argument)
    }
}

/// Answers a request of the planner's, or gives a null pointer.
pub fn support(request: Internal) -> Internal {
    let node: *mut Node = request.unwrap().unwrap_or(Datum::null()).cast_mut_ptr();
    // SAFETY: only the planner can pass an `internal`, and the tag says which request it is.
    let answer = unsafe {
        node.as_ref()
            .filter(|node| node.type_ == NodeTag::T_SupportRequestSimplify)
            .and_then(|_| without_locks(&*(*node.cast::<pg_sys::SupportRequestSimplify>()).fcall))
    };
    Internal::from(Some(answer.map_or(Datum::null(), Datum::from)))
}
