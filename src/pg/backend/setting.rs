//! Settings in `postgresql.conf`, which only superusers may read or change.

use std::cell::Cell;
use std::ffi::{CStr, CString};

use pgrx::guc::{GucContext, GucFlags, GucRegistry, GucSetting};
use pgrx::pg_sys;

/// Why a connection lacks the value that a superuser gave a setting.
#[derive(Clone, Copy)]
pub enum Displaced {
    /// Until the library loads, any client's startup option overwrites the server's value.
    ByStartupOption,
    /// No setting can change there, and so none could take over its placeholder's value.
    ByLoadingInParallelMode,
}

thread_local! {
    static DISPLACED: Cell<Option<(&'static CStr, Displaced)>> = const { Cell::new(None) };
}

pub struct Text {
    name: &'static CStr,
    description: &'static CStr,
    value: GucSetting<Option<CString>>,
}

impl Text {
    pub const fn new(
        name: &'static CStr,
        default: Option<&'static CStr>,
        description: &'static CStr,
    ) -> Self {
        Self { name, description, value: GucSetting::<Option<CString>>::new(default) }
    }

    pub fn name(&self) -> &'static str {
        self.name.to_str().unwrap_or_default()
    }

    /// The value, unless it is unset or empty.
    pub fn get(&self) -> Option<String> {
        let value = self.value.get()?.to_string_lossy().into_owned();
        (!value.is_empty()).then_some(value)
    }

    pub fn define(&'static self) {
        let (name, about, flags) = (self.name, self.description, GucFlags::SUPERUSER_ONLY);
        replace_placeholder(name, || {
            GucRegistry::define_string_guc(name, about, c"", &self.value, GucContext::Suset, flags);
        });
    }
}

/// A setting whose configured value this connection has lost, and how.
pub fn displaced() -> Option<(&'static CStr, Displaced)> {
    DISPLACED.get()
}

/// Defining a setting throws out what a lesser user put in its placeholder. Under a `SET` the
/// configured value is still there, but under a startup option only the default is.
fn replace_placeholder(name: &'static CStr, define: impl FnOnce()) {
    let before = sources(name);
    define();
    let Some((before, after)) = before.zip(sources(name)) else { return };
    // SAFETY: reads the state of any open transaction.
    let is_parallel = unsafe { pg_sys::IsInParallelMode() };
    if before.at_start == pg_sys::GucSource::PGC_S_CLIENT && after.at_start != before.at_start {
        DISPLACED.set(Some((name, Displaced::ByStartupOption)));
    } else if before != after && is_parallel {
        DISPLACED.set(Some((name, Displaced::ByLoadingInParallelMode)));
    }
}

/// Where a setting's values came from.
#[derive(PartialEq)]
struct Sources {
    at_start: pg_sys::GucSource::Type,
    now: pg_sys::GucSource::Type,
}

fn sources(name: &CStr) -> Option<Sources> {
    record(name).map(|record| Sources { at_start: record.reset_source, now: record.source })
}

/// A copy of what PostgreSQL knows about a setting or its placeholder.
pub(in crate::pg) fn record(name: &CStr) -> Option<pg_sys::config_generic> {
    // SAFETY: the array has that many records, each with a terminated name.
    #[cfg(feature = "pg15")]
    unsafe {
        let count = pg_sys::GetNumConfigOptions() as usize;
        let all = std::slice::from_raw_parts(pg_sys::get_guc_variables(), count);
        let is_named = |record: &&pg_sys::config_generic| {
            CStr::from_ptr(record.name).to_bytes().eq_ignore_ascii_case(name.to_bytes())
        };
        all.iter().map(|&record| &*record).find(is_named).copied()
    }
    // SAFETY: a look-up of a terminated name, which gives a record or null.
    #[cfg(not(feature = "pg15"))]
    unsafe {
        pg_sys::find_option(name.as_ptr(), false, true, pgrx::PgLogLevel::ERROR as i32)
            .as_ref()
            .copied()
    }
}

pub enum Unit {
    Kilobytes,
    Milliseconds,
    None,
}

pub struct Number {
    name: &'static CStr,
    description: &'static CStr,
    unit: Unit,
    least: i32,
    value: GucSetting<i32>,
}

impl Number {
    pub const fn new(
        name: &'static CStr,
        default: i32,
        least: i32,
        unit: Unit,
        description: &'static CStr,
    ) -> Self {
        Self { name, description, unit, least, value: GucSetting::<i32>::new(default) }
    }

    /// For a setting in milliseconds.
    pub fn duration(&self) -> std::time::Duration {
        std::time::Duration::from_millis(self.get() as u64)
    }

    pub fn get(&self) -> usize {
        self.value.get().unsigned_abs() as usize
    }

    pub fn define(&'static self) {
        let unit = match self.unit {
            Unit::Kilobytes => GucFlags::UNIT_KB,
            Unit::Milliseconds => GucFlags::UNIT_MS,
            Unit::None => GucFlags::empty(),
        };
        let flags = GucFlags::SUPERUSER_ONLY | unit;
        let (name, about) = (self.name, self.description);
        let (value, least, context) = (&self.value, self.least, GucContext::Suset);
        replace_placeholder(name, || {
            GucRegistry::define_int_guc(name, about, c"", value, least, i32::MAX, context, flags);
        });
    }
}

/// Makes a misspelt `wallet.` setting an error. Call it once all are defined.
pub fn reserve_prefix() {
    // SAFETY: takes a terminated string, and copies it.
    unsafe { pg_sys::MarkGUCPrefixReserved(c"wallet".as_ptr()) };
}

pub(in crate::pg) fn set(name: &CStr, value: &CStr, action: pg_sys::GucAction::Type) {
    let (context, source) = (pg_sys::GucContext::PGC_SUSET, pg_sys::GucSource::PGC_S_SESSION);
    // SAFETY: takes terminated strings, copies the value, and raises if it is invalid.
    unsafe {
        pg_sys::set_config_option(
            name.as_ptr(),
            value.as_ptr(),
            context,
            source,
            action,
            true,
            0,
            false,
        )
    };
}

/// Whether the server has reloaded its configuration since this statement began.
pub fn is_reload_pending() -> bool {
    // SAFETY: reads a flag that a signal handler sets.
    unsafe { (&raw const pg_sys::ConfigReloadPending).read_volatile() != 0 }
}
