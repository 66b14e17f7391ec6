//! Managing the accounts behind principals in Active Directory, over LDAP that Kerberos encrypts.
//!
//! A domain never gives out keys. The wallet sets a random password, and derives the same keys.

mod account;
mod domain;
mod password;

use std::collections::HashSet;

use ldap3::{Mod, dn_escape};
use zeroize::Zeroizing;

pub use self::account::Account;
use self::account::{NO_PAC, NORMAL_ACCOUNT, PASSWORD_NEVER_EXPIRES, WORKSTATION};
pub use self::domain::{Domain, Found, Service};
pub use self::password::Aes;
use self::password::Password;
use super::kadmin::{Enctype, keytab};
use super::ldap::request::{NO_ATTRIBUTES, SUCCESS};
use super::ldap::{Bind, Failure, Security, Server, Session};
use super::{Deadline, Result};
use crate::pg::gss;

const NO_SUCH_OBJECT: u32 = 32;
const PASSWORD: &str = "unicodePwd";
const ENCTYPES: &str = "msDS-SupportedEncryptionTypes";
const KEY_VERSION: &str = "msDS-KeyVersionNumber";

/// A connection to one of a domain's controllers.
pub struct Controller {
    domain: Domain,
    session: Session,
}

impl Controller {
    pub fn connect(
        domain: Domain,
        server: &Server,
        client: gss::Client,
        deadline: &Deadline,
    ) -> Result<Self> {
        let security = Security { starttls: false, ca_file: None, bind: Bind::Gssapi(client) };
        let session = Session::open(server, &security, deadline);
        Ok(Self { domain, session: session.map_err(|error| format!("{}: {error}", server.url))? })
    }

    pub fn look_up(&self, service: &Service, deadline: &Deadline) -> Result<Found> {
        let (domain, service) = (self.domain.clone(), service.clone());
        self.session.run(deadline, move |ldap| domain.look_up(ldap, &service))
    }

    /// Adds the account, with a password that nobody knows. Calls `made` unless the domain has
    /// refused: a request that was cut short can still have reached it.
    pub fn create(
        &self,
        service: &Service,
        made: impl FnOnce(),
        deadline: &Deadline,
    ) -> Result<()> {
        let name = self.domain.account_name(service);
        let dn = format!("CN={},{}", dn_escape(&name), self.domain.container(service));
        let (class, name, control) = if service.is_host {
            ("computer", format!("{name}$"), WORKSTATION)
        } else {
            ("user", name, NORMAL_ACCOUNT | NO_PAC)
        };
        let mut attributes = vec![
            ("objectClass", class.into()),
            ("sAMAccountName", name.into()),
            ("userPrincipalName", format!("{}@{}", service.principal, self.domain.realm).into()),
            ("servicePrincipalName", service.principal.clone().into()),
            ("userAccountControl", (control | PASSWORD_NEVER_EXPIRES).to_string().into()),
            (ENCTYPES, Aes::mask(&Aes::ALL).to_string().into()),
            (PASSWORD, Password::random()?.encoded()),
        ];
        if service.is_host {
            attributes.push(("dNSHostName", service.instance.clone().into()));
        }
        let attributes = attributes.into_iter().map(|(name, value)| single(name, value)).collect();
        let action = format!("add {dn}");
        let answer =
            self.session.run(deadline, move |ldap| Ok(ldap.timed()?.add(&dn, attributes)?));
        match answer {
            Ok(result) if result.rc != SUCCESS => Err(Failure::refusal(&action, &result).message()),
            answer => {
                made();
                answer.map(drop)
            }
        }
    }

    /// Replaces the account's password, and returns a keytab of these types, or else of both AES.
    pub fn new_keys(
        &self,
        account: &Account,
        enctypes: &[Enctype],
        deadline: &Deadline,
    ) -> Result<Zeroizing<Vec<u8>>> {
        let (types, password, realm) =
            (Aes::chosen(enctypes)?, Password::random()?, &self.domain.realm);
        let keys = password.keys(&account.salt(realm), &types)?;
        // The KDC must issue no ticket that the keytab cannot open.
        let changes =
            [(PASSWORD, password.encoded()), (ENCTYPES, Aes::mask(&types).to_string().into())];
        let changes = changes
            .map(|(name, value)| single(name, value))
            .map(|(name, value)| Mod::Replace(name, value));
        let dn = account.dn.clone();
        let version = self.session.run(deadline, move |ldap| {
            let result = ldap.timed()?.modify(&dn, changes.into())?;
            if result.rc != SUCCESS {
                return Err(Failure::refusal(&format!("set the password of {dn}"), &result));
            }
            let entry = ldap.entry(&dn, &[KEY_VERSION])?;
            entry.number(KEY_VERSION).ok_or_else(|| entry.hidden(KEY_VERSION))
        })?;
        // SSSD and Samba log in as a computer by its account's name.
        let mut names = vec![account.principal.as_str()];
        names.extend(account.is_computer.then_some(account.name.as_str()));
        Ok(keytab::write(&names, realm, version as u32, &keys))
    }

    /// Succeeds if it is gone already.
    pub fn delete(&self, account: &Account, deadline: &Deadline) -> Result<()> {
        let dn = account.dn.clone();
        self.session.run(deadline, move |ldap| match ldap.timed()?.delete(&dn)? {
            result if [SUCCESS, NO_SUCH_OBJECT].contains(&result.rc) => Ok(()),
            result => Err(Failure::refusal(&format!("delete {dn}"), &result)),
        })
    }

    /// Whether the containers are there.
    pub fn probe(&self, deadline: &Deadline) -> Result<()> {
        let containers = [self.domain.computers.clone(), self.domain.users.clone()];
        self.session.run(deadline, move |ldap| {
            containers.iter().try_for_each(|dn| ldap.entry(dn, NO_ATTRIBUTES).map(drop))
        })
    }
}

/// An attribute with one value, as `ldap3` takes it.
fn single(name: &str, value: Vec<u8>) -> (Vec<u8>, HashSet<Vec<u8>>) {
    (name.into(), HashSet::from([value]))
}
