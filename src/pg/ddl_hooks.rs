//! Noticing the DDL for which no event trigger of ours fires: on roles, and on the extension itself.

use std::cell::Cell;
use std::ffi::{c_char, c_int, c_void};

use pgrx::pg_guard;
use pgrx::pg_sys::{
    self, DestReceiver, NodeTag, ObjectAccessType, Oid, ParamListInfo, PlannedStmt,
    QueryCompletion, QueryEnvironment,
};

use super::owned_string;

type Context = pg_sys::ProcessUtilityContext::Type;

// Without pgrx's guard, which would catch every utility statement's errors and raise them anew.
unsafe extern "C-unwind" {
    fn standard_ProcessUtility(
        _: *mut PlannedStmt,
        _: *const c_char,
        _: bool,
        _: Context,
        _: ParamListInfo,
        _: *mut QueryEnvironment,
        _: *mut DestReceiver,
        _: *mut QueryCompletion,
    );
}

/// The names that a statement has taken from roles, and the name that it has given to one.
#[derive(Default)]
pub struct RoleChange {
    pub freed: Vec<String>,
    pub taken: Option<String>,
}

thread_local! {
    static NEXT_UTILITY: Cell<pg_sys::ProcessUtility_hook_type> = const { Cell::new(None) };
    static NEXT_ACCESS: Cell<pg_sys::object_access_hook_type> = const { Cell::new(None) };
    static ON_ROLE_CHANGE: Cell<fn(&RoleChange)> = const { Cell::new(|_| {}) };
    static ON_DROP: Cell<fn(Oid)> = const { Cell::new(|_| {}) };
}

/// Calls `notice` after each statement that has created, renamed or dropped a role.
pub fn after_role_change(notice: fn(&RoleChange)) {
    ON_ROLE_CHANGE.set(notice);
    // SAFETY: the usual chaining of a hook, which lives as long as the process.
    unsafe {
        NEXT_UTILITY.set(pg_sys::ProcessUtility_hook);
        pg_sys::ProcessUtility_hook = Some(process_utility);
    }
}

/// Calls `notice` before each relation is dropped. Its indexes and TOAST table are gone by then.
pub fn before_relation_drop(notice: fn(Oid)) {
    ON_DROP.set(notice);
    // SAFETY: as above.
    unsafe {
        NEXT_ACCESS.set(pg_sys::object_access_hook);
        pg_sys::object_access_hook = Some(object_access);
    }
}

unsafe extern "C-unwind" fn process_utility(
    statement: *mut PlannedStmt,
    text: *const c_char,
    is_read_only: bool,
    context: Context,
    params: ParamListInfo,
    environment: *mut QueryEnvironment,
    receiver: *mut DestReceiver,
    completion: *mut QueryCompletion,
) {
    // SAFETY: an error may jump over this frame, which owns nothing. The tag is read first, since
    // a statement that ends the transaction may free its node. Those with these tags end none.
    unsafe {
        let node = (*statement).utilityStmt;
        let may_name_roles = matches!(
            (*node).type_,
            NodeTag::T_CreateRoleStmt | NodeTag::T_DropRoleStmt | NodeTag::T_RenameStmt
        );
        let next = NEXT_UTILITY.get().unwrap_or(standard_ProcessUtility);
        next(statement, text, is_read_only, context, params, environment, receiver, completion);
        if may_name_roles {
            notice_roles(node);
        }
    }
}

#[pg_guard]
unsafe extern "C-unwind" fn notice_roles(node: *mut pg_sys::Node) {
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
