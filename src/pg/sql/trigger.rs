//! What a trigger is told, and how it changes the row.

use std::cell::Cell;
use std::ffi::CStr;

use pgrx::Internal;
use pgrx::pg_sys::{self, Datum, FunctionCallInfo};

use super::db;
use crate::pg::types::value::{Param, Tuple};
use crate::pg::{Actor, owned_string};

/// A pointer to a row, or a null pointer, but never SQL's NULL.
pub type TriggerResult = Internal;

/// Ignored by PostgreSQL.
pub type EventTriggerResult = ();

pub struct Trigger<'a> {
    data: &'a pg_sys::TriggerData,
    old: pg_sys::HeapTuple,
    new: Cell<pg_sys::HeapTuple>,
}

impl Trigger<'_> {
    /// Runs `body` and gives PostgreSQL the row to go on with. `call` must be the one that
    /// PostgreSQL passed to the entry point.
    pub fn run(call: FunctionCallInfo, body: impl FnOnce(&Trigger<'_>)) -> TriggerResult {
        // SAFETY: `call` is live, and its context is trigger data once that has been checked.
        let data = unsafe {
            if !pgrx::called_as_trigger(call) {
                let code = pgrx::PgSqlErrorCode::ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED;
                crate::pg::runtime::report::raise(
                    code,
                    "not called as a trigger".into(),
                    None,
                    None,
                );
            }
            &*(*call).context.cast::<pg_sys::TriggerData>()
        };
        let none = std::ptr::null_mut();
        let (old, new) = match data.tg_event & pg_sys::TRIGGER_EVENT_OPMASK {
            pg_sys::TRIGGER_EVENT_INSERT => (none, data.tg_trigtuple),
            _ => (data.tg_trigtuple, data.tg_newtuple),
        };
        let trigger = Trigger { data, old, new: Cell::new(new) };
        body(&trigger);
        Internal::from(Some(Datum::from(if trigger.new.get().is_null() {
            old
        } else {
            trigger.new.get()
        })))
    }

    fn relation(&self) -> &pg_sys::RelationData {
        // SAFETY: the executor keeps the table open while its trigger runs.
        unsafe { &*self.data.tg_relation }
    }

    /// The table's name, provided that it is one of the extension's.
    pub fn wallet_table(&self) -> Option<String> {
        // SAFETY: an open relation has its pg_class row, whose name is terminated.
        unsafe {
            let class = &*self.relation().rd_rel;
            let schema = crate::pg::backend::extension::schema();
            owned_string(class.relname.data.as_ptr()).filter(|_| class.relnamespace == schema)
        }
    }

    pub fn argument(&self, index: usize) -> Option<String> {
        // SAFETY: the trigger holds tgnargs terminated strings.
        unsafe {
            let trigger = &*self.data.tg_trigger;
            (index < trigger.tgnargs as usize).then(|| owned_string(*trigger.tgargs.add(index)))?
        }
    }

    pub fn is_before(&self) -> bool {
        self.data.tg_event & pg_sys::TRIGGER_EVENT_TIMINGMASK == pg_sys::TRIGGER_EVENT_BEFORE
    }

    /// `insert`, `update`, `delete` or `truncate`.
    pub fn operation(&self) -> &'static str {
        match self.data.tg_event & pg_sys::TRIGGER_EVENT_OPMASK {
            pg_sys::TRIGGER_EVENT_INSERT => "insert",
            pg_sys::TRIGGER_EVENT_UPDATE => "update",
            pg_sys::TRIGGER_EVENT_DELETE => "delete",
            _ => "truncate",
        }
    }

    /// In a BEFORE trigger: whether a foreign key is carrying out a change to the parent row.
    pub fn is_cascade(&self) -> bool {
        // The flag stays set in the triggers of any table that a foreign key cascades to, a
        // user's own too. Only the foreign key itself runs as the owner of this table.
        // SAFETY: reads variables of this backend, and the open relation's pg_class row.
        self.operation() != "insert"
            && unsafe {
                pg_sys::InNoForceRLSOperation()
                    && pg_sys::GetUserId() == (*self.relation().rd_rel).relowner
            }
            // So does a definer function of the owner's, but it meets no row that has lost its parent.
            && self.old_row().is_none_or(|row| self.is_orphan(row))
    }

    fn is_orphan(&self, row: Tuple<'_>) -> bool {
        let tests: Option<Option<String>> = db::row(
            "SELECT string_agg(format('ROW(%1$s) IS NOT NULL AND NOT EXISTS (SELECT FROM %2$s p WHERE (%3$s) = (%1$s))',
                                      own, confrelid::regclass, referenced), ' OR ' ORDER BY oid)
             FROM pg_constraint, LATERAL (
                 SELECT string_agg('r.' || c.attname, ', ') AS own, string_agg('p.' || p.attname, ', ') AS referenced
                 FROM unnest(conkey, confkey) k (own, referenced), pg_attribute c, pg_attribute p
                 WHERE (c.attrelid, c.attnum, p.attrelid, p.attnum) = (conrelid, k.own, confrelid, k.referenced)) columns
             WHERE conrelid = $1 AND confdeltype = 'c'",
            &[&self.table()],
        );
        tests.flatten().zip(self.wallet_table()).is_some_and(|(tests, table)| {
            let sql = format!(
                "SELECT FROM json_populate_record(NULL::wallet.{table}, $1::json) r WHERE {tests}"
            );
            db::row::<()>(&sql, &[&row.to_json()]).is_some()
        })
    }

    pub fn table(&self) -> pg_sys::Oid {
        self.relation().rd_id
    }

    /// Whether the table has a trigger of that name, which has been disabled.
    pub fn is_disabled(&self, name: &str) -> bool {
        // SAFETY: the open relation's description has that many triggers, with terminated names.
        unsafe {
            self.relation().trigdesc.as_ref().is_some_and(|all| {
                std::slice::from_raw_parts(all.triggers, all.numtriggers as usize).iter().any(
                    |other| {
                        other.tgenabled as u8 == pg_sys::TRIGGER_DISABLED
                            && CStr::from_ptr(other.tgname).to_bytes() == name.as_bytes()
                    },
                )
            })
        }
    }

    pub fn is_for_row(&self) -> bool {
        self.data.tg_event & pg_sys::TRIGGER_EVENT_ROW != 0
    }

    /// In an AFTER DELETE trigger: whether an update is moving the row to another partition.
    pub fn is_move(&self) -> bool {
        /// `MovedPartitionsOffsetNumber`, which such a row has in place of its next version.
        const MOVED: u16 = 0xfffd;
        // SAFETY: a live tuple has its header.
        self.old_row().is_some_and(|row| unsafe { (*row.data.t_data).t_ctid.ip_posid } == MOVED)
    }

    /// Whether the statement is plain DML, which nothing has authorized yet.
    pub fn is_from_client(&self) -> bool {
        crate::pg::backend::actor::actor() != Actor::Extension
    }

    fn tuple(&self, tuple: pg_sys::HeapTuple) -> Option<Tuple<'_>> {
        // SAFETY: the trigger's tuples, and those that `set` makes, outlive the call.
        unsafe { tuple.as_ref() }.map(|data| Tuple { data, descriptor: self.relation().rd_att })
    }

    pub fn old_row(&self) -> Option<Tuple<'_>> {
        self.tuple(self.old)
    }

    pub fn new_row(&self) -> Option<Tuple<'_>> {
        self.tuple(self.new.get())
    }

    /// Changes a column of the new row.
    pub fn set(&self, column: &str, value: &dyn Param) {
        let Some(row) = self.new_row() else { return };
        let (mut number, datum) = (row.number_of(column), value.datum());
        let (mut is_null, mut datum) = (datum.is_none(), datum.unwrap_or(Datum::null()));
        // SAFETY: the value's type is checked against the column's, and the result is a copy.
        self.new.set(unsafe {
            crate::pg::types::value::require_type(row.descriptor, number, value.type_oid());
            pg_sys::heap_modify_tuple_by_cols(
                row.pointer(),
                row.descriptor,
                1,
                &mut number,
                &mut datum,
                &mut is_null,
            )
        });
    }
}

