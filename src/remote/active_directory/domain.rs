//! Where a principal's account belongs in a domain, and what is there now.

use ldap3::ldap_escape;
use sha2::{Digest, Sha256};

use super::account::{Account, CONTROLLER, READ_ONLY_CONTROLLER};
use crate::remote::kadmin::Principal;
use crate::remote::ldap::Outcome;
use crate::remote::ldap::request::{NO_ATTRIBUTES, Requests};

/// The matching rule for a number that has any of some bits.
const ANY_BIT: &str = "1.2.840.113556.1.4.804";
/// With a dash, six digits and a computer's `$`, that makes the 20 that an account's name may have.
const LONGEST_STEM: usize = 12;

#[derive(Clone)]
pub struct Domain {
    pub realm: String,
    pub base: String,
    /// The DNs under which the wallet keeps its accounts.
    pub computers: String,
    pub users: String,
    pub service_prefix: String,
}

/// A principal of the form `service/instance`.
#[derive(Clone)]
pub struct Service {
    pub(super) principal: String,
    pub(super) instance: String,
    pub(super) is_host: bool,
}

impl Service {
    pub fn parse(principal: Principal<'_>) -> Option<Self> {
        let principal = principal.as_str();
        let (service, instance) =
            principal.split_once('/').filter(|(_, rest)| !rest.contains('/'))?;
        Some(Self {
            principal: principal.to_owned(),
            instance: instance.trim_end_matches('.').to_owned(),
            is_host: service == "host",
        })
    }
}

pub enum Found {
    Nothing,
    /// In the wallet's part of the directory, and named exactly so.
    Account(Account),
    /// The name is not the wallet's to manage, for this reason.
    Taken(&'static str),
}

impl Domain {
    pub(super) fn container(&self, service: &Service) -> &str {
        if service.is_host { &self.computers } else { &self.users }
    }

    /// An account's keys also log in under its name. That ends in a digest, so that nobody can
    /// choose a keytab's name so as to become `postgres`, or someone who is on an ACL.
    pub(super) fn account_name(&self, service: &Service) -> String {
        let prefix = if service.is_host { "" } else { &self.service_prefix };
        let label = service.instance.split('.').next().unwrap_or_default();
        let stem: String = prefix.chars().chain(label.chars()).take(LONGEST_STEM).collect();
        format!("{stem}-{}", hex::encode(&Sha256::digest(&service.principal)[..3]))
    }

    pub(super) fn look_up(&self, ldap: &mut Requests<'_>, service: &Service) -> Outcome<Found> {
        let (principal, host) = (ldap_escape(&service.principal), ldap_escape(&service.instance));
        let is_named = format!("(userPrincipalName={principal}@{})", ldap_escape(&self.realm));

        let is_controller = format!(
            "(&(userAccountControl:{ANY_BIT}:={})\
               (|(dNSHostName={host})(sAMAccountName={host}$)(servicePrincipalName=HOST/{host})))",
            CONTROLLER | READ_ONLY_CONTROLLER
        );
        let objection =
            self.has_any(ldap, &is_controller)?.then_some("its host is a domain controller");

        // The directory ignores case, but two objects must not share an account.
        let is_exact =
            |name: &str| name.rsplit_once('@').is_some_and(|(name, _)| name == service.principal);
        let (named, _) =
            ldap.search(self.container(service), &is_named, &["userPrincipalName"], 2)?;
        if let [entry] = &named[..]
            && entry.texts("userPrincipalName").any(is_exact)
        {
            let mut account = Account::read(ldap, &entry.dn, &service.principal)?;
            account.privilege = account.privilege.or(objection);
            return Ok(Found::Account(account));
        }
        if let Some(reason) = objection {
            return Ok(Found::Taken(reason));
        }

        let is_host = if service.is_host { format!("(dNSHostName={host})") } else { String::new() };
        if self
            .has_any(ldap, &format!("(|{is_named}(servicePrincipalName={principal}){is_host})"))?
        {
            return Ok(Found::Taken(
                "the name belongs to an account that the wallet does not manage",
            ));
        }
        Ok(Found::Nothing)
    }

    fn has_any(&self, ldap: &mut Requests<'_>, filter: &str) -> Outcome<bool> {
        let (entries, is_all) = ldap.search(&self.base, filter, NO_ATTRIBUTES, 1)?;
        Ok(!entries.is_empty() || !is_all)
    }
}
