//! A wallet that logical replication fills. Until the cut-over it is read-only, as a standby is.

use crate::error::{Error, Result};
use crate::pg::signal::Signal;
use crate::pg::trigger::Trigger;
use crate::pg::{db, subscription};

pub fn refuse_change() -> Result<()> {
    if subscription::is_subscriber() {
        return Err(Error::needs_primary("cannot change the wallet on a subscriber")
            .detail("Its history would take ids that the publisher also gives out.")
            .hint("Use the publisher, or drop the subscription to cut over."));
    }
    Ok(())
}

/// Runs for each row, since a worker that applies changes fires no statement triggers.
pub fn signal(trigger: &Trigger<'_>) {
    if subscription::is_worker()
        && let Some(signal) = trigger.argument(0).as_deref().and_then(Signal::named)
    {
        signal.send();
    }
}

/// Lets a worker copy a table, unless that would mix two wallets.
pub fn admit_copy() -> Result<()> {
    // The publisher's keys commit together with the end of these two states.
    let sql = "SELECT FROM wallet.data_keys, pg_subscription_rel
               WHERE srrelid = 'wallet.data_keys'::regclass AND srsubstate IN ('i', 'd') LIMIT 1";
    db::row::<()>(sql, &[]).map_or(Ok(()), |()| {
        Err(Error::wrong_state("cannot replicate into a wallet that is already initialized")
            .hint("Subscribe from a new database, and do not run wallet_init there."))
    })
}

/// Makes way for a row that is here already. The trigger names its key column and that one's type.
pub fn replace_twin(trigger: &Trigger<'_>, table: &str) -> Result<()> {
    // A dump brings no built-in type, but it may bring a namesake that is older than one.
    let is_namesake = || {
        let sql = "SELECT FROM wallet.types WHERE ty_name = $1 AND ty_class = 'built-in'
                   AND NOT EXISTS (SELECT FROM wallet.role_verifiers)";
        let row = trigger.new_row().filter(|_| table == "types");
        row.filter(|row| row.text("ty_class").as_deref() == Some("registered"))
            .is_some_and(|row| db::row::<()>(sql, &[&row.text("ty_name")]).is_some())
    };
    if (subscription::is_worker() || is_namesake())
        && let Some((column, kind)) = trigger.argument(0).zip(trigger.argument(1))
        && let Some(key) = trigger.new_row().and_then(|row| row.text(&column))
    {
        let find =
            format!("SELECT ctid::text FROM ONLY wallet.{table} WHERE {column} = $1::{kind}");
        if let Some(twin) = db::row::<String>(&find, &[&key]) {
            db::load(&format!("DELETE FROM ONLY wallet.{table} WHERE ctid = '{twin}'"));
        }
    }
    Ok(())
}

/// A table's id on the publisher is another table's here, or none's.
pub fn require_names(trigger: &Trigger<'_>, table: &str) -> Result<()> {
    if subscription::is_worker() && subscription::is_binary(trigger.table()) {
        return Err(Error::wrong_state(format!("cannot replicate wallet.{table} in binary"))
            .hint("Run ALTER SUBSCRIPTION with SET (binary = false)."));
    }
    Ok(())
}
