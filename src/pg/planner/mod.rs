//! The planner's support functions for the calls in policies.

mod call;
mod condition;
mod estimate;
pub mod kept_plans;
mod rewrite;
pub mod unlocked;

use pgrx::Internal;
use pgrx::pg_sys::{self, Datum, FuncExpr, Node, NodeTag};

use self::estimate::Estimate;
pub use self::estimate::{Estimator, Hint};
use super::types::node;

enum Request<'a> {
    Simplify(&'a FuncExpr),
    Selectivity(&'a mut pg_sys::SupportRequestSelectivity),
    /// About a call whose first argument is the indexed column.
    Index(&'a mut pg_sys::SupportRequestIndexCondition, &'a FuncExpr),
}

/// Gives the planner what `respond` does, or a null pointer.
fn answer(request: Internal, respond: impl FnOnce(Request<'_>) -> Option<Datum>) -> Internal {
    let node: *mut Node = request.unwrap().unwrap_or(Datum::null()).cast_mut_ptr();
    // SAFETY: only the planner can pass an `internal`, and the tag says which request it is.
    let request = unsafe {
        match node.as_ref().map(|node| node.type_) {
            Some(NodeTag::T_SupportRequestSimplify) => {
                Some(Request::Simplify(&*(*node.cast::<pg_sys::SupportRequestSimplify>()).fcall))
            }
            Some(NodeTag::T_SupportRequestSelectivity) => {
                Some(Request::Selectivity(&mut *node.cast()))
            }
            Some(NodeTag::T_SupportRequestIndexCondition) => {
                let request = &mut *node.cast::<pg_sys::SupportRequestIndexCondition>();
                let call = node::cast::<FuncExpr>(request.node, NodeTag::T_FuncExpr);
                call.filter(|_| request.indexarg == 0).map(|call| Request::Index(request, call))
            }
            _ => None,
        }
    };
    Internal::from(Some(request.and_then(respond).unwrap_or(Datum::null())))
}

/// `wallet.in_set(value, array)` means `value = ANY (array)`.
pub fn support_in_set(request: Internal) -> Internal {
    // SAFETY: the requests are the planner's, about a call with those two arguments.
    answer(request, |request| unsafe {
        match request {
            Request::Simplify(call) => {
                rewrite::to_has_key(call).or_else(|| rewrite::mark_changing(call)).map(Datum::from)
            }
            Request::Index(request, call) => {
                let &[value, array] = call::arguments(call) else { return None };
                condition::among(request, value, array).map(Datum::from)
            }
            Request::Selectivity(request) => {
                let &[value, array] = node::items(request.args) else { return None };
                let clause = condition::equals_any(value, array, request.inputcollid)?;
                request.selectivity = pg_sys::clause_selectivity(
                    request.root,
                    clause,
                    request.varRelid,
                    request.jointype,
                    request.sjinfo,
                );
                Some(std::ptr::from_mut(request).into())
            }
        }
    })
}

/// For `wallet.has_key` and `wallet.any_key`.
pub fn support_keys(request: Internal, estimator: Estimator) -> Internal {
    estimate::set_estimator(estimator);
    // SAFETY: the requests are the planner's, about a call of one of those.
    answer(request, |request| unsafe {
        match request {
            Request::Simplify(call) => rewrite::mark_changing(call).map(Datum::from),
            Request::Index(request, call) => {
                let arguments = call::arguments(call);
                Estimate::of(request.root, arguments).filter(Estimate::favours_an_index)?;
                estimate::cost_paths_of(request.index);
                if call::is_has_key(arguments) {
                    condition::for_has_key(request, call).map(Datum::from)
                } else {
                    condition::for_any_key(request, call).map(Datum::from)
                }
            }
            Request::Selectivity(request) => {
                let arguments = node::items(request.args);
                let estimate = Estimate::of(request.root, arguments);
                if let Some(estimate) = &estimate
                    && call::is_has_key(arguments)
                {
                    estimate::expect_skipping(&*request.root, arguments[0], estimate);
                }
                request.selectivity = estimate.map_or(1.0, |estimate| estimate.selectivity);
                Some(std::ptr::from_mut(request).into())
            }
        }
    })
}
