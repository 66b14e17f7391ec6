//! The rows of `wallet.protections`. A partitioned table has them for itself and for each partition.
//!
//! They come from the table's owner, and so are only ever acted on with the owner's rights.

use std::cell::RefCell;

use foldhash::HashMap;
use serde::Serialize;

use super::way::Way;
use crate::history;
use crate::identity::{self, Caller};
use crate::pg::value::{Row, Tuple};
use crate::pg::{Oid, db, subscription};
use crate::protect::table::Table;

thread_local! {
    /// A temporary table goes with no event, and would leave rows that no dump could restore. Its
    /// ways are kept by the id of its policy `wallet_select`, which a rollback brings back.
    static TEMPORARY: RefCell<HashMap<Oid, Vec<Way>>> = RefCell::default();
}

impl Row for Way {
    fn from_tuple(row: Tuple<'_>) -> Self {
        match &*row.get::<String>("pt_by") {
            "acl" => Self::Acl { read: row.get("pt_column"), write: row.get("pt_write_column") },
            "scope" => Self::Scope {
                kind: row.get("pt_type"),
                column: row.get("pt_column"),
                read: row.get("pt_read_privilege"),
                write: row.get("pt_write_privilege"),
                inherit: row.get("pt_inherit"),
            },
            "user" => Self::User {
                column: row.get("pt_column"),
                writable: row.get("pt_writable"),
                prefix: row.get("pt_prefix"),
            },
            _ => Self::Parent { column: row.get("pt_column") },
        }
    }
}

/// The id of the table's policy `wallet_select`, and its comment.
fn select_policy(table: Oid) -> Option<(Oid, Option<String>)> {
    let sql = "SELECT oid, obj_description(oid, 'pg_policy') FROM pg_policy
               WHERE polrelid = $1 AND polname = 'wallet_select'";
    db::row(sql, &[&table])
}

pub fn rows(table: Oid) -> Vec<Way> {
    db::rows(
        "SELECT * FROM wallet.protections WHERE pt_table = $1::oid ORDER BY pt_number",
        &[&table],
    )
}

/// None for a table that is not protected, or whose policies were copied without the wallet's rows.
pub fn ways(table: Oid) -> Vec<Way> {
    let ways = rows(table);
    if ways.is_empty()
        && let Some((policy, comment)) = select_policy(table)
    {
        return TEMPORARY.with_borrow(|kept| kept.get(&policy).cloned()).unwrap_or_else(|| {
            comment.as_deref().and_then(Way::from_comment).into_iter().collect()
        });
    }
    ways
}

/// Call it after writing the table's policies.
pub fn keep(table: &Table, ways: &[Way]) {
    let sql = "SELECT FROM pg_class WHERE oid = $1 AND relpersistence = 't'";
    if db::row::<()>(sql, &[&table.id]).is_none() {
        replace(table.id, ways);
    } else if let Some((policy, _)) = select_policy(table.id) {
        TEMPORARY.with_borrow_mut(|kept| kept.insert(policy, ways.to_vec()));
    }
}

/// A subscriber gets the rows from its publisher.
pub fn replace(table: Oid, ways: &[Way]) {
    if rows(table) == ways || subscription::is_subscriber() {
        return;
    }
    db::write("DELETE FROM wallet.protections WHERE pt_table = $1::oid", &[&table]);
    for (number, way) in (1_i32..).zip(ways) {
        db::write(
            "INSERT INTO wallet.protections
             SELECT $1::oid, $2, \"by\", coalesce(\"column\", read_column), write_column, type,
                    read_privilege, write_privilege, inherit, writable, prefix
             FROM jsonb_to_record($3::jsonb) way (\"by\" text, \"column\" text, read_column text, write_column text,
                 type text, read_privilege text, write_privilege text, inherit boolean, writable boolean, prefix text)",
            &[&table, &number, &serde_json::to_string(way).ok()],
        );
    }
}

/// What happened to a table's protection.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Change<'a> {
    Protect {
        #[serde(flatten)]
        way: &'a Way,
        also: bool,
    },
    Unprotect {},
    Follow {
        ways: &'a [Way],
    },
}

pub fn add_history(caller: &Caller, table: &str, change: Change<'_>) {
    #[derive(Serialize)]
    struct Facts<'a> {
        table: &'a str,
        #[serde(flatten)]
        change: Change<'a>,
    }
    let action = match change {
        Change::Protect { .. } => "protect",
        Change::Unprotect {} => "unprotect",
        Change::Follow { .. } => "follow",
    };
    history::admin::record_facts(caller, "protected tables", action, &Facts { table, change });
}

/// For a change that DDL brought about. Whoever makes partitions need have no principal.
pub fn add_ddl_history(table: &str, ways: &[Way]) {
    if !subscription::is_subscriber() {
        let caller = identity::current().unwrap_or_else(|_| identity::unproven().into());
        add_history(&caller, table, Change::Follow { ways });
    }
}
