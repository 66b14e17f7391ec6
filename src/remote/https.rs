//! HTTPS with no proxy and no redirect, and the files that configure it.

use std::fs::OpenOptions;
use std::io::{self, Read};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::Path;

use ureq::tls::{self, PemItem, RootCerts, TlsConfig, TlsProvider};
use ureq::{Agent, http};
use zeroize::Zeroizing;

use super::{Deadline, Result, worker};

const LONGEST_FILE: u64 = 1 << 20;
const LONGEST_REPLY: u64 = 1 << 20;

pub fn is_url(text: &str) -> bool {
    let uri = text.parse::<http::Uri>();
    uri.is_ok_and(|uri| {
        uri.scheme_str() == Some("https")
            && uri.authority().is_some_and(|it| !it.as_str().contains('@'))
    })
}

/// Sends what `request` builds, and returns the status and the body. It blocks, so run it through `worker`.
pub(super) fn exchange(
    (host, roots): (&str, RootCerts),
    deadline: &Deadline,
    request: impl FnOnce(&Agent) -> std::result::Result<http::Response<ureq::Body>, ureq::Error>,
) -> Result<(u16, Zeroizing<Vec<u8>>)> {
    let tls = TlsConfig::builder().provider(TlsProvider::NativeTls);
    let agent = Agent::config_builder()
        .tls_config(tls.root_certs(roots).build())
        .https_only(true)
        .proxy(None)
        .max_redirects(0)
        .http_status_as_error(false)
        .timeout_global(Some(deadline.remaining()?))
        .user_agent(concat!("wallet_ext/", env!("CARGO_PKG_VERSION")))
        .build()
        .new_agent();
    let attempt = || -> std::result::Result<_, ureq::Error> {
        let mut reply = request(&agent)?;
        let body = reply.body_mut().with_config().limit(LONGEST_REPLY).read_to_vec()?;
        Ok((reply.status().as_u16(), Zeroizing::new(body)))
    };
    attempt().map_err(|error| match error {
        ureq::Error::Timeout(_) => deadline.remaining().err().unwrap_or("timed out".to_owned()),
        ureq::Error::BodyExceedsLimit(_) => "the reply is too long".to_owned(),
        ureq::Error::Protocol(_) => "the reply could not be understood".to_owned(),
        error => format!("no answer from {host}: {error}"),
    })
}

/// The text at a URL. Without a `ca_file`, the system's authorities are trusted.
pub fn get(url: &str, ca_file: Option<&Path>, deadline: &Deadline) -> Result<String> {
    let roots = ca_file.map_or(Ok(RootCerts::PlatformVerifier), authorities)?;
    let (url, limit) = (url.to_owned(), *deadline);
    match worker::run(deadline, move || {
        exchange((&url, roots), &limit, |agent| agent.get(&url).call())
    })? {
        (200, body) => {
            String::from_utf8(body.to_vec()).map_err(|_| "the reply is not text".to_owned())
        }
        (status, _) => Err(format!("the reply is HTTP {status}")),
    }
}

pub(super) fn authorities(path: &Path) -> Result<RootCerts> {
    let (content, _) = read(path)?;
    let certificates: Vec<_> = tls::parse_pem(content.as_bytes())
        .map_while(|item| item.ok())
        .filter_map(|item| match item {
            PemItem::Certificate(certificate) => Some(certificate),
            _ => None,
        })
        .collect();
    if certificates.is_empty() {
        return Err(format!("{} holds no PEM certificate", path.display()));
    }
    Ok(RootCerts::new_with_certs(&certificates))
}

/// The file's content, and whether it is as private as the server's TLS key has to be.
pub(super) fn read(path: &Path) -> Result<(Zeroizing<String>, bool)> {
    let attempt = || -> io::Result<_> {
        // Without O_NONBLOCK, opening a FIFO would hang past any cancel.
        let file = OpenOptions::new().read(true).custom_flags(libc::O_NONBLOCK).open(path)?;
        let metadata = file.metadata()?;
        let forbidden = if metadata.uid() == 0 { 0o037 } else { 0o077 };
        let capacity = metadata.len().min(LONGEST_FILE) as usize;
        let mut content = Zeroizing::new(String::with_capacity(capacity));
        file.take(LONGEST_FILE).read_to_string(&mut content)?;
        Ok((content, metadata.mode() & forbidden == 0))
    };
    attempt().map_err(|error| format!("cannot read {}: {error}", path.display()))
}
