//! `wallet_history_prune`.

use crate::acl::authority::Authority;
use crate::auth::throttle;
use crate::error::{Error, Result};
use crate::history;
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::pg::db;
use crate::pg::time::Timestamp;

/// An object's last get stays while the object does: `show` and the reports read it. It is found
/// as `wallet.object_details` finds it.
const OBJECTS: &str = "
    DELETE FROM ONLY wallet.object_history old WHERE oh_on < $1 AND (oh_action <> 'get' OR oh_id IS DISTINCT FROM (
        SELECT oh_id FROM ONLY wallet.object_history
        WHERE oh_object = old.oh_object AND oh_action >= 'get' AND oh_action <= 'get'
          AND EXISTS (SELECT FROM wallet.objects WHERE ob_id = old.oh_object OFFSET 0)
        ORDER BY oh_action DESC, oh_id DESC LIMIT 1))";
const ACLS: &str = "DELETE FROM wallet.acl_history WHERE ah_on < $1";
/// No prune hides an earlier one, or the row by which a repeated import knows to do nothing.
const ADMIN: &str = "DELETE FROM ONLY wallet.admin_history WHERE ad_on < $1 AND ad_action NOT IN ('prune', 'import')";
/// Whoever is guessing at a password gets no fresh start.
const DENIALS: &str =
    "DELETE FROM ONLY wallet.denials WHERE dn_on < $1 AND (dn_action <> 'login' OR dn_on <= $2)";

/// Returns how many rows it deleted.
pub fn prune(caller: &Caller, before: Timestamp) -> Result<i64> {
    Authority::Superuser.require(
        caller,
        Attempt::new("history prune", None),
        "prune the history",
    )?;
    if !before.has_passed() {
        return Err(Error::invalid("cannot prune the history up to a time in the future")
            .hint("Give a time such as now() - interval '1 year'."));
    }
    history::journal::flush();
    history::retire_ids();
    let [object_history, acl_history, admin_history] =
        [OBJECTS, ACLS, ADMIN].map(|sql| db::write(sql, &[&before]));
    let denials = db::write(DENIALS, &[&before, &throttle::counts_since()]);
    let pruned = Pruned {
        before: format!("{before} UTC"),
        object_history,
        acl_history,
        admin_history,
        denials,
    };
    history::admin::record_facts(caller, "history", "prune", &pruned);
    Ok((object_history + acl_history + admin_history + denials) as i64)
}

/// How many rows went from each table.
#[derive(serde::Serialize)]
struct Pruned {
    before: String,
    object_history: u64,
    acl_history: u64,
    admin_history: u64,
    denials: u64,
}
