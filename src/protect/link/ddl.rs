//! Keeping links in step with DDL on their tables.

use super::definition::{COLUMNS, Link};
use super::sync::{self, Mode};
use super::{duplicates, manage, removal, triggers, waiting};
use crate::error::Result;
use crate::pg::ddl::Command;
use crate::pg::{Oid, db, report};
use crate::protect::table::Table;

/// At the event `sql_drop`. Returns the tables whose links have changed, and that are still there.
pub fn follow_drops() -> Result<Vec<Table>> {
    let dropped = "FROM pg_event_trigger_dropped_objects() d JOIN wallet.links ON li_part = objid
                   WHERE classid = 'pg_class'::regclass";
    let of_tables: Vec<i32> = db::rows(&format!("SELECT li_id {dropped} AND objsubid = 0"), &[]);
    if !of_tables.is_empty() {
        db::write("DELETE FROM wallet.links WHERE li_id = ANY ($1)", &[&of_tables]);
        duplicates::offer_all();
    }
    waiting::forget(&db::rows(
        "SELECT objid FROM pg_event_trigger_dropped_objects()
         WHERE object_type = 'table' AND objid IN (SELECT wr_table::oid FROM wallet.waiting_rows WHERE wr_link IS NULL)",
        &[],
    ));
    let columns: Vec<(Oid, String)> = db::rows(
        &format!(
            "SELECT DISTINCT li_table::oid, address_names[3] {dropped} AND address_names[3] IN ({})",
            COLUMNS.join(", ")
        ),
        &[],
    );
    let changed =
        columns.iter().map(|(root, column)| lose_column(*root, column)).collect::<Result<_>>()?;
    let robbed: Vec<Oid> = db::rows(
        "SELECT DISTINCT li_table::oid FROM pg_event_trigger_dropped_objects() JOIN wallet.links
             ON li_part::text = format('%I.%I', address_names[1], address_names[2])
         WHERE object_type = 'trigger' AND original",
        &[],
    );
    for root in robbed {
        keep_triggers(&Table::find(root)?);
    }
    Ok(changed)
}

fn keep_triggers(root: &Table) {
    if triggers::keep(root) {
        report::warn(
            format!(
                "the wallet has put back its triggers on {}, which is a linked table",
                root.name
            ),
            "Call wallet_unlink to end the link.",
        );
    }
}

fn lose_column(root: Oid, column: &str) -> Result<Table> {
    let table = Table::find(root)?;
    // Scopes that have another parent column lose only this parent.
    let only_a_parent = db::write(
        "UPDATE wallet.links l SET li_parent_type = NULL, li_parent_column = NULL
         WHERE li_table = $1::oid AND li_parent_column = $2 AND li_key_column <> $2 AND EXISTS (
             SELECT FROM wallet.links WHERE (li_part, li_type) = (l.li_part, l.li_type) AND li_roles IS NULL AND li_id <> l.li_id)",
        &[&root, &column],
    );
    let sql = format!(
        "SELECT li_id FROM wallet.links WHERE li_table = $1::oid AND $2 IN ({})",
        COLUMNS.join(", ")
    );
    let ended: Vec<i32> = db::rows(&sql, &[&root, &column]);
    let mut losses: Vec<String> = removal::losses(&ended).into_iter().collect();
    removal::end(&ended);
    // The same command may have dropped more of them.
    if Link::of_part(root).iter().flat_map(Link::columns).all(|column| table.has_column(column)) {
        if only_a_parent > 0 {
            losses.push(format!(
                "a parent of {} scopes",
                sync::run(root, Mode::Repair, Link::makes_scopes)?.count
            ));
        }
        if super::is_linked(root) {
            triggers::install(&table)
        } else {
            manage::remove_triggers(&table)
        }
    }
    let losses = if losses.is_empty() { "nothing".to_owned() } else { losses.join(", ") };
    report::warn(
        format!(
            "dropping linked column {column} of {} ends its link, and takes back {losses}",
            table.name
        ),
        "Link the table again by another column. What was given by hand in those scopes does not come back.",
    );
    Ok(table)
}

