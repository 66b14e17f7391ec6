//! Noticing the DDL for which no event trigger of ours fires: on roles, and on the extension itself.

use std::cell::Cell;
use std::ffi::{c_int, c_void};

use pgrx::pg_guard;
use pgrx::pg_sys::{self, NodeTag, ObjectAccessType, Oid};

use crate::pg::owned_string;

/// The names that a statement has taken from roles, and the name that it has given to one.
#[derive(Default)]
pub struct RoleChange {
    pub freed: Vec<String>,
    pub taken: Option<String>,
}

thread_local! {
    static NEXT_ACCESS: Cell<pg_sys::object_access_hook_type> = const { Cell::new(None) };
    static ON_ROLE_CHANGE: Cell<fn(&RoleChange)> = const { Cell::new(|_| {}) };
    static ON_DROP: Cell<fn(Oid)> = const { Cell::new(|_| {}) };
}

/// Calls `notice` after each statement that has created, renamed or dropped a role.
pub fn after_role_change(notice: fn(&RoleChange)) {
    ON_ROLE_CHANGE.set(notice);
}

/// Calls `notice` before each relation is dropped. Its indexes and TOAST table are gone by then.
pub fn before_relation_drop(notice: fn(Oid)) {
    ON_DROP.set(notice);
    // SAFETY: the usual chaining of a hook, which lives as long as the process.
    unsafe {
        NEXT_ACCESS.set(pg_sys::object_access_hook);
        pg_sys::object_access_hook = Some(object_access);
    }
}

/// No such statement ends its transaction, so its node outlives it.
pub(in crate::pg) fn may_name_roles(tag: NodeTag) -> bool {
    matches!(tag, NodeTag::T_CreateRoleStmt | NodeTag::T_DropRoleStmt | NodeTag::T_RenameStmt)
}

/// # Safety
/// `node` must be a statement that has just run, and `may_name_roles`.
#[pg_guard]
pub(in crate::pg) unsafe extern "C-unwind" fn notice_roles(node: *mut pg_sys::Node) {
    let mut change = RoleChange::default();
    // SAFETY: each cast follows the node's tag. DROP ROLE has a list of at least one RoleSpec.
    unsafe {
        match (*node).type_ {
            NodeTag::T_CreateRoleStmt => {
                change.taken = owned_string((*node.cast::<pg_sys::CreateRoleStmt>()).role);
            }
            NodeTag::T_DropRoleStmt => {
                let roles = &*(*node.cast::<pg_sys::DropRoleStmt>()).roles;
                for cell in std::slice::from_raw_parts(roles.elements, roles.length as usize) {
                    let role = &*cell.ptr_value.cast::<pg_sys::RoleSpec>();
                    change.freed.extend(owned_string(role.rolename));
                }
            }
            _ => {
                let rename = &*node.cast::<pg_sys::RenameStmt>();
                if rename.renameType != pg_sys::ObjectType::OBJECT_ROLE {
                    return;
                }
                change.freed.extend(owned_string(rename.subname));
                change.taken = owned_string(rename.newname);
            }
        }
    }
    ON_ROLE_CHANGE.get()(&change);
}

unsafe extern "C-unwind" fn object_access(
    access: ObjectAccessType::Type,
    class: Oid,
    object: Oid,
    column: c_int,
    argument: *mut c_void,
) {
    // SAFETY: passes on what PostgreSQL gave. An error may jump over this frame, which owns nothing.
    unsafe {
        if let Some(next) = NEXT_ACCESS.get() {
            next(access, class, object, column, argument);
        }
    }
    if access == ObjectAccessType::OAT_DROP && class == pg_sys::RelationRelationId && column == 0 {
        notice_drop(object);
    }
}

#[pg_guard]
extern "C-unwind" fn notice_drop(relation: Oid) {
    ON_DROP.get()(relation);
}
