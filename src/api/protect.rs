//! Protecting applications' tables, and what their policies and the event triggers call.

use std::rc::Rc;

use pgrx::pg_extern;
use pgrx::pg_sys::FunctionCallInfo;

use super::{answer, for_policy, for_restore};
use crate::acl::lookup::Reference;
use crate::acl::reverse_lookup;
use crate::auth::caller;
use crate::input::required;
use crate::pg::ddl::Command;
use crate::pg::keys::{AnyArray, AnyElement, Form, KeySet, KeyType};
use crate::pg::trigger::{self, EventTriggerResult};
use crate::pg::{Oid, extension};
use crate::protect::{ddl, link, outdated, policy};
use crate::restore;
use crate::role::descendants::Wanted;
use crate::role::evaluate;
use crate::role::scope::Place;

#[pg_extern(sql = false)]
fn wallet_unprotect(table: Option<Oid>) {
    answer(|| policy::unprotect(&*caller::writer()?, required("table", table)?));
}

#[pg_extern(sql = false)]
fn wallet_on_acl(acl: Option<&str>) -> bool {
    acl.is_some_and(|acl| {
        for_policy(|caller| reverse_lookup::includes(caller, Reference::parse(acl)?))
    })
}

#[pg_extern(sql = false)]
fn wallet_on_acl_id(acl: Option<i32>) -> bool {
    acl.is_some_and(|acl| for_policy(|caller| reverse_lookup::includes(caller, Reference::Id(acl))))
}

#[pg_extern(sql = false)]
fn wallet_my_acls() -> Vec<i32> {
    for_policy(|caller| Ok(reverse_lookup::all(caller)))
}

fn keys(privilege: Option<&str>, kind: Option<&str>, inherit: bool, form: Form) -> Rc<KeySet> {
    let keys = for_policy(|caller| {
        let (privilege, kind) = (required("privilege", privilege)?, required("type", kind)?);
        evaluate::all_keys(caller, Wanted { privilege, kind, inherit, form })
    });
    keys.unwrap_or_else(|| Rc::new(KeySet::new(form, std::iter::empty())))
}

#[pg_extern(sql = false)]
fn wallet_my_scopes(privilege: Option<&str>, kind: Option<&str>) -> Vec<String> {
    for_policy(|caller| {
        evaluate::sorted_keys(caller, required("privilege", privilege)?, required("type", kind)?)
    })
}

#[pg_extern(sql = false)]
fn scope_keys(
    privilege: Option<&str>,
    kind: Option<&str>,
    _sample: AnyElement,
    fcinfo: FunctionCallInfo,
) -> AnyArray {
    let key_type = KeyType::of_argument(fcinfo, 2);
    key_type.array(&keys(privilege, kind, true, key_type.form()))
}

#[pg_extern(sql = false)]
fn direct_scope_keys(
    privilege: Option<&str>,
    kind: Option<&str>,
    _sample: AnyElement,
    fcinfo: FunctionCallInfo,
) -> AnyArray {
    let key_type = KeyType::of_argument(fcinfo, 2);
    key_type.array(&keys(privilege, kind, false, key_type.form()))
}

#[pg_extern(sql = false)]
fn holds_globally(privilege: Option<&str>) -> bool {
    privilege.is_some_and(|privilege| {
        for_policy(|caller| evaluate::privilege(caller, privilege, Place::GLOBAL, true))
    })
}

#[pg_extern(sql = false)]
fn has_parent(
    kind: Option<&str>,
    key: Option<&str>,
    parent_type: Option<&str>,
    parent_key: Option<&str>,
    privilege: Option<&str>,
) -> bool {
    let (Some(kind), Some(parent_type), Some(privilege)) = (kind, parent_type, privilege) else {
        return false;
    };
    let (place, parent) = (Place { kind, key }, Place { kind: parent_type, key: parent_key });
    for_policy(|caller| evaluate::with_parent(caller, privilege, place, parent))
}

#[pg_extern(sql = false)]
fn follow_ddl(fcinfo: FunctionCallInfo) -> EventTriggerResult {
    let Some(event) = trigger::event_name(fcinfo) else { return };
    if extension::is_in_own_script() {
        return;
    }
    for_restore(|| restore::keep_guards(&event));
    if event == "ddl_command_end" && extension::is_current() {
        link::ddl::keep_triggers_on();
    }
    if !for_restore(|| restore::brings_ddl(&event, fcinfo))
        && (extension::is_current() || outdated::must_wait(&event))
    {
        answer(|| ddl::fired(&event, &Command::of(fcinfo)));
    }
}
