//! The functions that change namespaces, and the checks on their rows.

use crate::acl::lookup;
use crate::entity::changed;
use crate::error::{Error, Result};
use crate::pg::db;
use crate::pg::trigger::Trigger;
use crate::{config, input};

fn not_found(prefix: &str) -> Error {
    Error::not_found(format!("namespace {prefix} not found"))
}

pub fn create(prefix: &str, managers: Option<&str>) -> Result<()> {
    db::write(
        "INSERT INTO wallet.namespaces VALUES ($1, $2)",
        &[&prefix, &lookup::hold_optional(managers)?],
    );
    Ok(())
}

pub fn set_managers(prefix: &str, managers: Option<&str>) -> Result<()> {
    let sql = "UPDATE wallet.namespaces SET ns_managers = $2 WHERE ns_prefix = $1";
    changed(db::write(sql, &[&prefix, &lookup::hold_optional(managers)?]), || not_found(prefix))
}

pub fn delete(prefix: &str) -> Result<()> {
    changed(db::write("DELETE FROM wallet.namespaces WHERE ns_prefix = $1", &[&prefix]), || {
        not_found(prefix)
    })
}

/// Keeps the namespace of a new name from being deleted, which would leave the name outside any.
pub fn hold_that_of(name: &str) -> Result<()> {
    let Some(prefix) = config::namespace_of(name) else { return Ok(()) };
    let sql = "SELECT FROM wallet.namespaces WHERE ns_prefix = $1 FOR KEY SHARE";
    changed(db::write(sql, &[&prefix]), || not_found(prefix))
}

/// Something that has the prefix, in words.
fn first_use(prefix: &str, is_new: bool) -> Option<String> {
    db::row(
        "(SELECT 'user ' || us_name FROM wallet.users WHERE us_name ^@ $1 LIMIT 1)
         UNION ALL (SELECT 'group ' || gr_name FROM wallet.groups WHERE gr_name ^@ $1 LIMIT 1)
         UNION ALL (SELECT 'ACL entry krb5 ' || ae_identifier FROM wallet.acl_entries
                    WHERE ae_scheme = 'krb5' AND ae_identifier ^@ $1 LIMIT 1)
         UNION ALL (SELECT 'the issuer ' || is_issuer FROM wallet.issuers WHERE is_prefix = $1)
         UNION ALL (SELECT 'database role ' || rolname FROM pg_authid WHERE $2 AND rolname::text ^@ $1 LIMIT 1) LIMIT 1",
        &[&prefix, &is_new],
    )
}

pub fn check(trigger: &Trigger<'_>) -> Result<()> {
    match input::rows(trigger, |row| input::column::<String>(row, "ns_prefix"))? {
        (None, Some(prefix)) => check_new(&prefix),
        // Its principals would count on ADMIN from then on.
        (Some(prefix), None) => first_use(&prefix, false).map_or(Ok(()), |user| {
            Err(Error::in_use(format!("cannot delete namespace {prefix}: it is in use by {user}")))
        }),
        (old, new) if old != new => Err(Error::wrong_state("ns_prefix cannot change")),
        _ => Ok(()),
    }
}

fn check_new(prefix: &str) -> Result<()> {
    if input::new_name("prefix", prefix)?.len() < 2
        || !prefix.ends_with(':')
        || prefix.contains(' ')
    {
        return Err(Error::invalid(format!("invalid prefix {prefix}"))
            .hint("Give a word and a colon, such as app:."));
    }
    // One at a time, or two transactions could make a pair that overlap.
    db::write("SELECT FROM wallet.acls WHERE ac_id = 1 FOR NO KEY UPDATE", &[]);
    let sql =
        "SELECT ns_prefix FROM wallet.namespaces WHERE ns_prefix ^@ $1 OR $1 ^@ ns_prefix LIMIT 1";
    match db::row::<String>(sql, &[&prefix]) {
        Some(other) if other == prefix => {
            Err(Error::exists(format!("namespace {prefix} already exists")))
        }
        Some(other) => {
            Err(Error::exists(format!("namespace {prefix} would overlap namespace {other}")))
        }
        None => first_use(prefix, true).map_or(Ok(()), |user| {
            Err(Error::wrong_state(format!(
                "cannot create namespace {prefix}: the prefix is in use by {user}"
            ))
            .detail("Its managers would gain whatever that has been given.")
            .hint("Choose another prefix, or create the namespace first and rename into it."))
        }),
    }
}
