//! `wallet.unlocked(EXISTS (… FOR KEY SHARE))`: a subquery under the policies on updates, with no lock.
//!
//! The rewriter adds those policies when it meets the locking clause. The planner comes after it, and
//! is the one that would add the locks, which could deadlock two writers of one parent's children.

use pgrx::Internal;
use pgrx::pg_sys::{self, NodeTag};

use super::{Request, answer, call};
use crate::pg::types::node;

pub fn support(request: Internal) -> Internal {
    answer(request, |request| {
        let Request::Simplify(call) = request else { return None };
        // SAFETY: each node's tag is checked before it is read as that kind. The planner's input is its own to change.
        unsafe {
            let argument = *call::arguments(call).first()?;
            let link = node::cast::<pg_sys::SubLink>(argument, NodeTag::T_SubLink)
                .filter(|link| link.subLinkType == pg_sys::SubLinkType::EXISTS_SUBLINK)?;
            let query = node::cast::<pg_sys::Query>(link.subselect, NodeTag::T_Query)?;
            (query.rowMarks, query.hasForUpdate) = (std::ptr::null_mut(), false);
            Some(argument.into())
        }
    })
}
