//! The options that say where the wallet is, and who is calling.

use std::env;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

use clap::ValueHint;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::error::{Error, Result};
use crate::input;
use crate::session::Identity;

pub const TOKEN_VARIABLE: &str = "WALLET_TOKEN";
const TOKEN_FILE_VARIABLE: &str = "WALLET_TOKEN_FILE";

// The ids differ from those of any command's own arguments, which would take their place.
#[derive(clap::Args, Default)]
pub struct ConnectOptions {
    /// A database name, connection string or URI
    #[arg(short, long, global = true)]
    pub dbname: Option<String>,
    /// The server's host, or the folder of its socket
    #[arg(short = 'h', long = "host", value_name = "HOST", global = true)]
    server_host: Option<String>,
    /// The server's port
    #[arg(short = 'p', long = "port", value_name = "PORT", global = true)]
    server_port: Option<String>,
    /// The database role to log in as
    #[arg(short = 'U', long = "username", value_name = "ROLE", global = true)]
    login_role: Option<String>,
    /// Be the principal that the token in this file proves [default: WALLET_TOKEN_FILE]
    #[arg(long, value_name = "FILE", global = true, value_hint = ValueHint::FilePath)]
    token_file: Option<PathBuf>,
    // psql's. This command never prompts.
    #[arg(short = 'w', long, global = true, hide = true)]
    no_password: bool,
    #[arg(short = 'W', long = "password", global = true, hide = true)]
    prompt: bool,
}

impl ConnectOptions {
    /// What `--dbname` gave, with the other options added. They override it.
    pub fn conninfo(&self) -> Result<Option<String>> {
        if self.prompt {
            return Err(Error::new(
                "wallet never prompts for a password: use ~/.pgpass, PGPASSWORD, or a service that -d names",
            ));
        }
        let options =
            [("host", &self.server_host), ("port", &self.server_port), ("user", &self.login_role)];
        let mut conninfo = self.dbname.clone();
        for (keyword, value) in options {
            if let Some(value) = value {
                conninfo = Some(with(&conninfo.unwrap_or_default(), keyword, value));
            }
        }
        Ok(conninfo)
    }

    /// A token is never an argument, which other users of the machine could see.
    pub fn identity(&self) -> Result<Identity> {
        let file =
            self.token_file.clone().or_else(|| env::var_os(TOKEN_FILE_VARIABLE).map(Into::into));
        let (source, bytes) = match (file, env::var_os(TOKEN_VARIABLE)) {
            (Some(path), _) => (path.display().to_string(), input::read(Some(&path))?),
            (None, Some(token)) => (TOKEN_VARIABLE.to_owned(), token.into_vec()),
            (None, None) => return Ok(Identity::Login),
        };
        // Going on without it would be going on as somebody else.
        let token = input::decode(&bytes).ok().filter(|token| !token.trim().is_empty());
        let token = token.ok_or_else(|| Error::new(format!("{source} holds no token")))?;
        Ok(Identity::Token(token.trim().to_owned()))
    }
}

/// In each of libpq's forms, the last value of a keyword counts.
fn with(conninfo: &str, keyword: &str, value: &str) -> String {
    let quoted = |text: &str| format!("'{}'", text.replace('\\', r"\\").replace('\'', r"\'"));
    if conninfo.starts_with("postgresql://") || conninfo.starts_with("postgres://") {
        let uri = conninfo.trim_end_matches(['?', '&']);
        let separator = if uri.contains('?') { '&' } else { '?' };
        format!("{uri}{separator}{keyword}={}", utf8_percent_encode(value, NON_ALPHANUMERIC))
    } else if conninfo.is_empty() || conninfo.contains('=') {
        format!("{conninfo} {keyword}={}", quoted(value))
    } else {
        format!("dbname={} {keyword}={}", quoted(conninfo), quoted(value))
    }
}
