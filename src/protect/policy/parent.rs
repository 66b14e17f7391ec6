//! A row that is read and written like the row which its foreign key names.
//!
//! The policies look that row up, so PostgreSQL applies the parent's own policies as they then are.

use super::conditions::Conditions;
use crate::error::{Error, Result};
use crate::input;
use crate::pg::{Oid, db};
use crate::protect::table::{Table, identifier, literal};

/// The foreign keys of table `$1` that include column `$2`. One to a partitioned table has a copy for
/// each partition, which is left out.
const FOREIGN_KEYS: &str = "pg_constraint k JOIN pg_attribute ON attrelid = conrelid AND attnum = ANY (conkey)
    WHERE contype = 'f' AND conrelid = $1 AND attname::text = $2
      AND NOT EXISTS (SELECT FROM pg_constraint WHERE oid = k.conparentid AND conrelid = k.conrelid)";

pub struct ForeignKey {
    id: Oid,
    pub parent: Table,
}

impl ForeignKey {
    /// Of several that include the column, the one with the fewest columns.
    pub fn find(table: &Table, column: &str) -> Result<Self> {
        let place = format!("column {} of {}", identifier(column), table.name);
        if !table.has_column(input::name("column name", column)?) {
            return Err(Error::not_found(format!("{place} does not exist")));
        }
        let sql = format!(
            "SELECT min(k.oid), confrelid FROM {FOREIGN_KEYS} GROUP BY confrelid, conkey, confkey
             ORDER BY cardinality(conkey) FETCH FIRST ROW WITH TIES"
        );
        let key = match db::rows::<(Oid, Oid)>(&sql, &[&table.id, &column])[..] {
            [] => return Err(Error::invalid(format!("{place} has no foreign key"))),
            [(id, parent)] => Self { id, parent: Table::find(parent)? },
            _ => return Err(Error::invalid(format!("{place} has more than one foreign key"))),
        };
        if key.leads_back_to(table) {
            return Err(Error::invalid(format!(
                "protecting {} by {} would make a circle",
                table.name, key.parent.name
            )));
        }
        Ok(key)
    }

    /// Whether the parent is the table, or has policies that come to read it.
    fn leads_back_to(&self, table: &Table) -> bool {
        let sql = "WITH RECURSIVE above (id) AS (
                VALUES ($1) UNION SELECT refobjid FROM above JOIN pg_policy p ON polrelid = id
                JOIN pg_depend ON (classid, objid, refclassid) = (p.tableoid, p.oid, 'pg_class'::regclass::oid)
                WHERE polcmd IN ('r', '*'))
            SELECT FROM above WHERE id = $2";
        db::row::<()>(sql, &[&self.parent.id, &table.id]).is_some()
    }

    /// Compares as the foreign key does, whatever other operators there are.
    fn join(&self, table: &Table) -> String {
        let sql = "SELECT string_agg(format('wallet_parent.%I%s OPERATOR(%s.%s) %s.%I%s%s',
                    p.attname, CASE WHEN l.typtype <> 'p' THEN '::' || format_type(l.oid, -1) END,
                    oprnamespace::regnamespace, oprname, $2,
                    c.attname, CASE WHEN r.typtype <> 'p' THEN '::' || format_type(r.oid, -1) END,
                    CASE WHEN p.attcollation NOT IN (0, c.attcollation) THEN ' COLLATE ' || p.attcollation::regcollation END),
                ' AND ' ORDER BY n)
            FROM pg_constraint k CROSS JOIN unnest(conkey, confkey, conpfeqop) WITH ORDINALITY pair (child, parent, equal, n)
            JOIN pg_attribute c ON (c.attrelid, c.attnum) = (conrelid, child)
            JOIN pg_attribute p ON (p.attrelid, p.attnum) = (confrelid, parent)
            JOIN pg_operator o ON o.oid = equal JOIN pg_type l ON l.oid = oprleft JOIN pg_type r ON r.oid = oprright
            WHERE k.oid = $1";
        let join = db::row::<Option<String>>(sql, &[&self.id, &table.name]).flatten();
        join.unwrap_or_else(|| "false".to_owned())
    }

    pub fn conditions(&self, table: &Table, column: &str) -> Conditions {
        let Table { name: parent, holds_rows, .. } = &self.parent;
        let is_followed = format!(
            "(SELECT wallet.follows_parent({}::regclass, {}, {}::regclass))",
            literal(&table.name),
            literal(column),
            literal(parent)
        );
        let only = if *holds_rows { "ONLY " } else { "" };
        let row = format!("SELECT 1 FROM {only}{parent} wallet_parent WHERE {}", self.join(table));
        Conditions::plain(
            format!("{is_followed} AND EXISTS ({row})"),
            // A locking clause is how a query asks for the policies on updates too.
            Some(format!("{is_followed} AND wallet.unlocked(EXISTS ({row} FOR KEY SHARE))")),
        )
    }
}

pub fn is_protected(table: Oid) -> bool {
    let sql = "SELECT FROM pg_class c JOIN pg_policy ON polrelid = c.oid
               WHERE c.oid = $1 AND relrowsecurity AND polname = 'wallet_select'";
    db::row::<()>(sql, &[&table]).is_some()
}

/// Whether the column has a foreign key to the parent, all of whose columns the child's policy reads.
pub fn is_joined(child: Oid, column: &str, parent: Oid) -> bool {
    let sql = format!(
        "SELECT FROM pg_policy p, LATERAL (
             SELECT array_agg(refobjsubid) FILTER (WHERE refobjid = $1), array_agg(refobjsubid) FILTER (WHERE refobjid = $3)
             FROM pg_depend WHERE classid = p.tableoid AND objid = p.oid) reads (own, parents), {FOREIGN_KEYS}
           AND confrelid = $3 AND polrelid = $1 AND polname = 'wallet_select'
           AND conkey::integer[] <@ own AND confkey::integer[] <@ parents"
    );
    db::row::<()>(&sql, &[&child, &column, &parent]).is_some()
}

/// Asked once in each query, so that no DDL can leave a child open, seen or unseen.
pub fn is_followed(child: Oid, column: &str, parent: Oid) -> bool {
    is_protected(parent) && is_joined(child, column, parent)
}

/// The other tables whose policies from the wallet read this one.
pub fn children(parent: Oid) -> Vec<String> {
    db::rows(
        "SELECT DISTINCT polrelid::regclass::text FROM pg_depend JOIN pg_policy p ON (p.tableoid, p.oid) = (classid, objid)
         JOIN pg_class c ON c.oid = polrelid
         WHERE refclassid = 'pg_class'::regclass AND refobjid = $1 AND polrelid <> $1
           AND polname = 'wallet_select' AND NOT relispartition ORDER BY 1",
        &[&parent],
    )
}
