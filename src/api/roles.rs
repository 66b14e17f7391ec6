//! Scopes, roles and privileges.

use pgrx::pg_extern;

use super::as_admin;
use crate::entity::{PRIVILEGE, ROLE, ROLE_TYPE, SCOPE_TYPE};
use crate::input::required;
use crate::protect::link;
use crate::role::manage;
use crate::role::scope::{self, Place};

#[pg_extern(sql = false)]
fn wallet_scope_type_create(name: Option<&str>) {
    as_admin("create scope type", "name", name, |name| SCOPE_TYPE.create(name));
}

#[pg_extern(sql = false)]
fn wallet_scope_type_delete(name: Option<&str>) {
    as_admin("delete scope type", "name", name, |name| SCOPE_TYPE.delete(name));
}

#[pg_extern(sql = false)]
fn wallet_scope_create(
    kind: Option<&str>,
    key: Option<&str>,
    parent_type: Option<&str>,
    parent_key: Option<&str>,
) {
    as_admin("create a scope of type", "type", kind, |kind| {
        let parent =
            parent_type.or(parent_key).map(|_| required("parent_type", parent_type)).transpose()?;
        scope::create(Place { kind, key }, parent.map(|kind| Place { kind, key: parent_key }))
    });
}

#[pg_extern(sql = false)]
fn wallet_scope_delete(kind: Option<&str>, key: Option<&str>) {
    as_admin("delete a scope of type", "type", kind, |kind| scope::delete(Place { kind, key }));
}

#[pg_extern(sql = false)]
fn wallet_scope_add_parent(
    kind: Option<&str>,
    key: Option<&str>,
    parent_type: Option<&str>,
    parent_key: Option<&str>,
) {
    as_admin("move a scope of type", "type", kind, |kind| {
        scope::add_parent(Place { kind, key }, Place::new(parent_type, parent_key)?)
    });
}

#[pg_extern(sql = false)]
fn wallet_scope_remove_parent(
    kind: Option<&str>,
    key: Option<&str>,
    parent_type: Option<&str>,
    parent_key: Option<&str>,
) {
    as_admin("move a scope of type", "type", kind, |kind| {
        link::dependents::remove_parent(Place { kind, key }, Place::new(parent_type, parent_key)?)
    });
}

#[pg_extern(sql = false)]
fn wallet_privilege_create(name: Option<&str>, promote_to: Option<&str>) {
    as_admin("create privilege", "name", name, |name| manage::create_privilege(name, promote_to));
}

#[pg_extern(sql = false)]
fn wallet_privilege_delete(name: Option<&str>) {
    as_admin("delete privilege", "name", name, |name| PRIVILEGE.delete(name));
}

#[pg_extern(sql = false)]
fn wallet_role_type_create(name: Option<&str>) {
    as_admin("create role type", "name", name, |name| ROLE_TYPE.create(name));
}

#[pg_extern(sql = false)]
fn wallet_role_type_delete(name: Option<&str>) {
    as_admin("delete role type", "name", name, |name| ROLE_TYPE.delete(name));
}

#[pg_extern(sql = false)]
fn wallet_role_create(
    name: Option<&str>,
    role_type: Option<&str>,
    implicit: Option<bool>,
    immutable: Option<bool>,
) {
    as_admin("create role", "name", name, |name| {
        let (implicit, immutable) =
            (required("implicit", implicit)?, required("immutable", immutable)?);
        manage::create_role(name, required("role_type", role_type)?, implicit, immutable)
    });
}

#[pg_extern(sql = false)]
fn wallet_role_delete(name: Option<&str>) {
    as_admin("delete role", "name", name, |name| ROLE.delete(name));
}

#[pg_extern(sql = false)]
fn wallet_role_add_privilege(role: Option<&str>, privilege: Option<&str>) {
    as_admin("change role", "role", role, |role| {
        manage::add_privilege(role, required("privilege", privilege)?)
    });
}

#[pg_extern(sql = false)]
fn wallet_role_remove_privilege(role: Option<&str>, privilege: Option<&str>) {
    as_admin("change role", "role", role, |role| {
        manage::remove_privilege(role, required("privilege", privilege)?)
    });
}

#[pg_extern(sql = false)]
fn wallet_role_add_role(
    role: Option<&str>,
    included: Option<&str>,
    kind: Option<&str>,
    key: Option<&str>,
) {
    as_admin("change role", "role", role, |role| {
        manage::add_role(role, required("included", included)?, Place::new(kind, key)?)
    });
}

#[pg_extern(sql = false)]
fn wallet_role_remove_role(
    role: Option<&str>,
    included: Option<&str>,
    kind: Option<&str>,
    key: Option<&str>,
) {
    as_admin("change role", "role", role, |role| {
        manage::remove_role(role, required("included", included)?, Place::new(kind, key)?)
    });
}

#[pg_extern(sql = false)]
fn wallet_role_alias(
    role: Option<&str>,
    name: Option<&str>,
    kind: Option<&str>,
    key: Option<&str>,
) {
    as_admin("alias role", "role", role, |role| {
        manage::alias(role, required("name", name)?, Place::new(kind, key)?)
    });
}

#[pg_extern(sql = false)]
fn wallet_role_unalias(role: Option<&str>, kind: Option<&str>, key: Option<&str>) {
    as_admin("unalias role", "role", role, |role| manage::unalias(role, Place::new(kind, key)?));
}
