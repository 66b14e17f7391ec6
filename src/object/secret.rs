//! Get, store and update.

use super::access::{Action, Permit};
use super::class;
use super::kind::{self, ExternalSystem, pg_password};
use super::name::Name;
use super::record::Object;
use super::versions::{self, Origin, Sealed};
use crate::error::{Error, Result};
use crate::history::object::record_get;
use crate::history::uncommitted;
use crate::identity::Caller;
use crate::pg::buffer::Buffer;
use crate::pg::connection;

pub fn get(caller: &Caller, name: Name<'_>, version: Option<i32>) -> Result<Buffer> {
    let permit = Permit::to_read(caller, name, Action::Get)?;
    if let Some(system) = kind::holder(&permit.object) {
        return get_from_system(caller, permit, system, version);
    }
    if class::is_pg_password(name.object_type) {
        pg_password::check_get(caller, &permit.object)?;
    }
    let sealed = Sealed::load(&permit, version)?;
    let recorded = record_get(caller, permit.object.subject(), Some(sealed.version))?;
    sealed.open(recorded)
}

fn get_from_system(
    caller: &Caller,
    mut permit: Permit,
    system: &dyn ExternalSystem,
    version: Option<i32>,
) -> Result<Buffer> {
    let object = &permit.object;
    if version.is_some() {
        return Err(Error::invalid(format!(
            "cannot get a version of {object}: this type keeps none"
        )));
    }
    if system.get_renews(object) {
        if connection::is_standby() || crate::pg::subscription::is_subscriber() {
            return Err(Error::needs_primary(format!(
                "cannot get {object} on a standby or a subscriber: a get makes new keys"
            )));
        }
        permit = Permit::to_change(caller, object.full_name(), Action::Get)?;
    }
    fetch(caller, &permit.object, system, system.get_renews(&permit.object))
}

fn fetch(
    caller: &Caller,
    object: &Object,
    system: &dyn ExternalSystem,
    renew: bool,
) -> Result<Buffer> {
    system.check_name(&object.name)?;
    let recorded = record_get(caller, object.subject(), None)?;
    Ok(Buffer::copy_of(&system.fetch(object, renew, recorded)?))
}

pub fn get_text(caller: &Caller, name: Name<'_>, version: Option<i32>) -> Result<Buffer> {
    // Beforehand, since the get could make new keys that nobody would receive.
    if kind::external_system(name.object_type).is_some_and(|system| !system.is_text()) {
        return Err(Error::invalid(format!("cannot get {name} as text: this type is binary"))
            .hint("Use wallet_object_get."));
    }
    let data = get(caller, name, version)?;
    // The error must not quote the offending bytes, as PostgreSQL's own would.
    str::from_utf8(&data).ok().filter(|text| !text.contains('\0')).ok_or_else(|| {
        Error::invalid(format!("cannot get {name} as text: it is not UTF-8, or holds a NUL byte"))
            .hint("Use wallet_object_get.")
    })?;
    Ok(data)
}

pub fn store(caller: &Caller, name: Name<'_>, data: &[u8], if_version: Option<i32>) -> Result<i32> {
    let Permit { object, .. } = Permit::to_change(caller, name, Action::Store)?;
    if kind::holder(&object).is_some() || class::is_pg_password(name.object_type) {
        return Err(Error::invalid(format!("cannot store {object}: object type is immutable")));
    }
    if let Some(expected) = if_version.filter(|&expected| expected != object.version) {
        return Err(Error::wrong_state(format!("cannot store {object}: stale version {expected}"))
            .detail(format!("The current version is {}.", object.version)));
    }
    versions::add(caller, &object, data, Origin::Store)
}

pub fn update(caller: &Caller, name: Name<'_>) -> Result<Buffer> {
    let Permit { object, .. } = Permit::to_change(caller, name, Action::Update)?;
    if let Some(system) =
        kind::external_system(name.object_type).filter(|system| system.can_renew())
    {
        return fetch(caller, &object, system, true);
    }
    let data = if class::is_pg_password(name.object_type) {
        Some(pg_password::renew(caller, &object)?)
    } else {
        kind::generate(&object)?
    };
    let data = data.map(|data| Buffer::copy_of(&data));
    let data = data
        .ok_or_else(|| Error::invalid("update is not supported for this type, use get instead"))?;
    let version = uncommitted::ignoring(|| versions::add(caller, &object, &data, Origin::Store))?;
    record_get(caller, object.subject(), Some(version))?;
    Ok(data)
}
