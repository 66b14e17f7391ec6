//! What an event trigger can learn of a command before it runs.

use pgrx::pg_sys::{self, FunctionCallInfo, NodeTag, Oid};

/// The table that a `CREATE INDEX` names. `call` must be the one that PostgreSQL passed.
pub fn table_to_index(call: FunctionCallInfo) -> Option<Oid> {
    // SAFETY: `call` is live, and each node's tag is checked before it is read as that kind.
    unsafe {
        let context =
            (*call).context.as_ref().filter(|node| node.type_ == NodeTag::T_EventTriggerData)?;
        let command = (*std::ptr::from_ref(context).cast::<pg_sys::EventTriggerData>()).parsetree;
        command.as_ref().filter(|node| node.type_ == NodeTag::T_IndexStmt)?;
        Some(pg_sys::RangeVarGetRelidExtended(
            (*command.cast::<pg_sys::IndexStmt>()).relation,
            pg_sys::NoLock as i32,
            pg_sys::RVROption::RVR_MISSING_OK,
            None,
            std::ptr::null_mut(),
        ))
    }
}
