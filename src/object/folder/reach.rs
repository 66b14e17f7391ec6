//! The part of the names in which folders may allow a caller something.

use super::{Folder, Level};
use crate::config;
use crate::entity::{PRIVILEGE, SCOPE_TYPE};
use crate::identity::Caller;
use crate::pg::db::Snapshot;
use crate::pg::keys::Form;
use crate::pg::memory;
use crate::role::descendants::Wanted;
use crate::role::evaluate;

/// In order, and none below another. `acls` are those that may grant to the caller.
pub fn paths(caller: &Caller, snapshot: &Snapshot, acls: &Vec<i32>) -> Vec<String> {
    if !config::current().has_folders {
        return Vec::new();
    }
    let folders: Vec<Folder> = snapshot.rows(
        "SELECT * FROM wallet.folders
         WHERE fo_readers = ANY ($1) OR fo_writers = ANY ($1) OR fo_managers = ANY ($1) OR fo_scope_type IS NOT NULL",
        &[acls],
    );
    let mut paths = Vec::new();
    for folder in folders {
        let Some(kind) = folder.scope_type else {
            memory::push(&mut paths, folder.prefix);
            continue;
        };
        let Some(kind) = SCOPE_TYPE.name(kind) else { continue };
        for privilege in folder.giving(Level::Reader).filter_map(|id| PRIVILEGE.name(id)) {
            let wanted =
                Wanted { privilege: &privilege, kind: &kind, inherit: true, form: Form::Text };
            // It fails only for a privilege or a type that has just been deleted.
            let Ok(Some(keys)) = evaluate::all_keys(caller, wanted) else { continue };
            memory::extend(
                &mut paths,
                keys.iter().map(|key| format!("{}{}/", folder.prefix, key.to_text())),
            );
        }
    }
    paths.sort_unstable();
    paths.dedup_by(|path, earlier| path.starts_with(earlier.as_str()));
    paths
}
