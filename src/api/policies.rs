//! Protecting applications' tables, and what their policies call.

use std::ffi::CStr;

use pgrx::pg_sys::FunctionCallInfo;
use pgrx::{Array, pg_extern};

use super::{answer, for_policy, predicate};
use crate::auth::caller;
use crate::error::Result;
use crate::input::{self, required};
use crate::pg::keys::{AnyArray, AnyElement, KeySet, KeyType};
use crate::pg::{Oid, memory};
use crate::protect::policy::{self, Protection};
use crate::role::scope::Place;
use crate::role::{evaluate, placement};

fn protect(
    table: Option<Oid>,
    also: Option<bool>,
    protection: impl FnOnce() -> Result<Protection>,
) {
    answer(|| {
        let (caller, protection) = (caller::writer()?, protection()?);
        policy::protect(&caller, required("table", table)?, &protection, required("also", also)?)
    });
}

fn text(what: &str, value: Option<&str>) -> Result<String> {
    Ok(input::printable(what, required(what, value)?)?.to_owned())
}

fn by_acl(read: Option<&str>, write: Option<&str>) -> Result<Protection> {
    Ok(Protection::Acl {
        read: text("read_column", read)?,
        write: text("write_column", write.or(read))?,
    })
}

fn by_scope(
    (kind, column): (Option<&str>, Option<&str>),
    (read, write): (Option<&str>, Option<&str>),
    inherit: Option<bool>,
) -> Result<Protection> {
    Ok(Protection::Scope {
        kind: text("type", kind)?,
        column: column.map(|column| text("column", Some(column))).transpose()?,
        read: text("read_privilege", read)?,
        write: write.map(|write| text("write_privilege", Some(write))).transpose()?,
        inherit: required("inherit", inherit)?,
    })
}

#[pg_extern(sql = false)]
fn wallet_protect_by_acl(
    table: Option<Oid>,
    read_column: Option<&str>,
    write_column: Option<&str>,
) {
    protect(table, Some(false), || by_acl(read_column, write_column));
}

#[pg_extern(sql = false)]
fn wallet_protect_by_acl_also(
    table: Option<Oid>,
    read_column: Option<&CStr>,
    write_column: Option<&str>,
    also: Option<bool>,
) {
    let read_column = read_column.map(CStr::to_string_lossy);
    protect(table, also, || by_acl(read_column.as_deref(), write_column));
}

#[pg_extern(sql = false)]
fn wallet_protect_by_scope(
    table: Option<Oid>,
    kind: Option<&str>,
    column: Option<&str>,
    read_privilege: Option<&str>,
    write_privilege: Option<&str>,
) {
    let privileges = (read_privilege, write_privilege);
    protect(table, Some(false), || by_scope((kind, column), privileges, Some(true)));
}

#[pg_extern(sql = false)]
fn wallet_protect_by_scope_also(
    table: Option<Oid>,
    kind: Option<&str>,
    column: Option<&CStr>,
    read_privilege: Option<&str>,
    write_privilege: Option<&str>,
    inherit: Option<bool>,
    also: Option<bool>,
) {
    let (column, privileges) =
        (column.map(CStr::to_string_lossy), (read_privilege, write_privilege));
    protect(table, also, || by_scope((kind, column.as_deref()), privileges, inherit));
}

#[pg_extern(sql = false)]
fn wallet_protect_by_user(
    table: Option<Oid>,
    column: Option<&str>,
    writable: Option<bool>,
    prefix: Option<&str>,
    also: Option<bool>,
) {
    protect(table, also, || {
        let (column, writable) = (text("column", column)?, required("writable", writable)?);
        Ok(Protection::User { column, writable, prefix: text("prefix", prefix)? })
    });
}

#[pg_extern(sql = false)]
fn wallet_protect_by_parent(table: Option<Oid>, column: Option<&str>, also: Option<bool>) {
    protect(table, also, || Ok(Protection::Parent { column: text("column", column)? }));
}

#[pg_extern(sql = false)]
fn own_keys(prefix: Option<&str>, _sample: AnyElement, fcinfo: FunctionCallInfo) -> AnyArray {
    let key = for_policy(|caller| Ok(policy::own_key(caller, required("prefix", prefix)?)));
    let key_type = KeyType::of_argument(fcinfo, 1);
    key_type.array(&KeySet::of_texts(key_type.form(), key.as_deref().into_iter()))
}

#[pg_extern(sql = false)]
fn keeps_parents<'a>(
    kind: Option<&str>,
    key: Option<&str>,
    parent_types: Option<Array<'a, &'a str>>,
    parent_keys: Option<Array<'a, &'a str>>,
    privilege: Option<&str>,
) -> bool {
    let (Some(kind), Some(kinds), Some(keys), Some(privilege)) =
        (kind, parent_types, parent_keys, privilege)
    else {
        return false;
    };
    let named = kinds.iter().zip(keys.iter());
    let named = memory::collect(named.map(|(kind, key)| Place { kind: kind.unwrap_or(""), key }));
    let place = Place { kind, key };
    for_policy(|caller| {
        Ok(evaluate::privilege(caller, privilege, place, true)?
            && placement::is_unchanged(place, &named)?)
    })
}

#[pg_extern(sql = false)]
fn follows_parent(child: Option<Oid>, column: Option<&str>, parent: Option<Oid>) -> bool {
    let (Some(child), Some(column), Some(parent)) = (child, column, parent) else { return false };
    predicate(|| Ok(policy::is_followed(child, column, parent)))
}
