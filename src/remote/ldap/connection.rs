//! Connecting to one server, and binding.

use std::fs;
use std::os::unix::fs::MetadataExt;

use ldap3::{LdapConn, LdapConnSettings, StdStream};
use native_tls::{Certificate, TlsConnector};
use zeroize::Zeroizing;

use super::failure::{Failure, Outcome};
use super::relay::Relay;
use super::request::Requests;
use super::sasl::{self, Layer};
use super::syntax::Server;
use crate::pg::gss;
use crate::remote::worker::Kept;
use crate::remote::{Deadline, Result, tcp};

/// The requests in a whole GSSAPI bind: the ticket, an empty one, and the choice of protection.
const GSSAPI_REQUESTS: i32 = 3;

#[derive(Clone, Debug, PartialEq)]
pub enum Bind {
    Anonymous,
    Simple { dn: String, password_file: String },
    Gssapi(gss::Client),
}

/// How each side proves who it is.
#[derive(Clone, Debug, PartialEq)]
pub struct Security {
    pub starttls: bool,
    pub ca_file: Option<String>,
    pub bind: Bind,
}

/// Its methods block, so call them on a worker.
pub struct Connection {
    ldap: LdapConn,
    relay: Relay,
}

impl Connection {
    pub fn open(server: &Server, security: &Security, deadline: &Deadline) -> Outcome<Self> {
        let socket = tcp::connect(&server.host, server.port, deadline)?;
        let has_tls = server.is_ldaps || security.starttls;
        let layer = match &security.bind {
            Bind::Gssapi(client) if !has_tls => {
                Some(Layer::bind(&socket, &server.host, client.credential()?, deadline)?)
            }
            _ => None,
        };
        let is_bound = layer.is_some();
        let (mut relay, stream) = Relay::new(socket, layer)?;
        let ldap = relay.run(deadline, || {
            let mut settings = LdapConnSettings::new()
                .set_std_stream(StdStream::Tcp(stream))
                .set_conn_timeout(deadline.remaining()?)
                .set_starttls(security.starttls);
            if has_tls {
                settings = settings.set_connector(connector(security.ca_file.as_deref())?);
            }
            let mut ldap = LdapConn::with_settings(settings, &server.url)?;
            if !is_bound {
                bind(&mut ldap, &security.bind, server, deadline)?;
            }
            Ok(ldap)
        })?;
        Ok(Self { ldap, relay })
    }

    pub fn run<T: Send>(
        &mut self,
        deadline: &Deadline,
        work: impl FnOnce(&mut Requests<'_>) -> Outcome<T> + Send,
    ) -> Outcome<T> {
        self.relay.run(deadline, || work(&mut Requests { ldap: &mut self.ldap, deadline }))
    }
}

/// A connection of its own for a job of several steps, between which the caller can give up.
pub struct Session(Kept<Connection>);

impl Session {
    pub fn open(server: &Server, security: &Security, deadline: &Deadline) -> Result<Self> {
        let (kept, server, security, until) =
            (Kept::new(), server.clone(), security.clone(), *deadline);
        kept.run(deadline, move |kept| {
            *kept = Some(Connection::open(&server, &security, &until).map_err(Failure::message)?);
            Ok(())
        })?;
        Ok(Self(kept))
    }

    pub fn run<T: Send + 'static>(
        &self,
        deadline: &Deadline,
        work: impl FnOnce(&mut Requests<'_>) -> Outcome<T> + Send + 'static,
    ) -> Result<T> {
        // A worker cannot be called back, so none starts once the caller has been cancelled.
        deadline.next_wait()?;
        let until = *deadline;
        self.0.run(deadline, move |kept| {
            let connection = kept.as_mut().ok_or("the connection was lost")?;
            connection.run(&until, work).map_err(Failure::message)
        })
    }
}

fn bind(ldap: &mut LdapConn, how: &Bind, server: &Server, deadline: &Deadline) -> Outcome<()> {
    let (result, is_complete) = match how {
        Bind::Anonymous => return Ok(()),
        Bind::Simple { dn, password_file } => {
            let password = password(password_file)?;
            (ldap.with_timeout(deadline.remaining()?).simple_bind(dn, &password)?, true)
        }
        Bind::Gssapi(client) => {
            let (credential, before) = (client.credential()?, ldap.last_id());
            let result = ldap
                .with_timeout(deadline.remaining()?)
                .sasl_gssapi_cred_bind(credential.into(), &server.host)?;
            // ldap3 accepts an early "success" from a server that has proved nothing.
            (result, ldap.last_id() - before == GSSAPI_REQUESTS)
        }
    };
    if result.rc != 0 {
        return Err(format!("bind refused: {result}").into());
    }
    if !is_complete {
        return Err(sasl::CUT_SHORT.to_owned().into());
    }
    Ok(())
}

/// A CA file replaces the system's authorities.
fn connector(ca_file: Option<&str>) -> Result<TlsConnector> {
    let mut builder = TlsConnector::builder();
    if let Some(path) = ca_file {
        let pem = fs::read(path).map_err(|error| format!("cannot read {path}: {error}"))?;
        let certificates = Certificate::stack_from_pem(&pem).unwrap_or_default();
        if certificates.is_empty() {
            return Err(format!("{path} holds no PEM certificate"));
        }
        builder.disable_built_in_roots(true);
        for certificate in certificates {
            builder.add_root_certificate(certificate);
        }
    }
    builder.build().map_err(|error| format!("cannot set up TLS: {error}"))
}

fn password(path: &str) -> Result<Zeroizing<String>> {
    let unreadable = |error| format!("cannot read {path}: {error}");
    if fs::metadata(path).map_err(unreadable)?.mode() & 0o007 != 0 {
        return Err(format!("{path} is open to every user; run chmod o= on it"));
    }
    let contents = Zeroizing::new(fs::read_to_string(path).map_err(unreadable)?);
    // A server may take an empty password for an anonymous bind, and report success.
    match contents.lines().next() {
        None | Some("") => Err(format!("{path} holds no password")),
        Some(password) => Ok(Zeroizing::new(password.to_owned())),
    }
}
