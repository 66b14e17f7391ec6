//! Folders.

use pgrx::pg_extern;

use super::as_admin;
use crate::input::required;
use crate::object::folder::manage;

#[pg_extern(sql = false)]
fn wallet_folder_by_acl(
    prefix: Option<&str>,
    readers: Option<&str>,
    writers: Option<&str>,
    managers: Option<&str>,
) {
    as_admin("set folder", "prefix", prefix, |prefix| {
        manage::by_acl(prefix, [readers, writers, managers])
    });
}

#[pg_extern(sql = false)]
fn wallet_folder_by_scope(
    prefix: Option<&str>,
    scope_type: Option<&str>,
    read_privilege: Option<&str>,
    write_privilege: Option<&str>,
    manage_privilege: Option<&str>,
) {
    as_admin("set folder", "prefix", prefix, |prefix| {
        let privileges = [read_privilege, write_privilege, manage_privilege];
        manage::by_scope(prefix, required("type", scope_type)?, privileges)
    });
}

#[pg_extern(sql = false)]
fn wallet_folder_delete(prefix: Option<&str>) {
    as_admin("delete folder", "prefix", prefix, manage::delete);
}
