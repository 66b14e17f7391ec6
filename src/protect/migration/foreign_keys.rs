//! PostgreSQL checks a foreign key against whole tables with a query, and policies filter that.

use super::visibility;
use crate::error::{Error, Result};
use crate::pg::row_security::{self, Access};
use crate::pg::{Oid, alter_table, db, extension};

pub fn validates_by_row(access: &Access) -> bool {
    extension::wallet_schema().is_some() && !visibility::sees_every_row(access)
}

/// For each key into the partition: its name, its table, both tables' names, and a query for a
/// row that it holds there. That runs with the caller's search path, so every name is qualified.
const REFERENCES: &str = "
    SELECT quote_ident(conname), conrelid, conrelid::regclass::text, confrelid::regclass::text,
           format('SELECT FROM %s %s.%I f JOIN %s.%I p ON %s', CASE f.relkind WHEN 'r' THEN 'ONLY' END,
                  f.relnamespace::regnamespace, f.relname, p.relnamespace::regnamespace, p.relname, (
               SELECT string_agg(format('p.%I::%s.%I %s OPERATOR(%s.%s) f.%I::%s.%I',
                          pa.attname, l.typnamespace::regnamespace, l.typname,
                          'COLLATE ' || collnamespace::regnamespace || '.' || quote_ident(collname),
                          oprnamespace::regnamespace, oprname,
                          fa.attname, r.typnamespace::regnamespace, r.typname), ' AND ')
               FROM unnest(confkey, conpfeqop, conkey) pair (referenced, equals, referencing)
               JOIN pg_attribute pa ON (pa.attrelid, pa.attnum) = (confrelid, referenced)
               JOIN pg_attribute fa ON (fa.attrelid, fa.attnum) = (conrelid, referencing)
               JOIN pg_operator o ON o.oid = equals
               JOIN pg_type l ON l.oid = oprleft JOIN pg_type r ON r.oid = oprright
               LEFT JOIN pg_collation c ON c.oid = pa.attcollation))
    FROM pg_constraint JOIN pg_class f ON f.oid = conrelid JOIN pg_class p ON p.oid = confrelid
    WHERE contype = 'f' AND conparentid <> 0 AND confrelid = $2
      AND EXISTS (SELECT FROM pg_inherits WHERE (inhparent, inhrelid) = ($1, $2))
    ORDER BY f.oid, conname";

/// PostgreSQL's own check of `DETACH PARTITION` has no way round the policies, so this goes first.
pub fn check_detach(table: Oid, partition: Oid) -> Result<()> {
    let keys: Vec<(String, Oid, String, String, String)> =
        db::rows(REFERENCES, &[&table, &partition]);
    for (key, referencing, referencing_name, partition_name, query) in keys {
        if row_security::applies_to(referencing) || row_security::applies_to(partition) {
            alter_table::stop_writes(referencing);
            if row_security::finds_any_row(&query) {
                return Err(Error::dangling(format!(
                    "removing partition {partition_name} violates foreign key constraint {key}"
                ))
                .detail(format!(
                    "A key in it is still referenced from table {referencing_name}."
                )));
            }
        }
    }
    Ok(())
}
