//! Reports.
#![allow(clippy::type_complexity, reason = "pgrx reads a function's columns from its signature")]

use pgrx::iter::{SetOfIterator, TableIterator};
use pgrx::{name, pg_extern};

use super::{Micros, answer};
use crate::auth::caller;
use crate::error::Result;
use crate::input::required;
use crate::object::name::Name;
use crate::report::access::{self, Access};
use crate::report::{acls, argument, names, objects};

/// A report that would mislead someone who sees only part of the wallet.
fn for_auditor<T>(action: &str, report: impl FnOnce() -> Result<T>) -> T {
    answer(|| caller::auditor(action).and_then(|()| report()))
}

#[pg_extern(sql = false)]
fn require_reader() {
    answer(caller::reader);
}

#[pg_extern(sql = false)]
fn require_argument(kind: Option<&str>, value: Option<&str>) {
    answer(|| caller::reader().and_then(|_| argument::check(required("kind", kind)?, value)));
}

#[pg_extern(sql = false)]
fn visible_acl(acl: Option<&str>) -> Option<i32> {
    answer(|| argument::visible_acl(&*caller::reader()?, required("acl", acl)?))
}

#[pg_extern(sql = false)]
fn wallet_report_objects_host(
    host: Option<&str>,
) -> TableIterator<'static, (name!(object_type, String), name!(name, String))> {
    TableIterator::new(answer(|| objects::for_host(&*caller::reader()?, required("host", host)?)))
}

#[pg_extern(sql = false)]
fn wallet_report_objects_unused()
-> TableIterator<'static, (name!(object_type, String), name!(name, String))> {
    TableIterator::new(objects::unused(&answer(caller::reader)))
}

#[pg_extern(sql = false)]
fn wallet_report_acls_nesting(
    acl: Option<&str>,
) -> TableIterator<'static, (name!(id, i32), name!(name, String))> {
    TableIterator::new(for_auditor("report nesting ACLs", || acls::nesting(required("acl", acl)?)))
}

#[pg_extern(sql = false)]
fn wallet_report_acls_empty() -> TableIterator<'static, (name!(id, i32), name!(name, String))> {
    TableIterator::new(for_auditor("report empty ACLs", || Ok(acls::empty())))
}

#[pg_extern(sql = false)]
fn wallet_report_acls_unused()
-> TableIterator<'static, (name!(id, i32), name!(name, String), name!(other_uses, Vec<String>))> {
    TableIterator::new(for_auditor("report unused ACLs", || Ok(acls::unused())))
}

#[pg_extern(sql = false)]
fn wallet_report_acls_duplicate() -> SetOfIterator<'static, Vec<String>> {
    SetOfIterator::new(for_auditor("report duplicate ACLs", || Ok(acls::duplicates())))
}

#[pg_extern(sql = false)]
fn wallet_report_audit_object_names()
-> TableIterator<'static, (name!(object_type, String), name!(name, String), name!(reason, String))>
{
    TableIterator::new(for_auditor("audit object names", names::of_objects))
}

#[pg_extern(sql = false)]
fn wallet_report_audit_acl_names()
-> TableIterator<'static, (name!(id, i32), name!(name, String), name!(reason, String))> {
    TableIterator::new(for_auditor("audit ACL names", names::of_acls))
}

#[pg_extern(sql = false)]
fn wallet_report_access(
    object_type: Option<&str>,
    name: Option<&str>,
) -> TableIterator<
    'static,
    (
        name!(action, &'static str),
        name!(principal, Option<String>),
        name!(source, String),
        name!(acl, Option<String>),
        name!(entry_acl, Option<String>),
        name!(scheme, String),
        name!(identifier, String),
        name!(expires, Option<Micros>),
        name!(blocked, Option<&'static str>),
    ),
> {
    let rows = for_auditor("report access", || {
        access::to_object(Name::parse(required("type", object_type)?, required("name", name)?)?)
    });
    TableIterator::new(rows.into_iter().map(|Access { action, source, member, blocked }| {
        (
            action,
            member.principal,
            source,
            Some(member.acl).filter(|name| !name.is_empty()),
            Some(member.entry_acl).filter(|name| !name.is_empty()),
            member.scheme,
            member.identifier,
            member.expires.map(|expires| expires.0),
            blocked,
        )
    }))
}
