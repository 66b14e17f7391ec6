//! Set-up and identity.

use pgrx::pg_extern;

use super::{answer, changing_caller};
use crate::admin::{door, init, registry};
use crate::health::risks;
use crate::input::{self, required};
use crate::object::cleanup;
use crate::pg::Oid;

#[pg_extern]
fn wallet_init(admin: Option<&str>) {
    answer(|| {
        let caller = door::unrestricted(door::caller()?)?;
        init::init(&caller, admin.unwrap_or(&caller.principal))
    });
    risks::warn_of_search_path();
}

#[pg_extern]
fn wallet_whoami() -> String {
    answer(|| Ok(door::caller()?.principal.clone()))
}

#[pg_extern]
fn wallet_act_as(principal: Option<&str>, host: Option<&str>) {
    changing_caller(|| {
        door::user()?;
        let principal = input::name("principal", required("principal", principal)?)?;
        let host = host.map(|host| input::name("host", host)).transpose()?;
        door::act_as(principal, host)
    });
}

#[pg_extern]
fn wallet_policy_set(name: Option<&str>, value: Option<&str>) {
    answer(|| {
        registry::set_policy(&*door::writer()?, required("name", name)?, required("value", value)?)
    });
}

#[pg_extern]
fn wallet_hook_set(name: Option<&str>, function: Option<Oid>) {
    answer(|| registry::set_hook(&*door::writer()?, required("name", name)?, function));
}

#[pg_extern]
fn wallet_scheme_register(name: Option<&str>, function: Option<Oid>) {
    answer(|| {
        registry::SCHEMES.register(
            &*door::writer()?,
            required("name", name)?,
            Some(required("fn", function)?),
        )
    });
}

#[pg_extern]
fn wallet_type_register(name: Option<&str>, generator: Option<Oid>) {
    answer(|| registry::TYPES.register(&*door::writer()?, required("name", name)?, generator));
}

#[pg_extern]
fn wallet_type_register_duo(name: Option<&str>) {
    answer(|| registry::register_duo_type(&*door::writer()?, required("name", name)?));
}

#[pg_extern]
fn wallet_global_acl_set(capability: Option<&str>, acl: Option<&str>) {
    answer(|| {
        registry::set_global_acl(&*door::writer()?, required("capability", capability)?, acl)
    });
}

#[pg_extern]
fn wallet_cleanup() -> i32 {
    answer(|| cleanup::run_now(&*door::writer()?))
}
