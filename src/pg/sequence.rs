//! Drawing from the wallet's sequences without `nextval`, which would change the client's
//! `lastval()`, may take a transaction id, and refuses in read-only and parallel mode.

use pgrx::PgSqlErrorCode;
use pgrx::pg_sys::{self, Datum, Oid};

use super::extension::relation_id;
use super::{journal, page, report};

/// As in `nextval`, one WAL record covers this many later values.
const LOGGED_AHEAD: i64 = 32;

/// `FormData_pg_sequence_data`.
#[repr(C)]
struct State {
    last_value: i64,
    covered: i64,
    is_called: bool,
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

/// The next value of a sequence in schema `wallet`.
pub fn next_value(sequence: &str) -> i64 {
    next_above(sequence, 0)
}

/// The same, having skipped any values up to `floor`.
pub fn next_above(sequence: &str, floor: i64) -> i64 {
    if super::connection::is_standby() {
        let message = "cannot change the wallet on a standby".to_owned();
        report::raise(PgSqlErrorCode::ERRCODE_READ_ONLY_SQL_TRANSACTION, message, None, None);
    }
    let lock = pg_sys::RowExclusiveLock as i32;
    // SAFETY: the relation is open and locked, and only a sequence has a row in pg_sequence.
    let next = unsafe {
        let relation = pg_sys::relation_open(relation_id(sequence), lock);
        let cache = pg_sys::SysCacheIdentifier::SEQRELID as i32;
        let row = pg_sys::SearchSysCache1(cache, Datum::from((*relation).rd_id));
        if row.is_null() {
            page::altered(sequence);
        }
        let Definition { increment, most, .. } = *pg_sys::heap_tuple_get_struct(row);
        pg_sys::ReleaseSysCache(row);
        let next = journal::keeping_commit_quick(|| advance(relation, increment.max(1), floor));
        pg_sys::relation_close(relation, lock);
        next.filter(|&next| next <= most)
    };
    next.unwrap_or_else(|| {
        let message = format!("sequence wallet.{sequence} has no values left");
        report::raise(
            PgSqlErrorCode::ERRCODE_SEQUENCE_GENERATOR_LIMIT_EXCEEDED,
            message,
            None,
            None,
        )
    })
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
/// `relation` must be an open sequence.
unsafe fn advance(relation: pg_sys::Relation, step: i64, floor: i64) -> Option<i64> {
    // SAFETY: nextval's protocol, under the page's lock: the WAL has a state that is ahead of
    // the page's, and is written again when that is used up or a checkpoint has passed it.
    unsafe {
        let buffer = pg_sys::ReadBuffer(relation, 0);
        pg_sys::LockBuffer(buffer, pg_sys::BUFFER_LOCK_EXCLUSIVE as i32);
        let page = pg_sys::BufferGetPage(buffer);
        let State { last_value, mut covered, is_called } = *state(page);
        let plain = last_value.checked_add(if is_called { step } else { 0 });
        let next = plain.map(|plain| plain.max(floor.saturating_add(1)));
        if let Some(next) = next {
            let logged_at = (*page.cast::<pg_sys::PageHeaderData>()).pd_lsn;
            let logged_at = u64::from(logged_at.xlogid) << 32 | u64::from(logged_at.xrecoff);
            if covered > 0
                && is_called
                && plain == Some(next)
                && logged_at > pg_sys::GetRedoRecPtr()
            {
                covered -= 1;
            } else {
                let record = pg_sys::GenericXLogStart(relation);
                let whole = pg_sys::GENERIC_XLOG_FULL_IMAGE as i32;
                let last_value = next.saturating_add(step.saturating_mul(LOGGED_AHEAD));
                *state(pg_sys::GenericXLogRegisterBuffer(record, buffer, whole)) =
                    State { last_value, covered: 0, is_called: true };
                pg_sys::GenericXLogFinish(record);
                covered = LOGGED_AHEAD;
            }
            *state(page) = State { last_value: next, covered, is_called: true };
            pg_sys::MarkBufferDirty(buffer);
        }
        pg_sys::UnlockReleaseBuffer(buffer);
        next
    }
}
