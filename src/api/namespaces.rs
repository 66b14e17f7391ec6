//! Namespaces.

use pgrx::pg_extern;

use super::{as_admin, for_policy};
use crate::acl::authority;
use crate::admin::namespaces;
use crate::protect::link::creator;

#[pg_extern(sql = false)]
fn wallet_namespace_create(prefix: Option<&str>, managers: Option<&str>) {
    as_admin("create namespace", "prefix", prefix, |prefix| namespaces::create(prefix, managers));
}

#[pg_extern(sql = false)]
fn wallet_namespace_set_managers(prefix: Option<&str>, managers: Option<&str>) {
    as_admin("change namespace", "prefix", prefix, |prefix| {
        namespaces::set_managers(prefix, managers)
    });
}

#[pg_extern(sql = false)]
fn wallet_namespace_delete(prefix: Option<&str>) {
    as_admin("delete namespace", "prefix", prefix, namespaces::delete);
}

#[pg_extern(sql = false)]
fn managed_prefixes() -> Vec<String> {
    for_policy(|caller| Ok(authority::managed_prefixes(caller)))
}

#[pg_extern(sql = false)]
fn caller_is_user() -> bool {
    for_policy(|caller| Ok(creator::is_eligible(caller)))
}
