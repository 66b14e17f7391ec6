//! Showing a migrator every row of their own tables.

use super::migrator;
use crate::error::Error;
use crate::pg::row_security::{self, Access};
use crate::pg::{Oid, connection, db, extension, roles};

/// The plan may outlive the migration, or be run for someone else, so the policy asks for each row.
pub fn extra_policy(access: &Access) -> Option<Oid> {
    let is_theirs = |role| roles::has_rights_of(role, access.owner);
    if !migrator::all().any(|migrator| is_theirs(migrator.role)) || !extension::is_current() {
        return None;
    }
    if migrator::covers(access.owner)
        && let Some((policy, table)) = restriction(access)
    {
        Error::wrong_state(format!("restrictive policy {policy} would hide rows of {table} from the migration"))
            .hint(format!(
                "Run ALTER TABLE {table} NO FORCE ROW LEVEL SECURITY first, and FORCE it again before the commit."
            ))
            .raise();
    }
    db::row("SELECT 'wallet.is_migrating(regrole)'::regprocedure::oid", &[])
}

pub fn sees_every_row(access: &Access) -> bool {
    migrator::covers(access.owner)
        && row_security::is_on()
        && extension::is_current()
        && restriction(access).is_none()
}

/// A restrictive policy that applies, and its table. No other policy can outweigh one.
fn restriction(access: &Access) -> Option<(String, String)> {
    db::row(
        "SELECT quote_ident(polname), polrelid::regclass::text FROM pg_policy
         WHERE polrelid = $1 AND NOT polpermissive AND polcmd::text IN ('*', $2)
           AND EXISTS (SELECT FROM unnest(polroles) role
                       WHERE CASE role WHEN 0 THEN true ELSE pg_has_role($3, role, 'USAGE') END)
         ORDER BY polname LIMIT 1",
        &[&access.table, &access.command, &connection::current_role()],
    )
}
