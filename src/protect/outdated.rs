//! DDL between installing a new library and updating the extension, when nothing can follow it.

use crate::pg::{db, extension};

const DROPS_A_LINKED_TABLE: &str =
    "SELECT FROM pg_event_trigger_dropped_objects() JOIN wallet.links ON li_part = objid
     WHERE classid = 'pg_class'::regclass";

const TOUCHES_A_FOLLOWED_TABLE: &str = "SELECT FROM pg_event_trigger_ddl_commands(), LATERAL (
         SELECT objid UNION SELECT inhparent FROM pg_inherits WHERE inhrelid = objid
         UNION SELECT inhrelid FROM pg_inherits WHERE inhparent = objid) kin (id)
     WHERE classid = 'pg_class'::regclass
       AND (id IN (SELECT li_part::oid FROM wallet.links)
            OR id IN (SELECT polrelid FROM pg_policy WHERE polname = 'wallet_select'))";

/// Whether the event has to do with a linked or protected table, and so must wait for the update.
pub fn must_wait(event: &str) -> bool {
    let sql = if event == "sql_drop" { DROPS_A_LINKED_TABLE } else { TOUCHES_A_FOLLOWED_TABLE };
    extension::in_any_version(|| db::row::<()>(sql, &[]).is_some())
}
