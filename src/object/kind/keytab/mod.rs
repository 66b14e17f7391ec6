//! `keytab`: a principal in the KDC, whose keys the wallet hands out and never stores.

mod names;
pub mod unusable;

use std::fs;
use std::path::PathBuf;

use super::Outside;
use crate::config::settings::{
    KADMIN_COMMAND, KADMIN_FLAVOR, KADMIN_KEYTAB, KADMIN_PRINCIPAL, KADMIN_SERVER, KEYTAB_TMP,
    REALM,
};
use crate::crypto::Secret;
use crate::error::{Error, Result};
use crate::history::object::Recorded;
use crate::identity::Caller;
use crate::object::access;
use crate::object::attribute::ENCTYPES;
use crate::object::record::{Name, Object};
use crate::outside;
use crate::pg::db::Snapshot;
use crate::pg::{connection, report};
use crate::remote::kadmin::{Enctype, Flavor, Kadmin};

pub(super) struct Keytab;

impl Outside for Keytab {
    fn check_name(&self, name: &str) -> Result<()> {
        names::require_match(name)?;
        names::reservation(name)?.map_or(Ok(()), |reason| Err(names::refusal(name, reason)))
    }

    fn handle(&self, object: &Object) -> Option<String> {
        // If it cannot be told now whether the name is reserved, `delete` finds out.
        let is_reserved = matches!(names::reservation(&object.name), Ok(Some(_)));
        if is_reserved || names::require_match(&object.name).is_err() {
            report::warn(
                format!("the principal of {object} stays in the KDC"),
                "The wallet may not manage a principal of this name: see wallet.keytab_pattern.",
            );
            return None;
        }
        Some(object.name.clone())
    }

    fn create(&self, caller: &Caller, object: &Object, made: &dyn Fn(&str)) -> Result<()> {
        let (kadmin, principal) = (configured()?, names::parse(&object.name)?);
        let is_new = outside::call(&format!("cannot create {object}"), |deadline| {
            kadmin.create(principal, || made(&object.name), deadline)
        })?;
        if is_new || caller.is_superuser {
            return Ok(());
        }
        let error =
            Error::not_authorized(format!("cannot create {object}: the principal already exists"))
                .hint("Only a superuser may adopt an existing principal.");
        Err(access::create_attempt(object.full_name()).refuse(caller, error))
    }

    fn is_text(&self) -> bool {
        false
    }

    fn can_renew(&self) -> bool {
        true
    }

    fn get_renews(&self, object: &Object) -> bool {
        !object.is_unchanging
    }

    fn fetch(&self, object: &Object, renew: bool, _: Recorded) -> Result<Secret> {
        let (kadmin, principal) = (configured()?, names::parse(&object.name)?);
        let context = format!("cannot get {object}");
        if !renew {
            return outside::call(&context, |deadline| kadmin.keys(principal, deadline));
        }
        let enctypes = enctypes(object)?;
        outside::call(&context, |deadline| kadmin.new_keys(principal, &enctypes, deadline))
    }

    fn is_claimed(&self, handle: &str) -> bool {
        Object::named(&Snapshot::fresh(), Name { object_type: "keytab", name: handle }).is_some()
    }

    fn delete(&self, handle: &str) -> Result<()> {
        if names::reservation(handle)?.is_some() {
            return Ok(());
        }
        let (kadmin, principal) = (configured()?, names::parse(handle)?);
        outside::call(&format!("cannot delete principal {handle}"), |deadline| {
            kadmin.delete(principal, deadline)
        })
    }
}

fn enctypes(object: &Object) -> Result<Vec<Enctype>> {
    let mut enctypes = Vec::new();
    for name in ENCTYPES.values(&Snapshot::fresh(), object) {
        let enctype = Enctype::named(&name).ok_or_else(|| {
            Error::invalid(format!("cannot get {object}: {name} is not a Kerberos encryption type"))
                .hint("Take it out of the attribute enctypes.")
        })?;
        if !enctypes.contains(&enctype) {
            enctypes.push(enctype);
        }
    }
    Ok(enctypes)
}

fn configured() -> Result<Kadmin> {
    let mut client = outside::required(&KADMIN_PRINCIPAL)?;
    let realm = outside::required(&REALM)?;
    if !client.contains('@') {
        client = format!("{client}@{realm}");
    }
    let flavor = match outside::required(&KADMIN_FLAVOR)?.to_ascii_lowercase().as_str() {
        "mit" => Flavor::Mit,
        "heimdal" => Flavor::Heimdal,
        _ => {
            return Err(Error::unconfigured(format!(
                "{} must be mit or heimdal",
                KADMIN_FLAVOR.name()
            )));
        }
    };
    let client_keytab = names::path_of(&outside::required(&KADMIN_KEYTAB)?);
    Ok(Kadmin {
        flavor,
        program: outside::required(&KADMIN_COMMAND)?,
        realm,
        server: KADMIN_SERVER.get(),
        client,
        client_keytab: format!("FILE:{}", client_keytab.display()),
        scratch: scratch(),
    })
}

fn scratch() -> PathBuf {
    let data = connection::data_directory();
    KEYTAB_TMP.get().map(|folder| data.join(folder)).unwrap_or_else(|| {
        // The server makes it only when a query first needs it. A failure shows when it is used.
        let folder = data.join("base/pgsql_tmp");
        fs::create_dir(&folder).ok();
        folder
    })
}

/// For `wallet_doctor`. It changes nothing in the KDC.
pub fn probe() -> Result<String> {
    let kadmin = configured()?;
    names::check_settings()?;
    outside::call("cannot use kadmin", |deadline| kadmin.probe(deadline))?;
    Ok(format!("kadmind accepts {}", kadmin.client))
}
