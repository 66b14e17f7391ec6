//! Users, groups and rules.
#![allow(clippy::type_complexity, reason = "pgrx reads a function's columns from its signature")]

use std::rc::Rc;

use pgrx::iter::TableIterator;
use pgrx::{name, pg_extern};

use super::{answer, as_admin, as_manager, predicate};
use crate::auth::{caller, password_access};
use crate::entity::{GROUP, USER};
use crate::error::Result;
use crate::identity::Caller;
use crate::input::{self, required};
use crate::pg::Oid;
use crate::pg::json::{self, Jsonb};
use crate::user::directory::Directory;
use crate::user::manage::{self, RuleKey};
use crate::user::password;
use crate::user::search::{self, GroupRow, UserRow};
use crate::{lock, redact};

fn object(attributes: Jsonb) -> Result<String> {
    required("attributes", json::to_text(attributes))
}

fn user_row(row: UserRow) -> (i32, String, Option<String>, Jsonb, Vec<String>, bool) {
    (row.0, row.1, row.2, json::from_text(&row.3), row.4, row.5)
}

fn group_row(row: GroupRow) -> (i32, String, Jsonb, Vec<String>) {
    (row.0, row.1, json::from_text(&row.2), row.3)
}

/// A database role's logins become the user, so only ADMIN may link or unlink one.
fn authorize_user(action: &str, names: &[&str], db_role: Option<Oid>) -> Result<Rc<Caller>> {
    if db_role.is_some() { caller::admin(action, names[0]) } else { caller::manager(action, names) }
}

#[pg_extern(sql = false)]
fn wallet_user_create(
    username: Option<&str>,
    password: Option<&str>,
    db_role: Option<Oid>,
    attributes: Jsonb,
) -> i32 {
    redact::note_secret();
    answer(|| {
        let username = required("username", username)?;
        let caller = authorize_user("create user", &[username], db_role)?;
        let id = manage::create_user(username, db_role, &object(attributes)?)?;
        if password.is_some() {
            password::set(&caller, username, password)?;
        }
        Ok(id)
    })
}

#[pg_extern(sql = false)]
fn wallet_user_get(
    username: Option<&str>,
) -> TableIterator<
    'static,
    (
        name!(id, i32),
        name!(username, String),
        name!(db_role, Option<String>),
        name!(attributes, Jsonb),
        name!(groups, Vec<String>),
        name!(has_password, bool),
    ),
> {
    let rows = answer(|| {
        let username = required("username", username)?;
        caller::reading_about(username).map(|_| search::user(username))
    });
    TableIterator::new(rows.into_iter().map(user_row))
}

#[pg_extern(sql = false)]
fn wallet_user_search(
    pattern: Option<&str>,
    attributes: Jsonb,
) -> TableIterator<
    'static,
    (
        name!(id, i32),
        name!(username, String),
        name!(db_role, Option<String>),
        name!(attributes, Jsonb),
        name!(groups, Vec<String>),
        name!(has_password, bool),
    ),
> {
    let rows = answer(|| {
        let prefixes = caller::listed_prefixes("search users")?;
        search::users(required("pattern", pattern)?, &object(attributes)?, &prefixes)
    });
    TableIterator::new(rows.into_iter().map(user_row))
}

#[pg_extern(sql = false)]
fn wallet_user_update(
    username: Option<&str>,
    new_username: Option<&str>,
    db_role: Option<Oid>,
    attributes: Jsonb,
) {
    answer(|| {
        let username = input::name("username", required("username", username)?)?;
        authorize_user("update user", &[username, new_username.unwrap_or(username)], db_role)?;
        manage::update_user(username, new_username, db_role, json::to_text(attributes).as_deref())
    });
}

#[pg_extern(sql = false)]
fn wallet_user_delete(username: Option<&str>) {
    as_manager("delete user", [("username", username)], |[username]| {
        if manage::has_db_role(username) {
            caller::admin("delete user", username)?;
        }
        lock::as_manager(|| USER.delete(username))
    });
}

#[pg_extern(sql = false)]
fn wallet_user_disable(username: Option<&str>) {
    as_manager("disable user", [("username", username)], |[username]| {
        lock::as_manager(|| manage::set_disabled(username, true))
    });
}

#[pg_extern(sql = false)]
fn wallet_user_enable(username: Option<&str>) {
    as_manager("enable user", [("username", username)], |[username]| {
        manage::set_disabled(username, false)
    });
}

#[pg_extern(sql = false)]
fn wallet_user_set_password(
    username: Option<&str>,
    password: Option<&str>,
    old_password: Option<&str>,
) {
    redact::note_secret();
    answer(|| {
        password_access::set(
            &*caller::writer()?,
            required("username", username)?,
            password,
            old_password,
        )
    });
}

#[pg_extern(sql = false)]
fn wallet_user_set_password_hash(username: Option<&str>, hash: Option<&str>) {
    redact::note_secret();
    answer(|| {
        let username = required("username", username)?;
        password::load(
            &*caller::manager("set password for", &[username])?,
            username,
            required("hash", hash)?,
        )
    });
}

