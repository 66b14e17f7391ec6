//! Policies, hooks, schemes, types and global ACLs: the functions that set them, and the checks
//! on their rows.

use crate::acl::authority::Authority;
use crate::acl::lookup::{self, Reference};
use crate::config::policy::Policies;
use crate::entity::SCOPE_TYPE;
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::hook::{self, Function, Shape};
use crate::identity::Caller;
use crate::input;
use crate::object::destroyed;
use crate::object::kind::pg_password;
use crate::pg::trigger::Trigger;
use crate::pg::{Oid, db, report};

pub(super) fn require(
    authority: Authority,
    caller: &Caller,
    action: &str,
    name: &str,
) -> Result<()> {
    input::name("name", name)?;
    authority.require(caller, Attempt::new(action, Some(name)), &format!("{action} {name}"))
}

pub fn set_policy(caller: &Caller, name: &str, value: &str) -> Result<()> {
    require(Authority::Superuser, caller, "set policy", name)?;
    let sql = "INSERT INTO wallet.policies VALUES ($1, $2) ON CONFLICT (po_name) DO UPDATE SET po_value = $2";
    db::write(sql, &[&name, &value]);
    Ok(())
}

pub fn check_policy(trigger: &Trigger<'_>) -> Result<()> {
    let read = |row: crate::pg::value::Tuple<'_>| {
        Ok((input::column::<String>(row, "po_name")?, input::column::<String>(row, "po_value")?))
    };
    match input::rows(trigger, read)? {
        (old, Some((name, value))) if old.as_ref().is_none_or(|old| old.0 == name) => {
            let mut policies = Policies::default();
            policies.set(&name, &value)?;
            if name == "keep_destroyed" {
                destroyed::keep_at_most(policies.keep_destroyed);
            }
            if name == "mapping_scope_type" {
                SCOPE_TYPE.hold(&value)?;
            }
            Ok(())
        }
        _ => Err(Error::invalid("a policy cannot be deleted or renamed")
            .hint("Set its value with wallet_policy_set.")),
    }
}

pub fn set_global_acl(caller: &Caller, capability: &str, acl: Option<&str>) -> Result<()> {
    require(Authority::Admin, caller, "set global ACL", capability)?;
    check_capability(capability)?;
    match lookup::hold_optional(acl)? {
        Some(acl) => db::write(
            "INSERT INTO wallet.global_acls VALUES ($1, $2) ON CONFLICT (ga_capability) DO UPDATE SET ga_acl = $2",
            &[&capability, &acl],
        ),
        None => {
            db::write("DELETE FROM wallet.global_acls WHERE ga_capability = $1", &[&capability])
        }
    };
    Ok(())
}

fn check_capability(capability: &str) -> Result<()> {
    match input::name("capability", capability)? {
        "audit" | "delegate" => Ok(()),
        _ => Err(Error::invalid(format!("unknown capability {capability}"))
            .hint("Give audit or delegate.")),
    }
}

pub fn check_global_acl(trigger: &Trigger<'_>) -> Result<()> {
    let Some(row) = trigger.new_row() else { return Ok(()) };
    check_capability(&input::column::<String>(row, "ga_capability")?)?;
    lookup::hold(Reference::Id(input::column(row, "ga_acl")?)).map(drop)
}

pub fn set_hook(caller: &Caller, name: &str, function: Option<Oid>) -> Result<()> {
    require(Authority::Superuser, caller, "set hook", name)?;
    hook::shape(name)?;
    match function.map(hook::signature_of) {
        Some(signature) => db::write(
            "INSERT INTO wallet.hooks VALUES ($1, $2) ON CONFLICT (ho_name) DO UPDATE SET ho_function = $2",
            &[&name, &signature],
        ),
        None => db::write("DELETE FROM wallet.hooks WHERE ho_name = $1", &[&name]),
    };
    Ok(())
}

pub fn check_hook(trigger: &Trigger<'_>) -> Result<()> {
    let Some(row) = trigger.new_row() else { return Ok(()) };
    input::column::<String>(row, "ho_function")?;
    pin_function(trigger, "ho_function", &hook::shape(&input::column::<String>(row, "ho_name")?)?)
        .map(drop)
}

