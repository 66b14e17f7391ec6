//! What an `ALTER TABLE` is about to do, for an event trigger that fires before it.

use pgrx::pg_sys::{self, AlterTableType, FunctionCallInfo, NodeTag, Oid};

pub struct Alteration {
    /// Locked as the statement will lock it, and the current role's to alter.
    pub table: Oid,
    /// The columns that are to change type.
    pub retyped: Vec<String>,
    /// What `DETACH PARTITION` names, which need not be a partition.
    pub detached: Option<Oid>,
}

impl Alteration {
    /// None unless the statement changes a type or detaches. `call` must be the one that
    /// PostgreSQL passed. For a table that is not the current role's, it raises the statement's error.
    pub fn of(call: FunctionCallInfo) -> Option<Self> {
        // SAFETY: `call` is live, each node's tag is checked before it is read as that kind, and
        // the list holds that many commands.
        unsafe {
            let context = (*call)
                .context
                .as_ref()
                .filter(|node| node.type_ == NodeTag::T_EventTriggerData)?;
            let node = (*std::ptr::from_ref(context).cast::<pg_sys::EventTriggerData>()).parsetree;
            node.as_ref().filter(|node| node.type_ == NodeTag::T_AlterTableStmt)?;
            let statement = node.cast::<pg_sys::AlterTableStmt>();
            let commands = (*statement).cmds.as_ref()?;
            let (mut retyped, mut partition) = (Vec::new(), None);
            for cell in std::slice::from_raw_parts(commands.elements, commands.length as usize) {
                let command = &*cell.ptr_value.cast::<pg_sys::AlterTableCmd>();
                match command.subtype {
                    AlterTableType::AT_AlterColumnType => {
                        retyped.extend(crate::pg::owned_string(command.name));
                    }
                    AlterTableType::AT_DetachPartition => {
                        partition = Some((*command.def.cast::<pg_sys::PartitionCmd>()).name);
                    }
                    _ => {}
                }
            }
            if retyped.is_empty() && partition.is_none() {
                return None;
            }
            let mode = pg_sys::AlterTableGetLockLevel((*statement).cmds);
            let table = pg_sys::AlterTableLookupRelation(statement, mode);
            let detached = partition.map(|name| {
                let (mode, flags) = (pg_sys::NoLock as i32, pg_sys::RVROption::RVR_MISSING_OK);
                pg_sys::RangeVarGetRelidExtended(name, mode, flags, None, std::ptr::null_mut())
            });
            (table != Oid::INVALID).then_some(Self { table, retyped, detached })
        }
    }
}

/// Keeps the table's rows as they are until the transaction ends.
pub fn stop_writes(table: Oid) {
    // SAFETY: takes a lock, which needs no such table to exist.
    unsafe { pg_sys::LockRelationOid(table, pg_sys::ShareLock as i32) };
}
