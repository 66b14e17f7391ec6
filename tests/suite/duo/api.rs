//! A stand-in for Duo's Admin API. It checks signatures with OpenSSL, which the extension does not
//! sign with.

use std::collections::{BTreeMap, VecDeque};
use std::error::Error;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::sync::{Arc, Mutex, MutexGuard};

use openssl::hash::MessageDigest;
use openssl::pkey::PKey;
use openssl::sign::Signer;
use openssl::ssl::SslAcceptor;
use openssl::{base64, sha};
use serde_json::{Value, json};
use wallet_tests::{StandIn, self_signed_tls};

pub const ADMIN_KEY: &str = "DIADMIN0000000000000";
pub const ADMIN_SECRET: &str = "AdminSecretAdminSecretAdminSecretAdmin00";

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Default)]
pub struct State {
    pub integrations: BTreeMap<String, Value>,
    /// The method and target of each request.
    pub requests: Vec<String>,
    /// What to send in place of the next replies. An empty one stalls.
    pub script: VecDeque<String>,
    pub masks_secrets: bool,
}

pub struct Api {
    server: StandIn,
    state: Arc<Mutex<State>>,
    pub certificate: Vec<u8>,
}

impl Api {
    /// With a self-signed certificate for this address.
    pub fn new(address: &str) -> Self {
        let ((tls, certificate), state) =
            (self_signed_tls(address), Arc::<Mutex<State>>::default());
        let shared = state.clone();
        let server = StandIn::new(move |stream| {
            serve(&tls, stream, &shared).map_err(|error| io::Error::other(error.to_string()))
        });
        Self { server, state, certificate }
    }

    pub fn port(&self) -> u16 {
        self.server.port()
    }

    pub fn connections(&self) -> usize {
        self.server.connections()
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }
}

pub fn http(status: u16, body: &str) -> String {
    format!("HTTP/1.1 {status} X\r\nContent-Length: {}\r\n\r\n{body}", body.len())
}

pub fn success(response: Value) -> String {
    http(200, &json!({ "stat": "OK", "response": response }).to_string())
}

pub fn failure(status: u16, message: &str) -> String {
    let code = u32::from(status) * 100 + 1;
    http(status, &json!({ "stat": "FAIL", "code": code, "message": message }).to_string())
}

pub fn secret_of(key: &str) -> String {
    format!("SecretSecretSecret00{key}")
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn serve(tls: &SslAcceptor, stream: TcpStream, state: &Mutex<State>) -> Result<()> {
    let mut stream = BufReader::new(tls.accept(stream)?);
    let head = stream.by_ref().lines().map_while(io::Result::ok);
    let head: Vec<_> = head.take_while(|line| !line.is_empty()).collect();
    let header = |name: &str| {
        let mut headers = head.iter().filter_map(|line| line.split_once(": "));
        headers.find(|(key, _)| key.eq_ignore_ascii_case(name)).map_or("", |(_, value)| value)
    };
    let mut words = head.first().ok_or("no request")?.split(' ');
    let (method, target) = words.next().zip(words.next()).ok_or("no target")?;
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let mut body = vec![0; header("content-length").parse().unwrap_or(0)];
    stream.read_exact(&mut body)?;

    let (date, host) = (header("date"), header("host").split(':').next().ok_or("no host")?);
    let digests = [&body[..], b""].map(|bytes| hex(&sha::sha512(bytes))).join("\n");
    let signed = format!("{date}\n{method}\n{host}\n{path}\n{query}\n{digests}");
    let key = PKey::hmac(ADMIN_SECRET.as_bytes())?;
    let mac = Signer::new(MessageDigest::sha512(), &key)?.sign_oneshot_to_vec(signed.as_bytes())?;
    let expected = base64::encode_block(format!("{ADMIN_KEY}:{}", hex(&mac)).as_bytes());

    let reply = {
        let mut state = state.lock().unwrap();
        state.requests.push(format!("{method} {target}"));
        if header("authorization") != format!("Basic {expected}") || !date.ends_with(" -0000") {
            failure(401, "Invalid signature in request credentials")
        } else if method == "POST" && header("content-type") != "application/json" {
            failure(400, "Invalid content type")
        } else if let Some(reply) = state.script.pop_front() {
            reply
        } else {
            state.answer(method, path, &body)?
        }
    };
    stream.get_mut().write_all(reply.as_bytes())?;
    Ok(io::copy(&mut stream, &mut io::sink()).map(drop)?)
}

impl State {
    fn answer(&mut self, method: &str, path: &str, body: &[u8]) -> Result<String> {
        let response = match (method, &path.split('/').collect::<Vec<_>>()[1..]) {
            ("GET", ["admin", "v3", "integrations"]) => Some(json!([])),
            ("POST", ["admin", "v3", "integrations"]) => {
                let key = format!("DI{:018}", self.requests.len());
                let mut integration: Value = serde_json::from_slice(body)?;
                integration["secret_key"] = secret_of(&key).into();
                integration["integration_key"] = key.clone().into();
                self.integrations.insert(key, integration.clone());
                Some(integration)
            }
            ("GET", ["admin", "v3", "integrations", key]) => {
                let mut found = self.integrations.get(*key).cloned();
                if let Some(integration) = found.as_mut().filter(|_| self.masks_secrets) {
                    integration["secret_key"] = format!("{:*>40}", "0001").into();
                }
                found
            }
            ("GET", ["admin", "v1", "integrations", key, "skey"]) => {
                self.integrations.get(*key).map(|found| json!({ "skey": found["secret_key"] }))
            }
            ("DELETE", ["admin", "v3", "integrations", key]) => {
                self.integrations.remove(*key).map(|_| json!(""))
            }
            _ => None,
        };
        Ok(response.map_or_else(|| failure(404, "Resource not found"), success))
    }
}
