//! What an event trigger can learn from the text of its command.

use pgrx::pg_sys::{self, FunctionCallInfo, Node, NodeTag, ObjectType, Oid};

use crate::pg::owned_string;

/// The command, if it is of that kind. `T` must be the structure that goes with `tag`.
///
/// # Safety
/// `call` must be the one that PostgreSQL passed, and outlive the result.
unsafe fn statement<'a, T>(call: FunctionCallInfo, tag: NodeTag) -> Option<&'a T> {
    // SAFETY: the caller's promise, and each node's tag is checked before it is read as that kind.
    unsafe {
        let of_kind = |node: *mut Node, tag| node.as_ref().is_some_and(|node| node.type_ == tag);
        let context =
            Some((*call).context).filter(|&node| of_kind(node, NodeTag::T_EventTriggerData))?;
        let command = (*context.cast::<pg_sys::EventTriggerData>()).parsetree;
        of_kind(command, tag).then(|| &*command.cast::<T>())
    }
}

/// The table that a `CREATE INDEX` names. `call` must be the one that PostgreSQL passed.
pub fn table_to_index(call: FunctionCallInfo) -> Option<Oid> {
    // SAFETY: `call` is live, and the statement has its table.
    unsafe {
        Some(pg_sys::RangeVarGetRelidExtended(
            statement::<pg_sys::IndexStmt>(call, NodeTag::T_IndexStmt)?.relation,
            pg_sys::NoLock as i32,
            pg_sys::RVROption::RVR_MISSING_OK,
            None,
            std::ptr::null_mut(),
        ))
    }
}

pub enum Command {
    /// Or a composite type's attribute.
    RenameColumn {
        old: String,
        new: String,
    },
    /// Without `OR REPLACE`.
    CreateTrigger,
    Other,
}

impl Command {
    /// `call` must be the one that PostgreSQL passed.
    pub fn of(call: FunctionCallInfo) -> Self {
        // SAFETY: `call` is live, and each name is null or terminated.
        unsafe {
            if let Some(rename) = statement::<pg_sys::RenameStmt>(call, NodeTag::T_RenameStmt)
                && matches!(
                    rename.renameType,
                    ObjectType::OBJECT_COLUMN | ObjectType::OBJECT_ATTRIBUTE
                )
                && let Some((old, new)) =
                    owned_string(rename.subname).zip(owned_string(rename.newname))
            {
                return Self::RenameColumn { old, new };
            }
            match statement::<pg_sys::CreateTrigStmt>(call, NodeTag::T_CreateTrigStmt) {
                Some(trigger) if !trigger.replace => Self::CreateTrigger,
                _ => Self::Other,
            }
        }
    }
}
