//! Adding to a table's policies on this connection alone, and checks that policies must not blind.

use std::cell::Cell;
use std::ptr::null_mut;

use pgrx::pg_guard;
use pgrx::pg_sys::{self, CmdType, Datum, List, Oid, Relation, RowSecurityPolicy};

use super::db::Snapshot;

/// A table that row-level security applies to, and what a statement is about to do with it.
pub struct Access {
    pub table: Oid,
    pub owner: Oid,
    /// As `pg_policy.polcmd` spells it.
    pub command: &'static str,
}

#[derive(Clone, Copy)]
pub struct Hooks {
    /// A function that takes the table's owner, and may let every row through. It counts only
    /// where the table is read with its owner's rights, and so not under another role's view.
    pub extra_policy: fn(&Access) -> Option<Oid>,
    /// Whether a foreign key to or from the table must be validated row by row, which no policy
    /// affects. Otherwise PostgreSQL runs one join, under the policies.
    pub validates_by_row: fn(&Access) -> bool,
}

thread_local! {
    static HOOKS: Cell<Option<Hooks>> = const { Cell::new(None) };
    static NEXT_POLICIES: Cell<pg_sys::row_security_policy_hook_type> = const { Cell::new(None) };
    static NEXT_CHECK: Cell<pg_sys::ExecutorCheckPerms_hook_type> = const { Cell::new(None) };
}

pub fn install(hooks: Hooks) {
    HOOKS.set(Some(hooks));
    // SAFETY: the usual chaining of hooks, which live as long as the process.
    unsafe {
        NEXT_POLICIES.set(pg_sys::row_security_policy_hook_permissive);
        pg_sys::row_security_policy_hook_permissive = Some(permissive_policies);
        NEXT_CHECK.set(pg_sys::ExecutorCheckPerms_hook);
        pg_sys::ExecutorCheckPerms_hook = Some(check_permissions);
    }
}

/// Makes every kept statement ask for its policies again. It cannot fail.
pub fn forget_plans() {
    // SAFETY: only clears flags, and is what PostgreSQL calls for an invalidation at any time.
    unsafe { pg_sys::ResetPlanCache() };
}

/// Whether policies apply to the current role on the table.
pub fn applies_to(table: Oid) -> bool {
    // SAFETY: catalogue look-ups, which find no policies for an unknown table.
    let status = unsafe { pg_sys::check_enable_rls(table, Oid::INVALID, true) };
    status == pg_sys::CheckEnableRlsResult::RLS_ENABLED as i32
}

/// False if the setting `row_security` makes policies an error.
pub fn is_on() -> bool {
    // SAFETY: reads a variable of this backend.
    unsafe { pg_sys::row_security }
}

unsafe extern "C-unwind" fn permissive_policies(
    command: CmdType::Type,
    table: Relation,
) -> *mut List {
    // SAFETY: passes on what PostgreSQL gave. An error may jump over this frame, which owns nothing.
    unsafe {
        let others = NEXT_POLICIES.get().map_or(null_mut(), |next| next(command, table));
        with_extra_policy(others, command, table)
    }
}

#[pg_guard]
unsafe extern "C-unwind" fn with_extra_policy(
    others: *mut List,
    command: CmdType::Type,
    table: Relation,
) -> *mut List {
    let command = match command {
        CmdType::CMD_INSERT => "a",
        CmdType::CMD_UPDATE => "w",
        CmdType::CMD_DELETE => "d",
        _ => "r",
    };
    // SAFETY: the table is open. The new nodes live in the rewriter's memory, and it copies them.
    unsafe {
        let access = Access { table: (*table).rd_id, owner: (*(*table).rd_rel).relowner, command };
        let Some(function) = HOOKS.get().and_then(|hooks| (hooks.extra_policy)(&access)) else {
            return others;
        };
        let (mut owner, none) = (Datum::from(access.owner), Oid::INVALID);
        let argument = pg_sys::makeConst(pg_sys::REGROLEOID, -1, none, 4, owner, false, true);
        let arguments = pg_sys::lappend(null_mut(), argument.cast());
        let form = pg_sys::CoercionForm::COERCE_EXPLICIT_CALL;
        let call = pg_sys::makeFuncExpr(function, pg_sys::BOOLOID, arguments, none, none, form);
        let policy = pg_sys::palloc0(size_of::<RowSecurityPolicy>()).cast::<RowSecurityPolicy>();
        policy.write(RowSecurityPolicy {
            policy_name: pg_sys::pstrdup(c"wallet_migration".as_ptr()),
            polcmd: b'*' as _,
            roles: pg_sys::construct_array(&mut owner, 1, pg_sys::OIDOID, 4, true, b'i' as _),
            permissive: true,
            qual: call.cast(),
            with_check_qual: call.cast(),
            hassublinks: false,
        });
        pg_sys::lappend(pg_sys::list_copy(others), policy.cast())
    }
}