impl Tuple<'_> {
    /// A table's row as JSON text.
    pub fn to_json(self) -> String {
        // SAFETY: the copy is a composite value of the table's row type, which row_to_json takes.
        unsafe {
            let record = pg_sys::heap_copy_tuple_as_datum(self.pointer(), self.descriptor);
            let json = pgrx::direct_function_call_as_datum(pg_sys::row_to_json, &[Some(record)]);
            <String as crate::pg::types::value::Column>::from_datum(json)
        }
    }
}

/// The event that fired an event trigger. `call` must be the one that PostgreSQL passed.
pub fn event_name(call: FunctionCallInfo) -> Option<String> {
    // SAFETY: `call` is live, and its context is event trigger data once that has been checked.
    unsafe {
        let context = (*call).context;
        (!context.is_null() && (*context).type_ == pg_sys::NodeTag::T_EventTriggerData)
            .then(|| owned_string((*context.cast::<pg_sys::EventTriggerData>()).event))?
    }
}

/// How many triggers are running, each inside the last.
pub fn depth() -> i32 {
    // SAFETY: a function with no arguments that returns an integer.
    unsafe { pgrx::direct_function_call(pg_sys::pg_trigger_depth, &[]) }.unwrap_or_default()
}

/// `ENABLE ALWAYS TRIGGER`, which as a statement would be refused while the table is in use.
pub fn enable_always(table: pg_sys::Oid, owner: pg_sys::Oid, name: &str) {
    // Finding its partitions can run the owner's code.
    let _owner = super::run_as::RunAs::hook(owner);
    let (name, lock) = (crate::pg::c_string(name), pg_sys::ShareRowExclusiveLock as i32);
    let always = pg_sys::TRIGGER_FIRES_ALWAYS as std::ffi::c_char;
    // SAFETY: what `ALTER TABLE` calls, under the lock that it takes and keeps.
    unsafe {
        let relation = pg_sys::table_open(table, lock);
        #[cfg(feature = "pg15")]
        pg_sys::EnableDisableTrigger(relation, name.as_ptr(), always, false, lock);
        #[cfg(not(feature = "pg15"))]
        pg_sys::EnableDisableTrigger(
            relation,
            name.as_ptr(),
            pg_sys::Oid::INVALID,
            always,
            false,
            true,
            lock,
        );
        pg_sys::table_close(relation, pg_sys::NoLock as i32);
        pg_sys::CommandCounterIncrement();
    }
}
