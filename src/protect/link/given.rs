//! What links have given to users and groups: assignments and memberships, read as one.

use super::waiting::State;
use crate::pg::db::{self, Params};

struct Ledger {
    table: &'static str,
    prefix: &'static str,
    /// SQL for a row's role, scope and expiry.
    terms: &'static str,
}

const LEDGERS: [Ledger; 2] = [
    Ledger {
        table: "assignments",
        prefix: "ag",
        terms: "ag_role AS role, ag_scope AS scope, ag_expires AS expires",
    },
    Ledger {
        table: "linked_members",
        prefix: "lm",
        terms: "NULL::integer AS role, 1 AS scope, NULL::timestamptz AS expires",
    },
];

impl Ledger {
    /// `holder` is the user's id, and `username` what the linked row calls them.
    fn select(&self) -> String {
        let Self { table, prefix: p, terms } = self;
        format!(
            "SELECT '{table}' AS ledger, ctid AS place, {p}_link AS link, {p}_source AS source, {p}_user AS holder,
                    coalesce({p}_former_name, (SELECT us_name FROM wallet.users WHERE us_id = {p}_user)) AS username,
                    {p}_former_name IS NOT NULL AS is_stale, {p}_group AS group_id, {terms}
             FROM wallet.{table} WHERE {p}_link IS NOT NULL"
        )
    }
}

/// SQL for all of them, as the table `given`.
pub fn all() -> String {
    format!("({}) given", LEDGERS.map(|ledger| ledger.select()).join(" UNION ALL "))
}

/// Copies those that meet the condition to `wallet.waiting_rows`. `user` and `link` are SQL for
/// those columns. The lock leaves out one whose row is being deleted.
pub fn copy(state: State, (user, link): (&str, &str), condition: &str, params: Params<'_>) -> u64 {
    let copy = |ledger: &Ledger| {
        let sql = format!(
            "INSERT INTO wallet.waiting_rows
             SELECT li_table, {link}, '{}', sc_type, sc_key, NULL, source, username, {user}, role, NULL,
                    (SELECT gr_name FROM wallet.groups WHERE gr_id = group_id), expires
             FROM ({}) given JOIN wallet.links ON li_id = link JOIN wallet.scopes ON sc_id = scope
             WHERE {condition} FOR UPDATE OF given",
            state.name(),
            ledger.select()
        );
        db::write(&sql, params)
    };
    LEDGERS.iter().map(copy).sum()
}

/// Takes back those that meet the condition, and has them wait. Returns how many.
pub fn withdraw(state: State, user: &str, condition: &str, params: Params<'_>) -> u64 {
    let moved = copy(state, (user, "link"), condition, params);
    for ledger in LEDGERS.iter().filter(|_| moved > 0) {
        let (table, select) = (ledger.table, ledger.select());
        let sql = format!(
            "DELETE FROM wallet.{table} WHERE ctid = ANY (ARRAY(SELECT place FROM ({select}) given WHERE {condition}))"
        );
        db::write(&sql, params);
    }
    moved
}

pub fn delete_all(link: i32) {
    for Ledger { table, prefix: p, .. } in LEDGERS {
        db::write(&format!("DELETE FROM wallet.{table} WHERE {p}_link = $1"), &[&link]);
    }
}

/// Notes the name that the user's rows still have.
pub fn follow_rename(user: i32, old_name: &str, new_name: &str) {
    for Ledger { table, prefix: p, .. } in LEDGERS {
        let sql = format!(
            "UPDATE wallet.{table} SET {p}_former_name = nullif(coalesce({p}_former_name, $2), $3)
             WHERE {p}_user = $1 AND {p}_link IS NOT NULL"
        );
        db::write(&sql, &[&user, &old_name, &new_name]);
    }
}
