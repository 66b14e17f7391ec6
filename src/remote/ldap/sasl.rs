//! A GSSAPI bind without TLS, and the encryption of all that follows it (RFC 4752).
//!
//! `ldap3` has its own, which fails or loses replies unless each packet arrives alone and whole.

use std::io::{Read, Write};
use std::net::TcpStream;

use ldap3::LdapResult;
use libgssapi::context::{ClientCtx, CtxFlags, SecurityContext};
use libgssapi::credential::Cred;
use libgssapi::name::Name;
use libgssapi::oid::{GSS_MECH_KRB5, GSS_NT_KRB5_PRINCIPAL};

use crate::pg::os;
use crate::remote::{Deadline, Result};

pub const CUT_SHORT: &str = "the server cut the GSSAPI exchange short";
const NOT_LDAP: &str = "the server hung up, or its reply is not LDAP";

const PROTECTION: CtxFlags = CtxFlags::GSS_C_MUTUAL_FLAG
    .union(CtxFlags::GSS_C_CONF_FLAG)
    .union(CtxFlags::GSS_C_INTEG_FLAG)
    .union(CtxFlags::GSS_C_SEQUENCE_FLAG);
/// The security layer that encrypts.
const PRIVACY: u8 = 4;
const LARGEST_PACKET: u16 = u16::MAX;
/// More than Kerberos adds to what it wraps.
const OVERHEAD: usize = 128;

// Result codes and BER tags, from RFC 4511.
const SUCCESS: u8 = 0;
const IN_PROGRESS: u8 = 14;
const INTEGER: u8 = 0x02;
const STRING: u8 = 0x04;
const ENUMERATED: u8 = 0x0a;
const SEQUENCE: u8 = 0x30;
const BIND_REQUEST: u8 = 0x60;
const BIND_RESPONSE: u8 = 0x61;
const SERVER_CREDENTIALS: u8 = 0x87;
const SASL_CREDENTIALS: u8 = 0xa3;

pub struct Layer {
    context: ClientCtx,
    /// The most plain bytes that the server takes in one packet.
    chunk: usize,
    /// The start of a packet whose end has not arrived.
    partial: Vec<u8>,
}

impl Layer {
    pub fn bind(
        server: &TcpStream,
        host: &str,
        credential: Cred,
        deadline: &Deadline,
    ) -> Result<Self> {
        let service = format!("ldap/{host}");
        let failed = |error| format!("cannot authenticate to {service}: {error}");
        let name = Name::new(service.as_bytes(), Some(&GSS_NT_KRB5_PRINCIPAL)).map_err(failed)?;
        let mut context = ClientCtx::new(Some(credential), name, PROTECTION, Some(&GSS_MECH_KRB5));

        let ticket = context.step(None, None).map_err(failed)?;
        let proof = exchange(server, 1, ticket.as_deref(), IN_PROGRESS, deadline)?;
        context.step(Some(&proof), None).map_err(failed)?;
        if !context.is_complete() || !context.flags().map_err(failed)?.contains(PROTECTION) {
            return Err("the server declined mutual authentication or encryption".to_owned());
        }
        let offer = exchange(server, 2, None, IN_PROGRESS, deadline)?;
        let largest = match *context.unwrap(&offer).map_err(failed)? {
            [layers, a, b, c] if layers & PRIVACY != 0 => u32::from_be_bytes([0, a, b, c]) as usize,
            _ => return Err("the server offers no encryption without TLS".to_owned()),
        };
        let [high, low] = LARGEST_PACKET.to_be_bytes();
        let choice = context.wrap(false, &[PRIVACY, 0, high, low]).map_err(failed)?;
        exchange(server, 3, Some(&choice), SUCCESS, deadline)?;
        let chunk = if largest > OVERHEAD { largest - OVERHEAD } else { LARGEST_PACKET.into() };
        Ok(Self { context, chunk, partial: Vec::new() })
    }

    pub fn seal(&mut self, plain: &[u8]) -> Result<Vec<u8>> {
        let mut packets = Vec::new();
        for chunk in plain.chunks(self.chunk) {
            let token = self.context.wrap(true, chunk);
            let token = token.map_err(|error| format!("cannot encrypt the request: {error}"))?;
            packets.extend((token.len() as u32).to_be_bytes());
            packets.extend(&*token);
        }
        Ok(packets)
    }

