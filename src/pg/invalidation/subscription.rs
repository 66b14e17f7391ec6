//! Logical replication into the wallet's tables.

use pgrx::pg_sys::{self, Datum, Oid};

use super::signal::{Cached, Signal};
use crate::pg::sql::db;
use crate::pg::sql::trigger::TriggerResult;

thread_local! {
    static IS_SUBSCRIBER: Cached<bool> = const { Cached::until(Signal::Config) };
}

/// Whether this process copies or applies a subscription's rows.
pub fn is_worker() -> bool {
    // SAFETY: reads a variable of this process.
    unsafe { pg_sys::IsLogicalWorker() }
}

/// Whether the history comes from a publisher, so that any row written here would take the id of
/// one that is yet to arrive. Only a superuser's subscription can write it, so no other counts.
pub fn is_subscriber() -> bool {
    let sql = "SELECT FROM pg_subscription_rel JOIN pg_subscription s ON s.oid = srsubid
               JOIN pg_authid a ON a.oid = subowner JOIN pg_class c ON c.oid = srrelid
               WHERE rolsuper AND relnamespace = 'wallet'::regnamespace
                 AND relname IN ('object_history', 'acl_history', 'admin_history', 'denials') LIMIT 1";
    *IS_SUBSCRIBER.with(|known| known.get(|| db::row::<()>(sql, &[]).is_some()))
}

/// Whether the table's rows arrive in binary, where a `regclass` is the publisher's id and no name.
pub fn is_binary(table: Oid) -> bool {
    let sql = "SELECT FROM pg_subscription_rel JOIN pg_subscription s ON s.oid = srsubid
               WHERE srrelid = $1 AND subbinary";
    db::row::<()>(sql, &[&table]).is_some()
}

/// What a BEFORE trigger returns to leave its row out.
pub fn no_row() -> TriggerResult {
    TriggerResult::from(Some(Datum::null()))
}
