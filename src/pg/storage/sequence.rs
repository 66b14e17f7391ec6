//! Drawing from the wallet's sequences without `nextval`, which would change the client's
//! `lastval()`, may take a transaction id, and refuses in read-only and parallel mode.
//!
//! No trigger can refuse the `setval` calls of a dump. So each sequence has a twin, `drawn_` and
//! its name, which dumps leave out. The two advance together, and the higher one counts.

use pgrx::PgSqlErrorCode;
use pgrx::pg_sys::{self, Buffer, Datum, Oid, Relation};

use super::{journal, page};
use crate::pg::backend::extension::relation_id;
use crate::pg::runtime::report;

/// As in `nextval`, one WAL record covers this many later values.
const LOGGED_AHEAD: i64 = 32;
const LOCK: i32 = pg_sys::RowExclusiveLock as i32;

/// `FormData_pg_sequence_data`.
#[derive(Clone, Copy)]
#[repr(C)]
struct State {
    last_value: i64,
    covered: i64,
    is_called: bool,
}

impl State {
    fn used_up_to(self) -> i64 {
        self.last_value.saturating_sub((!self.is_called).into())
    }
}

/// The start of `FormData_pg_sequence`.
#[repr(C)]
struct Definition {
    relation: Oid,
    value_type: Oid,
    start: i64,
    increment: i64,
    most: i64,
}

/// The first of the next `count` values of a sequence in schema `wallet`. If something else has moved
/// it, or this database has never drawn from it, they are also above `highest_used`.
pub fn draw(name: &str, count: i64, highest_used: impl FnOnce() -> i64) -> i64 {
    try_draw(name, count, None).unwrap_or_else(|| draw_above(name, count, highest_used()))
}

pub fn draw_above(name: &str, count: i64, floor: i64) -> i64 {
    try_draw(name, count, Some(floor)).unwrap_or_else(|| {
        let code = PgSqlErrorCode::ERRCODE_SEQUENCE_GENERATOR_LIMIT_EXCEEDED;
        report::raise(code, format!("sequence wallet.{name} has no values left"), None, None)
    })
}

/// `None` if no value is left, or if the twins disagree and there is no floor.
fn try_draw(name: &str, count: i64, floor: Option<i64>) -> Option<i64> {
    if crate::pg::backend::connection::is_standby() {
        let message = "cannot change the wallet on a standby".to_owned();
        report::raise(PgSqlErrorCode::ERRCODE_READ_ONLY_SQL_TRANSACTION, message, None, None);
    }
    let [(sequence, most), (twin, _)] = [open(name), open(&format!("drawn_{name}"))];
    // SAFETY: both are open sequences, whose only pages are always locked in this order.
    journal::keeping_commit_quick(|| unsafe {
        let buffers = [sequence, twin].map(|relation| pg_sys::ReadBuffer(relation, 0));
        let states = buffers.map(|buffer| {
            pg_sys::LockBuffer(buffer, pg_sys::BUFFER_LOCK_EXCLUSIVE as i32);
            *state(pg_sys::BufferGetPage(buffer))
        });
        let [used, drawn] = states.map(State::used_up_to);
        let floor = floor.or((used == drawn && states[1].is_called).then_some(0));
        let highest = floor.map(|floor| floor.max(used).max(drawn));
        let next = highest.filter(|&highest| highest <= most - count).map(|highest| highest + 1);
        for (relation, buffer) in [sequence, twin].into_iter().zip(buffers) {
            next.inspect(|&next| advance(relation, buffer, next + count - 1, most));
            pg_sys::UnlockReleaseBuffer(buffer);
        }
        pg_sys::relation_close(twin, LOCK);
        pg_sys::relation_close(sequence, LOCK);
        next
    })
}

/// The sequence, and its greatest value.
fn open(name: &str) -> (Relation, i64) {
    // SAFETY: only a sequence has a row in pg_sequence, which is read while it is pinned.
    unsafe {
        let relation = pg_sys::relation_open(relation_id(name), LOCK);
        let cache = pg_sys::SysCacheIdentifier::SEQRELID as i32;
        let row = pg_sys::SearchSysCache1(cache, Datum::from((*relation).rd_id));
        if row.is_null() {
            page::altered(name);
        }
        let most = (*pg_sys::heap_tuple_get_struct::<Definition>(row)).most;
        pg_sys::ReleaseSysCache(row);
        (relation, most)
    }
}

/// # Safety
/// `page` must be a sequence's, and locked or a copy.
unsafe fn state<'a>(page: pg_sys::Page) -> &'a mut State {
    // SAFETY: a sequence's page has one row, whose data is the state.
    unsafe {
        let (header, _) = page::header_at(page, 1).expect("a sequence has a row");
        &mut *header.cast::<u8>().add((*header).t_hoff.into()).cast()
    }
}

/// Whatever keeps the value is logged later, so flushing that flushes this.
///
/// # Safety
/// `buffer` must be the page of that open sequence, exclusively locked.
unsafe fn advance(relation: Relation, buffer: Buffer, next: i64, most: i64) {
    // SAFETY: nextval's protocol: the WAL has a state that is ahead of the page's, and is written
    // again when that is used up or a checkpoint has passed it.
    unsafe {
        let page = pg_sys::BufferGetPage(buffer);
        let (old, lsn) = (*state(page), (*page.cast::<pg_sys::PageHeaderData>()).pd_lsn);
        let logged_at = u64::from(lsn.xlogid) << 32 | u64::from(lsn.xrecoff);
        let is_covered = old.is_called && old.covered > 0 && old.last_value == next - 1;
        let covered = if is_covered && logged_at > pg_sys::GetRedoRecPtr() {
            old.covered - 1
        } else {
            let (record, ahead) =
                (pg_sys::GenericXLogStart(relation), LOGGED_AHEAD.min(most - next));
            let whole = pg_sys::GENERIC_XLOG_FULL_IMAGE as i32;
            *state(pg_sys::GenericXLogRegisterBuffer(record, buffer, whole)) =
                State { last_value: next + ahead, covered: 0, is_called: true };
            pg_sys::GenericXLogFinish(record);
            ahead
        };
        *state(page) = State { last_value: next, covered, is_called: true };
        pg_sys::MarkBufferDirty(buffer);
    }
}
