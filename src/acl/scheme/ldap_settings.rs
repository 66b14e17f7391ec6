//! The `wallet.ldap_` settings, checked.

use crate::config::settings::{
    LDAP_ALLOW_CLEAR_PASSWORD, LDAP_BASE, LDAP_BIND, LDAP_BIND_DN, LDAP_CA_FILE, LDAP_FILTER_ATTR,
    LDAP_IGNORE_CASE, LDAP_MEMBER_ATTR, LDAP_NESTED_GROUPS, LDAP_PASSWORD_FILE, LDAP_PRIMARY_GROUP,
    LDAP_STARTTLS, LDAP_STRIP_REALM, LDAP_URL,
};
use crate::error::{Error, Result};
use crate::external_call::{self, required};
use crate::pg::setting::Text;
use crate::remote::ldap::{Bind, Directory, Membership, Security, Server, Users, syntax};

fn must_be(setting: &Text, form: &str) -> Error {
    Error::unconfigured(format!("{} must be {form}", setting.name()))
}

/// `None` if it is not set.
fn switch(setting: &Text) -> Result<Option<bool>> {
    let parse = |value: String| match value.to_ascii_lowercase().as_str() {
        "on" | "true" | "yes" | "1" => Ok(true),
        "off" | "false" | "no" | "0" => Ok(false),
        _ => Err(must_be(setting, "on or off")),
    };
    setting.get().map(parse).transpose()
}

fn is_on(setting: &Text) -> Result<bool> {
    Ok(switch(setting)? == Some(true))
}

fn attribute(setting: &Text) -> Result<String> {
    Some(required(setting)?)
        .filter(|name| syntax::is_attribute(name))
        .ok_or_else(|| must_be(setting, "the name of an attribute"))
}

fn servers() -> Result<Vec<Server>> {
    let urls = required(&LDAP_URL)?;
    let servers: Option<Vec<_>> =
        urls.split([' ', ',']).filter(|url| !url.is_empty()).map(Server::parse).collect();
    servers
        .filter(|servers| !servers.is_empty())
        .ok_or_else(|| must_be(&LDAP_URL, "a list of ldap://host:port or ldaps://host:port"))
}

fn bind() -> Result<Bind> {
    match required(&LDAP_BIND)?.as_str() {
        "gssapi" => Ok(Bind::Gssapi(external_call::client()?)),
        "simple" => Ok(Bind::Simple {
            dn: required(&LDAP_BIND_DN)?,
            password_file: required(&LDAP_PASSWORD_FILE)?,
        }),
        "anonymous" => Ok(Bind::Anonymous),
        _ => Err(must_be(&LDAP_BIND, "gssapi, simple or anonymous")),
    }
}

pub fn directory() -> Result<Directory> {
    let (servers, base, bind) = (servers()?, required(&LDAP_BASE)?, bind()?);
    // GSSAPI proves who the server is, and encrypts, without TLS.
    let starttls = switch(&LDAP_STARTTLS)?.unwrap_or(!matches!(bind, Bind::Gssapi(_)));
    let is_clear = !starttls && servers.iter().any(|server| !server.is_ldaps);
    if is_clear && matches!(bind, Bind::Simple { .. }) && !is_on(&LDAP_ALLOW_CLEAR_PASSWORD)? {
        return Err(Error::unconfigured("the LDAP password would be sent in clear").hint(
            "Use ldaps://, or turn on wallet.ldap_starttls or wallet.ldap_allow_clear_password.",
        ));
    }
    let users = Users {
        base,
        attribute: attribute(&LDAP_FILTER_ATTR)?,
        ignores_case: is_on(&LDAP_IGNORE_CASE)?,
    };
    Ok(Directory {
        servers,
        security: Security { starttls, ca_file: LDAP_CA_FILE.get(), bind },
        users,
    })
}

pub fn membership() -> Result<Membership> {
    Ok(Membership {
        attribute: attribute(&LDAP_MEMBER_ATTR)?,
        is_nested: is_on(&LDAP_NESTED_GROUPS)?,
        counts_primary: is_on(&LDAP_PRIMARY_GROUP)?,
    })
}

pub fn strips_realm() -> Result<bool> {
    is_on(&LDAP_STRIP_REALM)
}
