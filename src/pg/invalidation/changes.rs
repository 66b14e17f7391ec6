//! Telling every connection about one small change, so that it can keep the rest of its caches.
//!
//! A change is a number. Its message is the one that PostgreSQL would send for a sequence with that
//! id. It is delivered as a [`Signal`] is, and at worst makes a real sequence's definition be read again.

use std::cell::Cell;
use std::ffi::c_void;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use pgrx::pg_sys::{self, Datum, SubXactEvent, XactEvent};

use super::signal::Signal;
use crate::pg::backend::transaction::Local;

const PG_SEQUENCE: pg_sys::Oid = pg_sys::Oid::from_u32(2224);
const CACHE: i32 = pg_sys::SysCacheIdentifier::SEQRELID as i32;
/// A quarter of PostgreSQL's queue of messages, whose overflow would empty all of its own caches.
const MOST_SENT: usize = 1024;
const RECENT_TAGS: usize = 4096;
const BUCKETS: usize = 1 << 15;

// Statics, since a callback may not allocate, and their pages cost nothing until they are written.
static HEARD: AtomicU64 = AtomicU64::new(0);
static RECENT: [AtomicU32; RECENT_TAGS] = [const { AtomicU32::new(0) }; RECENT_TAGS];
/// For the tags that fall in each bucket, what `HEARD` came to when the last one arrived.
static LAST_HEARD: [AtomicU64; BUCKETS] = [const { AtomicU64::new(0) }; BUCKETS];

thread_local! {
    static SENT: Local<usize> = const { Local::unset() };
    static IS_WRITING: Cell<bool> = const { Cell::new(false) };
}

/// What a message carries in place of the number.
pub fn tag(change: u32) -> u32 {
    let none = Datum::null();
    // SAFETY: hashes one key, which is passed by value.
    unsafe { pg_sys::GetSysCacheHashValue(CACHE, Datum::from(change), none, none, none) }
}

/// A transaction that makes many changes sends `broad` instead.
pub fn send(change: u32, broad: Signal) {
    let sent = SENT.with(Local::get).unwrap_or(0);
    if sent >= MOST_SENT {
        return broad.send();
    }
    SENT.with(|count| count.set(sent + 1));
    let lock = pg_sys::AccessShareLock as i32;
    // SAFETY: the made-up row has the catalogue's columns, all NULL but its key, and is never stored.
    unsafe {
        let catalogue = pg_sys::table_open(PG_SEQUENCE, lock);
        let columns = (*(*catalogue).rd_att).natts as usize;
        let (mut values, mut nulls) = (vec![Datum::from(change); columns], vec![true; columns]);
        nulls[0] = false;
        let row =
            pg_sys::heap_form_tuple((*catalogue).rd_att, values.as_mut_ptr(), nulls.as_mut_ptr());
        pg_sys::CacheInvalidateHeapTuple(catalogue, row, std::ptr::null_mut());
        pg_sys::table_close(catalogue, lock);
        // This connection hears it now, and again at a rollback, only if the command counts as one that wrote.
        pg_sys::GetCurrentCommandId(true);
    }
    crate::pg::backend::transaction::show_own_writes();
}

/// Before a statement whose rows announce themselves. If it fails half-way, this connection may
/// have cached rows that never did.
pub fn expect() {
    IS_WRITING.set(true);
}

/// How many changes this connection has heard of. Read it before loading what they cover.
#[inline]
pub fn heard() -> u64 {
    HEARD.load(Relaxed)
}

/// Whether one of the tags, which are in order, may have arrived since `heard` gave `then`.
pub fn any_since(then: u64, tags: &[u32]) -> bool {
    let behind = (heard() - then) as usize;
    if behind <= RECENT_TAGS && behind <= 16 * tags.len() {
        let tag = |number: u64| RECENT[number as usize % RECENT_TAGS].load(Relaxed);
        (then..heard()).any(|number| tags.binary_search(&tag(number)).is_ok())
    } else {
        tags.iter().any(|&tag| LAST_HEARD[tag as usize % BUCKETS].load(Relaxed) > then)
    }
}

pub fn listen() {
    // SAFETY: the callbacks live as long as the process, since a library is never unloaded.
    unsafe {
        pg_sys::CacheRegisterSyscacheCallback(CACHE, Some(on_invalidation), Datum::null());
        pg_sys::RegisterXactCallback(Some(on_transaction), std::ptr::null_mut());
        pg_sys::RegisterSubXactCallback(Some(on_subtransaction), std::ptr::null_mut());
    }
}

fn hear_everything() {
    [Signal::Acls, Signal::Users, Signal::Roles, Signal::Scopes].into_iter().for_each(Signal::hear);
}

/// A tag of 0 means all of them.
extern "C-unwind" fn on_invalidation(_: Datum, _: i32, tag: u32) {
    if tag == 0 {
        return hear_everything();
    }
    super::signal::count_heard();
    let number = HEARD.fetch_add(1, Relaxed);
    RECENT[number as usize % RECENT_TAGS].store(tag, Relaxed);
    LAST_HEARD[tag as usize % BUCKETS].store(number + 1, Relaxed);
}

extern "C-unwind" fn on_transaction(event: XactEvent::Type, _: *mut c_void) {
    match event {
        XactEvent::XACT_EVENT_COMMIT | XactEvent::XACT_EVENT_PREPARE => IS_WRITING.set(false),
        XactEvent::XACT_EVENT_ABORT if IS_WRITING.take() => hear_everything(),
        _ => {}
    }
}

extern "C-unwind" fn on_subtransaction(
    event: SubXactEvent::Type,
    _: pg_sys::SubTransactionId,
    _: pg_sys::SubTransactionId,
    _: *mut c_void,
) {
    if event == SubXactEvent::SUBXACT_EVENT_ABORT_SUB && IS_WRITING.get() {
        hear_everything();
    }
}
