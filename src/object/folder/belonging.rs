//! Which scope an object in a folder by scope belongs to.
//!
//! Its name gives only a key, which a later scope may take. So the scope's id is noted when the
//! object comes into the folder, and the folder decides only while both agree.

use super::{Cover, Folder, end_of};
use crate::entity::SCOPE_TYPE;
use crate::error::{Error, Result};
use crate::object::class;
use crate::object::name::Name;
use crate::pg::db::{self, Snapshot};
use crate::pg::index::{Index, Is};
use crate::pg::report;

pub(super) fn scope(snapshot: &Snapshot, object: i64, cover: &Cover) -> Option<i32> {
    let kind = cover.folder.scope_type?;
    Index { table: "object_scopes", name: "object_scopes_pkey" }.row(
        snapshot,
        &[(1, Is::Equal, &object), (2, Is::Equal, &cover.path), (3, Is::Equal, &kind)],
        |row| row.get("os_scope"),
    )
}

/// An object has been created or renamed. A move within a scope's path changes nothing, so that
/// moving a former tenant's secret out of the way does not hand it to the next.
pub fn follow_name(object: i64, name: Name<'_>, old: Option<&str>, has_owner: bool) -> Result<()> {
    if old.is_some() {
        let sql = "DELETE FROM wallet.object_scopes WHERE os_object = $1 AND NOT starts_with($2, os_path)";
        db::write(sql, &[&object, &name.name]);
    }
    if !class::is_plain(name.object_type) {
        return Ok(());
    }
    let snapshot = Snapshot::fresh();
    // The shorter prefixes too, since each decides once the longer ones are gone.
    for (depth, folder) in Folder::over(&snapshot, name.name, usize::MAX).into_iter().enumerate() {
        let Some((kind, key)) = folder.scope_type.zip(folder.key_in(name.name)) else { continue };
        let Cover { path, scope, .. } = Cover::by(&snapshot, folder, name.name);
        match scope {
            _ if old.is_some_and(|old| old.starts_with(&path)) => {}
            Some(scope) => drop(db::write(
                "INSERT INTO wallet.object_scopes VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING",
                &[&object, &path, &kind, &scope],
            )),
            None if depth == 0 && !has_owner => {
                let kind = SCOPE_TYPE.name(kind).unwrap_or_default();
                return Err(Error::not_found(format!("scope {kind}:{key} not found"))
                    .detail(format!("{name} would belong to it."))
                    .hint("Create the scope first, or give the object an owner."));
            }
            None => {}
        }
    }
    Ok(())
}

/// A folder has come to go by scope. What once belonged to a scope goes on doing so.
pub(super) fn follow_folder(prefix: &str, kind: i32) {
    let sql = "
        WITH below (id, key) AS (
            SELECT id, split_part(substr(name, length($1) + 1), '/', 1) FROM (
                SELECT ob_id, ob_name FROM wallet.objects WHERE ob_name > $1 AND ob_name < $2
                UNION ALL SELECT do_id, do_name FROM wallet.destroyed_objects WHERE do_name > $1 AND do_name < $2) o (id, name)
            WHERE substr(name, length($1) + 1) ~ '^[^/]+/.'),
        found AS (
            SELECT id, key, (SELECT sc_id FROM wallet.scopes WHERE sc_type = $3 AND sc_key = key) AS scope FROM below),
        noted AS (
            INSERT INTO wallet.object_scopes SELECT id, $1 || key || '/', $3, scope FROM found
            WHERE scope IS NOT NULL ON CONFLICT DO NOTHING)
        SELECT min(key) FROM found WHERE scope IS NULL";
    let stray = db::write_returning::<Option<String>>(sql, &[&prefix, &end_of(prefix), &kind]);
    if let Some(key) = stray.flatten() {
        report::warn(
            format!("some objects belong to no scope, such as those below {prefix}{key}/"),
            "A scope that is created later does not get them. Rename them into its path then.",
        );
    }
}
