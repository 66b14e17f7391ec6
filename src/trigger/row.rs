//! Which code checks and records the rows of each table.

use std::rc::Rc;

use super::{access_tables, invalidation};
use crate::acl::authority::{self, Authority};
use crate::acl::{self};
use crate::admin::{methods, namespaces, registry};
use crate::auth::writers;
use crate::error::Result;
use crate::history::denial::Attempt;
use crate::history::{self, uncommitted};
use crate::identity::Caller;
use crate::object::attribute::{ENCTYPES, SYNC};
use crate::pg::trigger::Trigger;
use crate::pg::value::Tuple;
use crate::protect::link::dependents;
use crate::{input, object};

pub fn check_row(caller: &Rc<Caller>, trigger: &Trigger<'_>, table: &str) -> Result<()> {
    authorize_and_validate(caller, trigger, table)?;
    if trigger.is_from_client() {
        writers::note_row(caller);
        uncommitted::before_row(trigger, table);
    }
    Ok(())
}

fn authorize_and_validate(caller: &Caller, trigger: &Trigger<'_>, table: &str) -> Result<()> {
    let (attempt, deed) =
        (Attempt::new(trigger.operation(), Some(table)), || format!("change wallet.{table}"));
    let needs = |authority: Authority| {
        if !trigger.is_from_client() || trigger.is_cascade() {
            return Ok(());
        }
        authority.require(caller, attempt, &deed())
    };
    let has_name = |column: &str| {
        trigger.new_row().map_or(Ok(()), |row| {
            input::new_name(column, &input::column::<String>(row, column)?).map(drop)
        })
    };
    match table {
        "acls" => acl::triggers::check_acl(caller, trigger),
        "acl_entries" => acl::triggers::check_entry(caller, trigger),
        "objects" => object::triggers::check(caller, trigger),
        "flags" => object::flag::check_row(caller, trigger),
        "keytab_enctypes" => ENCTYPES.check_row(caller, trigger),
        "keytab_sync" => SYNC.check_row(caller, trigger),
        "enctypes" => needs(Authority::Admin).and_then(|()| has_name("en_name")),
        "sync_targets" => needs(Authority::Admin).and_then(|()| has_name("st_name")),
        "global_acls" => needs(Authority::Admin).and_then(|()| registry::check_global_acl(trigger)),
        "namespaces" => needs(Authority::Admin).and_then(|()| namespaces::check(trigger)),
        "folders" => needs(Authority::Admin).and_then(|()| object::folder::manage::check(trigger)),
        "policies" => needs(Authority::Superuser).and_then(|()| registry::check_policy(trigger)),
        "hooks" => needs(Authority::Superuser).and_then(|()| registry::check_hook(trigger)),
        "auth_methods" => needs(Authority::Superuser).and_then(|()| methods::check(trigger)),
        "types" => needs(Authority::Superuser).and_then(|()| registry::TYPES.check(trigger)),
        "acl_schemes" => {
            needs(Authority::Superuser).and_then(|()| registry::SCHEMES.check(trigger))
        }
        _ => match access_tables::shape(table) {
            Some(_) if trigger.is_cascade() => {
                dependents::before_change(trigger, table);
                Ok(())
            }
            Some(shape) => {
                if trigger.is_from_client() {
                    let names = shape.managed_names(trigger);
                    let names: Vec<&str> = names.iter().map(String::as_str).collect();
                    authority::require_manager(caller, &names, attempt, &deed())?;
                }
                shape.check(caller, trigger)
            }
            None => needs(Authority::Superuser),
        },
    }
}

pub fn record_row(caller: &Caller, trigger: &Trigger<'_>, table: &str) -> Result<()> {
    if trigger.is_from_client() {
        writers::require_unchanged(trigger.operation(), "the wallet")?;
    }
    invalidation::after_row(trigger, table);
    write_history(caller, trigger, table)?;
    if trigger.is_from_client() {
        uncommitted::after_row();
    }
    Ok(())
}

fn write_history(caller: &Caller, trigger: &Trigger<'_>, table: &str) -> Result<()> {
    match table {
        "acls" => acl::triggers::record_acl(caller, trigger),
        "acl_entries" => acl::triggers::record_entry(caller, trigger),
        "objects" => object::triggers::record(caller, trigger),
        "flags" => object::flag::record_row(caller, trigger),
        "keytab_enctypes" => ENCTYPES.record_row(caller, trigger),
        "keytab_sync" => SYNC.record_row(caller, trigger),
        _ => {
            let shape = access_tables::shape(table);
            let json =
                |row: Tuple<'_>| shape.map_or_else(|| row.to_json(), |shape| shape.to_json(row));
            let (old, new) = (trigger.old_row().map(json), trigger.new_row().map(json));
            history::admin::record(
                caller,
                table,
                trigger.operation(),
                old.as_deref(),
                new.as_deref(),
            );
            match table {
                "folders" => object::folder::manage::follow(trigger),
                "policies" => registry::follow_policy(trigger)?,
                _ => {}
            }
            shape.map_or(Ok(()), |shape| shape.follow(caller, trigger))
        }
    }
}
