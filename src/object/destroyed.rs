//! What is kept of a destroyed object, and for how long.
//!
//! Its versions stay where they were, so key rotation, checks and dumps treat them like any others.

use std::time::Duration;

use super::class;
use crate::config;
use crate::identity::Caller;
use crate::pg::db::{self, Snapshot};
use crate::pg::time::Timestamp;

/// So that clearing up after others never takes a caller long.
const SWEPT_AT_ONCE: i32 = 100;

/// Call it before the object's row and flags go.
pub(super) fn keep(caller: &Caller, object: i64, object_type: &str) {
    let (time, now) = (config::current().policies.keep_destroyed, Timestamp::now());
    if time.is_zero() || !class::is_plain(object_type) {
        return;
    }
    db::write(
        "INSERT INTO wallet.destroyed_objects
         SELECT ob_id, ob_type, ob_name, ob_owner, ob_acl_get, ob_acl_store, ob_acl_show, ob_acl_destroy,
                ob_acl_flags, ob_expires, ob_created_by, ob_created_from, ob_created_on, ob_stored_by,
                ob_stored_from, ob_stored_on, ob_comment, ob_version,
                ARRAY(SELECT fl_flag FROM wallet.flags WHERE fl_type = ob_type AND fl_name = ob_name), $2, $3, $4, $5
         FROM wallet.objects WHERE ob_id = $1",
        &[&object, &caller.principal, &caller.host, &now, &now.plus(time)],
    );
}

/// The object's row has gone, though the statement that deleted it may have restored it since.
pub(super) fn erase_unless_kept(object: i64) {
    let sql = "SELECT FROM wallet.destroyed_objects WHERE do_id = $1
               UNION ALL SELECT FROM wallet.objects WHERE ob_id = $1";
    if db::row::<()>(sql, &[&object]).is_none() {
        erase(&vec![object]);
    }
    sweep();
}

/// An object's row has come. True if it is one that was kept.
pub(super) fn withdraw(object: i64) -> bool {
    db::row::<()>("SELECT FROM wallet.destroyed_objects WHERE do_id = $1", &[&object]).is_some()
        && db::write("DELETE FROM wallet.destroyed_objects WHERE do_id = $1", &[&object]) == 1
}

/// For good. None of these may be an object that exists.
pub(super) fn erase(objects: &Vec<i64>) {
    db::write("DELETE FROM wallet.destroyed_objects WHERE do_id = ANY ($1)", &[objects]);
    db::write("DELETE FROM wallet.object_versions WHERE ov_object = ANY ($1)", &[objects]);
    db::write("DELETE FROM wallet.object_scopes WHERE os_object = ANY ($1)", &[objects]);
}

/// Erases some of those whose time is up, and says whether there may be more. It waits for nobody,
/// and leaves alone a transaction that it could cause a serialization failure.
pub fn sweep() -> bool {
    let now = Timestamp::now();
    let any = "SELECT FROM wallet.destroyed_objects WHERE do_kept_until <= $1 LIMIT 1";
    if Snapshot::of_transaction().is_some() || db::row::<()>(any, &[&now]).is_none() {
        return false;
    }
    let due: Vec<i64> = db::write_rows(
        "SELECT do_id FROM wallet.destroyed_objects WHERE do_kept_until <= $1 LIMIT $2 FOR UPDATE SKIP LOCKED",
        &[&now, &SWEPT_AT_ONCE],
    );
    erase(&due);
    due.len() == SWEPT_AT_ONCE as usize
}

/// A shorter policy applies to what is kept already. A longer one brings nothing back.
pub fn keep_at_most(time: Duration) {
    db::write(
        "UPDATE wallet.destroyed_objects SET do_kept_until = do_on + $1 * interval '1 second'
         WHERE do_kept_until > do_on + $1 * interval '1 second'",
        &[&(time.as_secs() as i64)],
    );
    while sweep() {}
}
