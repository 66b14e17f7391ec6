//! Schema changes on linked and protected tables.

use pgrx::pg_extern;
use pgrx::pg_sys::FunctionCallInfo;

use super::answer;
use crate::auth::caller;
use crate::input::required;
use crate::pg::Oid;
use crate::pg::alter_table::Alteration;
use crate::pg::trigger::{self, EventTriggerResult};
use crate::protect::migration;

#[pg_extern(sql = false)]
fn wallet_migration_begin(local: Option<bool>) {
    answer(|| migration::begin(&*caller::writer()?, required("local", local)?));
}

#[pg_extern(sql = false)]
fn wallet_migration_end() {
    answer(|| migration::end(&*caller::writer()?));
}

#[pg_extern(sql = false)]
fn is_migrating(owner: Option<Oid>) -> bool {
    owner.is_some_and(migration::covers)
}

#[pg_extern(sql = false)]
fn around_alter(fcinfo: FunctionCallInfo) -> EventTriggerResult {
    if let Some(event) = trigger::event_name(fcinfo) {
        migration::around_alter(&event, || Alteration::of(fcinfo))
            .unwrap_or_else(|error| error.raise());
    }
}
