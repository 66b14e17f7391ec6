//! What the tables' triggers and policies call.

use pgrx::pg_sys::{Datum, FunctionCallInfo};
use pgrx::{pg_extern, pg_guard};

use super::{answer, for_policy, for_restore};
use crate::acl::authority::Authority;
use crate::acl::check::Source;
use crate::auth::caller;
use crate::error::{Error, Result};
use crate::identity::{self, Caller};
use crate::object::{cleanup, visibility};
use crate::pg::trigger::{Trigger, TriggerResult};
use crate::pg::{subscription, transaction};
use crate::subscriber;
use crate::trigger::{row, statement};

fn on_wallet_table(
    fcinfo: FunctionCallInfo,
    work: impl FnOnce(&Trigger<'_>, &str) -> Result<()>,
) -> TriggerResult {
    Trigger::run(fcinfo, |trigger| {
        answer(|| {
            let table = trigger.wallet_table();
            work(
                trigger,
                &table.ok_or_else(|| {
                    Error::not_authorized("this trigger is for the wallet's own tables")
                })?,
            )
        })
    })
}

#[pg_extern(sql = false)]
fn guard_statement(fcinfo: FunctionCallInfo) -> TriggerResult {
    for_restore(|| on_wallet_table(fcinfo, statement::guard_statement))
}

#[pg_extern(sql = false)]
fn check_row(fcinfo: FunctionCallInfo) -> TriggerResult {
    on_wallet_table(fcinfo, |trigger, table| {
        transaction::show_own_writes();
        row::check_row(&identity::current()?, trigger, table)
    })
}

#[pg_extern(sql = false)]
fn record_row(fcinfo: FunctionCallInfo) -> TriggerResult {
    on_wallet_table(fcinfo, |trigger, table| {
        transaction::show_own_writes();
        row::record_row(&*identity::current()?, trigger, table)
    })
}

#[pg_extern(sql = false)]
fn signal_replicated(fcinfo: FunctionCallInfo) -> TriggerResult {
    Trigger::run(fcinfo, subscriber::signal)
}

#[pg_extern(sql = false)]
fn replace_twin(fcinfo: FunctionCallInfo) -> TriggerResult {
    on_wallet_table(fcinfo, subscriber::replace_twin)
}

#[pg_extern(sql = false)]
fn require_names(fcinfo: FunctionCallInfo) -> TriggerResult {
    on_wallet_table(fcinfo, subscriber::require_names)
}

#[pg_extern(sql = false)]
fn skip_replicated(fcinfo: FunctionCallInfo) -> TriggerResult {
    if subscription::is_worker() { subscription::no_row() } else { Trigger::run(fcinfo, |_| {}) }
}

fn about_caller(question: impl FnOnce(&Caller) -> bool) -> bool {
    for_policy(|caller| Ok(question(caller)))
}

#[pg_extern(sql = false)]
fn caller_is_admin() -> bool {
    about_caller(|caller| Authority::Admin.is_held(caller, &Source::cache()))
}

#[pg_extern(sql = false)]
fn caller_is_auditor() -> bool {
    crate::lock::on_policy();
    about_caller(|caller| Authority::Audit.is_held(caller, &Source::cache()))
}

#[pg_extern(sql = false)]
fn caller_itself() -> Option<String> {
    caller::for_policy()
        .filter(|caller| caller.limit.is_none())
        .map(|caller| caller.principal.clone())
}

#[pg_extern(sql = false)]
fn caller_sees_object(id: Option<i64>) -> bool {
    id.is_some_and(|id| about_caller(|caller| visibility::sees_object(caller, id)))
}

#[pg_extern(sql = false)]
fn caller_sees_acl(id: Option<i32>) -> bool {
    id.is_some_and(|id| about_caller(|caller| visibility::sees_acl(caller, id)))
}

/// The main function of the background worker that `cleanup` launches.
#[pg_guard]
#[expect(unsafe_code, reason = "PostgreSQL finds it by name")]
#[unsafe(no_mangle)]
pub extern "C-unwind" fn wallet_cleanup_worker(launcher: Datum) {
    cleanup::work(launcher);
}
