//! Protecting applications' tables, and what their policies and the event triggers call.

use pgrx::pg_sys::FunctionCallInfo;
use pgrx::{Internal, pg_extern};

use super::{answer, for_policy, for_restore};
use crate::acl::lookup::Reference;
use crate::acl::mine;
use crate::admin::{door, restore};
use crate::input::required;
use crate::pg::ddl::Command;
use crate::pg::set::{AnyArray, AnyElement, KeyType};
use crate::pg::trigger::{self, EventTriggerResult};
use crate::pg::{Oid, extension, memory, planner};
use crate::protect::policy::{self, Protection};
use crate::protect::{ddl, link, outdated};
use crate::role::holds;
use crate::role::scope::Place;

#[pg_extern]
fn wallet_protect_by_acl(
    table: Option<Oid>,
    read_column: Option<&str>,
    write_column: Option<&str>,
) {
    answer(|| {
        let (caller, read) = (door::writer()?, required("read_column", read_column)?);
        let protection = Protection::Acl {
            read: memory::copy_text(read),
            write: memory::copy_text(write_column.unwrap_or(read)),
        };
        policy::protect(&caller, required("table", table)?, &protection)
    });
}

#[pg_extern]
fn wallet_protect_by_scope(
    table: Option<Oid>,
    kind: Option<&str>,
    column: Option<&str>,
    read_privilege: Option<&str>,
    write_privilege: Option<&str>,
) {
    answer(|| {
        let caller = door::writer()?;
        let protection = Protection::Scope {
            kind: memory::copy_text(required("type", kind)?),
            column: memory::copy_text(required("column", column)?),
            read: memory::copy_text(required("read_privilege", read_privilege)?),
            write: write_privilege.map(memory::copy_text),
        };
        policy::protect(&caller, required("table", table)?, &protection)
    });
}

#[pg_extern]
fn wallet_unprotect(table: Option<Oid>) {
    answer(|| policy::unprotect(&*door::writer()?, required("table", table)?));
}

#[pg_extern]
fn wallet_on_acl(acl: Option<&str>) -> bool {
    acl.is_some_and(|acl| for_policy(|caller| mine::includes(caller, Reference::parse(acl)?)))
}

#[pg_extern]
fn wallet_on_acl_id(acl: Option<i32>) -> bool {
    acl.is_some_and(|acl| for_policy(|caller| mine::includes(caller, Reference::Id(acl))))
}

#[pg_extern]
fn wallet_my_acls() -> Vec<i32> {
    for_policy(|caller| Ok(memory::copy(&mine::all(caller))))
}

#[pg_extern]
fn wallet_my_scopes(privilege: Option<&str>, kind: Option<&str>) -> Vec<String> {
    for_policy(|caller| {
        let keys = holds::keys(caller, required("privilege", privilege)?, required("type", kind)?)?;
        Ok(memory::collect(keys.iter().cloned()))
    })
}

#[pg_extern]
fn scope_keys(
    privilege: Option<&str>,
    kind: Option<&str>,
    _sample: AnyElement,
    fcinfo: FunctionCallInfo,
) -> AnyArray {
    let keys = for_policy(|caller| {
        holds::keys(caller, required("privilege", privilege)?, required("type", kind)?)
    });
    KeyType::of_argument(fcinfo, 2).array(&keys)
}

#[pg_extern]
fn holds_globally(privilege: Option<&str>) -> bool {
    privilege.is_some_and(|privilege| {
        for_policy(|caller| holds::privilege(caller, privilege, Place::GLOBAL, true))
    })
}

#[pg_extern]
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
    for_policy(|caller| holds::with_parent(caller, privilege, place, parent))
}

#[pg_extern]
fn in_set_support(request: Internal) -> Internal {
    planner::support_in_set(request)
}

#[pg_extern]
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
