//! Changing what the server logs, and what `pg_stat_statements` keeps.
//!
//! The log hook runs in every process, the postmaster too, and in or out of a transaction. It also runs
//! when memory has run out, so nothing here allocates.

use std::borrow::Cow;
use std::cell::Cell;
use std::ffi::{CStr, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use pgrx::pg_sys::{self, ErrorData, JumbleState, ParseState, Query};

const UNREDACTED: &CStr = c"<wallet_ext could not redact this>";

/// Text in the database's encoding, whatever that is.
pub type Field<'a> = Option<Cow<'a, [u8]>>;

/// The parts of a log entry that can hold a client's text. A changed one is `Cow::Owned`.
#[derive(Clone, Default)]
pub struct Entry<'a> {
    pub sqlstate: [u8; 5],
    /// The C function that made the entry.
    pub origin: &'a [u8],
    /// Its source file, without the folder.
    pub file: &'a [u8],
    pub message: Field<'a>,
    pub detail: Field<'a>,
    /// Logged in place of `detail`.
    pub log_detail: Field<'a>,
    pub hint: Field<'a>,
    pub context: Field<'a>,
    pub inner_query: Field<'a>,
    pub statement: Field<'a>,
}

impl<'a> Entry<'a> {
    /// In the order of `places`.
    pub fn fields(&mut self) -> [&mut Field<'a>; 7] {
        let Self { message, detail, log_detail, hint, context, inner_query, statement, .. } = self;
        [message, detail, log_detail, hint, context, inner_query, statement]
    }
}

#[derive(Clone, Copy)]
pub struct Filters {
    /// If it returns false, the fields that it left unchanged are withheld.
    pub rewrite: fn(&mut Entry<'_>) -> bool,
    /// Whether a statement's text must stay out of `pg_stat_statements`.
    pub is_private: fn(&[u8]) -> bool,
}

thread_local! {
    static FILTERS: Cell<Filters> = const { Cell::new(Filters { rewrite: |_| true, is_private: |_| false }) };
    static NEXT_LOG_HOOK: Cell<pg_sys::emit_log_hook_type> = const { Cell::new(None) };
    static NEXT_PARSE_HOOK: Cell<pg_sys::post_parse_analyze_hook_type> = const { Cell::new(None) };
    static OWN_LOG_HOOK: Cell<pg_sys::emit_log_hook_type> = const { Cell::new(None) };
    static IS_PRELOADED: Cell<bool> = const { Cell::new(false) };
}

/// The filters must not call into PostgreSQL, except through this module.
pub fn install(filters: Filters) {
    FILTERS.set(filters);
    // SAFETY: the usual chaining of hooks, which live as long as the process.
    unsafe {
        IS_PRELOADED.set(pg_sys::process_shared_preload_libraries_in_progress);
        NEXT_LOG_HOOK.set(pg_sys::emit_log_hook);
        pg_sys::emit_log_hook = Some(on_log);
        OWN_LOG_HOOK.set(pg_sys::emit_log_hook);
        NEXT_PARSE_HOOK.set(pg_sys::post_parse_analyze_hook);
        pg_sys::post_parse_analyze_hook = Some(on_parse);
    }
}

pub fn is_preloaded() -> bool {
    IS_PRELOADED.get()
}

/// Whether no other library sees an entry before this one does.
pub fn is_first_hook() -> bool {
    // SAFETY: reads a variable of this process.
    let first = unsafe { pg_sys::emit_log_hook };
    first.zip(OWN_LOG_HOOK.get()).is_some_and(|(first, own)| std::ptr::fn_addr_eq(first, own))
}

/// Whether a backslash escapes in an ordinary string.
pub fn backslash_escapes() -> bool {
    // SAFETY: reads a variable of this process.
    unsafe { !pg_sys::standard_conforming_strings }
}

// Without pgrx's guard, since none can raise as it is called here.
unsafe extern "C-unwind" {
    fn GetCurrentStatementStartTimestamp() -> i64;
    fn GetConfigOption(name: *const c_char, may_lack: bool, restrict: bool) -> *const c_char;
    fn FetchPreparedStatement(
        name: *const c_char,
        must_exist: bool,
    ) -> *mut pg_sys::PreparedStatement;
}

/// Changes with each message from the client.
pub fn statement_stamp() -> i64 {
    // SAFETY: reads a variable of this process.
    unsafe { GetCurrentStatementStartTimestamp() }
}

/// Asks about a text setting, without copying it. An unknown one is empty.
/// `ask` must change no setting.
pub fn with_setting<T>(name: &str, ask: impl FnOnce(&[u8]) -> T) -> T {
    let mut terminated = [0u8; 64];
    terminated[..63].iter_mut().zip(name.bytes()).for_each(|(place, byte)| *place = byte);
    // SAFETY: a look-up of a terminated name. The value lasts until the setting changes.
    ask(unsafe { bytes(GetConfigOption(terminated.as_ptr().cast(), true, false)) }
        .unwrap_or_default())
}

/// Asks about the text of this connection's prepared statement, if there is one of that name,
/// which ends at a zero.
pub fn with_prepared<T>(name: &[u8], ask: impl FnOnce(&[u8]) -> T) -> Option<T> {
    let name = CStr::from_bytes_until_nul(name).ok()?;
    // SAFETY: a look-up in a local hash table. Nothing can drop the statement while `ask` runs.
    unsafe {
        let source = FetchPreparedStatement(name.as_ptr(), false).as_ref()?.plansource.as_ref()?;
        bytes(source.query_string).map(ask)
    }
}

/// # Safety
/// `text` must be null or a terminated string that outlives the result.
unsafe fn bytes<'a>(text: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: the caller's promise.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes())
}

