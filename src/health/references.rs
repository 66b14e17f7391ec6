//! Foreign keys and sequences, which load mode passes by. The catalogue says which there are.

use super::finding::{Depth, FEW, RESTORE_AGAIN, require_none};
use crate::error::Result;
use crate::pg::db;

const SAMPLED_ROWS: &str = "1000";

/// A query for the offenders against each foreign key. A standby cannot read an unlogged table.
const FOREIGN_KEYS: &str = "
    SELECT format('SELECT DISTINCT %L || ROW(%s)::text FROM (SELECT %2$s FROM ONLY %s c LIMIT %s) c
                   WHERE ROW(%2$s) IS NOT NULL AND NOT EXISTS (SELECT FROM %5$s p WHERE (%6$s) = (%2$s))',
                  format('%s (%s)=', conrelid::regclass, names), children, conrelid::regclass, $1,
                  confrelid::regclass, parents)
    FROM pg_constraint JOIN pg_class t ON t.oid = conrelid, LATERAL (
        SELECT string_agg(c.attname, ', ' ORDER BY n), string_agg(format('c.%I', c.attname), ', ' ORDER BY n),
               string_agg(format('p.%I', p.attname), ', ' ORDER BY n)
        FROM unnest(conkey, confkey) WITH ORDINALITY k (child, parent, n)
        JOIN pg_attribute c ON (c.attrelid, c.attnum) = (conrelid, child)
        JOIN pg_attribute p ON (p.attrelid, p.attnum) = (confrelid, parent)) columns (names, children, parents)
    WHERE contype = 'f' AND connamespace = 'wallet'::regnamespace
      AND NOT (relpersistence = 'u' AND pg_is_in_recovery())
    ORDER BY relname, conname";

/// The references that no foreign key can express.
const OTHERS: [&str; 4] = [
    "WITH RECURSIVE used (id) AS (
         SELECT min(ov_key) FROM wallet.object_versions
         UNION ALL SELECT (SELECT min(ov_key) FROM wallet.object_versions WHERE ov_key > id) FROM used WHERE id IS NOT NULL)
     SELECT format('wallet.object_versions (ov_key)=(%s)', id) FROM used
     WHERE id IS NOT NULL AND NOT EXISTS (SELECT FROM wallet.data_keys WHERE dk_id = id)",
    "SELECT DISTINCT format('wallet.links (li_roles)=(%s)', id) FROM wallet.links, unnest(li_roles || li_creator_role) id
     WHERE id IS NOT NULL AND NOT EXISTS (SELECT FROM wallet.roles WHERE ro_id = id)",
    "SELECT DISTINCT format('wallet.links (li_table, li_part)=(%s,%s)', li_table, li_part)
     FROM wallet.links, unnest(ARRAY[li_table, li_part]) id WHERE NOT EXISTS (SELECT FROM pg_class WHERE oid = id)",
    "SELECT DISTINCT format('wallet.protections (pt_table)=(%s)', pt_table) FROM wallet.protections
     WHERE NOT EXISTS (SELECT FROM pg_class WHERE oid = pt_table)",
];

/// A version is that of an object, or of a destroyed one that is kept.
fn strays(rows: &str) -> String {
    format!(
        "SELECT DISTINCT format('wallet.object_versions (ov_object)=(%s)', ov_object)
         FROM (SELECT ov_object FROM wallet.object_versions LIMIT {rows}) v
         WHERE NOT EXISTS (SELECT FROM wallet.objects WHERE ob_id = ov_object)
           AND NOT EXISTS (SELECT FROM wallet.destroyed_objects WHERE do_id = ov_object)"
    )
}

/// A query for each sequence, which finds it if it is behind a column that it fills. The history
/// tables are left out, since they skip past their highest id by themselves.
const SEQUENCES: &str = "
    SELECT format('SELECT format(%L, %L, highest) FROM %2$s, (SELECT max(%I) FROM %s) t (highest)
                   WHERE highest > last_value - (NOT is_called)::integer',
                  '%s (used up to %s)', s.oid::regclass, name, used_by)
    FROM pg_class s JOIN (
        SELECT objid, refobjid::regclass, attname FROM pg_depend
        JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid)
        WHERE classid = 'pg_class'::regclass AND refclassid = classid AND deptype IN ('a', 'i')
          AND attname NOT IN ('oh_id', 'ah_id', 'ad_id', 'dn_id')
        UNION ALL VALUES ('wallet.object_history_ids'::regclass::oid, 'wallet.objects'::regclass, 'ob_id'::name)
    ) uses (id, used_by, name) ON id = s.oid
    WHERE relkind = 'S' AND relnamespace = 'wallet'::regnamespace
      AND NOT (relpersistence = 'u' AND pg_is_in_recovery())
    ORDER BY relname, name";

/// So few from each query that one table does not hide the others.
fn offenders<'a>(queries: impl Iterator<Item = &'a str>) -> Vec<String> {
    let run = |sql| db::rows::<String>(&format!("{sql} LIMIT {}", FEW + 1), &[]);
    let mut ranked: Vec<_> = queries.flat_map(|sql| run(sql).into_iter().enumerate()).collect();
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, offender)| offender).collect()
}

pub(super) fn examine(depth: Depth) -> Result<String> {
    let rows = if depth == Depth::Whole { "ALL" } else { SAMPLED_ROWS };
    let mut keys: Vec<String> = db::rows(FOREIGN_KEYS, &[&rows]);
    keys.push(strays(rows));
    require_none(
        &offenders(keys.iter().map(String::as_str).chain(OTHERS)),
        "these refer to rows that do not exist",
        &format!(
            "{RESTORE_AGAIN} Otherwise a superuser loads what is missing, or deletes these rows."
        ),
    )?;
    Ok(match depth {
        Depth::Whole => format!("all {} kinds of reference resolve", keys.len() + OTHERS.len()),
        Depth::Sample => format!("they resolve in the first {SAMPLED_ROWS} rows of each table"),
    })
}

pub(super) fn examine_sequences() -> Result<String> {
    let queries: Vec<String> = db::rows(SEQUENCES, &[]);
    require_none(
        &offenders(queries.iter().map(String::as_str)),
        "these would hand out ids that are in use",
        "A superuser moves each on with setval. On a logical subscriber that is part of the cut-over.",
    )?;
    Ok("each is ahead of its table".to_owned())
}
