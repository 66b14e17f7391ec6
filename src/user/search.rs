//! Users and groups as callers read them. Attributes are JSON text.

use crate::error::Result;
use crate::input::like_pattern;
use crate::pg::db;

/// Id, name, database role, attributes, groups, and whether there is a password.
pub type UserRow = (i32, String, Option<String>, String, Vec<String>, bool);
/// Id, name, attributes and members.
pub type GroupRow = (i32, String, String, Vec<String>);

const USERS: &str = "SELECT us_id, us_name, us_db_role, us_attributes::text,
    ARRAY(SELECT gr_name FROM wallet.group_members JOIN wallet.groups ON gr_id = gm_group WHERE gm_user = us_id
          UNION SELECT gr_name FROM wallet.linked_members JOIN wallet.groups ON gr_id = lm_group WHERE lm_user = us_id ORDER BY 1),
    EXISTS (SELECT FROM wallet.passwords WHERE pw_user = us_id AND pw_hash IS NOT NULL) FROM wallet.users";
const GROUPS: &str = "SELECT gr_id, gr_name, gr_attributes::text,
    ARRAY(SELECT us_name FROM wallet.group_members JOIN wallet.users ON us_id = gm_user WHERE gm_group = gr_id
          UNION SELECT us_name FROM wallet.linked_members JOIN wallet.users ON us_id = lm_user WHERE lm_group = gr_id ORDER BY 1)
    FROM wallet.groups";

pub fn user(name: &str) -> Vec<UserRow> {
    db::rows(&format!("{USERS} WHERE us_name = $1"), &[&name])
}

pub fn group(name: &str) -> Vec<GroupRow> {
    db::rows(&format!("{GROUPS} WHERE gr_name = $1"), &[&name])
}

/// Only names that begin with one of the `prefixes` are found.
pub fn users(pattern: &str, attributes: &str, prefixes: &Vec<String>) -> Result<Vec<UserRow>> {
    let sql = format!(
        "{USERS} WHERE us_name LIKE $1 AND us_attributes @> $2::jsonb AND us_name ^@ ANY ($3) ORDER BY us_name"
    );
    Ok(db::rows(&sql, &[&like_pattern(pattern)?, &attributes, prefixes]))
}

pub fn groups(pattern: &str, attributes: &str, prefixes: &Vec<String>) -> Result<Vec<GroupRow>> {
    let sql = format!(
        "{GROUPS} WHERE gr_name LIKE $1 AND gr_attributes @> $2::jsonb AND gr_name ^@ ANY ($3) ORDER BY gr_name"
    );
    Ok(db::rows(&sql, &[&like_pattern(pattern)?, &attributes, prefixes]))
}
