//! Clients for external systems. They know nothing of PostgreSQL.
//!
//! Each takes a `Deadline`. One that calls a blocking library runs through `worker`, and one that
//! runs a program through `process`, so that neither can outstay it.

pub mod active_directory;
pub mod duo;
pub mod https;
pub mod kadmin;
pub mod ldap;
pub mod negotiate;
pub mod process;
pub mod pts;
pub mod remctl;
mod tcp;
pub mod worker;

use std::time::{Duration, Instant};

/// The error is a few lower-case words for a person, and holds no secret.
pub type Result<T> = std::result::Result<T, String>;

/// How often a wait looks up to see whether it is still wanted.
const PATIENCE: Duration = Duration::from_millis(10);

#[derive(Clone, Copy)]
pub struct Deadline {
    until: Instant,
    allowed: Duration,
    is_cancelled: fn() -> bool,
}

impl Deadline {
    pub fn after(allowed: Duration, is_cancelled: fn() -> bool) -> Self {
        Self { until: Instant::now() + allowed, allowed, is_cancelled }
    }

    pub fn has_passed(&self) -> bool {
        Instant::now() >= self.until
    }

    /// The time left, which is never zero. Any thread may ask.
    pub fn remaining(&self) -> Result<Duration> {
        let left = self.until.saturating_duration_since(Instant::now());
        if left.is_zero() {
            Err(format!("timed out after {} ms", self.allowed.as_millis()))
        } else {
            Ok(left)
        }
    }

    /// One of `parts` equal shares of the time left.
    fn share(&self, parts: usize) -> Result<Self> {
        Ok(Self::after(self.remaining()? / parts as u32, self.is_cancelled))
    }

    /// How long to wait before asking again. Only the thread that made the deadline may ask.
    fn next_wait(&self) -> Result<Duration> {
        if (self.is_cancelled)() {
            return Err("cancelled".to_owned());
        }
        Ok(self.remaining()?.min(PATIENCE))
    }
}
