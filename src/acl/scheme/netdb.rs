//! `netdb` and `netdb-root`: whoever has a role for a host in NetDB, which is asked over remctl.

use super::{Link, Scheme, answers, invalid, local_user};
use crate::config::settings::{NETDB_HOST, NETDB_PORT, NETDB_PRINCIPAL, REALM};
use crate::error::{Error, Result};
use crate::external_call::{self, required};
use crate::remote::remctl::{Reply, Service};

const GRANTING_ROLES: [&[u8]; 3] = [b"admin", b"team", b"user"];

pub(super) const PLAIN: Scheme = Scheme {
    name: "netdb",
    is_local: false,
    allows_spaces: false,
    validate: |identifier| node(PLAIN.name, identifier).map(|_| Link::default()),
    verify: |identifier, question| ask(question.principal, node(PLAIN.name, identifier)?),
};

pub(super) const ROOT: Scheme = Scheme {
    name: "netdb-root",
    validate: |identifier| node(ROOT.name, identifier).map(|_| Link::default()),
    verify: |identifier, question| {
        let node = node(ROOT.name, identifier)?;
        local_user::without_root(question.principal).map_or(Ok(false), |user| ask(&user, node))
    },
    ..PLAIN
};

fn node<'a>(scheme: &str, identifier: &'a str) -> Result<&'a str> {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b".-_:".contains(&byte);
    if identifier.is_empty() || identifier.starts_with('-') || !identifier.bytes().all(is_allowed) {
        return Err(
            invalid(scheme, identifier).detail("It must be a host, such as web1.example.com.")
        );
    }
    Ok(identifier)
}

fn service() -> Result<Service> {
    let (host, realm) = (required(&NETDB_HOST)?, required(&REALM)?);
    let port = u16::try_from(NETDB_PORT.get())
        .map_err(|_| Error::unconfigured("wallet.netdb_port must be at most 65535"))?;
    // The host is taken as written, so that DNS has no say in whom the wallet believes.
    let principal = NETDB_PRINCIPAL
        .get()
        .unwrap_or_else(|| format!("host/{}@{realm}", host.to_ascii_lowercase()));
    Ok(Service { host, port, principal, client: external_call::client()? })
}

fn command<'a>(user: &'a str, node: &'a str) -> [&'a str; 4] {
    ["netdb", "node-roles", user, node]
}

fn ask(principal: &str, node: &str) -> Result<bool> {
    let service = service()?;
    let Some(user) = local_user::without_realm(principal)? else {
        return Ok(false);
    };
    // remctld hands it to a program as an argument.
    if user.starts_with('-') {
        return Err(Error::invalid(format!("{user} begins with a dash, so NetDB is not asked")));
    }
    answers::ask("NetDB", &[&format!("{service:?}"), user, node], |deadline| {
        let Reply { status, stdout, stderr } = service.run(&command(user, node), deadline)?;
        match (status, String::from_utf8_lossy(&stderr).trim()) {
            (0, _) => {
                Ok(stdout.split(u8::is_ascii_whitespace).any(|role| GRANTING_ROLES.contains(&role)))
            }
            (_, "") => Err(format!("node-roles ended with status {status}")),
            (_, complaint) => Err(format!("node-roles ended with status {status}: {complaint}")),
        }
    })
}

/// For `wallet_doctor`. Any exit status will do, since NetDB knows neither name.
pub fn probe() -> Result<String> {
    let service = service()?;
    external_call::call("NetDB", |deadline| {
        service.probe(&command("nobody", "doctor.invalid"), deadline)
    })?;
    Ok(format!("{} runs netdb node-roles for the wallet", service.principal))
}