#[pg_extern(sql = false)]
fn wallet_user_check_password(username: Option<&str>, password: Option<&str>) -> bool {
    redact::note_secret();
    answer(|| {
        let caller = caller::writer()?;
        username
            .zip(password)
            .map_or(Ok(false), |(username, guess)| password_access::check(&caller, username, guess))
    })
}

#[pg_extern(sql = false)]
fn wallet_group_create(name: Option<&str>, attributes: Jsonb) -> i32 {
    as_manager("create group", [("name", name)], |[name]| {
        manage::create_group(name, &object(attributes)?)
    })
}

#[pg_extern(sql = false)]
fn wallet_group_get(
    name: Option<&str>,
) -> TableIterator<
    'static,
    (name!(id, i32), name!(name, String), name!(attributes, Jsonb), name!(members, Vec<String>)),
> {
    let rows = answer(|| {
        let prefixes = caller::listed_prefixes("read groups")?;
        if !prefixes.iter().any(|prefix| name.is_none_or(|name| name.starts_with(prefix))) {
            caller::auditor("read groups")?;
        }
        Ok(search::group(GROUP.checked(required("name", name)?)?))
    });
    TableIterator::new(rows.into_iter().map(group_row))
}

#[pg_extern(sql = false)]
fn wallet_group_search(
    pattern: Option<&str>,
    attributes: Jsonb,
) -> TableIterator<
    'static,
    (name!(id, i32), name!(name, String), name!(attributes, Jsonb), name!(members, Vec<String>)),
> {
    let rows = answer(|| {
        let prefixes = caller::listed_prefixes("search groups")?;
        search::groups(required("pattern", pattern)?, &object(attributes)?, &prefixes)
    });
    TableIterator::new(rows.into_iter().map(group_row))
}

#[pg_extern(sql = false)]
fn wallet_group_update(name: Option<&str>, new_name: Option<&str>, attributes: Jsonb) {
    as_manager("update group", [("name", name), ("group name", new_name.or(name))], |[name, _]| {
        manage::update_group(name, new_name, json::to_text(attributes).as_deref())
    });
}

#[pg_extern(sql = false)]
fn wallet_group_delete(name: Option<&str>) {
    as_manager("delete group", [("name", name)], |[name]| lock::as_manager(|| GROUP.delete(name)));
}

#[pg_extern(sql = false)]
fn wallet_group_add_user(group: Option<&str>, username: Option<&str>) {
    as_manager("add to group", [("group", group), ("username", username)], |[group, username]| {
        manage::add_member(group, username)
    });
}

#[pg_extern(sql = false)]
fn wallet_group_remove_user(group: Option<&str>, username: Option<&str>) {
    as_manager(
        "remove from group",
        [("group", group), ("username", username)],
        |[group, username]| lock::as_manager(|| manage::remove_member(group, username)),
    );
}

#[pg_extern(sql = false)]
fn wallet_group_add_group(group: Option<&str>, member: Option<&str>) {
    as_manager("add to group", [("group", group), ("member", member)], |[group, member]| {
        manage::nest(group, member)
    });
}

#[pg_extern(sql = false)]
fn wallet_group_remove_group(group: Option<&str>, member: Option<&str>) {
    as_manager("remove from group", [("group", group), ("member", member)], |[group, member]| {
        lock::as_manager(|| manage::unnest(group, member))
    });
}

fn change_rule(
    [kind, who, target, privilege]: [Option<&str>; 4],
    change: impl FnOnce(RuleKey<'_>) -> Result<()>,
) {
    as_admin("change rules for", "target", target, |target| {
        change(RuleKey {
            kind: required("kind", kind)?,
            who,
            target,
            privilege: required("privilege", privilege)?,
        })
    });
}

#[pg_extern(sql = false)]
fn wallet_grant(
    kind: Option<&str>,
    who: Option<&str>,
    target: Option<&str>,
    privilege: Option<&str>,
) {
    change_rule([kind, who, target, privilege], |rule| rule.set(true));
}

#[pg_extern(sql = false)]
fn wallet_deny(
    kind: Option<&str>,
    who: Option<&str>,
    target: Option<&str>,
    privilege: Option<&str>,
) {
    change_rule([kind, who, target, privilege], |rule| rule.set(false));
}

#[pg_extern(sql = false)]
fn wallet_revoke(
    kind: Option<&str>,
    who: Option<&str>,
    target: Option<&str>,
    privilege: Option<&str>,
) {
    change_rule([kind, who, target, privilege], |rule| rule.revoke());
}

#[pg_extern(sql = false)]
fn wallet_allowed(username: Option<&str>, target: Option<&str>, privilege: Option<&str>) -> bool {
    let (Some(username), Some(target), Some(privilege)) = (username, target, privilege) else {
        return false;
    };
    predicate(|| {
        let (caller, directory) = (caller::asking_about(username)?, Directory::at(None));
        let (target, privilege) =
            (input::name("target", target)?, input::name("privilege", privilege)?);
        Ok(caller
            .asks_about(username, |subject| directory.allows(subject.principal, target, privilege)))
    })
}
