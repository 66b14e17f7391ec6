//! The warning for a rule that was meant to decide access to an object. Rules are for an
//! application's own targets, and reach an object only through an ACL's `rule` entry.

use super::access::Action;
use super::name::Name;
use super::record::Object;
use crate::config;
use crate::pg::db::Snapshot;
use crate::pg::report;
use crate::pg::value::Tuple;

pub fn warn(rule: Tuple<'_>) {
    let (target, privilege): (String, String) = (rule.get("ru_target"), rule.get("ru_privilege"));
    let Some((object_type, name)) = target.split_once(':') else { return };
    if !config::current().types.contains_key(object_type) {
        return;
    }
    let (snapshot, identifier) = (Snapshot::fresh(), format!("{privilege}@{target}"));
    let is_like_object = Action::NAMED.iter().any(|(action, _)| *action == privilege)
        || Object::named(&snapshot, Name { object_type, name }).is_some();
    let entry =
        "SELECT FROM wallet.acl_entries WHERE ae_scheme = 'rule' AND ae_identifier = $1 LIMIT 1";
    if is_like_object && snapshot.row::<()>(entry, &[&identifier]).is_none() {
        report::warn(
            format!("this rule does not decide who may {privilege} the object {target}"),
            format!(
                "ACLs decide for objects: use wallet_acl_add with wallet_object_set_acl or wallet_folder_by_acl. \
                 An ACL follows this rule if it has the entry rule {identifier}."
            ),
        );
    }
}
