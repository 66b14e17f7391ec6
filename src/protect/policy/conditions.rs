//! The SQL conditions that a protection comes to. Whatever depends on the caller is in a sub-select of
//! its own, which the leader works out once in each run of a plan.

use crate::error::Result;
use crate::identity::Caller;
use crate::protect::table::{ACL_IDS, Column, PRINCIPALS, Table, literal};

pub const NOBODY: &str = "false";

/// The conditions of the four policies.
pub struct Conditions {
    pub select: String,
    pub insert: String,
    /// On a row as it is, for an update or delete.
    pub change: String,
    /// On a row as an update leaves it.
    pub result: String,
}

impl Conditions {
    pub fn plain(select: String, write: Option<String>) -> Self {
        let write = write.unwrap_or_else(|| NOBODY.to_owned());
        Self { select, insert: write.clone(), change: write.clone(), result: write }
    }

    pub fn closed() -> Self {
        Self::plain(NOBODY.to_owned(), None)
    }

    pub fn any_of(protections: &[Self]) -> Self {
        let of = |part: fn(&Self) -> &String| any(protections.iter().map(part).cloned());
        Self {
            select: of(|protection| &protection.select),
            insert: of(|protection| &protection.insert),
            change: of(|protection| &protection.change),
            result: of(|protection| &protection.result),
        }
    }
}

fn joined(conditions: impl Iterator<Item = String>, operator: &str) -> Option<String> {
    let conditions: Vec<String> = conditions.map(|condition| format!("({condition})")).collect();
    (!conditions.is_empty()).then(|| format!("({})", conditions.join(operator)))
}

pub fn any(conditions: impl IntoIterator<Item = String>) -> String {
    joined(conditions.into_iter().filter(|condition| condition != NOBODY), " OR ")
        .unwrap_or_else(|| NOBODY.to_owned())
}

pub fn all(conditions: impl IntoIterator<Item = String>) -> String {
    joined(conditions.into_iter(), " AND ").unwrap_or_else(|| "true".to_owned())
}

pub fn on_acl(table: &Table, column: &str) -> Result<String> {
    let column = table.column(column, &ACL_IDS)?.exact();
    Ok(format!("wallet.in_set({column}, (SELECT wallet.acl_keys()))"))
}

pub fn holds(privilege: &str, kind: &str, column: &Column, inherit: bool) -> String {
    let (privilege, kind) = (literal(privilege), literal(kind));
    let (key, sql_type) = (column.exact(), column.exact_type());
    let keys = if inherit { "scope_keys" } else { "direct_scope_keys" };
    format!("wallet.in_set({key}, (SELECT wallet.{keys}({privilege}, {kind}, NULL::{sql_type})))")
}

pub fn holds_globally(privilege: &str) -> String {
    format!("(SELECT wallet.holds_globally({}))", literal(privilege))
}

/// The same, for a row that has a key, in a form that an index on it can serve.
pub fn holds_every(privilege: &str, key: &Column) -> String {
    let (key, held) = (key.exact(), holds_globally(privilege));
    format!("wallet.any_key({key}, {held}, 'global', {}, NULL)", literal(privilege))
}

/// The principal is turned into the column's type, and not the other way round, to keep an index usable.
pub fn is_own(table: &Table, column: &str, prefix: &str) -> Result<String> {
    let column = table.column(column, &PRINCIPALS)?;
    let keys = format!("wallet.own_keys({}, NULL::{})", literal(prefix), column.exact_type());
    Ok(match &*column.sql_type {
        "citext" => format!("wallet.in_set({}, (SELECT {keys}))", column.exact()),
        // A plain equality lets an index give the rows in order too.
        sql_type => format!("{}::{sql_type} = (SELECT ({keys})[1])", column.quoted),
    })
}

/// The text that a column has in the caller's own rows. Becoming someone gains none of theirs.
pub fn own_key(caller: &Caller, prefix: &str) -> Option<String> {
    let is_itself = caller.is_only(&caller.principal);
    caller.principal.strip_prefix(prefix).filter(|_| is_itself).map(str::to_owned)
}
