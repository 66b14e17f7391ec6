//! The authentication methods.

use crate::config::{self, settings};
use crate::error::{Error, Result};
use crate::hook::{self, Function};
use crate::pg::{connection, gss};
use crate::remote::negotiate;
use crate::user::password;
use crate::{external_call, input};

pub const PASSWORD: &str = "password";
pub const GSSAPI: &str = "gssapi";
/// Active Directory's tickets are at most 48 kB, before base64.
pub const MAX_BYTES: usize = 96 << 10;
/// A session's row must fit in a page.
const MAX_CHALLENGE_BYTES: usize = 2000;

/// Why a credential was refused.
pub type Verdict = std::result::Result<(), String>;

fn method(name: &str) -> Result<config::Method> {
    let method = config::current().methods.get(input::name("method", name)?).cloned();
    method.ok_or_else(|| {
        Error::not_found(format!("unknown authentication method {name}"))
            .hint("wallet.auth_methods lists the methods.")
    })
}

pub fn require_usable(name: &str) -> Result<()> {
    if !method(name)?.is_enabled {
        return Err(Error::login_refused(format!("authentication method {name} is switched off")));
    }
    if name == GSSAPI { Ok(()) } else { require_kerberos_optional() }
}

pub fn require_kerberos_optional() -> Result<()> {
    if config::current().policies.require_gssapi && !connection::is_superuser() {
        return Err(Error::login_refused("this wallet requires a Kerberos login")
            .detail("The policy require_gssapi is on, so a session must use the method gssapi."));
    }
    Ok(())
}

pub fn challenge(name: &str, username: &str) -> Result<Option<String>> {
    let Some(registered) = method(name)?.supplemental else { return Ok(None) };
    let function = Function::trusted(&registered, &hook::CHALLENGER)?;
    match function.call::<Option<String>>(&[&username]).pop().flatten() {
        Some(challenge) if challenge.len() > MAX_CHALLENGE_BYTES => {
            Err(Error::past_limit(format!(
                "{} made too long a challenge: the limit is {MAX_CHALLENGE_BYTES} bytes",
                registered.signature
            )))
        }
        challenge => Ok(challenge),
    }
}

/// Does the same work whether or not the user exists. An error is one of configuration.
pub fn verify(
    name: &str,
    username: &str,
    credential: &str,
    challenge: Option<&str>,
) -> Result<Verdict> {
    let verdict =
        |is_right: bool, reason: &str| if is_right { Ok(()) } else { Err(reason.to_owned()) };
    if credential.len() > MAX_BYTES {
        return Ok(verdict(false, "the credential is too long"));
    }
    Ok(match (name, method(name)?.authenticate) {
        (PASSWORD, _) => {
            verdict(password::verify(username, credential), "wrong password, or no such user")
        }
        (GSSAPI, _) => accept(credential)?.and_then(|principal| {
            verdict(principal == username, &format!("the ticket is {principal}'s"))
        }),
        (_, None) => verdict(false, "the method has no function"),
        (_, Some(registered)) => {
            let function = Function::trusted(&registered, &hook::AUTHENTICATOR)?;
            // Its error could quote the credential, or say that the user is unknown.
            match function.try_call::<Option<bool>>(&[&username, &credential, &challenge]) {
                Ok(answer) => verdict(answer == Some(Some(true)), "wrong credential"),
                Err(_) => Err(format!("{} raised an error", registered.signature)),
            }
        }
    })
}

fn acceptor() -> Result<libgssapi::credential::Cred> {
    let keytab = external_call::required(&settings::SESSION_KEYTAB)?;
    let replays = connection::data_directory().join("wallet_ext.rcache");
    gss::acceptor(&keytab, &replays.to_string_lossy()).map_err(|error| {
        Error::unconfigured("cannot use wallet.session_keytab")
            .detail(input::tamed(&error.to_string(), 500))
    })
}

fn accept(token: &str) -> Result<std::result::Result<String, String>> {
    Ok(negotiate::principal(acceptor()?, token))
}

/// For `wallet_doctor`.
pub fn probe() -> Result<String> {
    acceptor().map(|_| "the keytab has keys with which to accept tickets".to_owned())
}
