//! The functions that a policy calls for each row, and for an index scan.
//!
//! Those for each row go without pgrx's wrapper, and leave to `prepare_and_search` all that could fail.

mod column;
pub mod handle;
mod set;

use std::rc::Rc;

use pgrx::pg_sys::{self, Datum, FunctionCallInfo, NodeTag, NullableDatum};
use pgrx::{Internal, PgMemoryContexts, pg_guard};

pub use self::column::{AnyArray, AnyElement, KeyType};
pub use self::handle::Filter;
pub use self::set::{Form, Key, KeySet, Listing, Size};
use super::types::node;

/// What one call in a plan remembers while its query runs.
struct CallSite {
    key_type: KeyType,
    /// The array or handle that the rest was made from, if this call always gets the same one.
    source: Option<Datum>,
    filter: Option<Rc<dyn Filter>>,
    keys: Option<Rc<KeySet>>,
}

/// Whether the argument stays the same throughout the query. The planner's support has seen to it
/// that a parameter of the executor's does.
///
/// # Safety
/// `call` must be live, and have that argument.
unsafe fn is_fixed(call: FunctionCallInfo, index: usize) -> bool {
    // SAFETY: each node's tag is checked before it is read as that kind.
    unsafe {
        node::cast::<pg_sys::FuncExpr>((*(*call).flinfo).fn_expr, NodeTag::T_FuncExpr).is_some_and(
            |call| {
                let argument = node::items::<pg_sys::Node>(call.args)[index];
                (*argument).type_ == NodeTag::T_Const
                    || node::cast::<pg_sys::Param>(argument, NodeTag::T_Param)
                        .is_some_and(|param| param.paramkind == pg_sys::ParamKind::PARAM_EXEC)
            },
        )
    }
}

/// # Safety
/// `call` must be live, and have two arguments or more.
#[inline(always)]
unsafe fn first_two(call: FunctionCallInfo) -> Option<(Datum, Datum)> {
    // SAFETY: the caller's promise.
    let [one, other] = unsafe { *(*call).args.as_ptr().cast::<[NullableDatum; 2]>() };
    (!one.isnull && !other.isnull).then_some((one.value, other.value))
}

/// # Safety
/// `call` must have a key, and then an array of its type or, if `is_handle`, a `bytea`.
#[inline(always)]
unsafe fn search(call: FunctionCallInfo, is_handle: bool) -> Datum {
    // SAFETY: the caller's promise. Only `prepare_and_search` sets the call's fn_extra.
    unsafe {
        let Some((value, source)) = first_two(call) else { return false.into() };
        if let Some(site) = (*(*call).flinfo).fn_extra.cast::<CallSite>().as_ref()
            && site.source == Some(source)
            && let Some(keys) = &site.keys
            && let Some(key) = site.key_type.plain_key(value)
        {
            return keys.contains(key).into();
        }
        prepare_and_search(call, value, source, is_handle).into()
    }
}

#[cold]
#[pg_guard]
unsafe extern "C-unwind" fn prepare_and_search(
    call: FunctionCallInfo,
    value: Datum,
    source: Datum,
    is_handle: bool,
) -> bool {
    // SAFETY: as in `search`. pgrx drops the call site with the query's memory.
    unsafe {
        let mut site = pgrx::fcinfo::pg_func_extra(call, || CallSite {
            key_type: KeyType::of_argument(call, 0),
            source: None,
            filter: None,
            keys: None,
        });
        let key_type = site.key_type;
        let filter = match site.filter.clone() {
            Some(filter) if site.source == Some(source) => filter,
            _ if is_handle => filter_of(source, key_type),
            _ => Rc::new(Rc::new(key_type.set_of_array(source))),
        };
        let is_allowed = filter.allows(key_type.key(value));
        site.source = is_fixed(call, 1).then_some(source);
        (site.keys, site.filter) = (filter.known_keys(), Some(filter));
        is_allowed
    }
}

/// # Safety
/// `handle` must be a live `bytea`.
unsafe fn filter_of(handle: Datum, key_type: KeyType) -> Rc<dyn Filter> {
    // SAFETY: the caller's promise.
    let bytes = unsafe {
        pgrx::varlena_to_byte_slice(pg_sys::pg_detoast_datum_packed(handle.cast_mut_ptr()))
    };
    handle::filter(bytes, key_type.form())
}

macro_rules! bare_functions {
    ($($(#[$comment:meta])* $name:ident, $info:ident, |$call:ident| $body:expr;)*) => {$(
        $(#[$comment])*
        #[unsafe(no_mangle)]
        unsafe extern "C-unwind" fn $name($call: FunctionCallInfo) -> Datum {
            // SAFETY: the function's declaration gives it those arguments.
            unsafe { $body }
        }

        #[unsafe(no_mangle)]
        extern "C" fn $info() -> &'static pg_sys::Pg_finfo_record {
            &pg_sys::Pg_finfo_record { api_version: 1 }
        }
    )*};
}

bare_functions! {
    /// `wallet.in_set(anyelement, anyarray)`
    wallet_in_set, pg_finfo_wallet_in_set, |call| search(call, false);
    /// `wallet.has_key(anyelement, bytea, …)`
    wallet_has_key, pg_finfo_wallet_has_key, |call| search(call, true);
    /// `wallet.any_key(anyelement, boolean, …)`
    wallet_any_key, pg_finfo_wallet_any_key,
        |call| first_two(call).is_some_and(|(_, is_allowed)| is_allowed.value() as u8 != 0).into();
}

/// `wallet.index_keys(anyelement, bytea)`. An index scan asks again each time that it restarts.
///
/// `call` must be the one that PostgreSQL passed to the entry point.
pub fn array_for_index(call: FunctionCallInfo) -> AnyArray {
    let key_type = KeyType::of_argument(call, 0);
    // SAFETY: the declaration gives it those arguments, and only this function uses its fn_extra.
    // A kept array lives in the memory that the call does.
    unsafe {
        let handle = (*call).args.as_slice(2)[1];
        if handle.isnull {
            return Internal::from(None);
        }
        let array = || key_type.array_datum(&filter_of(handle.value, key_type).keys());
        if !is_fixed(call, 1) {
            return Internal::from(Some(array()));
        }
        let mut kept = pgrx::fcinfo::pg_func_extra(call, || None::<(Datum, Datum)>);
        if kept.is_none_or(|(source, _)| source != handle.value) {
            let array = array();
            let mut lasting = PgMemoryContexts::For((*(*call).flinfo).fn_mcxt);
            let copy = lasting.switch_to(|_| pg_sys::pg_detoast_datum_copy(array.cast_mut_ptr()));
            *kept = Some((handle.value, copy.into()));
        }
        Internal::from(kept.map(|(_, array)| array))
    }
}