/// After any command that renames a column or an attribute. A rename can reach a table through its
/// type or its parent, so the column is known by having gone from where the new name now is.
pub fn follow_rename(old: &str, new: &str) {
    let has = |name: &str| {
        format!(
            "EXISTS (SELECT FROM pg_attribute WHERE attrelid = li_part AND attname::text = {name})"
        )
    };
    let set =
        COLUMNS.map(|column| format!("{column} = CASE {column} WHEN $1 THEN $2 ELSE {column} END"));
    let renamed = format!("$1 IN ({}) AND NOT {} AND {}", COLUMNS.join(", "), has("$1"), has("$2"));
    if db::row::<()>(&format!("SELECT FROM wallet.links WHERE {renamed}"), &[&old, &new]).is_some()
    {
        db::write(
            &format!("UPDATE wallet.links SET {} WHERE {renamed}", set.join(", ")),
            &[&old, &new],
        );
    }
}

/// After any command, a dump's too: whatever has switched off a link's triggers, they are on again.
pub fn keep_triggers_on() {
    let altered: Vec<Oid> = db::rows(
        "SELECT DISTINCT objid FROM pg_event_trigger_ddl_commands() JOIN pg_trigger ON tgrelid = objid
         WHERE command_tag = 'ALTER TABLE' AND tgfoid = 'wallet.follow_link'::regproc",
        &[],
    );
    for table in altered.into_iter().filter_map(|id| Table::find(id).ok()) {
        table.parts().iter().for_each(triggers::switch_on);
    }
}

/// At the event `ddl_command_end`.
pub fn follow_commands(command: &Command) -> Result<()> {
    // Whichever linked table one is, is a part of, or has just taken as a part.
    let altered: Vec<Oid> = db::rows(
        "SELECT DISTINCT li_table::oid FROM pg_event_trigger_ddl_commands() JOIN wallet.links
             ON li_part = ANY (ARRAY(SELECT inhparent FROM pg_inherits WHERE inhrelid = objid
                                     UNION SELECT inhrelid FROM pg_inherits WHERE inhparent = objid) || objid)
         WHERE classid = 'pg_class'::regclass",
        &[],
    );
    for root in altered {
        let root = Table::find(root)?;
        manage::match_parts(&root)?;
        triggers::keep(&root);
    }
    // Only a restore finds one of their names free.
    let replaced: Vec<Oid> = db::rows(
        "SELECT DISTINCT li_table::oid FROM pg_event_trigger_ddl_commands() JOIN pg_trigger t ON t.oid = objid
         JOIN wallet.links ON li_part = tgrelid, LATERAL (VALUES (tgfoid = 'wallet.follow_link'::regproc, tgname = ANY ($1))) v (calls, named)
         WHERE object_type = 'trigger' AND command_tag <> 'COMMENT' AND (calls OR named) AND NOT ($2 AND calls AND named)",
        &[&triggers::names(), &matches!(command, Command::CreateTrigger)],
    );
    for root in replaced {
        triggers::install(&Table::find(root)?);
    }
    // Renaming an enum's label changes what rows say, and fires no trigger.
    let relabelled: Vec<Oid> = db::rows(
        "WITH RECURSIVE types (id) AS (
             SELECT objid FROM pg_event_trigger_ddl_commands() WHERE command_tag = 'ALTER TYPE'
             UNION SELECT oid FROM types JOIN pg_type ON typbasetype = id)
         SELECT DISTINCT li_table::oid FROM types, wallet.links JOIN pg_attribute ON attrelid = li_part
         WHERE atttypid = id AND attname::text IN (li_user_column, li_role_column, li_group_column)",
        &[],
    );
    for root in relabelled {
        sync::run(Table::find(root)?.lock()?.id, Mode::Repair, |link| !link.makes_scopes())?;
    }
    Ok(())
}
