//! Why a request failed, and whether to try it elsewhere.

use ldap3::{LdapError, LdapResult};

/// Referral, undefined attribute, inappropriate matching, invalid syntax, no such object,
/// invalid DN and insufficient access: the question's fault, not the server's.
const FINAL: [u32; 7] = [10, 17, 18, 21, 32, 34, 50];

pub enum Failure {
    /// Another connection or server may do better.
    Server(String),
    /// The directory has answered, and every server would say the same.
    Final(String),
}

pub type Outcome<T> = std::result::Result<T, Failure>;

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Server(message)
    }
}

impl From<LdapError> for Failure {
    fn from(error: LdapError) -> Self {
        Self::Server(match error {
            LdapError::Timeout { .. } => "timed out".to_owned(),
            LdapError::OpSend { .. }
            | LdapError::ResultRecv { .. }
            | LdapError::IdScrubSend { .. }
            | LdapError::EndOfStream => "the server hung up, or its reply is not LDAP".to_owned(),
            error => error.to_string(),
        })
    }
}

impl Failure {
    pub fn refusal(action: &str, result: &LdapResult) -> Self {
        let message = format!("cannot {action}: {result}");
        if FINAL.contains(&result.rc) { Self::Final(message) } else { Self::Server(message) }
    }

    pub fn message(self) -> String {
        let (Self::Server(message) | Self::Final(message)) = self;
        message
    }
}
