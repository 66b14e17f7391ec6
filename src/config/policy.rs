//! The policies: their names, defaults and the values that each takes.

use std::time::Duration;

use crate::error::{Error, Result};
use crate::input;

pub const DEFAULTS: [(&str, &str); 12] = [
    ("admin_data_access", "on"),
    ("owner_can_destroy", "off"),
    ("adopt_principals", "off"),
    ("enforce_expiry", "on"),
    ("require_gssapi", "off"),
    ("standby_get", "refuse"),
    ("versions_kept", "10"),
    // About 190 bits.
    ("password_length", "32"),
    ("keep_destroyed", "7d"),
    ("max_object_size", "64MB"),
    ("session_timeout", "20min"),
    ("mapping_scope_type", "global"),
];

/// What holds where a wallet has no row. One from before `keep_destroyed` goes on keeping nothing.
pub fn fallbacks<'a>() -> impl Iterator<Item = (&'a str, &'a str)> {
    DEFAULTS.into_iter().filter(|(name, _)| *name != "keep_destroyed")
}

/// As hex text, a larger secret would come too near PostgreSQL's limit on one value.
const LARGEST_OBJECT: u64 = 256 << 20;
const SIZE_UNITS: [(&str, u64); 4] = [("", 1), ("b", 1), ("kb", 1 << 10), ("mb", 1 << 20)];
const TIME_UNITS: [(&str, u64); 4] = [("s", 1), ("min", 60), ("h", 3600), ("d", 86400)];

/// Who may create a keytab object for a principal that exists. Each includes those before it.
#[derive(Clone, Copy, Default)]
pub enum Adopters {
    #[default]
    Superusers,
    Admin,
    Autocreate,
}

#[derive(Default)]
pub struct Policies {
    pub admin_data_access: bool,
    pub owner_can_destroy: bool,
    pub adopt_principals: Adopters,
    pub enforce_expiry: bool,
    pub require_gssapi: bool,
    pub log_standby_get: bool,
    pub versions_kept: i32,
    pub password_length: usize,
    pub keep_destroyed: Duration,
    pub max_object_size: usize,
    pub session_timeout: Duration,
    pub mapping_scope_type: String,
}

impl Policies {
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        input::name("policy name", name)?;
        input::name("policy value", value)?;
        let expected = |form: &str| {
            Error::invalid(format!("invalid value {value} for policy {name}"))
                .hint(format!("Give {form}."))
        };
        let switch = || match value.to_lowercase().as_str() {
            "on" | "true" | "yes" | "1" => Ok(true),
            "off" | "false" | "no" | "0" => Ok(false),
            _ => Err(expected("on or off")),
        };
        match name {
            "admin_data_access" => self.admin_data_access = switch()?,
            "owner_can_destroy" => self.owner_can_destroy = switch()?,
            "adopt_principals" => {
                self.adopt_principals = match value {
                    "off" => Adopters::Superusers,
                    "admin" => Adopters::Admin,
                    "autocreate" => Adopters::Autocreate,
                    _ => return Err(expected("off, admin or autocreate")),
                }
            }
            "enforce_expiry" => self.enforce_expiry = switch()?,
            "require_gssapi" => self.require_gssapi = switch()?,
            "standby_get" if matches!(value, "refuse" | "log") => {
                self.log_standby_get = value == "log"
            }
            "standby_get" => return Err(expected("refuse or log")),
            "versions_kept" => {
                let count = value.parse().ok().filter(|&count| count > 0);
                self.versions_kept = count.ok_or_else(|| expected("a whole number, at least 1"))?;
            }
            "password_length" => {
                let length = value.parse().ok().filter(|length| (8..=1024).contains(length));
                self.password_length =
                    length.ok_or_else(|| expected("a whole number from 8 to 1024"))?;
            }
            "keep_destroyed" => {
                let unit = value.trim_start_matches('0').trim();
                let is_zero = value.starts_with('0')
                    && (unit.is_empty() || TIME_UNITS.iter().any(|(name, _)| *name == unit));
                let seconds = is_zero.then_some(0).or(quantity(value, &TIME_UNITS, 3660 * 86400));
                let seconds = seconds
                    .ok_or_else(|| expected("0, or a time in s, min, h or d, up to 3660d"))?;
                self.keep_destroyed = Duration::from_secs(seconds);
            }
            "max_object_size" => {
                let size = quantity(value, &SIZE_UNITS, LARGEST_OBJECT);
                self.max_object_size =
                    size.ok_or_else(|| expected("a size in B, kB or MB, up to 256MB"))? as usize;
            }
            "session_timeout" => {
                let seconds = quantity(value, &TIME_UNITS, 366 * 86400);
                let seconds =
                    seconds.ok_or_else(|| expected("a time in s, min, h or d, up to 366d"))?;
                self.session_timeout = Duration::from_secs(seconds);
            }
            "mapping_scope_type" => self.mapping_scope_type = value.to_owned(),
            _ => {
                let names = DEFAULTS.map(|(name, _)| name).join(", ");
                return Err(Error::not_found(format!("unknown policy {name}"))
                    .hint(format!("The policies are {names}.")));
            }
        }
        Ok(())
    }
}

/// A positive number with a unit, such as `64MB`.
fn quantity(value: &str, units: &[(&str, u64)], most: u64) -> Option<u64> {
    let (number, unit) =
        value.split_at(value.find(|c: char| !c.is_ascii_digit()).unwrap_or(value.len()));
    let (_, factor) = units.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit.trim()))?;
    number.parse::<u64>().ok()?.checked_mul(*factor).filter(|total| (1..=most).contains(total))
}
