//! The calls that policies are made of, as the planner sees them.

use std::ffi::CStr;

use pgrx::FromDatum;
use pgrx::pg_sys::{self, Datum, FuncExpr, Node, NodeTag, Oid};

use crate::pg::types::node;

/// # Safety
/// `call` must be live.
pub unsafe fn arguments<'a>(call: &FuncExpr) -> &'a [*mut Node] {
    // SAFETY: a call's arguments are a list of nodes.
    unsafe { node::items(call.args) }
}

/// Whether they are those of `wallet.has_key`, and not of `wallet.any_key`.
///
/// # Safety
/// `arguments` must be those of a live call of one of the two.
pub unsafe fn is_has_key(arguments: &[*mut Node]) -> bool {
    // SAFETY: the caller's promise.
    unsafe { pg_sys::exprType(arguments[1]) == pg_sys::BYTEAOID }
}

/// The function's name, if it is in the same schema as `ours`.
pub fn name_beside<'a>(function: Oid, ours: Oid) -> Option<&'a CStr> {
    // SAFETY: catalogue look-ups. The name is a fresh string in the planner's memory, or null.
    unsafe {
        let name = pg_sys::get_func_name(function);
        let is_beside = pg_sys::get_func_namespace(function) == pg_sys::get_func_namespace(ours);
        (is_beside && !name.is_null()).then(|| CStr::from_ptr(name))
    }
}

/// A function in the same schema as `ours`, where only a superuser can make one. A wallet that is
/// yet to be updated may lack it.
pub fn function_beside(ours: Oid, name: &CStr, types: &[Oid]) -> Option<Oid> {
    let cache = pg_sys::SysCacheIdentifier::PROCNAMEARGSNSP as i32;
    // SAFETY: a catalogue look-up with that cache's three keys.
    let found = unsafe {
        let types = pg_sys::buildoidvector(types.as_ptr(), types.len() as i32);
        let schema = pg_sys::get_func_namespace(ours);
        let column = pg_sys::Anum_pg_proc_oid as i16;
        pg_sys::GetSysCacheOid(
            cache,
            column,
            name.as_ptr().into(),
            types.into(),
            schema.into(),
            Datum::null(),
        )
    };
    (found != Oid::INVALID).then_some(found)
}

pub fn make(
    function: Oid,
    result: Oid,
    collation: Oid,
    arguments: impl IntoIterator<Item = *mut Node>,
) -> *mut FuncExpr {
    let form = pg_sys::CoercionForm::COERCE_EXPLICIT_CALL;
    // SAFETY: only fills in a new node.
    unsafe {
        pg_sys::makeFuncExpr(function, result, node::list(arguments), collation, collation, form)
    }
}

pub fn text_constant(text: Option<&str>) -> *mut Node {
    let value = text.and_then(pgrx::IntoDatum::into_datum);
    let (datum, collation) = (value.unwrap_or(Datum::null()), pg_sys::DEFAULT_COLLATION_OID);
    // SAFETY: only fills in a new node.
    unsafe {
        pg_sys::makeConst(pg_sys::TEXTOID, -1, collation, -1, datum, value.is_none(), false).cast()
    }
}

/// # Safety
/// `node` must be a live expression, and outlive the result.
pub unsafe fn constant_text<'a>(node: *mut Node) -> Option<&'a str> {
    // SAFETY: the tag and the type are checked first.
    unsafe {
        let constant = node::cast::<pg_sys::Const>(node, NodeTag::T_Const)?;
        let is_text = constant.consttype == pg_sys::TEXTOID && !constant.constisnull;
        <&str>::from_datum(constant.constvalue, !is_text)
    }
}

/// A subquery such as a policy has: one stable function, called with constants.
pub struct FixedSubquery<'a> {
    link: &'a pg_sys::SubLink,
    query: &'a pg_sys::Query,
    target: &'a pg_sys::TargetEntry,
    pub call: &'a FuncExpr,
}

impl FixedSubquery<'_> {
    /// # Safety
    /// `node` must be a live expression.
    pub unsafe fn of(node: *mut Node) -> Option<Self> {
        // SAFETY: each node's tag is checked before it is read as that kind. A subquery that gives
        // a value has been analyzed, and that value is its first target.
        unsafe {
            let link = node::cast::<pg_sys::SubLink>(node, NodeTag::T_SubLink)
                .filter(|link| link.subLinkType == pg_sys::SubLinkType::EXPR_SUBLINK)?;
            let query = node::cast::<pg_sys::Query>(link.subselect, NodeTag::T_Query)?;
            let target = &**node::items::<pg_sys::TargetEntry>(query.targetList).first()?;
            let call = node::cast::<FuncExpr>(target.expr.cast(), NodeTag::T_FuncExpr)?;
            let is_fixed = !call.funcretset
                && arguments(call).iter().all(|&argument| (*argument).type_ == NodeTag::T_Const)
                && pg_sys::func_volatile(call.funcid) as u8 != pg_sys::PROVOLATILE_VOLATILE;
            is_fixed.then_some(Self { link, query, target, call })
        }
    }

    /// Whether the call is all there is to it, so that nothing else depends on the call's type.
    pub fn is_bare(&self) -> bool {
        let query = self.query;
        // SAFETY: an analyzed query's targets are a list.
        let targets = unsafe { node::items::<Node>(query.targetList) };
        targets.len() == 1 && self.target.ressortgroupref == 0 && query.setOperations.is_null()
    }

    /// A copy that makes another call.
    pub fn calling(&self, call: *mut FuncExpr) -> *mut Node {
        let target = node::allocate(pg_sys::TargetEntry {
            expr: call.cast(),
            resname: std::ptr::null_mut(),
            ..*self.target
        });
        let query =
            node::allocate(pg_sys::Query { targetList: node::list([target]), ..*self.query });
        node::allocate(pg_sys::SubLink { subselect: query.cast(), ..*self.link }).cast()
    }
}
