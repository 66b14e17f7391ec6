//! The last check on a drop of the wallet, and the warning when it takes secrets with it.

use foldhash::HashSet;

use crate::lock;
use crate::pg::{Oid, connection, installed, report, roles, table};

/// The table can go only with the whole extension, whichever statement brought that about.
pub fn before_drop(relation: Oid) {
    if !installed::is_own_table(relation, "object_versions") {
        return;
    }
    // Most were refused before they began, but not the statement that loaded the library.
    if !roles::is_superuser(connection::current_role()) {
        lock::drop_refusal().raise()
    }
    let (mut objects, mut versions) = (HashSet::<i64>::default(), 0_u64);
    let counted = table::scan(relation, |row| {
        versions += 1;
        objects.try_reserve(1).map(|()| _ = objects.insert(row.get("ov_object")))
    });
    if versions == 0 {
        return;
    }
    let plural = |count| if count == 1 { "" } else { "s" };
    let (secrets, least) = (objects.len() as u64, if counted.is_ok() { "" } else { "at least " });
    report::warn(
        format!(
            "dropping wallet_ext destroys {least}{secrets} secret{}, in {versions} version{}",
            plural(secrets),
            plural(versions)
        ),
        "Roll back to keep them. After a commit, only a backup and its master key bring them back.",
    );
}
