//! Calling a SQL function by its id. By its name, whoever owns its schema could put another in
//! its place between the look-up and the call.

use std::ptr::null_mut;

use pgrx::pg_sys::{self, Datum, Oid};

use super::db::{self, Params, Snapshot};
use super::run_as::RunAs;
use crate::pg::types::value::{Row, Tuple};

/// # Safety
/// The arguments must be of the types that the function takes.
unsafe fn expression(function: Oid, arguments: Params<'_>) -> *mut pg_sys::FuncExpr {
    let (mut list, collation) = (null_mut(), pg_sys::DEFAULT_COLLATION_OID);
    // SAFETY: the nodes are made in the current memory context, and filled in as the parser would.
    unsafe {
        for argument in arguments {
            let (sql_type, datum) = (argument.type_oid(), argument.datum());
            let (mut length, mut by_value) = (0, false);
            pg_sys::get_typlenbyval(sql_type, &mut length, &mut by_value);
            let (is_null, datum) = (datum.is_none(), datum.unwrap_or(Datum::null()));
            let constant =
                pg_sys::makeConst(sql_type, -1, collation, length.into(), datum, is_null, by_value);
            list = pg_sys::lappend(list, constant.cast());
        }
        let (result, form) =
            (pg_sys::get_func_rettype(function), pg_sys::CoercionForm::COERCE_EXPLICIT_CALL);
        let call = pg_sys::makeFuncExpr(function, result, list, collation, collation, form);
        (*call).funcretset = pg_sys::get_func_retset(function);
        call
    }
}

/// # Safety
/// `call` must be live.
unsafe fn result_columns(call: *mut pg_sys::FuncExpr) -> pg_sys::TupleDesc {
    let (mut sql_type, mut columns) = (Oid::INVALID, null_mut());
    // SAFETY: only a function that returns rows of several columns has a descriptor of its own.
    unsafe {
        pg_sys::get_expr_result_type(call.cast(), &mut sql_type, &mut columns);
        if columns.is_null() {
            columns = pg_sys::CreateTemplateTupleDesc(1);
            pg_sys::TupleDescInitEntry(columns, 1, std::ptr::null(), sql_type, -1, 0);
        }
    }
    columns
}

fn takes(function: Oid, arguments: Params<'_>) -> bool {
    let (mut types, mut count) = (null_mut(), 0);
    // SAFETY: gives a fresh array of that many types, or raises if the function has been dropped.
    let types = unsafe {
        pg_sys::get_func_signature(function, &mut types, &mut count);
        std::slice::from_raw_parts(types, count as usize)
    };
    types.iter().copied().eq(arguments.iter().map(|argument| argument.type_oid()))
}

/// What `SELECT * FROM function(arguments)` gives to `owner`, on a fresh snapshot.
pub fn call<R: Row>(function: Oid, owner: Oid, arguments: Params<'_>) -> Vec<R> {
    db::count_read();
    let _hook = RunAs::hook(owner);
    let (snapshot, mut rows) = (Snapshot::fresh(), Vec::new());
    // SAFETY: the steps of a function scan, with the arguments' types checked. Rows are copied out
    // before the executor's memory is freed, and an abort releases all that is held.
    unsafe {
        pg_sys::PushActiveSnapshot(snapshot.0);
        // So that catching an error frees the executor's memory with the subtransaction's.
        let outer = pg_sys::MemoryContextSwitchTo(pg_sys::CurTransactionContext);
        let executor = pg_sys::CreateExecutorState();
        pg_sys::MemoryContextSwitchTo((*executor).es_query_cxt);
        assert!(takes(function, arguments), "a function is called with the wrong types");
        let (call, context) =
            (expression(function, arguments), pg_sys::CreateExprContext(executor));
        let descriptor = result_columns(call);
        let state = pg_sys::ExecInitTableFunctionResult(call.cast(), context, null_mut());
        let argument_memory = (*pg_sys::CreateExprContext(executor)).ecxt_per_tuple_memory;
        let store =
            pg_sys::ExecMakeTableFunctionResult(state, context, argument_memory, descriptor, false);
        let slot =
            pg_sys::MakeSingleTupleTableSlot(descriptor, &raw const pg_sys::TTSOpsMinimalTuple);
        while pg_sys::tuplestore_gettupleslot(store, true, false, slot) {
            let data = &*pg_sys::ExecFetchSlotHeapTuple(slot, false, null_mut());
            rows.push(R::from_tuple(Tuple { data, descriptor }));
        }
        pg_sys::ExecDropSingleTupleTableSlot(slot);
        pg_sys::tuplestore_end(store);
        pg_sys::MemoryContextSwitchTo(outer);
        pg_sys::FreeExecutorState(executor);
        pg_sys::PopActiveSnapshot();
    }
    rows
}
