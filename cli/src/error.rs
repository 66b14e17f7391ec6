//! What went wrong, in the server's terms: a message, and perhaps a SQLSTATE, detail and hint.

use std::fmt::{self, Display};
use std::io::{self, Write};

pub const NOT_AUTHORIZED: &str = "42501";
pub const ALREADY_EXISTS: &str = "42710";
pub const WRONG_STATE: &str = "55000";

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, Default)]
pub struct Error {
    pub message: String,
    /// Only the server's errors have one.
    pub sqlstate: Option<String>,
    pub detail: Option<String>,
    pub hint: Option<String>,
    /// The exit status, if it is not 1.
    pub status: Option<u8>,
}

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub fn is(&self, sqlstate: &str) -> bool {
        self.sqlstate.as_deref() == Some(sqlstate)
    }
}

impl Display for Error {
    /// The message. `{:#}` adds the detail and the hint, each on a line of its own.
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)?;
        for (label, text) in [("detail", &self.detail), ("hint", &self.hint)] {
            if let (true, Some(text)) = (out.alternate(), text) {
                write!(out, "\n{label}: {text}")?;
            }
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

/// Turns another library's error into "what was tried: why it failed".
pub trait Context<T> {
    fn context(self, tried: impl Display) -> Result<T>;
}

impl<T, E: Display> Context<T> for std::result::Result<T, E> {
    fn context(self, tried: impl Display) -> Result<T> {
        self.map_err(|cause| Error::new(format!("{tried}: {cause}")))
    }
}

/// To standard error, in one write: remctld passes each piece on as a message of its own.
/// If it is closed, there is nobody to tell.
pub fn complain(line: &str) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}
