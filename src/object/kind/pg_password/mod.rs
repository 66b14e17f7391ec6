//! `pg-password`: the password of the database role of that name.
//!
//! A name may pass to another role, and an id does not survive a dump. So the wallet knows its role
//! by the verifier, and changes no password that has been changed behind its back.

mod power;
mod scram;

use super::password;
use crate::crypto::Secret;
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::object::class::{self, PG_PASSWORD};
use crate::object::name::Name;
use crate::object::record::Object;
use crate::pg::{db, report, roles};

/// A script from before this type was built in may register its own, while this one is not in use.
pub fn make_way_for(object_type: &str) {
    let in_use = "SELECT FROM wallet.objects WHERE ob_type = $1 LIMIT 1";
    if class::is_pg_password(object_type) && db::row::<()>(in_use, &[&PG_PASSWORD]).is_none() {
        db::load_rows("DELETE FROM wallet.types WHERE ty_name = $1", &[&PG_PASSWORD]);
        report::warn(
            format!("this type takes the place of the built-in {PG_PASSWORD}"),
            "Roll back and choose another name, if the wallet is to manage roles' passwords.",
        );
    }
}

fn refuse(caller: &Caller, action: &str, object: &Object, error: Error) -> Error {
    Attempt { action, object_type: Some(PG_PASSWORD), name: Some(&object.name) }
        .refuse(caller, error)
}

/// The roles that the object's password opens, whatever they are called by now.
fn holders(object: i64) -> Vec<String> {
    let sql = "SELECT rolname::text FROM wallet.role_verifiers, pg_authid
               WHERE rv_object = $1 AND rv_digest = sha256(convert_to(rolpassword, 'UTF8')) ORDER BY rolname";
    db::rows(sql, &[&object])
}

fn require_powerless(caller: &Caller, action: &str, object: &Object) -> Result<()> {
    power::of(&object.name)
        .map_or(Ok(()), |power| Err(refuse_power(caller, action, object, &power)))
}

fn refuse_power(caller: &Caller, action: &str, object: &Object, power: &str) -> Error {
    let error = Error::not_authorized(format!("cannot {action} {object}: the role {power}"))
        .hint("The wallet hands out no password that is a way to more than its role. A superuser sets it with ALTER ROLE.");
    refuse(caller, action, object, error)
}

/// Keeps the role from changing or going until the transaction ends.
fn hold_role(object: &Object) -> Result<()> {
    let not_found = || Error::not_found(format!("role {} does not exist", object.name));
    let role = roles::find(&object.name).ok_or_else(not_found)?;
    if object.name.starts_with("pg_") {
        return Err(Error::invalid(format!("role {} is reserved", object.name)));
    }
    let sql = "SELECT FROM pg_authid WHERE oid = $1 AND rolname::text = $2 FOR NO KEY UPDATE";
    db::write_returning(sql, &[&role, &object.name]).ok_or_else(not_found)
}

/// Whether the role of that name still has the verifier that the wallet last saw.
fn is_in_step(object: i64, role: &str) -> bool {
    holders(object).iter().any(|holder| holder == role)
}

/// False if the role has no verifier to note.
fn note_verifier(object: &Object) -> bool {
    let sql = "INSERT INTO wallet.role_verifiers
               SELECT $1, sha256(convert_to(rolpassword, 'UTF8')) FROM pg_authid WHERE rolname::text = $2 AND rolpassword IS NOT NULL
               ON CONFLICT (rv_object) DO UPDATE SET rv_digest = excluded.rv_digest";
    db::write(sql, &[&object.id, &object.name]) == 1
}

/// `ALTER ROLE` takes no parameter, so it would show the verifier to whatever watches statements.
fn set_verifier(role: &str, verifier: Option<String>) {
    db::write(
        "UPDATE pg_authid SET rolpassword = $2 WHERE rolname::text = $1",
        &[&role, &verifier],
    );
}

fn set_new_password(object: &Object) -> Result<Secret> {
    let password = password::generate()?;
    set_verifier(&object.name, Some(scram::verifier(&password)?));
    note_verifier(object);
    Ok(password)
}

/// For a new object. A role that has a password keeps it, since programs may be using it.
pub fn adopt(caller: &Caller, object: &Object) -> Result<Option<Secret>> {
    hold_role(object)?;
    require_powerless(caller, "create", object)?;
    if !note_verifier(object) {
        return set_new_password(object).map(Some);
    }
    report::notice(format!("role {} keeps its password until the first update", object.name));
    Ok(None)
}

pub fn renew(caller: &Caller, object: &Object) -> Result<Secret> {
    hold_role(object)?;
    require_powerless(caller, "update", object)?;
    if !caller.is_superuser && !is_in_step(object.id, &object.name) {
        let error = Error::wrong_state(format!(
            "cannot update {object}: the role's password was changed outside the wallet"
        ))
        .detail("It may be another role that has taken the name.")
        .hint("An update by a superuser puts it in the wallet's hands again.");
        return Err(refuse(caller, "update", object, error));
    }
    set_new_password(object)
}

pub fn check_get(caller: &Caller, object: &Object) -> Result<()> {
    require_powerless(caller, "get", object)?;
    let holders = holders(object.id);
    for role in holders.iter().filter(|role| **role != object.name) {
        if let Some(power) = power::of(role) {
            return Err(refuse_power(
                caller,
                "get",
                object,
                &format!("{role}, which has it, {power}"),
            ));
        }
    }
    if object.version == 0 {
        return Err(Error::wrong_state(format!("cannot get {object}: object has not been stored"))
            .hint("wallet_object_update gives the role a password that the wallet knows."));
    }
    if !holders.contains(&object.name) {
        report::warn(
            format!(
                "{object} may be out of date: the role is gone, or its password was changed outside the wallet"
            ),
            "An update by a superuser sets a new one.",
        );
    }
    Ok(())
}

/// The password that the wallet handed out ends with its object. The role stays.
pub fn destroy(object: i64, name: Name<'_>) {
    if !class::is_pg_password(name.object_type) {
        return;
    }
    let lock = "SELECT FROM pg_authid WHERE rolname::text = $1
                AND EXISTS (SELECT FROM wallet.object_versions WHERE ov_object = $2) FOR NO KEY UPDATE";
    for role in holders(object) {
        if db::write(lock, &[&role, &object]) == 0 || !is_in_step(object, &role) {
            continue;
        }
        let is_renamed = role != name.name;
        match power::of(&role).or_else(|| is_renamed.then(|| "has another name".to_owned())) {
            None => set_verifier(&role, None),
            Some(reason) => report::warn(
                format!("role {role} keeps its password, since it {reason}"),
                "A superuser should change it: whoever fetched it can still log in.",
            ),
        }
    }
}

/// For `wallet_doctor`: the roles that have gained power since their password was handed out.
pub fn exposed_roles() -> Vec<String> {
    let sql =
        "SELECT rolname::text FROM wallet.role_verifiers JOIN wallet.objects ON ob_id = rv_object
               JOIN pg_authid ON rv_digest = sha256(convert_to(rolpassword, 'UTF8'))
               WHERE ob_version > 0 ORDER BY rolname";
    let roles = db::rows::<String>(sql, &[]).into_iter();
    roles.filter_map(|role| power::of(&role).map(|power| format!("{role} {power}"))).collect()
}
