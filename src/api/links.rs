//! Linking applications' tables, and what their triggers call.

use std::ffi::CStr;

use pgrx::pg_sys::FunctionCallInfo;
use pgrx::{Array, pg_extern};

use super::{answer, for_restore};
use crate::auth::caller;
use crate::input::{self, required};
use crate::pg::Oid;
use crate::pg::trigger::{Trigger, TriggerResult};
use crate::protect::link::manage::RoleColumns;
use crate::protect::linking;
use crate::restore;
use crate::trigger::linked_tables;

#[pg_extern(sql = false)]
fn wallet_link_scopes(
    table: Option<Oid>,
    kind: Option<&str>,
    key_column: Option<&str>,
    parent_type: Option<&str>,
    parent_column: Option<&str>,
) {
    link_scopes(table, (kind, key_column), (parent_type, parent_column), None);
}

#[pg_extern(sql = false)]
fn wallet_link_scopes_for_creators(
    table: Option<Oid>,
    kind: Option<&str>,
    key_column: Option<&CStr>,
    parent_type: Option<&str>,
    parent_column: Option<&str>,
    creator_role: Option<&str>,
) {
    let key_column = key_column.map(CStr::to_string_lossy);
    link_scopes(table, (kind, key_column.as_deref()), (parent_type, parent_column), creator_role);
}

/// The arguments that name a type of scope, and the column with keys of that type.
type Keyed<'a> = (Option<&'a str>, Option<&'a str>);

fn link_scopes(
    table: Option<Oid>,
    (kind, key_column): Keyed<'_>,
    parent: Keyed<'_>,
    creator_role: Option<&str>,
) {
    answer(|| {
        let (caller, table) = (caller::writer()?, required("table", table)?);
        let (kind, key_column) = (required("type", kind)?, required("key_column", key_column)?);
        linking::scopes(&caller, table, kind, key_column, parent, creator_role)
    });
}

#[pg_extern(sql = false)]
fn wallet_link_roles<'a>(
    table: Option<Oid>,
    username_column: Option<&str>,
    roles: Option<Array<'a, &'a str>>,
    kind: Option<&str>,
    key_column: Option<&str>,
    role_column: Option<&str>,
) {
    link_roles(
        table,
        roles,
        (kind, key_column),
        Some(""),
        [username_column, None, role_column, None],
    );
}

#[pg_extern(sql = false)]
#[expect(clippy::too_many_arguments, reason = "the SQL function's")]
fn wallet_link_roles_prefixed<'a>(
    table: Option<Oid>,
    username_column: Option<&CStr>,
    roles: Option<Array<'a, &'a str>>,
    kind: Option<&str>,
    key_column: Option<&str>,
    role_column: Option<&str>,
    prefix: Option<&str>,
    group_column: Option<&str>,
    expires_column: Option<&str>,
) {
    let username_column = username_column.map(CStr::to_string_lossy);
    let columns = [username_column.as_deref(), group_column, role_column, expires_column];
    link_roles(table, roles, (kind, key_column), prefix, columns);
}

fn link_roles<'a>(
    table: Option<Oid>,
    roles: Option<Array<'a, &'a str>>,
    (kind, key_column): Keyed<'_>,
    prefix: Option<&str>,
    [user_column, group_column, role_column, expires_column]: [Option<&str>; 4],
) {
    answer(|| {
        let (caller, table) = (caller::writer()?, required("table", table)?);
        let columns = RoleColumns {
            roles: &input::list("roles", required("roles", roles)?.iter())?,
            user_column,
            group_column,
            expires_column,
            prefix: required("prefix", prefix)?,
            kind: required("type", kind)?,
            key_column,
            role_column,
        };
        linking::roles(&caller, table, &columns)
    });
}

#[pg_extern(sql = false)]
fn wallet_link_groups(
    table: Option<Oid>,
    group_column: Option<&str>,
    username_column: Option<&str>,
    prefix: Option<&str>,
) {
    answer(|| {
        let (caller, table) = (caller::writer()?, required("table", table)?);
        let (group, user) = (
            required("group_column", group_column)?,
            required("username_column", username_column)?,
        );
        linking::groups(&caller, table, group, user, required("prefix", prefix)?)
    });
}

#[pg_extern(sql = false)]
fn wallet_link_sync(table: Option<Oid>) -> i32 {
    answer(|| linking::sync(&*caller::writer()?, required("table", table)?))
}

#[pg_extern(sql = false)]
fn wallet_unlink(table: Option<Oid>) {
    answer(|| linking::unlink(&*caller::writer()?, required("table", table)?));
}

#[pg_extern(sql = false)]
fn adopt_links() {
    answer(|| linking::adopt_all(&*caller::current()?));
}

#[pg_extern(sql = false)]
fn follow_link(fcinfo: FunctionCallInfo) -> TriggerResult {
    Trigger::run(fcinfo, |trigger| {
        if !for_restore(|| restore::brings_row(trigger)) {
            answer(|| linked_tables::changed(trigger));
        }
    })
}
