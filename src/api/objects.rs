//! Objects.
#![allow(clippy::type_complexity, reason = "pgrx reads a function's columns from its signature")]

use std::rc::Rc;

use pgrx::iter::TableIterator;
use pgrx::{Array, name, pg_extern};

use super::{Micros, answer};
use crate::acl::lookup;
use crate::auth::caller;
use crate::error::Result;
use crate::identity::Caller;
use crate::input::{self, required};
use crate::object::access::{Action, Permit};
use crate::object::name::Name;
use crate::object::record::{Object, Slot};
use crate::object::restore::{self, Destroyed};
use crate::object::{
    attribute, autocreate, batch, flag, manage, render, secret, versions, visibility,
};
use crate::pg::buffer::{Bytea, Text};
use crate::pg::db::Snapshot;
use crate::pg::memory;
use crate::pg::time::Timestamp;
use crate::redact;

fn on_object<T>(
    enter: fn() -> Result<Rc<Caller>>,
    object_type: Option<&str>,
    name: Option<&str>,
    work: impl FnOnce(&Caller, Name<'_>) -> Result<T>,
) -> T {
    answer(|| {
        work(&*enter()?, Name::parse(required("type", object_type)?, required("name", name)?)?)
    })
}

fn shown(object_type: Option<&str>, name: Option<&str>) -> Permit {
    on_object(caller::reader, object_type, name, |caller, name| {
        Permit::to_read(caller, name, Action::Show)
    })
}

#[pg_extern(sql = false)]
fn wallet_object_get(object_type: Option<&str>, name: Option<&str>, version: Option<i32>) -> Bytea {
    on_object(caller::user, object_type, name, |caller, name| secret::get(caller, name, version))
        .into_result()
}

#[pg_extern(sql = false)]
fn wallet_object_get_text(
    object_type: Option<&str>,
    name: Option<&str>,
    version: Option<i32>,
) -> Text {
    on_object(caller::user, object_type, name, |caller, name| {
        secret::get_text(caller, name, version)
    })
    .into_result()
}

#[pg_extern(sql = false)]
fn wallet_object_get_all(
    prefix: Option<&str>,
    object_type: Option<&str>,
) -> TableIterator<'static, (name!(name, String), name!(data, Bytea), name!(version, i32))> {
    let secrets = answer(|| {
        batch::get_all(
            &*caller::user()?,
            required("prefix", prefix)?,
            required("type", object_type)?,
        )
    });
    // Now, since the iterator may be dropped after the memory that holds the secrets has been freed.
    let rows = secrets.into_iter().map(|(name, data, version)| (name, data.into_result(), version));
    TableIterator::new(memory::collect(rows))
}

#[pg_extern(sql = false)]
fn wallet_object_store(
    object_type: Option<&str>,
    name: Option<&str>,
    data: Option<&[u8]>,
    if_version: Option<i32>,
) -> i32 {
    redact::note_secret();
    on_object(caller::writer, object_type, name, |caller, name| {
        secret::store(caller, name, required("data", data)?, if_version)
    })
}

#[pg_extern(sql = false)]
fn wallet_object_store_text(
    object_type: Option<&str>,
    name: Option<&str>,
    data: Option<&str>,
    if_version: Option<i32>,
) -> i32 {
    wallet_object_store(object_type, name, data.map(str::as_bytes), if_version)
}

#[pg_extern(sql = false)]
fn wallet_object_update(object_type: Option<&str>, name: Option<&str>) -> Bytea {
    on_object(caller::writer, object_type, name, secret::update).into_result()
}

#[pg_extern(sql = false)]
fn wallet_object_create(object_type: Option<&str>, name: Option<&str>, owner: Option<&str>) {
    on_object(caller::writer, object_type, name, |caller, name| {
        manage::create(caller, name, owner)
    });
}

#[pg_extern(sql = false)]
fn wallet_object_autocreate(object_type: Option<&str>, name: Option<&str>) {
    on_object(caller::writer, object_type, name, autocreate::autocreate);
}

#[pg_extern(sql = false)]
fn wallet_object_rename(object_type: Option<&str>, name: Option<&str>, new_name: Option<&str>) {
    on_object(caller::writer, object_type, name, |caller, name| {
        manage::rename(caller, name, required("new_name", new_name)?)
    });
}

#[pg_extern(sql = false)]
fn wallet_object_destroy(object_type: Option<&str>, name: Option<&str>) {
    on_object(caller::writer, object_type, name, manage::destroy);
}

#[pg_extern(sql = false)]
fn wallet_object_restore(object_type: Option<&str>, name: Option<&str>) {
    on_object(caller::writer, object_type, name, restore::restore);
}

#[pg_extern(sql = false)]
fn wallet_object_purge(object_type: Option<&str>, name: Option<&str>) {
    on_object(caller::writer, object_type, name, restore::purge);
}

#[pg_extern(sql = false)]
fn wallet_destroyed_objects() -> TableIterator<
    'static,
    (
        name!(object_type, String),
        name!(name, String),
        name!(version, i32),
        name!(destroyed_by, String),
        name!(destroyed_from, String),
        name!(destroyed_on, Micros),
        name!(kept_until, Micros),
    ),
> {
    let kept = answer(|| Ok(restore::list(&*caller::reader()?)));
    TableIterator::new(kept.into_iter().map(|Destroyed { object, by, from, on, kept_until }| {
        (object.object_type, object.name, object.version, by, from, on.0, kept_until.0)
    }))
}

