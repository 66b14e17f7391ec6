//! The index conditions that stand for a policy's calls.

use pgrx::pg_sys::{self, List, Node, NodeTag, Oid, SupportRequestIndexCondition as Request};

use super::call;
use crate::pg::keys::KeyType;
use crate::pg::types::node;

/// # Safety
/// `value` and `array` must be live expressions of the operator's types.
unsafe fn any(operator: Oid, value: *mut Node, array: *mut Node, collation: Oid) -> *mut Node {
    node::allocate(pg_sys::ScalarArrayOpExpr {
        xpr: pg_sys::Expr { type_: NodeTag::T_ScalarArrayOpExpr },
        opno: operator,
        // SAFETY: a catalogue look-up.
        opfuncid: unsafe { pg_sys::get_opcode(operator) },
        useOr: true,
        inputcollid: collation,
        args: node::list([value, array]),
        location: -1,
        ..Default::default()
    })
    .cast()
}

/// # Safety
/// `value` must be a live expression.
unsafe fn equality(value: *mut Node) -> Option<Oid> {
    // SAFETY: each type of key has an entry, with an equality.
    unsafe {
        let key_type = pg_sys::exprType(value);
        KeyType::of(key_type)?;
        Some((*pg_sys::lookup_type_cache(key_type, pg_sys::TYPECACHE_EQ_OPR as i32)).eq_opr)
    }
}

/// `value = ANY (array)`
///
/// # Safety
/// They must be live expressions, of a type and of its array.
pub unsafe fn equals_any(value: *mut Node, array: *mut Node, collation: Oid) -> Option<*mut Node> {
    // SAFETY: the caller's promise.
    unsafe { Some(any(equality(value)?, value, array, collation)) }
}

/// The column as the index has it, its type, and one of the index's operators on that. A column
/// such as `citext` is read as text, but indexed by a looser order.
///
/// # Safety
/// `request` must be the planner's, and `value` the argument that it matched.
unsafe fn as_indexed(
    request: &Request,
    value: *mut Node,
    strategy: u32,
) -> Option<(*mut Node, Oid, Oid)> {
    // SAFETY: the index has that column, and the tag is checked before the node is read.
    unsafe {
        let index = &*request.index;
        let own_type = *index.opcintype.add(request.indexcol as usize);
        let column = if pg_sys::exprType(value) == own_type {
            value
        } else {
            let column =
                node::cast::<pg_sys::RelabelType>(value, NodeTag::T_RelabelType)?.arg.cast();
            let is_like_text = pg_sys::exprType(value) == pg_sys::TEXTOID
                && pg_sys::getBaseType(pg_sys::exprType(column)) == own_type
                && pg_sys::IsBinaryCoercible(own_type, pg_sys::TEXTOID);
            is_like_text.then_some(column)?
        };
        let operator =
            pg_sys::get_opfamily_member(request.opfamily, own_type, own_type, strategy as i16);
        (index.relam == pg_sys::BTREE_AM_OID && operator != Oid::INVALID)
            .then_some((column, own_type, operator))
    }
}

/// # Safety
/// `value` must be a live expression, laid out as that type is.
unsafe fn relabel(value: *mut Node, sql_type: Oid, collation: Oid) -> *mut Node {
    let form = pg_sys::CoercionForm::COERCE_IMPLICIT_CAST;
    // SAFETY: only fills in a new node.
    unsafe { pg_sys::makeRelabelType(value.cast(), sql_type, -1, collation, form).cast() }
}

