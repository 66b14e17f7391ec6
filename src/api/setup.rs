//! Set-up and identity.

use pgrx::pg_extern;

use super::{answer, changing_caller};
use crate::admin::{init, registry};
use crate::auth::caller;
use crate::health::risks;
use crate::input::{self, required};
use crate::object::cleanup;
use crate::pg::Oid;

#[pg_extern(sql = false)]
fn wallet_init(admin: Option<&str>) {
    answer(|| {
        let caller = caller::unrestricted(caller::current()?)?;
        init::init(&caller, admin.unwrap_or(&caller.principal))
    });
    risks::warn_of_search_path();
}

#[pg_extern(sql = false)]
fn wallet_whoami() -> String {
    answer(|| Ok(caller::asker()?.principal.clone()))
}

#[pg_extern(sql = false)]
fn wallet_act_as(principal: Option<&str>, host: Option<&str>) {
    changing_caller(|| {
        caller::user()?;
        let principal = input::name("principal", required("principal", principal)?)?;
        let host = host.map(|host| input::name("host", host)).transpose()?;
        caller::act_as(principal, host)
    });
}

#[pg_extern(sql = false)]
fn wallet_policy_set(name: Option<&str>, value: Option<&str>) {
    answer(|| {
        registry::set_policy(
            &*caller::writer()?,
            required("name", name)?,
            required("value", value)?,
        )
    });
}

#[pg_extern(sql = false)]
fn wallet_hook_set(name: Option<&str>, function: Option<Oid>) {
    answer(|| registry::set_hook(&*caller::writer()?, required("name", name)?, function));
}

#[pg_extern(sql = false)]
fn wallet_scheme_register(name: Option<&str>, function: Option<Oid>) {
    answer(|| {
        registry::SCHEMES.register(
            &*caller::writer()?,
            required("name", name)?,
            Some(required("fn", function)?),
        )
    });
}

#[pg_extern(sql = false)]
fn wallet_type_register(name: Option<&str>, generator: Option<Oid>) {
    answer(|| registry::TYPES.register(&*caller::writer()?, required("name", name)?, generator));
}

#[pg_extern(sql = false)]
fn wallet_type_register_duo(name: Option<&str>) {
    answer(|| registry::register_duo_type(&*caller::writer()?, required("name", name)?));
}

#[pg_extern(sql = false)]
fn wallet_global_acl_set(capability: Option<&str>, acl: Option<&str>) {
    answer(|| {
        registry::set_global_acl(&*caller::writer()?, required("capability", capability)?, acl)
    });
}

#[pg_extern(sql = false)]
fn wallet_cleanup() -> i32 {
    answer(|| cleanup::run_now(&*caller::writer()?))
}
