//! Telling the planner that `wallet.in_set(column, array)` means `column = ANY (array)`.

use pgrx::pg_sys::{self, Datum, FunctionCallInfo, List, Node, NodeTag, Oid};
use pgrx::{Internal, PgBox};

/// # Safety
/// `list` must be a list of nodes, with more than `index` of them.
unsafe fn nth(list: *mut List, index: usize) -> *mut Node {
    // SAFETY: within the list, by the caller's promise.
    unsafe { (*(*list).elements.add(index)).ptr_value.cast() }
}

/// Whether the call's array stays the same throughout the query. `mark_changing_array` has seen
/// to it that a parameter of the executor's does.
///
/// # Safety
/// `call` must be a live call of two arguments.
pub(super) unsafe fn has_fixed_array(call: FunctionCallInfo) -> bool {
    // SAFETY: each node's tag is checked before it is read as that kind.
    unsafe {
        let expression = (*(*call).flinfo).fn_expr;
        if expression.is_null() || (*expression).type_ != NodeTag::T_FuncExpr {
            return false;
        }
        let array = nth((*expression.cast::<pg_sys::FuncExpr>()).args, 1);
        (*array).type_ == NodeTag::T_Const
            || (*array).type_ == NodeTag::T_Param
                && (*array.cast::<pg_sys::Param>()).paramkind == pg_sys::ParamKind::PARAM_EXEC
    }
}

/// Whether it is a subquery such as a policy has: one stable function, called with constants.
///
/// # Safety
/// `node` must be a live expression.
unsafe fn is_fixed_subquery(node: *mut Node) -> bool {
    // SAFETY: each node's tag is checked before it is read as that kind. A subquery that gives a
    // value has been analyzed, and that value is its first target.
    unsafe {
        if (*node).type_ != NodeTag::T_SubLink {
            return false;
        }
        let link = &*node.cast::<pg_sys::SubLink>();
        if link.subLinkType != pg_sys::SubLinkType::EXPR_SUBLINK {
            return false;
        }
        let targets = (*link.subselect.cast::<pg_sys::Query>()).targetList;
        let value = (*nth(targets, 0).cast::<pg_sys::TargetEntry>()).expr;
        if (*value).type_ != NodeTag::T_FuncExpr {
            return false;
        }
        let call = &*value.cast::<pg_sys::FuncExpr>();
        let count = call.args.as_ref().map_or(0, |list| list.length as usize);
        !call.funcretset
            && pg_sys::func_volatile(call.funcid) as u8 != pg_sys::PROVOLATILE_VOLATILE
            && (0..count).all(|index| (*nth(call.args, index)).type_ == NodeTag::T_Const)
    }
}

/// An outer query's column and a correlated subquery both end up as parameters, which the call
/// could not tell from a policy's. So this wraps any array that may change in `COALESCE`.
///
/// # Safety
/// `call` must be the planner's, with two arguments.
unsafe fn mark_changing_array(call: *mut pg_sys::FuncExpr) -> Option<*mut pg_sys::FuncExpr> {
    // SAFETY: the nodes are made in the planner's memory, and filled in as the parser would.
    unsafe {
        let (value, array) = (nth((*call).args, 0), nth((*call).args, 1));
        // A parameter of the executor's has been here before, in the query that it came from.
        let is_plain = [NodeTag::T_Const, NodeTag::T_Param, NodeTag::T_CoalesceExpr];
        if is_plain.contains(&(*array).type_) || is_fixed_subquery(array) {
            return None;
        }
        let none = std::ptr::null_mut();
        let mut wrapper = PgBox::<pg_sys::CoalesceExpr>::alloc_node(NodeTag::T_CoalesceExpr);
        (wrapper.coalescetype, wrapper.coalescecollid) =
            (pg_sys::exprType(array), pg_sys::exprCollation(array));
        (wrapper.args, wrapper.location) = (pg_sys::lappend(none, array.cast()), -1);
        let mut marked = PgBox::<pg_sys::FuncExpr>::alloc_node(NodeTag::T_FuncExpr);
        *marked = *call;
        marked.args =
            pg_sys::lappend(pg_sys::lappend(none, value.cast()), wrapper.into_pg().cast());
        Some(marked.into_pg())
    }
}

/// # Safety
/// `arguments` must be the two of a call.
unsafe fn equals_any(
    arguments: *mut List,
    collation: Oid,
) -> Option<*mut pg_sys::ScalarArrayOpExpr> {
    // SAFETY: the node is made in the planner's memory, and filled in as the parser would.
    unsafe {
        let key_type = pg_sys::exprType(nth(arguments, 0));
        super::set::KeyType::of(key_type)?;
        let operator =
            (*pg_sys::lookup_type_cache(key_type, pg_sys::TYPECACHE_EQ_OPR as i32)).eq_opr;
        Some(any(operator, pg_sys::list_copy(arguments), collation))
    }
}

