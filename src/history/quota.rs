//! How much space one database login may take with refusals, and with sessions that it never opens.
//!
//! Each use is a leaky bucket of `wallet.login_quota` bytes, kept as the time at which it will be
//! empty again. A login has a row in `wallet.login_quotas` only until then.

use std::time::Duration;

use crate::config::settings::LOGIN_QUOTA;
use crate::pg::journal::Journal;
use crate::pg::page::{Locked, Position};
use crate::pg::time::Timestamp;
use crate::pg::{Oid, connection};

const QUOTAS: Journal = Journal("login_quotas");
const DENIALS: &str = "lq_denials";
const SESSIONS: &str = "lq_sessions";
/// What a row's header, its fixed columns and its index entries take, about.
const ROW_OVERHEAD: usize = 150;

#[derive(Clone, Copy)]
pub struct Bucket {
    column: &'static str,
    /// How long a full one takes to empty.
    period: Duration,
}

/// Visits this login's row, if it has one, and removes those that have served their time.
fn with_row<T>(visit: impl FnOnce(&mut Locked<'_>) -> T) -> Option<T> {
    let (role, now, mut visit, mut result) =
        (connection::login_role(), Timestamp::now(), Some(visit), None);
    QUOTAS.for_each(|row| {
        if let Some(visit) = visit.take_if(|_| row.row().get::<Oid>("lq_role") == role) {
            result = Some(visit(row));
        } else if [DENIALS, SESSIONS].iter().all(|column| row.row().get::<Timestamp>(column) < now)
        {
            row.remove();
        }
    });
    result
}

impl Bucket {
    pub(super) const DENIALS: Self = Self { column: DENIALS, period: Duration::from_secs(86400) };

    pub fn sessions(timeout: Duration) -> Self {
        Self { column: SESSIONS, period: timeout }
    }

    fn time_to_leak(self, text_bytes: usize) -> Duration {
        self.period.mul_f64((text_bytes + ROW_OVERHEAD) as f64 / (LOGIN_QUOTA.get() * 1024) as f64)
    }

    /// False, and nothing is spent, if a row with that much text does not fit.
    pub fn spend(self, text_bytes: usize) -> bool {
        let cost = self.time_to_leak(text_bytes);
        let spent = with_row(|row| {
            // Under the row's lock, so that it is no earlier than the last spender's.
            let now = Timestamp::now();
            // It is further off than a full one only if the period has been shortened since.
            let empty_at = Some(row.row().get::<Timestamp>(self.column))
                .filter(|&time| time <= now.plus(self.period));
            let empty_at = empty_at.unwrap_or(now).max(now).plus(cost);
            let fits = empty_at <= now.plus(self.period);
            if fits {
                row.set(self.column, &empty_at);
            }
            fits
        });
        spent.unwrap_or_else(|| {
            let now = Timestamp::now();
            let of = |column: &str| if column == self.column { now.plus(cost) } else { now };
            QUOTAS.append_unlogged(&[
                &connection::login_role(),
                &of(DENIALS),
                &of(SESSIONS),
                &0i64,
            ]);
            true
        })
    }

    pub fn refund(self, text_bytes: usize) {
        let cost = self.time_to_leak(text_bytes);
        with_row(|row| row.set(self.column, &row.row().get::<Timestamp>(self.column).minus(cost)));
    }
}

/// Where the row that counts this login's further refusals was put.
pub(super) fn tally() -> Option<Position> {
    with_row(|row| Position(row.row().get("lq_tally")))
}

pub(super) fn set_tally(position: Position) {
    with_row(|row| row.set("lq_tally", &position.0));
}

/// The action of a row that counts the refusals of a login that is over its quota.
pub(super) const TALLY: &str = "over quota";

/// A tally that began before this counts no more.
pub(super) fn tally_start() -> Timestamp {
    Timestamp::now().minus(Duration::from_secs(3600))
}
