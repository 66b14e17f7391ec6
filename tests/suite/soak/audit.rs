//! What must hold after the soak.

use std::collections::HashMap;

use wallet_tests::{Conn, Wallet};

use super::clients::Ledger;

/// Each query finds the rows that break its rule.
const INVARIANTS: [(&str, &str); 8] = [
    (
        "no get is on record twice",
        "SELECT oh_from FROM wallet.object_history WHERE oh_via = 'front' GROUP BY 1 HAVING count(*) > 1",
    ),
    (
        "an object has every version up to its current one",
        "SELECT ob_name FROM wallet.objects, LATERAL (
             SELECT count(*), max(ov_version) FROM wallet.object_versions WHERE ov_object = ob_id) v
         WHERE (count, max) IS DISTINCT FROM (ob_version::bigint, ob_version)",
    ),
    (
        "each version has one store on record, and each store a version",
        "SELECT ov_object, ov_version, oh_object, oh_version FROM wallet.object_versions FULL JOIN (
             SELECT oh_object, oh_version, count(*) FROM wallet.object_history WHERE oh_action = 'store' GROUP BY 1, 2
         ) h ON (oh_object, oh_version) = (ov_object, ov_version) WHERE ov_object IS NULL OR count IS DISTINCT FROM 1",
    ),
    (
        "each version's key exists",
        "SELECT ov_key FROM wallet.object_versions EXCEPT SELECT dk_id FROM wallet.data_keys",
    ),
    (
        "a nested entry names an ACL that exists",
        "SELECT ae_id, ae_identifier FROM wallet.acl_entries WHERE ae_scheme = 'nested'
         AND NOT EXISTS (SELECT FROM wallet.acls WHERE ac_id = ae_nested AND ac_name = ae_identifier)",
    ),
    (
        "the entries are what their history adds up to",
        "SELECT ae_id, ae_identifier, ah_acl, ah_identifier FROM wallet.acl_entries FULL JOIN (
             SELECT ah_acl, ah_scheme, ah_identifier, sum(CASE ah_action WHEN 'add' THEN 1 ELSE -1 END)
             FROM wallet.acl_history JOIN wallet.acls ON ac_id = ah_acl
             WHERE ah_action IN ('add', 'remove') GROUP BY 1, 2, 3
         ) h ON (ah_acl, ah_scheme, ah_identifier) = (ae_id, ae_scheme, ae_identifier)
         WHERE sum IS DISTINCT FROM (ae_id IS NOT NULL)::int",
    ),
    ("everything verifies", "SELECT * FROM wallet_verify() WHERE status = 'error'"),
    ("the doctor finds no error", "SELECT * FROM wallet_doctor() WHERE status = 'error'"),
];

pub fn everything(wallet: &Wallet, ledger: &Ledger) {
    let superuser = wallet.superuser();
    superuser.run("SET statement_timeout = 0");
    for (rule, offenders) in INVARIANTS {
        assert_eq!(superuser.rows(offenders), [""; 0], "{rule}");
    }
    storage(&superuser);
    secrets(&superuser, ledger);

    let keys: Vec<i32> = superuser.get("SELECT array_agg(dk_id) FROM wallet.data_keys", &[]);
    assert!(ledger.keys.iter().all(|key| keys.contains(key)), "a data key is lost");
    assert!(ledger.keys.is_sorted_by(|one, next| one < next), "a key's id was used twice");
    let changes: i64 = superuser.get("SELECT count(*) FROM wallet.acl_history WHERE ah_name = 'guests' AND ah_action <> 'create'", &[]);
    assert!(changes as usize >= ledger.guest_changes, "an ACL change is lost");
}

fn secrets(superuser: &Conn, ledger: &Ledger) {
    let sql = "SELECT oh_from, oh_name, oh_version FROM wallet.object_history WHERE oh_action = 'get' AND oh_via = 'front'";
    let rows = superuser.query(sql, &[]).into_iter();
    let recorded: HashMap<String, (String, i32)> =
        rows.map(|row| (row.get(0), (row.get(1), row.get(2)))).collect();

    // Every version must open, acknowledged or not.
    let sql = "SELECT ob_name, v, md5(wallet_object_get(ob_type, ob_name, v))
               FROM wallet.objects, generate_series(1, ob_version) v";
    let rows = superuser.query(sql, &[]).into_iter();
    let digests: HashMap<(String, i32), String> =
        rows.map(|row| ((row.get(0), row.get(1)), row.get(2))).collect();

    for store in &ledger.stores {
        let version = (store.name.clone(), store.version);
        assert_eq!(digests.get(&version), Some(&store.digest), "the store of {version:?} is lost");
    }
    for get in &ledger.gets {
        let version =
            recorded.get(&get.host).unwrap_or_else(|| panic!("get {} has no record", get.host));
        assert_eq!(
            (&version.0, digests.get(version)),
            (&get.name, Some(&get.digest)),
            "get {}",
            get.host
        );
    }
}

fn storage(superuser: &Conn) {
    superuser.run(
        "CREATE EXTENSION amcheck;
         CREATE TEMP VIEW heaps AS SELECT DISTINCT heap FROM pg_class, unnest(ARRAY[oid, reltoastrelid]) heap
         WHERE relnamespace = 'wallet'::regnamespace AND relkind = 'r' AND heap <> 0",
    );
    let damage = superuser
        .rows("SELECT heap::regclass, v.* FROM heaps, verify_heapam(heap, check_toast => true) v");
    assert_eq!(damage, [""; 0]);
    let indexes = superuser.rows(
        "SELECT bt_index_parent_check(indexrelid, true, true)
         FROM heaps JOIN pg_index ON indrelid = heap JOIN pg_class c ON c.oid = indexrelid
         JOIN pg_am a ON a.oid = relam WHERE amname = 'btree' AND indisvalid",
    );
    assert!(indexes.len() > 20, "only {} indexes were checked", indexes.len());
}
