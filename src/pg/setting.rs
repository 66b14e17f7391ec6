//! Settings in `postgresql.conf`, which only superusers may read or change.

use std::cell::Cell;
use std::ffi::{CStr, CString};

use pgrx::guc::{GucContext, GucFlags, GucRegistry, GucSetting};
use pgrx::pg_sys;

use super::run_as::RunAs;

thread_local! {
    static DISPLACED: Cell<Option<&'static CStr>> = const { Cell::new(None) };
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
        let before = starting_value(self.name);
        let flags = GucFlags::SUPERUSER_ONLY;
        GucRegistry::define_string_guc(
            self.name,
            self.description,
            c"",
            &self.value,
            GucContext::Suset,
            flags,
        );
        // Until the library loads, a client's startup option overwrites the server's value.
        // Defining the setting throws the option out, but leaves the default in its place.
        if before
            .is_some_and(|before| !before.is_empty() && Some(before) != starting_value(self.name))
        {
            DISPLACED.set(Some(self.name));
        }
    }
}

/// The name of a setting whose configured value this connection's client has displaced.
pub fn displaced() -> Option<&'static CStr> {
    DISPLACED.get()
}

fn starting_value(name: &CStr) -> Option<String> {
    // SAFETY: look-ups of terminated strings. The second raises for an unknown name, which the
    // first has ruled out, and needs a transaction to check rights.
    unsafe {
        if !pg_sys::IsTransactionState()
            || pg_sys::GetConfigOption(name.as_ptr(), true, false).is_null()
        {
            return None;
        }
        let _superuser = RunAs::extension();
        super::owned_string(pg_sys::GetConfigOptionResetString(name.as_ptr()))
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
        GucRegistry::define_int_guc(
            name,
            about,
            c"",
            &self.value,
            self.least,
            i32::MAX,
            GucContext::Suset,
            flags,
        );
    }
}

/// Makes a misspelt `wallet.` setting an error. Call it once all are defined.
pub fn reserve_prefix() {
    // SAFETY: takes a terminated string, and copies it.
    unsafe { pg_sys::MarkGUCPrefixReserved(c"wallet".as_ptr()) };
}

pub(super) fn set(name: &CStr, value: &CStr, action: pg_sys::GucAction::Type) {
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
