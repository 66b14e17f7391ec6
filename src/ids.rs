//! New ids. None is given out twice, whatever a restore has done to the sequences.

use crate::pg::{db, sequence};

pub fn next(sequence: &str) -> i64 {
    next_run(sequence, 1)
}

/// The first of that many in a row.
pub fn next_run(sequence: &str, count: usize) -> i64 {
    sequence::draw(sequence, count as i64, || highest_used(sequence))
}

/// The same, having looked at the tables whatever the sequence says.
pub fn above_all(sequence: &str) -> i64 {
    sequence::draw_above(sequence, 1, highest_used(sequence))
}

/// In the column that owns the sequence, or in the history of rows that are gone.
fn highest_used(sequence: &str) -> i64 {
    let owner: Option<(String, String)> = db::row(
        "SELECT quote_ident(relname), quote_ident(attname) FROM pg_depend
         JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid) JOIN pg_class c ON c.oid = attrelid
         WHERE classid = 'pg_class'::regclass AND objid = ('wallet.' || $1)::regclass AND deptype = 'a'",
        &[&sequence],
    );
    let Some((table, column)) = owner else { return 0 };
    let remembered = match sequence {
        "acl_ids" => "SELECT max(ah_acl) FROM wallet.acl_history".to_owned(),
        "object_history_ids" => "SELECT greatest(max(ob_id), (SELECT max(do_id) FROM wallet.destroyed_objects)) FROM wallet.objects".to_owned(),
        "acl_history_ids" | "admin_history_ids" | "denials_ids" => "SELECT 0".to_owned(),
        _ => format!(
            "SELECT max((coalesce(ad_new, ad_old)->>'{column}')::bigint) FROM wallet.admin_history
             WHERE ad_subject = '{table}'"
        ),
    };
    let sql =
        format!("SELECT greatest(max({column}), ({remembered}), 0)::bigint FROM wallet.{table}");
    db::row(&sql, &[]).unwrap_or(0)
}