/// # Safety
/// `arguments` must be a value and an array, of the operator's types.
unsafe fn any(
    operator: Oid,
    arguments: *mut List,
    collation: Oid,
) -> *mut pg_sys::ScalarArrayOpExpr {
    // SAFETY: the node is made in the planner's memory, and filled in as the parser would.
    unsafe {
        let mut node = PgBox::<pg_sys::ScalarArrayOpExpr>::alloc_node(NodeTag::T_ScalarArrayOpExpr);
        (node.opno, node.opfuncid, node.useOr) = (operator, pg_sys::get_opcode(operator), true);
        (node.inputcollid, node.args, node.location) = (collation, arguments, -1);
        node.into_pg()
    }
}

/// For a column such as `citext`, which is read as text but indexed by a looser equality. The
/// index finds every row that matches exactly, and perhaps more.
///
/// # Safety
/// `request` must be the planner's, and `arguments` those of its call.
unsafe fn loosely_equals_any(
    request: &pg_sys::SupportRequestIndexCondition,
    arguments: *mut List,
) -> Option<*mut pg_sys::ScalarArrayOpExpr> {
    // SAFETY: the index has that column, and the tag is checked before the node is read.
    unsafe {
        let (value, array, index) = (nth(arguments, 0), nth(arguments, 1), &*request.index);
        if index.relam != pg_sys::BTREE_AM_OID
            || (*value).type_ != NodeTag::T_RelabelType
            || pg_sys::exprType(value) != pg_sys::TEXTOID
        {
            return None;
        }
        let column: *mut Node = (*value.cast::<pg_sys::RelabelType>()).arg.cast();
        let own_type = *index.opcintype.add(request.indexcol as usize);
        let equal = pg_sys::BTEqualStrategyNumber as i16;
        let operator = pg_sys::get_opfamily_member(request.opfamily, own_type, own_type, equal);
        let array_type = pg_sys::get_array_type(own_type);
        if pg_sys::getBaseType(pg_sys::exprType(column)) != own_type
            || [operator, array_type].contains(&Oid::INVALID)
            || !pg_sys::IsBinaryCoercible(own_type, pg_sys::TEXTOID)
        {
            return None;
        }
        let (collation, form) =
            (request.indexcollation, pg_sys::CoercionForm::COERCE_IMPLICIT_CAST);
        let array = pg_sys::makeRelabelType(array.cast(), array_type, -1, collation, form);
        let column = pg_sys::lappend(std::ptr::null_mut(), column.cast());
        Some(any(operator, pg_sys::lappend(column, array.cast()), collation))
    }
}

/// # Safety
/// `request` must be the planner's, about a call of `wallet.in_set`.
unsafe fn index_condition(request: &mut pg_sys::SupportRequestIndexCondition) -> Option<*mut List> {
    // SAFETY: the request's nodes are live, and the call's tag is checked.
    unsafe {
        if request.indexarg != 0 || (*request.node).type_ != NodeTag::T_FuncExpr {
            return None;
        }
        let call = &*request.node.cast::<pg_sys::FuncExpr>();
        let collation = request.indexcollation;
        let exact = equals_any(call.args, collation)?;
        request.lossy = !pg_sys::op_in_opfamily((*exact).opno, request.opfamily);
        let condition = if request.lossy { loosely_equals_any(request, call.args)? } else { exact };
        // Under any deterministic collation, equal text is equal bytes.
        let fits = (collation == Oid::INVALID || pg_sys::get_collation_isdeterministic(collation))
            && pg_sys::is_pseudo_constant_for_index(request.root, nth(call.args, 1), request.index);
        fits.then(|| pg_sys::lappend(std::ptr::null_mut(), condition.cast()))
    }
}

/// Answers a request of the planner's, or gives a null pointer.
pub fn support_in_set(request: Internal) -> Internal {
    let node: *mut Node = request.unwrap().unwrap_or(Datum::null()).cast_mut_ptr();
    // SAFETY: only the planner can pass an `internal`, and the tag says which request it is.
    let answer = unsafe {
        match node.as_ref().map(|node| node.type_) {
            Some(NodeTag::T_SupportRequestSimplify) => {
                mark_changing_array((*node.cast::<pg_sys::SupportRequestSimplify>()).fcall)
                    .map(Datum::from)
            }
            Some(NodeTag::T_SupportRequestIndexCondition) => {
                index_condition(&mut *node.cast()).map(Datum::from)
            }
            Some(NodeTag::T_SupportRequestSelectivity) => {
                let request = &mut *node.cast::<pg_sys::SupportRequestSelectivity>();
                equals_any(request.args, request.inputcollid).map(|clause| {
                    request.selectivity = pg_sys::clause_selectivity(
                        request.root,
                        clause.cast(),
                        request.varRelid,
                        request.jointype,
                        request.sjinfo,
                    );
                    Datum::from(node)
                })
            }
            _ => None,
        }
    };
    Internal::from(Some(answer.unwrap_or(Datum::null())))
}
