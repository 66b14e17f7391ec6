//! Lists of ACLs, by name, for auditors. Set operations and grouping stand in for joins, so that
//! stale statistics cannot make one quadratic.

use crate::acl::ADMIN;
use crate::acl::lookup::{self, Reference};
use crate::error::Result;
use crate::pg::db::{self, Snapshot};

pub fn empty() -> Vec<(i32, String)> {
    db::rows(
        "SELECT id, (SELECT ac_name FROM wallet.acls WHERE ac_id = id)
         FROM (SELECT ac_id FROM wallet.acls EXCEPT SELECT ae_id FROM wallet.acl_entries) empty (id)
         ORDER BY 2",
        &[],
    )
}

/// Those that no object or folder names, each with whatever else in the wallet relies on it.
pub fn unused() -> Vec<(i32, String, Vec<String>)> {
    db::rows(
        "WITH uses (id, what) AS (
             SELECT ac_id, NULL FROM wallet.acls
             UNION ALL SELECT $1, 'ADMIN'
             UNION ALL SELECT ga_acl, ga_capability FROM wallet.global_acls
             UNION ALL SELECT DISTINCT ns_managers, 'manager' FROM wallet.namespaces
             UNION ALL SELECT DISTINCT ae_nested, 'nested' FROM wallet.acl_entries WHERE ae_nested <> ae_id
             UNION ALL SELECT DISTINCT id, 'object' FROM wallet.folders, unnest(ARRAY[fo_readers, fo_writers, fo_managers]) id
                 WHERE id IS NOT NULL
             UNION ALL SELECT DISTINCT id, 'object' FROM wallet.objects,
                 unnest(ARRAY[ob_owner, ob_acl_get, ob_acl_store, ob_acl_show, ob_acl_destroy, ob_acl_flags]) id
                 WHERE id IS NOT NULL)
         SELECT id, (SELECT ac_name FROM wallet.acls WHERE ac_id = id),
                array_remove(array_agg(what ORDER BY what), NULL)
         FROM uses GROUP BY id HAVING bool_or(what IS NULL) AND bool_or(what = 'object') IS NOT TRUE
         ORDER BY 2",
        &[&ADMIN],
    )
}

/// The names in each set that has the same entries, with the same expiries.
pub fn duplicates() -> Vec<Vec<String>> {
    db::rows(
        "SELECT array_agg(ac_name ORDER BY ac_name) FROM wallet.acls
         GROUP BY ARRAY(SELECT ROW(ae_scheme, ae_identifier, extract(epoch FROM ae_expires))::text COLLATE \"C\"
                        FROM wallet.acl_entries WHERE ae_id = ac_id ORDER BY ae_scheme, ae_identifier)
         HAVING count(*) > 1 ORDER BY 1",
        &[],
    )
}

pub fn nesting(acl: &str) -> Result<Vec<(i32, String)>> {
    let snapshot = Snapshot::fresh();
    let inner = lookup::find(&snapshot, Reference::parse(acl)?)?;
    Ok(snapshot.rows(
        "SELECT ae_id, (SELECT ac_name FROM wallet.acls WHERE ac_id = ae_id) FROM wallet.acl_entries
         WHERE ae_scheme = 'nested' AND ae_identifier = $1 ORDER BY 2",
        &[&inner.name],
    ))
}
