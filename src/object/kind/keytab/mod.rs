//! `keytab`: a principal in the KDC, whose keys the wallet hands out and never stores.

mod accounts;
mod kdc;
mod names;
pub mod unusable;

use self::accounts::Created;
use self::kdc::Kdc;
use super::ExternalSystem;
use crate::acl::authority::Authority;
use crate::acl::check::Source;
use crate::config::policy::Adopters;
use crate::crypto::Secret;
use crate::error::{Error, Result};
use crate::history::object::Recorded;
use crate::identity::Caller;
use crate::object::access;
use crate::object::attribute::ENCTYPES;
use crate::object::name::Name;
use crate::object::record::Object;
use crate::pg::db::Snapshot;
use crate::pg::report;
use crate::remote::kadmin::Enctype;
use crate::{config, external_call};

pub(super) struct Keytab;

impl ExternalSystem for Keytab {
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
        let (context, made) = (format!("cannot create {object}"), || made(&object.name));
        let created = match Kdc::configured()? {
            Kdc::Kadmin(kadmin) => {
                let principal = names::parse(&object.name)?;
                let is_new = external_call::call(&context, |deadline| {
                    kadmin.create(principal, made, deadline)
                })?;
                if is_new { Created::New } else { Created::Existing }
            }
            Kdc::ActiveDirectory(accounts) => accounts.create(&context, &object.name, made)?,
        };
        let error = match created {
            Created::New => return Ok(()),
            Created::Existing if may_adopt(caller) => return Ok(()),
            Created::Existing => Error::not_authorized(format!(
                "{context}: the principal already exists"
            ))
            .hint("A superuser may adopt it, and the policy adopt_principals says who else may."),
            Created::Forbidden(reason) => Error::not_authorized(format!("{context}: {reason}")),
        };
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
        let (kdc, principal) = (Kdc::configured()?, names::parse(&object.name)?);
        let context = format!("cannot get {object}");
        match kdc {
            Kdc::Kadmin(kadmin) if renew => {
                let enctypes = enctypes(object)?;
                external_call::call(&context, |deadline| {
                    kadmin.new_keys(principal, &enctypes, deadline)
                })
            }
            Kdc::Kadmin(kadmin) => {
                external_call::call(&context, |deadline| kadmin.keys(principal, deadline))
            }
            Kdc::ActiveDirectory(accounts) if renew => {
                accounts.new_keys(&context, &object.name, &enctypes(object)?)
            }
            Kdc::ActiveDirectory(_) => Err(accounts::no_current_keys(&context)),
        }
    }

    fn is_claimed(&self, handle: &str) -> bool {
        Object::named(&Snapshot::fresh(), Name { object_type: "keytab", name: handle }).is_some()
    }

    fn delete(&self, handle: &str) -> Result<()> {
        if names::reservation(handle)?.is_some() {
            return Ok(());
        }
        let (kdc, principal) = (Kdc::configured()?, names::parse(handle)?);
        let context = format!("cannot delete principal {handle}");
        match kdc {
            Kdc::Kadmin(kadmin) => {
                external_call::call(&context, |deadline| kadmin.delete(principal, deadline))
            }
            Kdc::ActiveDirectory(accounts) => accounts.delete(&context, handle),
        }
    }
}

/// For a caller who may create the object, and so is on ADMIN or has passed autocreate's checks.
fn may_adopt(caller: &Caller) -> bool {
    caller.is_superuser
        || match config::current().policies.adopt_principals {
            Adopters::Superusers => false,
            Adopters::Admin => {
                Authority::Admin.is_held(caller, &Source::Snapshot(&Snapshot::fresh()))
            }
            Adopters::Autocreate => true,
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

/// For `wallet_doctor`. It changes nothing in the KDC.
pub fn probe() -> Result<String> {
    let kdc = Kdc::configured()?;
    names::check_settings()?;
    match kdc {
        Kdc::Kadmin(kadmin) => {
            external_call::call("cannot use kadmin", |deadline| kadmin.probe(deadline))?;
            Ok(format!("kadmind accepts {}", kadmin.client))
        }
        Kdc::ActiveDirectory(accounts) => accounts.probe(),
    }
}
