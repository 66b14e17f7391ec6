//! Warnings of changes that give or take more access than they seem to.

use super::{Folder, end_of};
use crate::pg::{db, report};

/// No listing of the folder shows them, so whoever grants it may not think of them.
pub(super) fn of_destroyed(prefix: &str) {
    let sql = "SELECT min(do_name) FROM wallet.destroyed_objects
               WHERE do_name > $1 AND do_name < $2 AND do_owner IS NULL AND do_kept_until > now()";
    if let Some(name) = db::row::<Option<String>>(sql, &[&prefix, &end_of(prefix)]).flatten() {
        report::warn(
            format!("folder {prefix} also covers destroyed objects, such as {name}"),
            "Its managers can restore them. wallet_object_purge erases one for good.",
        );
    }
}

fn enclosing(prefix: &str) -> Option<String> {
    let sql =
        "SELECT fo_prefix FROM wallet.folders WHERE starts_with($1, fo_prefix) AND fo_prefix <> $1
               ORDER BY length(fo_prefix) DESC LIMIT 1";
    db::row(sql, &[&prefix])
}

/// Granting a folder reads like adding access, and replaces what was there.
pub(super) fn of_dropped(old: &Folder, new: &Folder) {
    let acls = |folder: &Folder| -> Vec<i32> {
        folder.grants.into_iter().flatten().filter(|_| folder.scope_type.is_none()).collect()
    };
    let sql = "SELECT string_agg(ac_name, ', ' ORDER BY ac_name) FROM wallet.acls WHERE ac_id = ANY ($1) AND ac_id <> ALL ($2)";
    if let Some(names) = db::row::<Option<String>>(sql, &[&acls(old), &acls(new)]).flatten() {
        report::warn(
            format!("folder {} no longer gives access to {names}", new.prefix),
            "A grant replaces all of a folder's ACLs. To let someone else in, add them to one of its ACLs.",
        );
    }
}

/// So does a folder inside another, for the objects that it takes over.
pub(super) fn of_shutting_out(prefix: &str) {
    let sql = "SELECT FROM wallet.objects WHERE ob_name > $1 AND ob_name < $2 AND ob_owner IS NULL LIMIT 1";
    if let Some(outer) = enclosing(prefix)
        && db::row::<()>(sql, &[&prefix, &end_of(prefix)]).is_some()
    {
        report::warn(
            format!("folder {outer} no longer decides for what is below {prefix}"),
            "Only the longest prefix counts. Give the new folder to those who should keep their access.",
        );
    }
}

/// Removing a folder reads like taking access away, and may give it.
pub(super) fn of_takeover(prefix: &str) {
    if let Some(outer) = enclosing(prefix) {
        report::warn(
            format!("folder {outer} now decides for what is below {prefix}"),
            "To keep its readers out, set the folder again with other ACLs.",
        );
    }
}

/// Replacing an ACL reads like taking all its access away, and changes only objects.
pub fn of_remaining(acl: i32, name: &str) {
    let sql = "SELECT min(fo_prefix) FROM wallet.folders WHERE $1 IN (fo_readers, fo_writers, fo_managers)";
    if let Some(prefix) = db::row::<Option<String>>(sql, &[&acl]).flatten() {
        report::warn(
            format!("ACL {name} still has access through folders, such as {prefix}"),
            "Set each of them again with the replacement. wallet.folders lists them.",
        );
    }
}