#[pg_extern(sql = false)]
fn wallet_object_exists(object_type: Option<&str>, name: Option<&str>) -> bool {
    object_type.and(name).is_some()
        && on_object(caller::reader, object_type, name, |_, name| {
            Ok(Object::named(&Snapshot::fresh(), name).is_some())
        })
}

fn acl_name(permit: &Permit, slot: Slot) -> Option<String> {
    lookup::name_of(&permit.snapshot, permit.object.acl(slot)?)
}

#[pg_extern(sql = false)]
fn wallet_object_owner(object_type: Option<&str>, name: Option<&str>) -> Option<String> {
    acl_name(&shown(object_type, name), Slot::Owner)
}

#[pg_extern(sql = false)]
fn wallet_object_set_owner(object_type: Option<&str>, name: Option<&str>, acl: Option<&str>) {
    on_object(caller::writer, object_type, name, |caller, name| {
        manage::set_acl(caller, name, Slot::Owner, acl)
    });
}

#[pg_extern(sql = false)]
fn wallet_object_acl(
    object_type: Option<&str>,
    name: Option<&str>,
    action: Option<&str>,
) -> Option<String> {
    let permit = shown(object_type, name);
    acl_name(&permit, answer(|| Slot::for_action(required("action", action)?)))
}

#[pg_extern(sql = false)]
fn wallet_object_set_acl(
    object_type: Option<&str>,
    name: Option<&str>,
    action: Option<&str>,
    acl: Option<&str>,
) {
    on_object(caller::writer, object_type, name, |caller, name| {
        manage::set_acl(caller, name, Slot::for_action(required("action", action)?)?, acl)
    });
}

#[pg_extern(sql = false)]
fn wallet_object_expires(object_type: Option<&str>, name: Option<&str>) -> Option<Micros> {
    shown(object_type, name).object.expires.map(|expires| expires.0)
}

#[pg_extern(sql = false)]
fn wallet_object_set_expires(
    object_type: Option<&str>,
    name: Option<&str>,
    expires: Option<Micros>,
) {
    on_object(caller::writer, object_type, name, |caller, name| {
        manage::set_expires(caller, name, expires.map(Timestamp))
    });
}

#[pg_extern(sql = false)]
fn wallet_object_set_expires_text(
    object_type: Option<&str>,
    name: Option<&str>,
    expires: Option<&str>,
) {
    on_object(caller::writer, object_type, name, |caller, name| {
        manage::set_expires(caller, name, input::expiry(expires)?)
    });
}

#[pg_extern(sql = false)]
fn wallet_object_comment(object_type: Option<&str>, name: Option<&str>) -> Option<String> {
    shown(object_type, name).object.comment
}

#[pg_extern(sql = false)]
fn wallet_object_set_comment(object_type: Option<&str>, name: Option<&str>, comment: Option<&str>) {
    on_object(caller::writer, object_type, name, |caller, name| {
        manage::set_comment(caller, name, comment)
    });
}

#[pg_extern(sql = false)]
fn wallet_object_flags(object_type: Option<&str>, name: Option<&str>) -> Vec<String> {
    shown(object_type, name).object.flags()
}

#[pg_extern(sql = false)]
fn wallet_object_set_flag(object_type: Option<&str>, name: Option<&str>, flag: Option<&str>) {
    on_object(caller::writer, object_type, name, |caller, name| {
        flag::set(caller, name, required("flag", flag)?)
    });
}

#[pg_extern(sql = false)]
fn wallet_object_clear_flag(object_type: Option<&str>, name: Option<&str>, flag: Option<&str>) {
    on_object(caller::writer, object_type, name, |caller, name| {
        flag::clear(caller, name, required("flag", flag)?)
    });
}

#[pg_extern(sql = false)]
fn wallet_object_attr(
    object_type: Option<&str>,
    name: Option<&str>,
    attr: Option<&str>,
) -> Vec<String> {
    on_object(caller::reader, object_type, name, |caller, name| {
        attribute::get(caller, name, required("attr", attr)?)
    })
}

#[pg_extern(sql = false)]
fn wallet_object_set_attr<'a>(
    object_type: Option<&str>,
    name: Option<&str>,
    attr: Option<&str>,
    values: Option<Array<'a, &'a str>>,
) {
    on_object(caller::writer, object_type, name, |caller, name| {
        attribute::set(
            caller,
            name,
            required("attr", attr)?,
            &input::list("values", values.iter().flat_map(Array::iter))?,
        )
    });
}

#[pg_extern(sql = false)]
fn wallet_object_show(object_type: Option<&str>, name: Option<&str>) -> Text {
    render::show(&shown(object_type, name)).into_result()
}

#[pg_extern(sql = false)]
fn wallet_object_history(object_type: Option<&str>, name: Option<&str>) -> Text {
    render::history(&shown(object_type, name)).into_result()
}

#[pg_extern(sql = false)]
fn wallet_object_versions(
    object_type: Option<&str>,
    name: Option<&str>,
) -> TableIterator<
    'static,
    (
        name!(version, i32),
        name!(size, i32),
        name!(stored_by, String),
        name!(stored_from, String),
        name!(stored_on, Micros),
    ),
> {
    let versions = versions::list(&shown(object_type, name)).into_iter();
    TableIterator::new(
        versions.map(|(version, size, by, from, on)| (version, size, by, from, on.0)),
    )
}

#[pg_extern(sql = false)]
fn wallet_my_objects() -> TableIterator<
    'static,
    (name!(object_type, String), name!(name, String), name!(actions, Vec<String>)),
> {
    TableIterator::new(answer(|| Ok(visibility::my_objects(&*caller::reader()?))))
}
