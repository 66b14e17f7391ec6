//! Which changes to a linked table's rows the wallet follows, and for whom.

use crate::auth::{caller, writers};
use crate::error::Result;
use crate::pg::trigger::Trigger;
use crate::pg::{subscription, transaction};
use crate::protect::link::follow;
use crate::{config, restore};

pub fn changed(trigger: &Trigger<'_>) -> Result<()> {
    // A publisher that sends the wallet sends what its rows gave.
    if subscription::is_worker() && subscription::is_subscriber() {
        return Ok(());
    }
    transaction::show_own_writes();
    if trigger.operation() == "insert" && restore::is_attempted() {
        follow::compare_at_commit(trigger);
        return Ok(());
    }
    if !follow::is_linked(trigger) {
        return Ok(());
    }
    // From PostgreSQL 16 a worker applies changes as the table's owner, in a restricted operation.
    if subscription::is_worker() { config::require_ready() } else { caller::user().map(drop) }?;
    if trigger.is_for_row() {
        writers::require_unchanged(trigger.operation(), "a linked table")?;
    }
    follow::fired(trigger)
}
