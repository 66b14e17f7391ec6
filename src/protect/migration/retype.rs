//! Changing the type of a column that links or policies read, which PostgreSQL refuses while they do.

use super::migrator;
use crate::error::{Error, Result};
use crate::pg::transaction::{self, Local};
use crate::pg::value::{Row, Tuple};
use crate::pg::{Oid, db};
use crate::protect::link::manage;
use crate::protect::policy;
use crate::protect::table::{Table, run_ddl};

/// Lets no row through and reads no column. Nobody would write it, so it also marks the policy.
const CLOSED: &str = "(NOT true)";

/// What this transaction has to put back.
#[derive(Clone, Default)]
struct Undone {
    linked: Vec<Oid>,
    protected: Vec<Oid>,
    /// The user's own policies, as they were. They are closed only while one statement runs.
    others: Vec<Policy>,
}

thread_local! {
    static UNDONE: Local<Undone> = const { Local::unset() };
}

fn change<T>(work: impl FnOnce(&mut Undone) -> T) -> T {
    let mut undone = UNDONE.with(Local::get).unwrap_or_default();
    let result = work(&mut undone);
    UNDONE.with(|kept| kept.set(undone));
    result
}

#[derive(Clone)]
struct Policy {
    /// Quoted.
    name: String,
    table: Oid,
    is_ours: bool,
    using: Option<String>,
    check: Option<String>,
}

impl Row for Policy {
    fn from_tuple(row: Tuple<'_>) -> Self {
        Self {
            name: row.get("name"),
            table: row.get("polrelid"),
            is_ours: row.get("is_ours"),
            using: row.get("qual"),
            check: row.get("with_check"),
        }
    }
}

impl Policy {
    fn reading(table: Oid, column: &str) -> Vec<Self> {
        db::rows(
            "SELECT quote_ident(polname) AS name, polrelid,
                    polname IN ('wallet_select', 'wallet_insert', 'wallet_update', 'wallet_delete') AS is_ours,
                    pg_get_expr(polqual, polrelid) AS qual, pg_get_expr(polwithcheck, polrelid) AS with_check
             FROM pg_policy WHERE oid IN (
                 SELECT objid FROM pg_depend JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid)
                 WHERE classid = 'pg_policy'::regclass AND refclassid = 'pg_class'::regclass
                   AND refobjid = $1 AND attname::text = $2)
             ORDER BY oid",
            &[&table, &column],
        )
    }

    /// Gives each condition that it has the text that `text` makes of the original.
    fn write(&self, table: &Table, text: impl Fn(&str) -> &str) {
        let mut sql = format!("ALTER POLICY {} ON {}", self.name, table.name);
        for (clause, condition) in [("USING", &self.using), ("WITH CHECK", &self.check)] {
            sql.extend(
                condition.iter().map(|condition| format!(" {clause} ({})", text(condition))),
            );
        }
        run_ddl(table.owner, &sql);
    }
}

/// The tables that a change to this table or composite type reaches.
fn reached_from(relation: Oid) -> Vec<Table> {
    let ids: Vec<Oid> = db::rows(
        "WITH RECURSIVE reached (id) AS (
             SELECT oid FROM pg_class WHERE oid = $1
                 OR reloftype = (SELECT reltype FROM pg_class WHERE oid = $1 AND relkind = 'c')
             UNION SELECT inhrelid FROM reached JOIN pg_inherits ON inhparent = id)
         SELECT id FROM reached",
        &[&relation],
    );
    ids.into_iter().filter_map(|id| Table::find(id).ok()).collect()
}

/// Before those columns change type. What the current role does not own is left for PostgreSQL to refuse.
pub fn prepare(relation: Oid, columns: &[String]) -> Result<()> {
    for table in reached_from(relation).into_iter().filter(Table::is_callers) {
        let linked = manage::columns(table.id);
        for column in columns {
            let (is_linked, policies) =
                (linked.contains(column), Policy::reading(table.id, column));
            if migrator::covers(table.owner) {
                policies.into_iter().try_for_each(close)?;
                if is_linked {
                    loosen(&table)?;
                }
                transaction::before_commit(|| finish().unwrap_or_else(|error| error.raise()));
            } else if is_linked || policies.iter().any(|policy| policy.is_ours) {
                let reader = if is_linked { "a link" } else { "a policy" };
                return Err(Error::unsupported(format!(
                    "cannot alter type of column {column} of {}, which {reader} of the wallet reads",
                    table.name
                ))
                .hint("Call wallet_migration_begin() first, in the same transaction."));
            }
        }
    }
    Ok(())
}

/// Once for all its partitions.
fn loosen(part: &Table) -> Result<()> {
    if !part.has_parent
        && let Some(root) = manage::loosen(part.id)?
    {
        change(|undone| {
            undone.linked.extend((!undone.linked.contains(&root.id)).then_some(root.id))
        });
    }
    Ok(())
}

fn close(policy: Policy) -> Result<()> {
    let table = Table::find(policy.table)?;
    if table.is_callers() {
        policy.write(&table, |_| CLOSED);
        change(|undone| match policy.is_ours {
            true if undone.protected.contains(&table.id) => {}
            true => undone.protected.push(table.id),
            false => undone.others.push(policy),
        });
    }
    Ok(())
}

/// After the statement, before another can rename what their text names.
pub fn restore_others() {
    if UNDONE.with(Local::get).is_some_and(|undone| !undone.others.is_empty()) {
        for policy in change(|undone| std::mem::take(&mut undone.others)) {
            Table::find(policy.table).iter().for_each(|table| policy.write(table, |text| text));
        }
    }
}

fn is_closed(table: &Table) -> bool {
    let sql = "SELECT FROM pg_policy WHERE polrelid = $1
               AND $2 IN (pg_get_expr(polqual, polrelid), pg_get_expr(polwithcheck, polrelid))";
    db::row::<()>(sql, &[&table.id, &CLOSED]).is_some()
}

/// Writes triggers and policies for the new types, and makes the wallet match the rows.
pub fn finish() -> Result<()> {
    if UNDONE.with(Local::get).is_none() {
        return Ok(());
    }
    restore_others();
    let Undone { linked, protected, .. } = change(std::mem::take);
    let still_there = |ids: Vec<Oid>| ids.into_iter().filter_map(|id| Table::find(id).ok());
    for table in still_there(linked) {
        manage::tighten(&table)?;
    }
    // A table comes before its partitions, and writes their policies with its own.
    for table in still_there(protected).filter(is_closed) {
        policy::refresh(&table)?;
        if is_closed(&table) {
            return Err(Error::wrong_state(format!(
                "cannot write the policies of {} again",
                table.name
            ))
            .hint("Protect it again before the migration ends."));
        }
    }
    Ok(())
}
