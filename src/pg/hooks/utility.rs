//! The hooks on statements: `DISCARD ALL`, those on roles, and those that lock or write.

use std::cell::Cell;
use std::ffi::c_char;

use pgrx::pg_sys::{
    self, DestReceiver, ParamListInfo, PlannedStmt, QueryCompletion, QueryEnvironment,
};

use super::ddl_hooks;
use crate::pg::backend::actor::{Actor, actor};
use crate::pg::backend::writing;
use crate::pg::locks::lock_targets::{self, Targets};
use crate::pg::sql::trigger;

/// What to call around statements that lock. Each may raise an error.
#[derive(Clone, Copy)]
pub struct LockHooks {
    /// Before a utility statement takes strong locks.
    pub before_utility: fn(&Targets),
    /// After `LOCK` has taken them.
    pub after_lock: fn(),
    /// Before a plan locks or changes rows of these tables, on which it has these modes.
    pub before_plan: fn(&[(pg_sys::Oid, u32)]),
}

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
    fn standard_ExecutorStart(_: *mut pg_sys::QueryDesc, _: i32);
    fn standard_ExecutorFinish(_: *mut pg_sys::QueryDesc);
}

thread_local! {
    static NEXT_HOOK: Cell<pg_sys::ProcessUtility_hook_type> = const { Cell::new(None) };
    static ON_DISCARD: Cell<fn()> = const { Cell::new(|| {}) };
    static NEXT_START: Cell<pg_sys::ExecutorStart_hook_type> = const { Cell::new(None) };
    static NEXT_FINISH: Cell<pg_sys::ExecutorFinish_hook_type> = const { Cell::new(None) };
    static LOCK_HOOKS: Cell<Option<LockHooks>> = const { Cell::new(None) };
}

/// `forget` is called once the statement has succeeded. It must neither fail nor touch the database.
pub fn on_discard_all(forget: fn()) {
    ON_DISCARD.set(forget);
}

pub fn install(hooks: LockHooks) {
    LOCK_HOOKS.set(Some(hooks));
    // SAFETY: the usual chaining of hooks, which live as long as the process.
    unsafe {
        NEXT_HOOK.set(pg_sys::ProcessUtility_hook);
        pg_sys::ProcessUtility_hook = Some(process_utility);
        NEXT_START.set(pg_sys::ExecutorStart_hook);
        pg_sys::ExecutorStart_hook = Some(executor_start);
        NEXT_FINISH.set(pg_sys::ExecutorFinish_hook);
        pg_sys::ExecutorFinish_hook = Some(executor_finish);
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
    // SAFETY: the node's tag is checked, and it is not read after a statement that may have
    // freed it. An error may jump over this frame, which owns nothing.
    unsafe {
        let node = (*statement).utilityStmt;
        let discards_all = (*node).type_ == pg_sys::NodeTag::T_DiscardStmt
            && (*node.cast::<pg_sys::DiscardStmt>()).target == pg_sys::DiscardMode::DISCARD_ALL;
        let may_name_roles = ddl_hooks::may_name_roles((*node).type_);
        let is_lock = before_utility(node);
        let next = NEXT_HOOK.get().unwrap_or(standard_ProcessUtility);
        next(statement, text, is_read_only, context, params, environment, receiver, completion);
        if is_lock {
            after_lock();
        }
        if may_name_roles {
            ddl_hooks::notice_roles(node);
        }
        if discards_all {
            ON_DISCARD.get()();
        }
    }
}

/// Returns whether it is a `LOCK` in a strong mode.
#[pgrx::pg_guard]
unsafe extern "C-unwind" fn before_utility(node: *mut pg_sys::Node) -> bool {
    // SAFETY: PostgreSQL passed the statement to the hook.
    let Some((targets, hooks)) = unsafe { lock_targets::of(node) }.zip(LOCK_HOOKS.get()) else {
        return false;
    };
    (hooks.before_utility)(&targets);
    matches!(targets, Targets::Explicit(_))
}

#[pgrx::pg_guard]
extern "C-unwind" fn after_lock() {
    if let Some(hooks) = LOCK_HOOKS.get() {
        (hooks.after_lock)();
    }
}

unsafe extern "C-unwind" fn executor_start(query: *mut pg_sys::QueryDesc, flags: i32) {
    // SAFETY: the query has its plan. An error may jump over this frame, which owns nothing.
    unsafe {
        let plan = &*(*query).plannedstmt;
        let only_reads = !writes(plan) && plan.rowMarks.is_null();
        if !only_reads && flags & pg_sys::EXEC_FLAG_EXPLAIN_ONLY as i32 == 0 {
            before_plan(query);
        }
        NEXT_START.get().unwrap_or(standard_ExecutorStart)(query, flags);
    }
}

fn writes(plan: &PlannedStmt) -> bool {
    plan.commandType != pg_sys::CmdType::CMD_SELECT || plan.hasModifyingCTE
}

#[pgrx::pg_guard]
unsafe extern "C-unwind" fn before_plan(query: *mut pg_sys::QueryDesc) {
    // SAFETY: the executor is about to run the query's plan.
    unsafe {
        let plan = (*query).plannedstmt;
        if let Some(hooks) = LOCK_HOOKS.get() {
            (hooks.before_plan)(&lock_targets::of_plan(plan));
        }
        if writes(&*plan) && actor() != Actor::Extension {
            writing::begin(query.addr(), trigger::depth());
        }
    }
}

unsafe extern "C-unwind" fn executor_finish(query: *mut pg_sys::QueryDesc) {
    // SAFETY: the query has its plan. An error may jump over this frame, which owns nothing.
    unsafe {
        NEXT_FINISH.get().unwrap_or(standard_ExecutorFinish)(query);
        if writes(&*(*query).plannedstmt) {
            writing::end(query.addr());
        }
    }
}
