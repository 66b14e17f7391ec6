//! Keytabs in Active Directory, where a principal is one name of an account that may have others.

use super::names;
use crate::crypto::Secret;
use crate::error::{Error, Result};
use crate::external_call;
use crate::pg::gss;
use crate::remote::active_directory::{Account, Aes, Controller, Domain, Found, Service};
use crate::remote::kadmin::Enctype;
use crate::remote::ldap::Server;

pub struct Accounts {
    pub domain: Domain,
    pub server: Server,
    pub client: gss::Client,
}

/// What the KDC had, when it was asked for a new principal.
pub enum Created {
    New,
    Existing,
    /// Nobody may have its keys from the wallet, for this reason.
    Forbidden(String),
}

/// In each method, `context` begins an error's message.
impl Accounts {
    pub fn create(&self, context: &str, name: &str, made: impl FnOnce()) -> Result<Created> {
        let service = service(name)?;
        let (controller, found) = self.look_up(context, &service)?;
        Ok(match found {
            Found::Nothing => {
                external_call::call(context, |deadline| {
                    controller.create(&service, made, deadline)
                })?;
                Created::New
            }
            Found::Account(account) => {
                objection(&account)?.map_or(Created::Existing, Created::Forbidden)
            }
            Found::Taken(reason) => Created::Forbidden(reason.to_owned()),
        })
    }

    /// The account is judged each time, since it may have gained power since it was made.
    pub fn new_keys(&self, context: &str, name: &str, enctypes: &[Enctype]) -> Result<Secret> {
        let (controller, found) = self.look_up(context, &service(name)?)?;
        let account = match found {
            Found::Nothing => return Err(Error::external(format!("{context}: it has no account"))),
            Found::Taken(reason) => return Err(refusal(context, reason)),
            Found::Account(account) => harmless(context, account)?,
        };
        external_call::call(context, |deadline| controller.new_keys(&account, enctypes, deadline))
    }

    /// An account that is not the wallet's stays.
    pub fn delete(&self, context: &str, name: &str) -> Result<()> {
        let Some(service) = Service::parse(names::parse(name)?) else { return Ok(()) };
        let (controller, Found::Account(account)) = self.look_up(context, &service)? else {
            return Ok(());
        };
        let account = harmless(context, account)?;
        external_call::call(context, |deadline| controller.delete(&account, deadline))
    }

    pub fn probe(&self) -> Result<String> {
        let Self { domain, server, client } = self;
        external_call::call("cannot use Active Directory", |deadline| {
            Controller::connect(domain.clone(), server, client.clone(), deadline)?.probe(deadline)
        })?;
        Ok(format!("{} accepts {}", server.host, client.principal.as_deref().unwrap_or_default()))
    }

    fn look_up(&self, context: &str, service: &Service) -> Result<(Controller, Found)> {
        let Self { domain, server, client } = self;
        external_call::call(context, |deadline| {
            let controller = Controller::connect(domain.clone(), server, client.clone(), deadline)?;
            let found = controller.look_up(service, deadline)?;
            Ok((controller, found))
        })
    }
}

/// What a get would meet in any domain.
pub fn obstacle(name: &str, enctypes: &[Enctype], is_unchanging: bool) -> Option<Error> {
    let context = format!("cannot get keytab:{name}");
    service(name).err().or_else(|| is_unchanging.then(|| no_current_keys(&context))).or_else(|| {
        let reason = Aes::chosen(enctypes).err()?;
        Some(Error::invalid(format!("{context}: {reason}")).hint("Empty the attribute enctypes."))
    })
}

pub fn no_current_keys(context: &str) -> Error {
    Error::unsupported(format!(
        "{context}: Active Directory does not give out an account's current keys"
    ))
    .hint("Clear the flag unchanging, or make new keys with wallet_object_update.")
}

fn service(name: &str) -> Result<Service> {
    Service::parse(names::parse(name)?)
        .ok_or_else(|| names::refusal(name, "in Active Directory it must be service/instance"))
}

fn refusal(context: &str, reason: &str) -> Error {
    Error::not_authorized(format!("{context}: {reason}"))
}

fn harmless(context: &str, account: Account) -> Result<Account> {
    objection(&account)?.map_or(Ok(account), |reason| Err(refusal(context, &reason)))
}

/// Why the wallet must leave the account alone, if it must.
fn objection(account: &Account) -> Result<Option<String>> {
    if let Some(privilege) = account.privilege {
        return Ok(Some(privilege.to_owned()));
    }
    for alias in account.aliases() {
        if let Some(reason) = names::reservation(alias)? {
            return Ok(Some(format!("its account is also {alias}, and {reason}")));
        }
    }
    Ok(None)
}
