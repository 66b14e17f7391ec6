//! Running out of memory as an error, since a failed Rust allocation cannot be one by itself.
//!
//! What may be large is allocated through the functions here. What is small draws on a reserve
//! when it must, and the next `check` raises the error. Anything else is left to `last_resort`.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_void;
use std::hash::Hash;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed};

use foldhash::HashSet;
use pgrx::{PgSqlErrorCode, pg_sys};

/// Never written to, so it takes address space and no pages.
const RESERVE_BYTES: usize = 4 << 20;
/// A larger request would leave too little of the reserve to reach a `check` and raise.
const SMALL_BYTES: usize = RESERVE_BYTES / 4;

static RESERVE: AtomicPtr<c_void> = AtomicPtr::new(null_mut());
static HAS_FAILED: AtomicBool = AtomicBool::new(false);

struct WithReserve;

#[global_allocator]
static ALLOCATOR: WithReserve = WithReserve;

// SAFETY: each method is the system's, tried again after a failure, which changed nothing.
unsafe impl GlobalAlloc for WithReserve {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        attempt(layout.size(), || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        attempt(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promise.
        attempt(size, || unsafe { System.realloc(old, layout, size) })
    }

    unsafe fn dealloc(&self, old: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(old, layout) }
    }
}

#[inline]
fn attempt(bytes: usize, allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let mut memory = allocate();
    if memory.is_null() {
        if bytes <= SMALL_BYTES {
            release_reserve();
            memory = allocate();
        }
        HAS_FAILED.store(true, Relaxed);
    }
    memory
}

pub(in crate::pg) fn release_reserve() {
    // SAFETY: null, or from malloc and now held by nobody else.
    unsafe { libc::free(RESERVE.swap(null_mut(), Relaxed)) };
}

/// Whether an allocation has ever failed in this process.
pub(in crate::pg) fn has_failed() -> bool {
    HAS_FAILED.load(Relaxed)
}

/// Raises unless the reserve is there, or can be had again. Every read of a table and every
/// `check_for_interrupts` comes through here.
#[inline]
pub fn check() {
    if RESERVE.load(Relaxed).is_null() {
        renew_reserve();
    }
}

#[cold]
fn renew_reserve() {
    // SAFETY: a plain allocation, and reads of this backend's variables.
    let (reserve, may_raise) = unsafe {
        // Unit tests are linked without a server, and so without its variables.
        let may_raise =
            cfg!(test) || pg_sys::InterruptHoldoffCount == 0 && pg_sys::CritSectionCount == 0;
        (libc::malloc(RESERVE_BYTES), may_raise)
    };
    RESERVE.store(reserve, Relaxed);
    if reserve.is_null() && may_raise && !std::thread::panicking() {
        exhausted();
    }
}

#[cold]
fn exhausted() -> ! {
    release_reserve();
    super::report::raise(PgSqlErrorCode::ERRCODE_OUT_OF_MEMORY, "out of memory".into(), None, None)
}

/// Takes the outcome of any `try_reserve`, and raises if that failed or spent the reserve.
#[inline]
pub fn require<E>(reserved: Result<(), E>) {
    if reserved.is_err() {
        exhausted();
    }
    if has_failed() {
        check();
    }
}

#[inline]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    require(list.try_reserve(1));
    list.push(item);
}

pub fn extend<T>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>) {
    let items = items.into_iter();
    require(list.try_reserve(items.size_hint().0));
    items.for_each(|item| push(list, item));
}

pub fn collect<T>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut list = Vec::new();
    extend(&mut list, items);
    list
}

pub fn collect_set<T: Hash + Eq>(items: impl IntoIterator<Item = T>) -> HashSet<T> {
    let mut set = HashSet::default();
    for item in items {
        require(set.try_reserve(1));
        set.insert(item);
    }
    set
}

pub fn copy<T: Copy>(items: &[T]) -> Vec<T> {
    let mut list = Vec::new();
    require(list.try_reserve_exact(items.len()));
    list.extend_from_slice(items);
    list
}

pub fn copy_text(text: &str) -> String {
    let mut copy = String::new();
    require(copy.try_reserve_exact(text.len()));
    copy.push_str(text);
    copy
}
