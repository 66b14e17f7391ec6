//! Turning a policy as it is stored into what is run.
//!
//! Stored, it says `wallet.in_set(column, (SELECT wallet.scope_keys(…)))`, which would list all the
//! caller's keys for every query. `wallet.has_key` gives the same answers, and lists them only when
//! that pays.

use pgrx::pg_sys::{self, BOOLOID, BYTEAOID, FuncExpr, Node, NodeTag, Oid, TEXTOID};

use super::call::{self, FixedSubquery};
use crate::pg::keys::KeyType;
use crate::pg::types::node;

/// # Safety
/// `in_set` must be the planner's call of that function.
pub unsafe fn to_has_key(in_set: &FuncExpr) -> Option<*mut FuncExpr> {
    const ANY: Oid = pg_sys::ANYELEMENTOID;
    // SAFETY: the new nodes have the arguments that their functions were found by.
    unsafe {
        let (ours, &[value, array]) = (in_set.funcid, call::arguments(in_set)) else { return None };
        let key_type = pg_sys::exprType(value);
        KeyType::of(key_type)?;
        let subquery = FixedSubquery::of(array).filter(FixedSubquery::is_bare)?;
        let name = call::name_beside(subquery.call.funcid, ours)?.to_bytes();
        let (source, privilege, kind) = match (name, call::arguments(subquery.call)) {
            (b"scope_keys", &[privilege, kind, _]) => ("scope", privilege, kind),
            (b"direct_scope_keys", &[privilege, kind, _]) => ("direct scope", privilege, kind),
            (b"acl_keys", []) => ("acl", call::text_constant(None), call::text_constant(None)),
            _ => return None,
        };
        let source = [call::text_constant(Some(source)), privilege, kind];
        let key_filter =
            call::function_beside(ours, c"key_filter", &[ANY, TEXTOID, TEXTOID, TEXTOID])?;
        let has_key =
            call::function_beside(ours, c"has_key", &[ANY, BYTEAOID, TEXTOID, TEXTOID, TEXTOID])?;
        let sample: *mut Node = pg_sys::makeNullConst(key_type, -1, Oid::INVALID).cast();
        let handle =
            call::make(key_filter, BYTEAOID, Oid::INVALID, [sample].into_iter().chain(source));
        let arguments = [value, subquery.calling(handle)].into_iter().chain(source);
        Some(call::make(has_key, BOOLOID, Oid::INVALID, arguments))
    }
}

/// An outer query's column and a correlated subquery both end up as parameters, which the call
/// could not tell from a policy's. So this wraps a second argument that may change in `COALESCE`.
///
/// # Safety
/// `call` must be the planner's, with two arguments or more.
pub unsafe fn mark_changing(call: &FuncExpr) -> Option<*mut FuncExpr> {
    // SAFETY: the nodes are made in the planner's memory, and filled in as the parser would.
    unsafe {
        let mut arguments = call::arguments(call).to_vec();
        let source = arguments[1];
        // A parameter of the executor's has been here before, in the query that it came from.
        let is_plain = [NodeTag::T_Const, NodeTag::T_Param, NodeTag::T_CoalesceExpr];
        if is_plain.contains(&(*source).type_) || FixedSubquery::of(source).is_some() {
            return None;
        }
        let wrapper = node::allocate(pg_sys::CoalesceExpr {
            xpr: pg_sys::Expr { type_: NodeTag::T_CoalesceExpr },
            coalescetype: pg_sys::exprType(source),
            coalescecollid: pg_sys::exprCollation(source),
            args: node::list([source]),
            location: -1,
        });
        arguments[1] = wrapper.cast();
        Some(node::allocate(FuncExpr { args: node::list(arguments), ..*call }))
    }
}
