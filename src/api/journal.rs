//! The history's journals.

use pgrx::pg_sys::{Datum, FunctionCallInfo};
use pgrx::{pg_extern, pg_guard};

use super::answer;
use crate::auth::caller;
use crate::history::{journal, mover};
use crate::object::destroyed;
use crate::pg::ddl;
use crate::pg::trigger::EventTriggerResult;

#[pg_extern(sql = false)]
fn wallet_history_flush() -> i64 {
    answer(|| caller::admin("flush", "history").map(|_| journal::flush() as i64))
}

#[pg_extern(sql = false)]
fn guard_journals(fcinfo: FunctionCallInfo) -> EventTriggerResult {
    answer(|| journal::refuse_indexes_and_triggers(ddl::table_to_index(fcinfo)));
}

/// The main function of the background worker that `mover` launches.
#[pg_guard]
#[expect(unsafe_code, reason = "PostgreSQL finds it by name")]
#[unsafe(no_mangle)]
pub extern "C-unwind" fn wallet_journal_worker(_unused: Datum) {
    mover::work(destroyed::sweep);
}
