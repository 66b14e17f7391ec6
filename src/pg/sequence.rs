//! Sequences that `setval` cannot turn back.
//!
//! No trigger can refuse the `setval` calls of a dump. So each sequence has a twin, `drawn_` and
//! its name, which dumps leave out. The two advance together, and the higher one counts.

use pgrx::pg_sys::{self, Datum, Oid};

use super::extension::relation_id;
use super::run_as::RunAs;
use super::{durable, private_lock};

/// The next value of a sequence in schema `wallet`, in a read-only transaction too.
///
/// If something else has moved it, or this database has never drawn from it, the value is also
/// above `highest_used`.
pub fn draw(name: &str, highest_used: impl FnOnce() -> i64) -> i64 {
    let (sequence, twin_name) = (relation_id(name), format!("drawn_{name}"));
    // SAFETY: catalogue look-ups of a relation that exists, and of a terminated string.
    let twin = unsafe {
        let schema = pg_sys::get_rel_namespace(sequence);
        pg_sys::get_relname_relid(super::c_string(&twin_name).as_ptr(), schema)
    };
    if twin == Oid::INVALID {
        // The schema of 0.1.0 has none.
        return durable::next_value(name);
    }
    for relation in [sequence, twin] {
        // SAFETY: takes the lock that `nextval` would, so that no turn is spent waiting for it.
        unsafe { pg_sys::LockRelationOid(relation, pg_sys::RowExclusiveLock as i32) };
    }
    let next = || (durable::next_value(name), durable::next_value(&twin_name));
    let (value, drawn) = private_lock::in_turn(sequence, next);
    if value == drawn {
        return value;
    }
    // Outside the turn, since it reads tables and may wait.
    let least = highest_used().saturating_add(1);
    private_lock::in_turn(sequence, || {
        let (last, last_drawn) = (last_value(sequence), last_value(twin));
        // If nobody has drawn since, the higher of this connection's own two is still free.
        let is_taken = (last, last_drawn) != (value, drawn);
        let value = least.max(last.max(last_drawn).saturating_add(is_taken.into()));
        set(sequence, value);
        set(twin, value);
        value
    })
}

fn last_value(sequence: Oid) -> i64 {
    super::db::row("SELECT pg_sequence_last_value($1::oid)", &[&sequence]).flatten().unwrap_or(0)
}

fn set(sequence: Oid, value: i64) {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            // SAFETY: a plain variable of this backend.
            unsafe { pg_sys::XactReadOnly = self.0 };
        }
    }
    let _extension = RunAs::extension();
    // SAFETY: the arguments are those of setval(regclass, bigint). A value has just been drawn, so
    // this is no standby.
    unsafe {
        let _restore = Restore(pg_sys::XactReadOnly);
        pg_sys::XactReadOnly = false;
        let arguments = [Some(Datum::from(sequence)), Some(Datum::from(value))];
        pgrx::direct_function_call::<i64>(pg_sys::setval_oid, &arguments);
    }
}
