//! Running SQL as someone other than the caller, in surroundings that the caller cannot shape.

use std::ffi::CStr;

use pgrx::pg_sys::{self, Oid};

use crate::pg::backend::actor::{ACTOR, Actor, ENTERED_BY};
use crate::pg::backend::connection::calling_role;
use crate::pg::backend::extension::Pin;

/// The role that `initdb` made, which is always a superuser.
const BOOTSTRAP_SUPERUSER: Oid = Oid::from_u32(10);

/// The settings that anyone may change, and that alter what SQL means or what it tells the client.
/// Each comes with its standard value, and whether it has another.
fn shaping_settings() -> [(&'static CStr, &'static CStr, bool); 9] {
    // SAFETY: reads variables of this backend.
    unsafe {
        [
            // Signatures are kept and compared as text.
            (c"quote_all_identifiers", c"off", pg_sys::quote_all_identifiers),
            (c"standard_conforming_strings", c"on", !pg_sys::standard_conforming_strings),
            (c"transform_null_equals", c"off", pg_sys::Transform_null_equals),
            (c"array_nulls", c"on", !pg_sys::Array_nulls),
            (c"gin_fuzzy_search_limit", c"0", pg_sys::GinFuzzySearchLimit != 0),
            // An error that is meant to be caught would reach the client, with nothing recorded.
            (c"exit_on_error", c"off", pg_sys::ExitOnAnyError),
            // A plan can hold the values of a hook's variables.
            (c"debug_print_parse", c"off", pg_sys::Debug_print_parse),
            (c"debug_print_rewritten", c"off", pg_sys::Debug_print_rewritten),
            (c"debug_print_plan", c"off", pg_sys::Debug_print_plan),
        ]
    }
}

/// What `DEFINER` and `SET search_path` would do for a function, for the life of this value.
pub(in crate::pg) struct RunAs {
    _extension: Pin,
    actor: Actor,
    entered_by: Oid,
    user: Oid,
    security_context: i32,
    settings_level: i32,
    enable_seqscan: bool,
    jit_enabled: bool,
    replication_role: i32,
}

impl RunAs {
    pub fn extension() -> Self {
        let guard = Self::enter(Actor::Extension, BOOTSTRAP_SUPERUSER, 0);
        // SAFETY: plain variables of this backend, which `drop` restores.
        unsafe {
            // Plans are kept for the connection's life, so one made while a table was small
            // must still use the index when it has grown.
            pg_sys::enable_seqscan = false;
            pg_sys::jit_enabled = false;
            // The wallet's own statements always fire its triggers.
            pg_sys::SessionReplicationRole = pg_sys::SESSION_REPLICATION_ROLE_ORIGIN as i32;
        }
        guard
    }

    /// For whole tables at a time, with row triggers and foreign keys off.
    pub fn loader() -> Self {
        let guard = Self::enter(Actor::Extension, BOOTSTRAP_SUPERUSER, 0);
        guard.set(c"session_replication_role", c"replica");
        guard.set(c"jit", c"off");
        // Rows are compared as text between one load and the next.
        guard.set(c"timezone", c"UTC");
        guard.set(c"datestyle", c"ISO");
        guard.set(c"bytea_output", c"hex");
        guard
    }

    /// Restricted, because the hook's author is not the caller whose connection it runs on.
    pub fn hook(owner: Oid) -> Self {
        let guard = Self::enter(Actor::Hook, owner, pg_sys::SECURITY_RESTRICTED_OPERATION);
        // The caller must not switch off the hook's checks, nor have its variables printed.
        guard.set(c"plpgsql.check_asserts", c"on");
        guard.set(c"plpgsql.print_strict_params", c"off");
        guard
    }

    fn enter(actor: Actor, role: Oid, restrictions: u32) -> Self {
        let extension = Pin::new();
        let (mut user, mut security_context) = (Oid::INVALID, 0);
        // SAFETY: the sequence that PostgreSQL uses to call a security-definer function.
        unsafe {
            pg_sys::GetUserIdAndSecContext(&mut user, &mut security_context);
            let guard = Self {
                _extension: extension,
                entered_by: ENTERED_BY.replace(calling_role()),
                actor: ACTOR.replace(actor),
                user,
                security_context,
                settings_level: pg_sys::NewGUCNestLevel(),
                enable_seqscan: pg_sys::enable_seqscan,
                jit_enabled: pg_sys::jit_enabled,
                replication_role: pg_sys::SessionReplicationRole,
            };
            let added = (pg_sys::SECURITY_LOCAL_USERID_CHANGE | restrictions) as i32;
            // Called from within a foreign key's cascade, these statements are no part of it.
            let kept = security_context & !(pg_sys::SECURITY_NOFORCE_RLS as i32);
            pg_sys::SetUserIdAndSecContext(role, kept | added);
            if guard.actor != Actor::Extension {
                guard.set(c"search_path", c"pg_catalog, pg_temp");
                for (name, standard, differs) in shaping_settings() {
                    if differs {
                        guard.set(name, standard);
                    }
                }
            }
            guard
        }
    }

    /// Changes a setting until this value is dropped.
    pub fn set(&self, name: &CStr, value: &CStr) {
        crate::pg::backend::setting::set(name, value, pg_sys::GucAction::GUC_ACTION_SAVE);
    }
}

impl Drop for RunAs {
    fn drop(&mut self) {
        ACTOR.set(self.actor);
        ENTERED_BY.set(self.entered_by);
        // SAFETY: puts back what `enter` saved. During an error the abort unwinds the settings.
        unsafe {
            if !std::thread::panicking() {
                pg_sys::AtEOXact_GUC(false, self.settings_level);
            }
            pg_sys::enable_seqscan = self.enable_seqscan;
            pg_sys::jit_enabled = self.jit_enabled;
            pg_sys::SessionReplicationRole = self.replication_role;
            pg_sys::SetUserIdAndSecContext(self.user, self.security_context);
        }
    }
}
