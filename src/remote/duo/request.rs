//! One signed call over HTTPS, repeated while Duo says that it is rate-limited.

use std::time::{Duration, SystemTime};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::Deserialize;
use serde_json::Value;
use ureq::http;
use zeroize::Zeroizing;

use super::{Account, signature};
use crate::remote::{Deadline, Result, https, worker};

const FIRST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(32);
const TOO_MANY_REQUESTS: u16 = 429;

#[derive(Clone)]
pub(super) struct Request {
    pub method: &'static str,
    pub path: String,
    /// Sorted and percent-encoded, as the signature needs it.
    pub query: &'static str,
    pub body: String,
}

/// What every reply comes in. A refusal counts whatever its words are made of.
#[derive(Deserialize)]
#[serde(tag = "stat", rename_all = "UPPERCASE")]
enum Envelope {
    Ok {
        #[serde(default)]
        response: Value,
    },
    Fail {
        #[serde(default)]
        message: Value,
        #[serde(default)]
        message_detail: Value,
    },
}

pub(super) enum Reply {
    Done(Value),
    Refused { status: u16, reason: String },
}

impl Reply {
    pub fn response(self) -> Result<Value> {
        match self {
            Self::Done(response) => Ok(response),
            Self::Refused { status, reason } => Err(format!("{reason} (HTTP {status})")),
        }
    }

    /// Of the body, which may hold a secret, only Duo's own words of refusal are ever quoted.
    fn parse(status: u16, body: &[u8]) -> Result<Self> {
        match (status, serde_json::from_slice(body)) {
            (200, Ok(Envelope::Ok { response })) => Ok(Self::Done(response)),
            (_, Ok(Envelope::Fail { message, message_detail })) => {
                let detail = message_detail.as_str().map(|detail| format!(": {detail}"));
                let message = message.as_str().unwrap_or("refused");
                let reason = without_secrets(&format!("{message}{}", detail.unwrap_or_default()));
                Ok(Self::Refused { status, reason })
            }
            _ => Err(format!("the reply could not be understood (HTTP {status})")),
        }
    }
}

/// Drops any word long enough to be a secret key (40 characters) or a signature.
fn without_secrets(text: &str) -> String {
    text.split_inclusive(|character: char| !character.is_ascii_alphanumeric())
        .map(|word| if word.len() > 32 { "[hidden] " } else { word })
        .collect()
}

impl Account {
    /// Only a rate-limited call is repeated: after any other failure, Duo may have acted.
    pub(super) fn send(&self, request: Request, deadline: &Deadline) -> Result<Reply> {
        let mut pause = FIRST_PAUSE;
        loop {
            let (account, request, limit) = (self.clone(), request.clone(), *deadline);
            let (status, body) = worker::run(deadline, move || account.exchange(request, &limit))?;
            if status != TOO_MANY_REQUESTS {
                return Reply::parse(status, &body);
            }
            // The jitter keeps connections that were refused together from returning together.
            let jitter = f64::from(getrandom::u32().unwrap_or(0)) / f64::from(u32::MAX);
            let wait = pause.mul_f64(1.0 + jitter / 2.0);
            if deadline.remaining().unwrap_or_default() <= wait {
                return Err("still rate-limited, with no time left to try again".to_owned());
            }
            let waiting = Deadline::after(wait, deadline.is_cancelled);
            while !waiting.has_passed() {
                std::thread::sleep(deadline.next_wait()?);
            }
            pause = LONGEST_PAUSE.min(pause * 2);
        }
    }

    fn exchange(&self, request: Request, deadline: &Deadline) -> Result<(u16, Zeroizing<Vec<u8>>)> {
        let date = httpdate::fmt_http_date(SystemTime::now()).replace("GMT", "-0000");
        let credentials = BASE64_STANDARD.encode(signature::credentials(self, &request, &date));
        let Request { method, path, query, body } = request;
        let mark = if query.is_empty() { "" } else { "?" };
        let head = http::Request::builder()
            .method(method)
            .uri(format!("https://{}{path}{mark}{query}", self.host))
            .header("Date", date)
            .header("Authorization", format!("Basic {credentials}"));
        https::exchange((&self.host, self.roots.clone()), deadline, |agent| {
            if body.is_empty() {
                agent.run(head.body(())?)
            } else {
                agent.run(head.header("Content-Type", "application/json").body(body)?)
            }
        })
    }
}
