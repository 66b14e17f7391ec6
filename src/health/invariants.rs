//! What the triggers hold true, and only a load can break.

use super::finding::{FEW, RESTORE_AGAIN, require_none};
use crate::acl::ADMIN;
use crate::config::policy::Policies;
use crate::error::{Error, Result};
use crate::pg::db;

/// A query for the rows that break it, what is said of them, and the cure.
pub(super) struct Invariant {
    pub check: &'static str,
    offenders: &'static str,
    found: &'static str,
    cure: &'static str,
}

pub(super) const INVARIANTS: &[Invariant] = &[
    Invariant {
        check: "entries",
        offenders: "SELECT format('%s %s on ACL %s', ae_scheme, ae_identifier, ae_id) FROM wallet.acl_entries
                    LEFT JOIN wallet.acls ON ac_id = ae_nested LEFT JOIN wallet.groups ON gr_id = ae_group
                    LEFT JOIN wallet.roles ON ro_id = ae_role LEFT JOIN wallet.scopes ON sc_id = ae_scope
                    LEFT JOIN wallet.scope_types ON sy_id = sc_type
                    WHERE (ac_name, gr_name, ro_name || coalesce('@' || sy_name || ':' || sc_key, '')) IS DISTINCT FROM
                          (CASE ae_scheme WHEN 'nested' THEN ae_identifier END, CASE ae_scheme WHEN 'group' THEN ae_identifier END,
                           CASE ae_scheme WHEN 'role' THEN ae_identifier END)
                       OR ae_scope IS NOT NULL AND ae_role IS NULL",
        found: "these entries name one thing and hold the id of another, or of none",
        cure: "remove each entry and add it again",
    },
    Invariant {
        check: "current versions",
        offenders: "SELECT ob_type || ':' || ob_name FROM wallet.objects
                    WHERE ob_version <> coalesce((SELECT max(ov_version) FROM wallet.object_versions WHERE ov_object = ob_id), 0)
                    UNION ALL SELECT 'the destroyed ' || do_type || ':' || do_name FROM wallet.destroyed_objects
                    WHERE do_version <> coalesce((SELECT max(ov_version) FROM wallet.object_versions WHERE ov_object = do_id), 0)",
        found: "the current version of these objects is missing, or is not their newest",
        cure: "restore their versions from a backup, or destroy them and create them again",
    },
    Invariant {
        check: "personal scopes",
        offenders: "SELECT us_name FROM wallet.users
                    WHERE NOT EXISTS (SELECT FROM wallet.scopes WHERE sc_user = us_id AND sc_key = us_name)",
        found: "these users have no personal scope of their own name",
        cure: "delete each user and create them again",
    },
    Invariant {
        check: "scope circles",
        offenders: "WITH RECURSIVE above (scope, ancestor) AS (
                        SELECT sp_scope, sp_parent FROM wallet.scope_parents
                        WHERE sp_scope IN (SELECT sp_parent FROM wallet.scope_parents)
                        UNION SELECT scope, sp_parent FROM above JOIN wallet.scope_parents ON sp_scope = ancestor)
                    SELECT sy_name || ':' || sc_key FROM above JOIN wallet.scopes ON sc_id = scope
                    JOIN wallet.scope_types ON sy_id = sc_type WHERE scope = ancestor",
        found: "these scopes are above themselves",
        cure: "delete the wrong row of wallet.scope_parents",
    },
    // A get may bear an earlier name: it can race a rename, and outlast the pruning of one.
    // An import replaces invalid names, and leaves them in the history that it brings.
    Invariant {
        check: "history",
        offenders: "SELECT DISTINCT format('%s:%s has that of %s:%s', ob_type, ob_name, oh_type, oh_name)
                    FROM wallet.objects JOIN wallet.object_history h ON oh_object = ob_id
                    WHERE (oh_type <> ob_type OR oh_name <> ob_name AND oh_action <> 'get' AND NOT EXISTS (
                        SELECT FROM wallet.object_history
                        WHERE oh_object = ob_id AND oh_action = 'rename' AND oh_id >= h.oh_id))
                      AND greatest(oh_on, ob_created_on) >
                          (SELECT coalesce(max(ad_on), '-infinity') FROM wallet.admin_history WHERE ad_action = 'import')",
        found: "these objects show another object's history",
        cure: "destroy each and create it again, which gives it an id of its own",
    },
];

impl Invariant {
    pub fn examine(&self) -> Result<String> {
        let sql = format!("SELECT * FROM ({}) o ORDER BY 1 LIMIT {}", self.offenders, FEW + 1);
        let hint = format!("{RESTORE_AGAIN} Otherwise {}.", self.cure);
        require_none(&db::rows(&sql, &[]), self.found, &hint)?;
        Ok("nothing found".to_owned())
    }
}

pub(super) fn examine_administrators() -> Result<String> {
    let sql = "SELECT FROM wallet.acls JOIN wallet.acl_entries ON ae_id = ac_id
               WHERE ac_id = $1 AND ae_scheme = 'krb5' AND ae_expires IS NULL LIMIT 1";
    db::row::<()>(sql, &[&ADMIN]).ok_or_else(|| {
        Error::wrong_state("the ACL ADMIN is missing, or has no krb5 entry that never expires")
            .hint("A superuser adds one with wallet_acl_add.")
    })?;
    Ok("ADMIN has a krb5 entry that never expires".to_owned())
}

pub(super) fn examine_policies() -> Result<String> {
    let stored: Vec<(String, String, bool)> = db::rows(
        "SELECT po_name, po_value, po_name <> 'mapping_scope_type' OR po_value IN (SELECT sy_name FROM wallet.scope_types)
         FROM wallet.policies ORDER BY 1",
        &[],
    );
    let invalid: Vec<String> = stored
        .iter()
        .filter(|(name, value, resolves)| {
            !resolves || Policies::default().set(name, value).is_err()
        })
        .map(|(name, value, _)| format!("{name} = {value}"))
        .collect();
    require_none(
        &invalid,
        "these policies are unknown, or have a value that they cannot take",
        "A superuser sets each with wallet_policy_set, or deletes its row.",
    )?;
    Ok("each has a valid value".to_owned())
}