/// Checks the function that a column names, and notes its full signature and present owner.
pub(super) fn pin_function(
    trigger: &Trigger<'_>,
    column: &str,
    shape: &Shape,
) -> Result<Option<Function>> {
    let signature: Option<String> = trigger.new_row().and_then(|row| row.get(column));
    let function = signature.map(|signature| Function::find(&signature, shape)).transpose()?;
    let registered = function.as_ref().map(|function| &function.registered);
    trigger.set(column, &registered.map(|registered| &registered.signature));
    trigger.set(&format!("{column}_owner"), &registered.map(|registered| &registered.owner));
    Ok(function)
}

/// A table of built-in and registered things, each with a name, a class and a function.
pub struct Catalogue {
    noun: &'static str,
    table: &'static str,
    prefix: &'static str,
    shape: Shape,
    /// Whether the function decides access, and so should see revocations at once.
    decides_access: bool,
}

pub const TYPES: Catalogue = Catalogue {
    noun: "object type",
    table: "types",
    prefix: "ty",
    shape: hook::GENERATOR,
    decides_access: false,
};
pub const SCHEMES: Catalogue = Catalogue {
    noun: "ACL scheme",
    table: "acl_schemes",
    prefix: "as",
    shape: hook::VERIFIER,
    decides_access: true,
};

/// A type that is registered already keeps its objects, and whatever data they hold.
pub fn register_duo_type(caller: &Caller, name: &str) -> Result<()> {
    require(Authority::Superuser, caller, "register Duo type", name)?;
    if name.strip_prefix("duo-").is_none_or(str::is_empty) {
        return Err(Error::invalid(format!("invalid Duo type name {name}"))
            .hint("Give duo- and Duo's name for the type of integration, as in duo-openvpn."));
    }
    let sql = "INSERT INTO wallet.types (ty_name, ty_class) VALUES ($1, 'duo')
               ON CONFLICT (ty_name) DO UPDATE SET ty_class = 'duo'";
    db::write(sql, &[&name]);
    Ok(())
}

impl Catalogue {
    /// Registering a name again replaces its function.
    pub fn register(&self, caller: &Caller, name: &str, function: Option<Oid>) -> Result<()> {
        let Self { noun, table, prefix, .. } = self;
        require(Authority::Superuser, caller, &format!("register {noun}"), name)?;
        if *table == "types" {
            pg_password::make_way_for(name);
        }
        let signature = function.map(hook::signature_of);
        let update =
            format!("UPDATE wallet.{table} SET {prefix}_function = $2 WHERE {prefix}_name = $1");
        if db::write(&update, &[&name, &signature]) == 0 {
            db::write(
                &format!(
                    "INSERT INTO wallet.{table} ({prefix}_name, {prefix}_function) VALUES ($1, $2)"
                ),
                &[&name, &signature],
            );
        }
        Ok(())
    }

    pub fn check(&self, trigger: &Trigger<'_>) -> Result<()> {
        let Self { noun, prefix, .. } = self;
        for row in [trigger.old_row(), trigger.new_row()].into_iter().flatten() {
            let name: String = input::column(row, &format!("{prefix}_name"))?;
            input::keyword(&format!("{noun} name"), &name)?;
            if input::column::<String>(row, &format!("{prefix}_class"))? == "built-in" {
                return Err(Error::exists(format!(
                    "{noun} {name} already exists, and is built in"
                )));
            }
        }
        let function = pin_function(trigger, &format!("{prefix}_function"), &self.shape)?;
        let class =
            trigger.new_row().and_then(|row| row.get::<Option<String>>(&format!("{prefix}_class")));
        if function.is_some() && class.as_deref() == Some("duo") {
            return Err(Error::invalid("a Duo type cannot have a generator"));
        }
        if let Some(function) =
            function.filter(|function| function.is_volatile && self.decides_access)
        {
            report::warn(
                format!(
                    "{} is VOLATILE, so under REPEATABLE READ it will not see a revocation",
                    function.registered.signature
                ),
                "Declare it STABLE, and it reads from a fresh snapshot.",
            );
        }
        Ok(())
    }
}