/// Only `RI_Initial_Check` asks without wanting an error, and takes a no as "validate by row".
unsafe extern "C-unwind" fn check_permissions(
    tables: *mut List,
    #[cfg(not(feature = "pg15"))] permissions: *mut List,
    must_raise: bool,
) -> bool {
    // SAFETY: passes on what PostgreSQL gave. An error may jump over this frame, which owns nothing.
    unsafe {
        #[cfg(feature = "pg15")]
        let is_allowed = NEXT_CHECK.get().is_none_or(|next| next(tables, must_raise));
        #[cfg(not(feature = "pg15"))]
        let is_allowed = NEXT_CHECK.get().is_none_or(|next| next(tables, permissions, must_raise));
        is_allowed && (must_raise || !any_validates_by_row(tables))
    }
}

#[pg_guard]
unsafe extern "C-unwind" fn any_validates_by_row(tables: *mut List) -> bool {
    // SAFETY: the list is a range table, whose relations the caller has locked.
    unsafe {
        let Some((tables, hooks)) = tables.as_ref().zip(HOOKS.get()) else { return false };
        std::slice::from_raw_parts(tables.elements, tables.length as usize).iter().any(|cell| {
            let table = (*cell.ptr_value.cast::<pg_sys::RangeTblEntry>()).relid;
            applies_to(table) && {
                let relation = pg_sys::relation_open(table, pg_sys::AccessShareLock as i32);
                let owner = (*(*relation).rd_rel).relowner;
                pg_sys::relation_close(relation, pg_sys::AccessShareLock as i32);
                (hooks.validates_by_row)(&Access { table, owner, command: "r" })
            }
        })
    }
}

/// Whether one `SELECT` on plain tables finds a row, with the current role's privileges and under
/// no policy. It skips the rewriter, which is what adds them. Every name in it must be qualified.
pub fn finds_any_row(select: &str) -> bool {
    let (text, snapshot) = (crate::pg::c_string(select), Snapshot::fresh());
    let (text, forward) = (text.as_ptr(), pg_sys::ScanDirection::ForwardScanDirection);
    // SAFETY: the sequence of a simple query, for a text of one statement. After an error, the
    // abort frees the executor and pops the snapshot.
    unsafe {
        pg_sys::PushActiveSnapshot(snapshot.0);
        let raw = (*(*pg_sys::pg_parse_query(text)).elements).ptr_value.cast();
        let query = pg_sys::parse_analyze_fixedparams(raw, text, std::ptr::null(), 0, null_mut());
        let plan = pg_sys::pg_plan_query(query, text, 0, null_mut());
        let (seen, nowhere) = (pg_sys::GetActiveSnapshot(), pg_sys::None_Receiver);
        let run = pg_sys::CreateQueryDesc(
            plan,
            text,
            seen,
            null_mut(),
            nowhere,
            null_mut(),
            null_mut(),
            0,
        );
        pg_sys::ExecutorStart(run, 0);
        #[cfg(not(feature = "pg18"))]
        pg_sys::ExecutorRun(run, forward, 1, true);
        #[cfg(feature = "pg18")]
        pg_sys::ExecutorRun(run, forward, 1);
        let is_found = (*(*run).estate).es_processed > 0;
        pg_sys::ExecutorFinish(run);
        pg_sys::ExecutorEnd(run);
        pg_sys::FreeQueryDesc(run);
        pg_sys::PopActiveSnapshot();
        is_found
    }
}
