//! Keeping external systems, which cannot roll back, in step with transactions, which can.
//!
//! Nothing is deleted outside until a row of `wallet.pending_deletions` is there for all to see.
//! A destroy inserts one, which its commit publishes. A create inserts one that survives a
//! rollback and then deletes it, which its commit confirms. Either way a background worker acts
//! on what is left when the transaction has ended.

use pgrx::pg_sys::Datum;

use super::kind::{self, ExternalSystem};
use super::name::Name;
use super::record::Object;
use crate::acl::authority::Authority;
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::pg::db::{self, Snapshot};
use crate::pg::journal::Journal;
use crate::pg::time::Timestamp;
use crate::pg::{self, background, report, transaction};

const PENDING: Journal = Journal("pending_deletions");
const FORGET: &str = "DELETE FROM wallet.pending_deletions WHERE pd_type = $1 AND pd_handle = $2";

fn launch_worker() {
    if !background::launch_follower("wallet_ext cleanup", "wallet_cleanup_worker") {
        report::warn(
            "no background worker is free to carry out deletions in external systems",
            "If wallet.pending_deletions has rows after this transaction, run wallet_cleanup().",
        );
    }
}

pub(super) fn create(caller: &Caller, object: &Object, system: &dyn ExternalSystem) -> Result<()> {
    let object_type = &object.object_type;
    if let Some(handle) = system.handle(object) {
        finish_earlier_deletion(object, system, &handle)?;
    }
    system.create(caller, object, &|handle| {
        // The thing exists by now, so a pending cancel must not get in before its row.
        pg::without_interrupts(|| {
            let (transaction, now) = (this_transaction(), Timestamp::now());
            PENDING.append(&[object_type, &handle, &transaction, &now, &None::<String>]).1.flush();
            db::write(FORGET, &[object_type, &handle]);
            launch_worker();
        });
    })
}

/// A namesake's keys must not live on in the new object, nor its deletion come later.
fn finish_earlier_deletion(
    object: &Object,
    system: &dyn ExternalSystem,
    handle: &str,
) -> Result<()> {
    let sql =
        "WITH queued AS (DELETE FROM wallet.pending_deletions WHERE pd_type = $1 AND pd_handle = $2
                               RETURNING pd_transaction = $3 AS is_uncommitted)
               SELECT bool_or(is_uncommitted) FROM queued";
    match db::write_returning::<Option<bool>>(
        sql,
        &[&object.object_type, &handle, &this_transaction()],
    )
    .flatten()
    {
        None => Ok(()),
        Some(false) => system.delete(handle),
        Some(true) => Err(Error::wrong_state(format!(
            "cannot create {object}: this transaction has queued its deletion"
        ))
        .hint("Commit first, so that a rollback cannot be left without the old one.")),
    }
}

fn this_transaction() -> Option<i64> {
    db::row("SELECT pg_current_xact_id()::text::bigint", &[])
}

pub(super) fn destroy(name: Name<'_>) {
    let handle = kind::external_system(name.object_type)
        .and_then(|system| system.handle(&Object::named(&Snapshot::fresh(), name)?));
    if let Some(handle) = handle {
        let sql = "INSERT INTO wallet.pending_deletions VALUES ($1, $2, $3, clock_timestamp())";
        db::write(sql, &[&name.object_type, &handle, &this_transaction()]);
        // Or a crash could bring back an object whose principal has been deleted.
        transaction::commit_durably();
        launch_worker();
    }
}

/// Tries one deletion that was last tried before `began`, and says whether it worked.
fn try_next(began: Timestamp) -> Option<bool> {
    // A create's row is visible from the start, and means nothing until its transaction has ended.
    let (object_type, handle, row): (String, String, String) = db::write_returning(
        "SELECT pd_type, pd_handle, ctid::text FROM wallet.pending_deletions
         WHERE pd_on < $1 AND pg_xact_status(pd_transaction::text::xid8) IS DISTINCT FROM 'in progress'
         ORDER BY pd_on LIMIT 1 FOR UPDATE SKIP LOCKED",
        &[&began],
    )?;
    let system = kind::external_system(&object_type).filter(|system| !system.is_claimed(&handle));
    let result = system.map_or(Ok(()), |system| system.delete(&handle));
    // Only the locked row: reaching for its twin could deadlock with whoever holds that.
    match &result {
        Ok(()) => db::write("DELETE FROM wallet.pending_deletions WHERE ctid = $1::tid", &[&row]),
        Err(error) => {
            report::warn(
                error.message.clone(),
                "It stays in wallet.pending_deletions, for wallet_cleanup() to try again.",
            );
            let sql = "UPDATE wallet.pending_deletions SET pd_on = clock_timestamp(), pd_error = $2
                       WHERE ctid = $1::tid";
            db::write(sql, &[&row, &error.message])
        }
    };
    Some(result.is_ok())
}

pub fn work(launcher: Datum) {
    let mut began = None;
    background::follow(launcher, || try_next(*began.get_or_insert_with(Timestamp::now)).is_some());
}

pub fn run_now(caller: &Caller) -> Result<i32> {
    Authority::Admin.require(caller, Attempt::new("cleanup", None), "run the cleanup")?;
    let began = Timestamp::now();
    Ok(std::iter::from_fn(|| try_next(began)).map(i32::from).sum())
}
