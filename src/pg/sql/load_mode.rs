//! The settings by which a restore switches triggers off, and where they came from.

use std::ffi::CStr;

use pgrx::pg_sys::{self, AlterTableType, FunctionCallInfo, GucSource, NodeTag};

use super::db;
use crate::pg::backend::roles;
use crate::pg::backend::setting::{record, set};

const REPLICATION_ROLE: &CStr = c"session_replication_role";

/// Whether `session_replication_role` has switched ordinary triggers and foreign keys off.
pub fn triggers_are_off() -> bool {
    // SAFETY: reads a variable of this backend.
    unsafe { pg_sys::SessionReplicationRole == pg_sys::SESSION_REPLICATION_ROLE_REPLICA as i32 }
}

/// Does that, or undoes it, until the transaction ends.
pub fn switch_triggers_off(off: bool) {
    let role = if off { c"replica" } else { c"origin" };
    set(REPLICATION_ROLE, role, pg_sys::GucAction::GUC_ACTION_LOCAL);
}

/// Whether a superuser chose `session_replication_role`. Whoever has been granted the right to
/// set it can do so for a database that they own, or from a function on a superuser's connection.
pub fn is_superusers_choice() -> bool {
    record(REPLICATION_ROLE).is_some_and(|setting| match setting.source {
        GucSource::PGC_S_DATABASE | GucSource::PGC_S_FILE => db::row::<()>(
            "SELECT FROM pg_parameter_acl WHERE parname = 'session_replication_role'",
            &[],
        )
        .is_none(),
        _ => roles::is_superuser(setting.srole),
    })
}

/// Whether the session has set what every script from `pg_dump` opens with.
///
/// Anyone's function can do the same, so this alone must open nothing.
pub fn has_dump_settings() -> bool {
    // SAFETY: reads variables of this backend. The search path is a terminated string.
    let have_the_values = unsafe {
        !pg_sys::check_function_bodies && pg_sys::namespace_search_path.as_ref() == Some(&0)
    };
    have_the_values && [c"check_function_bodies", c"search_path"].into_iter().all(is_set_plainly)
}

/// By `SET`, and not by a default, a startup option, `SET LOCAL` or a function's `SET` clause.
fn is_set_plainly(name: &CStr) -> bool {
    record(name).is_some_and(|setting| {
        // SAFETY: the stack's entries live until their transaction or function ends.
        let mut levels = std::iter::successors(unsafe { setting.stack.as_ref() }, |level| unsafe {
            level.prev.as_ref()
        });
        setting.source == GucSource::PGC_S_SESSION
            && levels.all(|level| level.state == pg_sys::GucStackState::GUC_SET)
    })
}

/// Whether a superuser's own code is running: no definer function, and nobody's index expression.
pub fn runs_as_superuser() -> bool {
    // SAFETY: reads variables of this backend.
    let (role, is_borrowed) = unsafe {
        let role = pg_sys::GetUserId();
        (role, role != pg_sys::GetOuterUserId() || pg_sys::InSecurityRestrictedOperation())
    };
    !is_borrowed && roles::is_superuser(role)
}

/// What a dump does to a table after its rows. None of it changes columns or partitions.
const FINISHING: [AlterTableType::Type; 13] = [
    AlterTableType::AT_AddConstraint,
    AlterTableType::AT_AddIndex,
    AlterTableType::AT_ClusterOn,
    AlterTableType::AT_ReplicaIdentity,
    AlterTableType::AT_EnableRowSecurity,
    AlterTableType::AT_EnableAlwaysTrig,
    AlterTableType::AT_EnableReplicaTrig,
    AlterTableType::AT_DisableTrig,
    AlterTableType::AT_EnableTrigAll,
    AlterTableType::AT_DisableTrigAll,
    AlterTableType::AT_EnableAlwaysRule,
    AlterTableType::AT_EnableReplicaRule,
    AlterTableType::AT_DisableRule,
];

/// Whether an event trigger fired for an `ALTER TABLE` that does nothing else. `call` must be the
/// one that PostgreSQL passed.
pub fn only_finishes_a_table(call: FunctionCallInfo) -> bool {
    // SAFETY: each node's tag is checked before its cast, and the list holds that many commands.
    unsafe {
        let context = (*call).context;
        if context.is_null() || (*context).type_ != NodeTag::T_EventTriggerData {
            return false;
        }
        let statement = (*context.cast::<pg_sys::EventTriggerData>()).parsetree;
        if statement.is_null() || (*statement).type_ != NodeTag::T_AlterTableStmt {
            return false;
        }
        (*statement.cast::<pg_sys::AlterTableStmt>()).cmds.as_ref().is_some_and(|commands| {
            std::slice::from_raw_parts(commands.elements, commands.length as usize).iter().all(
                |cell| {
                    FINISHING.contains(&(*cell.ptr_value.cast::<pg_sys::AlterTableCmd>()).subtype)
                },
            )
        })
    }
}