    /// The contents of the packets that these bytes complete.
    pub fn open(&mut self, received: &[u8]) -> Result<Vec<u8>> {
        self.partial.extend(received);
        let mut plain = Vec::new();
        while let Some((length, rest)) = self.partial.split_first_chunk()
            && let Some(token) = rest.get(..u32::from_be_bytes(*length) as usize)
        {
            let (used, opened) = (length.len() + token.len(), self.context.unwrap(token));
            plain.extend(&*opened.map_err(|error| format!("the reply is not authentic: {error}"))?);
            self.partial.drain(..used);
        }
        Ok(plain)
    }
}

/// One round of the bind. Returns the server's token.
fn exchange(
    mut server: &TcpStream,
    id: u8,
    token: Option<&[u8]>,
    expected: u8,
    deadline: &Deadline,
) -> Result<Vec<u8>> {
    let token = token.map(|token| element(STRING, &[token])).unwrap_or_default();
    let sasl = element(SASL_CREDENTIALS, &[&element(STRING, &[b"GSSAPI"]), &token]);
    let (version, no_name) = ([INTEGER, 1, 3], [STRING, 0]);
    let request = element(BIND_REQUEST, &[&version, &no_name, &sasl]);
    (server.set_write_timeout(Some(deadline.remaining()?)))
        .and_then(|()| server.write_all(&element(SEQUENCE, &[&[INTEGER, 1, id], &request])))
        .map_err(|error| format!("the connection failed: {error}"))?;

    let (code, text, token) = response(&receive(server, deadline)?).ok_or(NOT_LDAP)?;
    match code {
        _ if code == expected => Ok(token),
        SUCCESS => Err(CUT_SHORT.to_owned()),
        _ => {
            let (matched, refs, ctrls) = Default::default();
            Err(format!(
                "bind refused: {}",
                LdapResult { rc: code.into(), matched, text, refs, ctrls }
            ))
        }
    }
}

/// One message, since a server says nothing more until it is asked again.
fn receive(mut server: &TcpStream, deadline: &Deadline) -> Result<Vec<u8>> {
    let (mut message, mut buffer) = (Vec::new(), [0; 4096]);
    while take(&mut &*message).is_none() {
        if message.len() > LARGEST_PACKET.into() {
            return Err("the reply is too long".to_owned());
        }
        if os::is_readable(server, deadline.remaining()?) {
            message.extend(match server.read(&mut buffer) {
                Ok(count @ 1..) => &buffer[..count],
                _ => return Err(NOT_LDAP.to_owned()),
            });
        }
        if message.first().is_some_and(|&tag| tag != SEQUENCE) {
            return Err(NOT_LDAP.to_owned());
        }
    }
    Ok(message)
}

/// A bind response's code, message and token.
fn response(mut bytes: &[u8]) -> Option<(u8, String, Vec<u8>)> {
    fn expect<'a>(wanted: u8, bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
        take(bytes).filter(|&(tag, _)| tag == wanted).map(|(_, contents)| contents)
    }
    let mut message = expect(SEQUENCE, &mut bytes)?;
    expect(INTEGER, &mut message)?;
    let mut fields = expect(BIND_RESPONSE, &mut message)?;
    let &[code] = expect(ENUMERATED, &mut fields)? else { return None };
    expect(STRING, &mut fields)?;
    let text = String::from_utf8_lossy(expect(STRING, &mut fields)?).into_owned();
    let token =
        std::iter::from_fn(|| take(&mut fields)).find(|&(tag, _)| tag == SERVER_CREDENTIALS);
    Some((code, text, token.map(|(_, token)| token.to_vec()).unwrap_or_default()))
}

fn element(tag: u8, parts: &[&[u8]]) -> Vec<u8> {
    let contents = parts.concat();
    match contents.len() {
        short @ ..0x80 => [&[tag, short as u8][..], &contents].concat(),
        long => [&[tag, 0x84][..], &(long as u32).to_be_bytes(), &contents].concat(),
    }
}

/// The tag and contents of the next element, if all of it is there.
fn take<'a>(bytes: &mut &'a [u8]) -> Option<(u8, &'a [u8])> {
    let &[tag, first] = bytes.split_off(..2)? else { return None };
    let length = match first {
        ..0x80 => first.into(),
        _ => (bytes.split_off(..usize::from(first & 0x7f))?.iter())
            .try_fold(0_usize, |length, &byte| {
                Some(length.checked_mul(256)? + usize::from(byte))
            })?,
    };
    Some((tag, bytes.split_off(..length)?))
}
