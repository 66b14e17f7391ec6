//! What the catalogue says about an application's table, and running DDL on it.

use std::cell::Cell;

use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::input;
use crate::pg::value::{Row, Tuple};
use crate::pg::{Oid, connection, db, roles};

thread_local! {
    static IN_OWN_DDL: Cell<bool> = const { Cell::new(false) };
}

pub struct Table {
    pub id: Oid,
    /// Qualified and quoted.
    pub name: String,
    pub owner: Oid,
    /// Neither partitioned nor foreign.
    pub holds_rows: bool,
    pub is_table: bool,
    pub is_permanent: bool,
    pub has_parent: bool,
    /// By plain inheritance, and not as partitions.
    pub has_heirs: bool,
    is_reserved: bool,
}

const SELECT: &str =
    "SELECT c.oid, c.oid::regclass::text AS name, relowner, relkind = 'r' AS holds_rows,
        relkind IN ('r', 'p') AS is_table, relpersistence = 'p' AS is_permanent,
        EXISTS (SELECT FROM pg_inherits WHERE inhrelid = c.oid) AS has_parent,
        relkind = 'r' AND EXISTS (SELECT FROM pg_inherits WHERE inhparent = c.oid) AS has_heirs,
        relnamespace IN ('wallet'::regnamespace, 'pg_catalog'::regnamespace) AS is_reserved
    FROM pg_class c";

impl Row for Table {
    fn from_tuple(row: Tuple<'_>) -> Self {
        Self {
            id: row.get("oid"),
            name: row.get("name"),
            owner: row.get("relowner"),
            holds_rows: row.get("holds_rows"),
            is_table: row.get("is_table"),
            is_permanent: row.get("is_permanent"),
            has_parent: row.get("has_parent"),
            has_heirs: row.get("has_heirs"),
            is_reserved: row.get("is_reserved"),
        }
    }
}

/// The types that a column may have, as `Column::sql_type` spells them, and as an error does.
pub struct Types(&'static [&'static str], &'static str);

pub const ACL_IDS: Types = Types(&["integer"], "integer");
pub const KEYS: Types =
    Types(&["smallint", "integer", "bigint", "uuid", "text", "bpchar", "citext"], KEYS_IN_WORDS);
pub const NAMES: Types = Types(
    &["smallint", "integer", "bigint", "uuid", "text", "bpchar", "citext", "name", "enum"],
    KEYS_IN_WORDS,
);
/// As `NAMES`, but for an enum, whose owner decides what a cast to text gives.
pub const PRINCIPALS: Types = Types(
    &["smallint", "integer", "bigint", "uuid", "text", "bpchar", "citext", "name"],
    KEYS_IN_WORDS,
);
pub const TIMES: Types = Types(
    &["timestamp with time zone", "timestamp without time zone", "date"],
    "timestamptz, timestamp or date",
);
const KEYS_IN_WORDS: &str = "an integer type, uuid, text, varchar, char or citext";

pub struct Column {
    pub quoted: String,
    pub sql_type: String,
}

impl Column {
    /// The built-in type whose values are equal just when the column's texts are.
    pub fn exact_type(&self) -> &str {
        match &*self.sql_type {
            "citext" | "name" => "text",
            other => other,
        }
    }

    /// The column as that type. For a key, the cast keeps an index usable.
    pub fn exact(&self) -> String {
        format!("{}::{}", self.quoted, self.exact_type())
    }
}

impl Table {
    pub fn find(id: Oid) -> Result<Self> {
        let table: Self = db::row(&format!("{SELECT} WHERE c.oid = $1"), &[&id])
            .ok_or_else(|| Error::not_found(format!("table {} does not exist", id.to_u32())))?;
        if !table.is_table || table.is_reserved {
            return Err(Error::invalid(format!("{} is not an application's table", table.name)));
        }
        Ok(table)
    }

    /// Finds a table whose owner's rights the current role has, and locks it against other DDL.
    pub fn owned(caller: &Caller, id: Oid, action: &str) -> Result<Self> {
        let table = Self::find(id)?;
        if !table.is_callers() {
            let error = Attempt::new(action, Some(&table.name))
                .not_authorized(caller, &format!("{action} {}", table.name));
            return Err(error.hint("Only the table's owner may."));
        }
        table.lock()
    }

