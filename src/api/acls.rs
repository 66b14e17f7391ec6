//! ACLs.
#![allow(clippy::type_complexity, reason = "pgrx reads a function's columns from its signature")]

use pgrx::iter::{SetOfIterator, TableIterator};
use pgrx::{name, pg_extern};

use super::{Micros, answer, predicate};
use crate::acl::inquiry::{self, Inquiry};
use crate::acl::lookup::{self, Acl, Reference};
use crate::acl::manage::{self, Operation};
use crate::acl::{check, render};
use crate::auth::caller;
use crate::error::Result;
use crate::input::required;
use crate::object;
use crate::pg::buffer::Text;
use crate::pg::db::Snapshot;
use crate::pg::time::Timestamp;

fn run_check(
    principal: Option<&str>,
    acl: Option<Result<Reference<'_>>>,
    object_type: Option<&str>,
    object_name: Option<&str>,
) -> bool {
    predicate(|| {
        let caller = caller::reader()?;
        check::publish_errors(Vec::new());
        let Some((principal, acl)) = principal.zip(acl) else { return Ok(false) };
        inquiry::check(&caller, acl?, Inquiry { principal, object_type, object_name })
    })
}

#[pg_extern(sql = false)]
fn wallet_acl_check(
    principal: Option<&str>,
    acl: Option<&str>,
    object_type: Option<&str>,
    name: Option<&str>,
) -> bool {
    run_check(principal, acl.map(Reference::parse), object_type, name)
}

#[pg_extern(sql = false)]
fn wallet_acl_check_id(
    principal: Option<&str>,
    acl: Option<i32>,
    object_type: Option<&str>,
    name: Option<&str>,
) -> bool {
    run_check(principal, acl.map(|id| Ok(Reference::Id(id))), object_type, name)
}

#[pg_extern(sql = false)]
fn wallet_acl_check_errors() -> SetOfIterator<'static, String> {
    SetOfIterator::new(answer(|| caller::reader().map(|_| check::last_errors())))
}

#[pg_extern(sql = false)]
fn wallet_acl_explain(
    principal: Option<&str>,
    acl: Option<&str>,
    object_type: Option<&str>,
    object_name: Option<&str>,
) -> TableIterator<
    'static,
    (
        name!(path, Option<String>),
        name!(scheme, String),
        name!(identifier, Option<String>),
        name!(result, bool),
        name!(error, Option<String>),
    ),
> {
    let steps = answer(|| {
        let caller = caller::reader()?;
        let question =
            Inquiry { principal: required("principal", principal)?, object_type, object_name };
        inquiry::explain(&caller, Reference::parse(required("acl", acl)?)?, question)
    });
    TableIterator::new(
        steps
            .into_iter()
            .map(|step| (step.path, step.scheme, step.identifier, step.granted, step.error)),
    )
}

#[pg_extern(sql = false)]
fn wallet_acl_create(name: Option<&str>) -> i32 {
    answer(|| manage::create(&*caller::writer()?, required("name", name)?))
}

#[pg_extern(sql = false)]
fn wallet_acl_destroy(acl: Option<&str>) {
    answer(|| manage::destroy(&*caller::writer()?, required("acl", acl)?));
}

#[pg_extern(sql = false)]
fn wallet_acl_add(
    acl: Option<&str>,
    scheme: Option<&str>,
    identifier: Option<&str>,
    expires: Option<Micros>,
) {
    answer(|| {
        let (caller, expires) = (caller::writer()?, expires.map(Timestamp));
        manage::add(
            &caller,
            required("acl", acl)?,
            required("scheme", scheme)?,
            required("identifier", identifier)?,
            expires,
        )
    });
}

#[pg_extern(sql = false)]
fn wallet_acl_remove(acl: Option<&str>, scheme: Option<&str>, identifier: Option<&str>) {
    answer(|| {
        manage::remove(
            &*caller::writer()?,
            required("acl", acl)?,
            required("scheme", scheme)?,
            required("identifier", identifier)?,
        )
    });
}

#[pg_extern(sql = false)]
fn wallet_acl_rename(acl: Option<&str>, name: Option<&str>) {
    answer(|| manage::rename(&*caller::writer()?, required("acl", acl)?, required("name", name)?));
}

#[pg_extern(sql = false)]
fn wallet_acl_replace(
    acl: Option<&str>,
    replacement: Option<&str>,
    everywhere: Option<bool>,
) -> i32 {
    answer(|| {
        let (caller, acl) = (caller::writer()?, required("acl", acl)?);
        object::manage::replace_acl(
            &caller,
            acl,
            required("replacement", replacement)?,
            required("everywhere", everywhere)?,
        )
    })
}

#[pg_extern(sql = false)]
fn wallet_acl_set_comment(acl: Option<&str>, comment: Option<&str>) {
    answer(|| manage::set_comment(&*caller::writer()?, required("acl", acl)?, comment));
}

#[pg_extern(sql = false)]
fn wallet_acl_exists(acl: Option<&str>) -> bool {
    answer(|| {
        caller::reader()?;
        Ok(acl
            .map(Reference::parse)
            .transpose()?
            .is_some_and(|acl| lookup::find(&Snapshot::fresh(), acl).is_ok()))
    })
}

fn open(operation: Operation, acl: Option<&str>) -> Acl {
    answer(|| operation.open(&*caller::reader()?, required("acl", acl)?))
}

#[pg_extern(sql = false)]
fn wallet_acl_id(acl: Option<&str>) -> i32 {
    open(Operation::Show, acl).id
}

#[pg_extern(sql = false)]
fn wallet_acl_name(acl: Option<&str>) -> String {
    open(Operation::Show, acl).name
}

#[pg_extern(sql = false)]
fn wallet_acl_list(
    acl: Option<&str>,
) -> TableIterator<
    'static,
    (name!(scheme, String), name!(identifier, String), name!(expires, Option<Micros>)),
> {
    let acl = open(Operation::Show, acl);
    let entries = render::list(&Snapshot::fresh(), acl.id).into_iter();
    TableIterator::new(entries.map(|(scheme, identifier, expires)| {
        (scheme, identifier, expires.map(|expires| expires.0))
    }))
}

#[pg_extern(sql = false)]
fn wallet_acl_show(acl: Option<&str>) -> Text {
    let acl = open(Operation::Show, acl);
    render::show(&Snapshot::fresh(), &acl).into_result()
}

#[pg_extern(sql = false)]
fn wallet_acl_history(acl: Option<&str>) -> Text {
    render::history(open(Operation::History, acl).id).into_result()
}