/// # Safety
/// `data` must be valid.
unsafe fn places(data: *mut ErrorData) -> [*mut *mut c_char; 7] {
    // SAFETY: only takes addresses.
    unsafe {
        [
            &raw mut (*data).message,
            &raw mut (*data).detail,
            &raw mut (*data).detail_log,
            &raw mut (*data).hint,
            &raw mut (*data).context,
            &raw mut (*data).internalquery,
            (&raw mut pg_sys::debug_query_string).cast(),
        ]
    }
}

unsafe extern "C-unwind" fn on_log(data: *mut ErrorData) {
    // SAFETY: PostgreSQL passes the entry that it is about to write. An error in the next hook
    // may jump over this frame, which by then owns nothing.
    unsafe {
        if !write_rewritten(data)
            && let Some(next) = NEXT_LOG_HOOK.get()
        {
            next(data);
        }
    }
}

/// Puts an entry back as it was, for the client.
struct Restore {
    data: *mut ErrorData,
    texts: [*mut c_char; 7],
    to_client: bool,
    hook: pg_sys::emit_log_hook_type,
}

impl Drop for Restore {
    fn drop(&mut self) {
        // SAFETY: the entry is a slot of a static array, and these are its own values.
        unsafe {
            for (place, text) in places(self.data).into_iter().zip(self.texts) {
                *place = text;
            }
            (*self.data).output_to_client = self.to_client;
            (*self.data).output_to_server = false;
            pg_sys::emit_log_hook = self.hook;
        }
    }
}

/// The client is sent the same structure as the log, and must get it whole. So a changed entry is
/// written here, for the log alone, with this hook taken out so that it cannot be entered again.
///
/// # Safety
/// `data` must be the entry that `EmitErrorReport` is handling.
#[pgrx::pg_guard]
unsafe extern "C-unwind" fn write_rewritten(data: *mut ErrorData) -> bool {
    // SAFETY: the texts are terminated or null, and the new ones outlive `_restore`.
    unsafe {
        let texts = places(data).map(|place| *place);
        let code = (*data).sqlerrcode;
        let mut entry = Entry {
            sqlstate: [0, 6, 12, 18, 24].map(|shift| b'0' + ((code >> shift) & 0x3F) as u8),
            origin: bytes((*data).funcname).unwrap_or_default(),
            file: bytes((*data).filename).unwrap_or_default(),
            ..Entry::default()
        };
        for (field, text) in entry.fields().into_iter().zip(texts) {
            *field = bytes(text).map(Cow::Borrowed);
        }
        let outcome = catch_unwind(AssertUnwindSafe(|| (FILTERS.get().rewrite)(&mut entry))).ok();
        let changes = entry.fields().map(|field| match (field.as_mut()?, outcome) {
            (Cow::Borrowed(_), Some(true)) => None,
            (Cow::Owned(text), Some(_)) => Some(terminate(text).unwrap_or(UNREDACTED)),
            _ => Some(UNREDACTED),
        });
        if !(*data).output_to_server || changes.iter().all(Option::is_none) {
            return false;
        }
        let (to_client, hook) = ((*data).output_to_client, pg_sys::emit_log_hook);
        let _restore = Restore { data, texts, to_client, hook };
        for (place, change) in places(data).into_iter().zip(&changes) {
            if let Some(text) = change {
                *place = text.as_ptr().cast_mut();
            }
        }
        (*data).output_to_client = false;
        pg_sys::emit_log_hook = NEXT_LOG_HOOK.get();
        pg_sys::EmitErrorReport();
        true
    }
}

fn terminate(text: &mut Vec<u8>) -> Option<&CStr> {
    text.try_reserve_exact(1).ok()?;
    text.push(0);
    CStr::from_bytes_with_nul(text).ok()
}

/// `pg_stat_statements` skips a query without an id, whichever of the two hooks runs first.
unsafe extern "C-unwind" fn on_parse(
    state: *mut ParseState,
    query: *mut Query,
    jumble: *mut JumbleState,
) {
    // SAFETY: the source is terminated, and a statement's place lies within it. An error in the
    // next hook may jump over this frame, which owns nothing.
    unsafe {
        let source = (*state).p_sourcetext;
        if (*query).queryId != 0 && !source.is_null() {
            let text = match ((*query).stmt_location, (*query).stmt_len) {
                (start @ 0.., length @ 1..) => {
                    std::slice::from_raw_parts(source.add(start as usize).cast(), length as usize)
                }
                (start, _) => CStr::from_ptr(source.add(start.max(0) as usize)).to_bytes(),
            };
            if catch_unwind(|| (FILTERS.get().is_private)(text)).unwrap_or(true) {
                (*query).queryId = 0;
            }
        }
        if let Some(next) = NEXT_PARSE_HOOK.get() {
            next(state, query, jumble);
        }
    }
}
