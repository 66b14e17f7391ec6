//! What a check reports.

use crate::error::{Error, Result};
use crate::input;

/// How many offenders a check of the wallet's rows names.
pub(super) const FEW: usize = 10;
const LONGEST_NAME: usize = 200;

/// The remedy for rows that only a load, which nothing checks, can have put there.
pub(super) const RESTORE_AGAIN: &str =
    "If a dump was restored over an initialized wallet, restore it again into an empty database.";

pub struct Finding {
    pub check: &'static str,
    pub status: &'static str,
    pub detail: String,
    pub hint: Option<String>,
}

impl Finding {
    /// A failure is given the status `severity`.
    pub(super) fn of(check: &'static str, severity: &'static str, result: Result<String>) -> Self {
        match result {
            Ok(detail) => Self { check, status: "ok", detail, hint: None },
            Err(error) => Self {
                check,
                status: severity,
                detail: error.message,
                hint: error.hint.or(error.detail),
            },
        }
    }
}

/// Whether a check reads everything, or only as much as a monitor can ask for every minute.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    Sample,
    Whole,
}

/// Fails if there are offenders, and names the first few.
pub(super) fn require_none(offenders: &[String], found: &str, hint: &str) -> Result<()> {
    if offenders.is_empty() {
        return Ok(());
    }
    let names: Vec<String> =
        offenders.iter().take(FEW).map(|name| input::tamed(name, LONGEST_NAME)).collect();
    let more = if offenders.len() > FEW { ", and more" } else { "" };
    Err(Error::wrong_state(format!("{found}: {}{more}", names.join(", "))).hint(hint))
}
