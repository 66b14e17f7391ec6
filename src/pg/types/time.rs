//! Points in time.

use std::fmt;

use pgrx::pg_sys;

/// A `timestamptz`: microseconds since 2000 in UTC, with the extremes meaning infinity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Timestamp(pub i64);

impl Timestamp {
    pub const NEVER: Self = Self(i64::MAX);

    pub fn from_unix(seconds: f64) -> Self {
        const YEAR_2000: f64 = 946_684_800.0;
        Self(((seconds - YEAR_2000) * 1e6) as i64)
    }

    /// The clock, and not the start of the transaction.
    pub fn now() -> Self {
        // SAFETY: reads the system clock and nothing else.
        Self(unsafe { pg_sys::GetCurrentTimestamp() })
    }

    /// When the client's current request arrived.
    pub fn statement_start() -> Self {
        // SAFETY: reads a variable of this backend.
        Self(unsafe { pg_sys::GetCurrentStatementStartTimestamp() })
    }

    pub fn plus(self, time: std::time::Duration) -> Self {
        Self(self.0.saturating_add(micros(time)))
    }

    pub fn minus(self, time: std::time::Duration) -> Self {
        Self(self.0.saturating_sub(micros(time)))
    }

    #[inline]
    pub fn has_passed(self) -> bool {
        self != Self::NEVER && self <= Self::now()
    }

    /// `None` for never.
    pub fn finite(self) -> Option<Self> {
        (self != Self::NEVER).then_some(self)
    }
}

fn micros(time: std::time::Duration) -> i64 {
    time.as_micros().try_into().unwrap_or(i64::MAX)
}

/// `2037-01-31 00:00:00`, in UTC whatever the session's settings.
impl fmt::Display for Timestamp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            i64::MAX => return out.write_str("infinity"),
            i64::MIN => return out.write_str("-infinity"),
            _ => {}
        }
        let (mut time, mut fraction) = (pg_sys::pg_tm::default(), 0);
        let none = std::ptr::null_mut();
        // SAFETY: both outputs are live locals, and without a zone pointer the result is UTC.
        unsafe {
            pg_sys::timestamp2tm(self.0, none, &mut time, &mut fraction, none.cast(), none.cast())
        };
        let pg_sys::pg_tm { tm_year, tm_mon, tm_mday, tm_hour, tm_min, tm_sec, .. } = time;
        write!(out, "{tm_year:04}-{tm_mon:02}-{tm_mday:02} {tm_hour:02}:{tm_min:02}:{tm_sec:02}")
    }
}
