//! The KDC that the settings describe.

use std::fs;
use std::path::PathBuf;

use super::accounts::Accounts;
use super::names;
use crate::config::settings::{
    AD_BASE_DN, AD_COMPUTER_RDN, AD_SERVICE_PREFIX, AD_USER_RDN, KADMIN_COMMAND, KADMIN_FLAVOR,
    KADMIN_KEYTAB, KADMIN_PRINCIPAL, KADMIN_SERVER, KEYTAB_FLAGS, KEYTAB_TMP, REALM,
};
use crate::error::{Error, Result};
use crate::external_call::required;
use crate::pg::setting::Text;
use crate::pg::{connection, gss};
use crate::remote::active_directory::Domain;
use crate::remote::kadmin::{Flavor, Kadmin};
use crate::remote::ldap::{Server, syntax};

pub enum Kdc {
    Kadmin(Kadmin),
    ActiveDirectory(Accounts),
}

fn must_be(setting: &Text, form: &str) -> Error {
    Error::unconfigured(format!("{} must be {form}", setting.name()))
}

pub fn is_active_directory() -> bool {
    KADMIN_FLAVOR.get().is_some_and(|flavor| flavor.eq_ignore_ascii_case("ad"))
}

impl Kdc {
    pub fn configured() -> Result<Self> {
        let (mut client, realm) = (required(&KADMIN_PRINCIPAL)?, required(&REALM)?);
        if !client.contains('@') {
            client = format!("{client}@{realm}");
        }
        let flavor = match required(&KADMIN_FLAVOR)?.to_ascii_lowercase().as_str() {
            "mit" => Some(Flavor::Mit),
            "heimdal" => Some(Flavor::Heimdal),
            _ if is_active_directory() => None,
            _ => return Err(must_be(&KADMIN_FLAVOR, "mit, heimdal or ad")),
        };
        let keytab = format!("FILE:{}", names::path_of(&required(&KADMIN_KEYTAB)?).display());
        let Some(flavor) = flavor else {
            let client = gss::Client { keytab, principal: Some(client) };
            let accounts = Accounts { domain: domain(realm)?, server: controller()?, client };
            return Ok(Self::ActiveDirectory(accounts));
        };
        Ok(Self::Kadmin(Kadmin {
            flavor,
            program: required(&KADMIN_COMMAND)?,
            realm,
            server: KADMIN_SERVER.get(),
            client,
            client_keytab: keytab,
            flags: flags()?,
            scratch: scratch(),
        }))
    }
}

/// Split as `kadmin` splits a request: at white space, except between double quotes.
fn flags() -> Result<Vec<String>> {
    let (text, mut is_quoted) = (KEYTAB_FLAGS.get().unwrap_or_default(), false);
    let words = text.split(|c: char| {
        is_quoted ^= c == '"';
        c.is_whitespace() && !is_quoted
    });
    let words = words.filter(|word| !word.is_empty()).map(|word| word.replace('"', "")).collect();
    if is_quoted {
        Err(must_be(&KEYTAB_FLAGS, "options whose quotes are closed"))
    } else {
        Ok(words)
    }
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

fn controller() -> Result<Server> {
    Server::parse(&format!("ldap://{}", required(&KADMIN_SERVER)?))
        .ok_or_else(|| must_be(&KADMIN_SERVER, "a domain controller's host or host:port"))
}

fn domain(realm: String) -> Result<Domain> {
    let dn = |setting| {
        Some(required(setting)?)
            .filter(|dn| syntax::is_dn(dn))
            .ok_or_else(|| must_be(setting, "a DN"))
    };
    let (base, service_prefix) = (dn(&AD_BASE_DN)?, AD_SERVICE_PREFIX.get().unwrap_or_default());
    if !service_prefix.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte)) {
        return Err(must_be(&AD_SERVICE_PREFIX, "made of letters, digits and . _ -"));
    }
    Ok(Domain {
        realm,
        computers: format!("{},{base}", dn(&AD_COMPUTER_RDN)?),
        users: format!("{},{base}", dn(&AD_USER_RDN)?),
        base,
        service_prefix,
    })
}
