//! What the rows of users, groups and rules must satisfy.

use crate::error::{Error, Result};
use crate::input;
use crate::pg::trigger::Trigger;
use crate::pg::value::Tuple;
use crate::pg::{db, roles};

/// Each change copies them into the history.
const MOST_ATTRIBUTE_BYTES: usize = 1 << 20;

pub fn check_attributes(row: Tuple<'_>, column: &str) -> Result<()> {
    let attributes = input::required("attributes", row.text(column))?;
    if !attributes.starts_with('{') {
        return Err(Error::invalid("attributes must be a JSON object"));
    }
    if attributes.len() > MOST_ATTRIBUTE_BYTES {
        return Err(Error::past_limit("attributes are too large: the limit is 1MB"));
    }
    Ok(())
}

pub fn check_user(trigger: &Trigger<'_>) -> Result<()> {
    let Some(row) = trigger.new_row() else { return Ok(()) };
    check_attributes(row, "us_attributes")?;
    let old_role: Option<String> = trigger.old_row().and_then(|old| old.get("us_db_role"));
    let role =
        row.get::<Option<String>>("us_db_role").filter(|role| Some(role) != old_role.as_ref());
    let Some(role) = role else { return Ok(()) };
    roles::find(input::name("role name", &role)?)
        .ok_or_else(|| Error::not_found(format!("role {role} does not exist")))?;
    let sql = "SELECT us_name FROM wallet.users WHERE us_db_role = $1 AND us_name <> $2";
    match db::row::<String>(sql, &[&role, &row.get::<String>("us_name")]) {
        Some(other) => Err(Error::exists(format!("role {role} is already linked to user {other}"))),
        None => Ok(()),
    }
}

pub fn check_rule(row: Tuple<'_>) -> Result<()> {
    input::new_name("target", &input::column::<String>(row, "ru_target")?)?;
    input::new_name("privilege", &input::column::<String>(row, "ru_privilege")?).map(drop)
}
