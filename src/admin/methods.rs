//! Authentication methods: the functions that set them, and the checks on their rows.

use super::registry::{pin_function, require};
use crate::acl::authority::Authority;
use crate::auth::credential::{GSSAPI, PASSWORD};
use crate::error::{Error, Result};
use crate::identity::Caller;
use crate::pg::trigger::Trigger;
use crate::pg::{Oid, db};
use crate::{config, hook, input};

pub const BUILT_IN: [&str; 2] = [PASSWORD, GSSAPI];

/// Registering a name again replaces its functions.
pub fn register(
    caller: &Caller,
    name: &str,
    authenticate: Oid,
    supplemental: Option<Oid>,
) -> Result<()> {
    require(Authority::Superuser, caller, "register method", name)?;
    db::write(
        "INSERT INTO wallet.auth_methods (am_name, am_function, am_supplemental) VALUES ($1, $2, $3)
         ON CONFLICT (am_name) DO UPDATE SET am_function = $2, am_supplemental = $3",
        &[&name, &hook::signature_of(authenticate), &supplemental.map(hook::signature_of)],
    );
    Ok(())
}

pub fn enable(caller: &Caller, name: &str, is_enabled: bool) -> Result<()> {
    require(Authority::Superuser, caller, "switch method", name)?;
    if !config::current().methods.contains_key(name) {
        return Err(Error::not_found(format!("unknown authentication method {name}")));
    }
    let sql =
        "UPDATE wallet.auth_methods SET am_enabled = $2 WHERE am_name = $1 AND am_enabled <> $2";
    db::write(sql, &[&name, &is_enabled]);
    Ok(())
}

pub fn check(trigger: &Trigger<'_>) -> Result<()> {
    let (old, new) = input::rows(trigger, |row| {
        let functions: [Option<String>; 2] = [row.get("am_function"), row.get("am_supplemental")];
        Ok((
            (input::column::<String>(row, "am_name")?, functions),
            input::column::<bool>(row, "am_enabled")?,
        ))
    })?;
    // Switching a method on or off must not vouch anew for a function that has changed hands.
    if old.as_ref().zip(new.as_ref()).is_some_and(|(old, new)| old.0 == new.0 && old.1 != new.1) {
        return Ok(());
    }
    let built_in =
        |name: &str| Error::exists(format!("method {name} already exists, and is built in"));
    if let Some(((name, _), _)) = old.filter(|old| BUILT_IN.contains(&&*old.0.0)) {
        return Err(built_in(&name).hint("It can only be switched on or off."));
    }
    let Some(((name, functions), _)) = new else { return Ok(()) };
    if BUILT_IN.contains(&input::keyword("method name", &name)?) {
        return if functions == [None, None] { Ok(()) } else { Err(built_in(&name)) };
    }
    input::required("am_function", functions[0].as_ref())?;
    pin_function(trigger, "am_function", &hook::AUTHENTICATOR)?;
    pin_function(trigger, "am_supplemental", &hook::CHALLENGER).map(drop)
}