    pub fn is_callers(&self) -> bool {
        roles::has_rights_of(connection::current_role(), self.owner)
    }

    /// The owner in place of a role that has the owner's rights and more, such as a superuser.
    pub fn least_role(&self, role: Oid) -> Oid {
        if roles::has_rights_of(role, self.owner) { self.owner } else { role }
    }

    pub fn lock(&self) -> Result<Self> {
        run_ddl(self.owner, &format!("LOCK {} IN SHARE ROW EXCLUSIVE MODE", self.name));
        Self::find(self.id)
    }

    /// The table, and all its partitions or heirs.
    pub fn parts(&self) -> Vec<Self> {
        let sql = format!(
            "WITH RECURSIVE parts (id) AS (VALUES ($1) UNION SELECT inhrelid FROM parts JOIN pg_inherits ON inhparent = id)
             {SELECT} JOIN parts ON c.oid = id ORDER BY c.oid <> $1, c.oid"
        );
        db::rows(&sql, &[&self.id])
    }

    /// The table, and all that it is a partition or heir of.
    pub fn lineage(id: Oid) -> Vec<Oid> {
        db::rows(
            "WITH RECURSIVE up (id) AS (VALUES ($1) UNION SELECT inhparent FROM up JOIN pg_inherits ON inhrelid = id)
             SELECT id FROM up",
            &[&id],
        )
    }

    pub fn has_column(&self, name: &str) -> bool {
        let sql = "SELECT FROM pg_attribute WHERE attrelid = $1 AND attname::text = $2 AND attnum > 0 AND NOT attisdropped";
        db::row::<()>(sql, &[&self.id, &name]).is_some()
    }

    /// A domain counts as its base type, and `varchar` as `text`. Only a superuser or a trusted
    /// extension can make a base type, so its name is enough to know `citext` by.
    pub fn column(&self, name: &str, types: &Types) -> Result<Column> {
        let row: Option<(String, bool)> = db::row(
            "WITH RECURSIVE base (id, is_exact) AS (
                 SELECT atttypid, attgenerated <> 'v' AND NOT EXISTS (
                     SELECT FROM pg_collation WHERE oid = attcollation AND NOT collisdeterministic)
                 FROM pg_attribute WHERE attrelid = $1 AND attname::text = $2 AND attnum > 0 AND NOT attisdropped
                 UNION ALL SELECT typbasetype, is_exact FROM base JOIN pg_type ON oid = id WHERE typtype = 'd')
             SELECT CASE WHEN typtype = 'e' THEN 'enum' WHEN oid = 'varchar'::regtype THEN 'text'
                         WHEN typtype = 'b' AND typname = 'citext' THEN 'citext'
                         ELSE format_type(oid, -1) END, is_exact
             FROM base JOIN pg_type ON oid = id WHERE typtype <> 'd'",
            &[&self.id, &input::name("column name", name)?],
        );
        let (quoted, table) = (identifier(name), &self.name);
        match row {
            None => Err(Error::not_found(format!("column {quoted} of {table} does not exist"))),
            Some((sql_type, _)) if !types.0.contains(&&*sql_type) => Err(Error::invalid(format!(
                "column {quoted} of {table} has type {sql_type}, and must be {}",
                types.1
            ))),
            Some((_, false)) => Err(Error::invalid(format!(
                "column {quoted} of {table} is virtual, or has a nondeterministic collation"
            ))),
            Some((sql_type, true)) => Ok(Column { quoted, sql_type }),
        }
    }
}

pub fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// An escape string reads the same whatever `standard_conforming_strings` is.
pub fn literal(text: &str) -> String {
    format!("E'{}'", text.replace('\\', "\\\\").replace('\'', "''"))
}

/// Never with the wallet's own rights, since DDL can run a table owner's code.
pub fn run_ddl(role: Oid, sql: &str) {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IN_OWN_DDL.set(self.0);
        }
    }
    let _restore = Restore(IN_OWN_DDL.replace(true));
    db::execute_as(role, sql);
}

pub fn in_own_ddl() -> bool {
    IN_OWN_DDL.get()
}
