//! The Admin API's credentials, and the authorities that may vouch for its host.

use std::path::Path;

use serde_json::Value;
use ureq::tls::RootCerts;
use zeroize::Zeroizing;

use super::is_key;
use crate::remote::Result;
use crate::remote::https::{authorities, read};

#[derive(Clone)]
pub struct Account {
    pub(super) key: String,
    pub(super) secret: Zeroizing<String>,
    /// A host name, and perhaps a port.
    pub host: String,
    pub(super) roots: RootCerts,
}

impl Account {
    /// Without a `ca_file`, the system's authorities are trusted.
    pub fn load(key_file: &Path, ca_file: Option<&Path>) -> Result<Self> {
        let (content, is_private) = read(key_file)?;
        let unusable = |reason: String| format!("the Duo key file {} {reason}", key_file.display());
        if !is_private {
            return Err(unusable("has group or world access".to_owned()));
        }
        let account = Self::parse(&content).map_err(unusable)?;
        match ca_file {
            Some(path) => Ok(Self { roots: authorities(path)?, ..account }),
            None => Ok(account),
        }
    }

    pub(super) fn parse(content: &str) -> Result<Self> {
        let mut json: Value = serde_json::from_str(&strict(content))
            .map_err(|error| format!("is not JSON, at line {}", error.line()))?;
        let mut field = |name, is_valid: fn(&str) -> bool| match json.get_mut(name).map(Value::take)
        {
            Some(Value::String(text)) if is_valid(&text) => Ok(text),
            _ => Err(format!("has no usable {name}")),
        };
        Ok(Self {
            secret: Zeroizing::new(field("secret_key", is_key)?),
            key: field("integration_key", is_key)?,
            host: field("api_hostname", is_host)?,
            roots: RootCerts::PlatformVerifier,
        })
    }
}

/// Wallet allows comment lines and a last comma.
fn strict(content: &str) -> Zeroizing<String> {
    let lines = content.trim_start_matches('\u{feff}').lines().map(str::trim);
    let lines: Vec<_> = lines.map(|line| if line.starts_with('#') { "" } else { line }).collect();
    let mut text = Zeroizing::new(lines.join("\n"));
    let members = text.trim_end().strip_suffix('}').map(str::trim_end);
    if let Some(comma) = members.and_then(|members| members.strip_suffix(',')).map(str::len) {
        text.remove(comma);
    }
    text
}

fn is_host(text: &str) -> bool {
    let (name, port) = text.split_once(':').unwrap_or((text, "443"));
    !name.is_empty()
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-".contains(&byte))
        && port.bytes().all(|byte| byte.is_ascii_digit())
        && port.parse::<u16>().is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_file_may_be_as_relaxed_as_wallets() {
        let file = "\u{feff}# Duo\r\n{\r\n \"integration_key\": \"K\",\n # Private\n \
                    \"secret_key\": \"s\", \"api_hostname\": \"api-1.example.com\",\n}\n\n";
        let account = Account::parse(file).unwrap();
        assert_eq!(
            [&account.key, &*account.secret, &account.host],
            ["K", "s", "api-1.example.com"]
        );
    }

    #[test]
    fn a_host_is_only_a_name_and_a_port() {
        assert!(is_host("api-1.example.com:8443"));
        for bad in ["", ":1", "https://a", "a/b", "u@a", "a:", "a:+1", "a:65536", "a\nb", "a b"] {
            assert!(!is_host(bad), "{bad}");
        }
    }
}