/// # Safety
/// `request` must be the planner's, `value` the argument that it matched, and `array` of its type.
pub unsafe fn among(
    request: &mut Request,
    value: *mut Node,
    array: *mut Node,
) -> Option<*mut List> {
    let collation = request.indexcollation;
    // SAFETY: the caller's promise.
    unsafe {
        // Under any deterministic collation, equal text is equal bytes.
        let fits = (collation == Oid::INVALID || pg_sys::get_collation_isdeterministic(collation))
            && pg_sys::is_pseudo_constant_for_index(request.root, array, request.index);
        // The planner does not know that the condition is on an array. It would take an index that
        // cannot search for one, and trust the order of a scan by a later column, which is not kept.
        let is_safe = (*request.index).amsearcharray && request.indexcol == 0;
        let exact = equality(value).filter(|_| fits && is_safe)?;
        request.lossy = !pg_sys::op_in_opfamily(exact, request.opfamily);
        if !request.lossy {
            return Some(node::list([any(exact, value, array, collation)]));
        }
        // The index finds every row that matches exactly, and perhaps more.
        let (column, own_type, loose) = as_indexed(request, value, pg_sys::BTEqualStrategyNumber)?;
        let array_type = Some(pg_sys::get_array_type(own_type)).filter(|&id| id != Oid::INVALID)?;
        Some(node::list([any(loose, column, relabel(array, array_type, collation), collation)]))
    }
}

/// A call of one of the wallet's functions that take a sample of the key's type, and one thing more.
///
/// # Safety
/// `call` must be the planner's, with a key and then that thing.
unsafe fn helper(
    call: &pg_sys::FuncExpr,
    name: &std::ffi::CStr,
    result: fn(Oid) -> Oid,
) -> Option<*mut Node> {
    // SAFETY: the new call has the arguments that its function was found by.
    unsafe {
        let &[value, source, ..] = call::arguments(call) else { return None };
        // An index holds only stored rows.
        let is_for_new_rows =
            call::arguments(call).get(2).and_then(|&hint| call::constant_text(hint))
                == Some("new row");
        let is_boolean = pg_sys::exprType(source) == pg_sys::BOOLOID;
        let source = if is_for_new_rows && is_boolean {
            pg_sys::makeBoolConst(false, false)
        } else {
            source
        };
        let (key_type, collation) = (pg_sys::exprType(value), pg_sys::exprCollation(value));
        KeyType::of(key_type)?;
        let function = call::function_beside(
            call.funcid,
            name,
            &[pg_sys::ANYELEMENTOID, pg_sys::exprType(source)],
        )?;
        let sample = pg_sys::makeNullConst(key_type, -1, collation).cast();
        Some(call::make(function, result(key_type), collation, [sample, source]).cast())
    }
}

/// `key = ANY (wallet.index_keys(…))`
///
/// # Safety
/// `request` must be the planner's, about this call of `wallet.has_key`.
pub unsafe fn for_has_key(request: &mut Request, call: &pg_sys::FuncExpr) -> Option<*mut List> {
    // SAFETY: the caller's promise, and a catalogue look-up.
    unsafe {
        let array = helper(call, c"index_keys", |key_type| pg_sys::get_array_type(key_type))?;
        let condition = among(request, call::arguments(call)[0], array)?;
        // The wallet's own rows are asked about again, since a cursor may outlive a revocation.
        request.lossy |= call::constant_text(call::arguments(call)[2])
            .is_some_and(|source| source.starts_with("object"));
        Some(condition)
    }
}

/// `key >= wallet.least_key(…)`, which finds every key or none.
///
/// # Safety
/// `request` must be the planner's, about this call of `wallet.any_key`.
pub unsafe fn for_any_key(request: &mut Request, call: &pg_sys::FuncExpr) -> Option<*mut List> {
    // SAFETY: the caller's promise. The operator is on the types that its arguments have.
    unsafe {
        let (value, collation) = (call::arguments(call)[0], request.indexcollation);
        let (column, own_type, operator) =
            as_indexed(request, value, pg_sys::BTGreaterEqualStrategyNumber)?;
        let mut least = helper(call, c"least_key", |key_type| key_type)?;
        if !pg_sys::is_pseudo_constant_for_index(request.root, least, request.index) {
            return None;
        }
        if column != value {
            least = relabel(least, own_type, collation);
        }
        request.lossy = false;
        let none = Oid::INVALID;
        Some(node::list([pg_sys::make_opclause(
            operator,
            pg_sys::BOOLOID,
            false,
            column.cast(),
            least.cast(),
            none,
            collation,
        )]))
    }
}
