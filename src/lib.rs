//! Secrets and access control inside PostgreSQL.
//!
//! Each module imports only from those listed after it.

mod api;

mod import;

mod health;

mod trigger;

mod admin;

mod report;

mod protect;

mod object;

mod auth;

mod restore;

mod subscriber;

mod lock;

mod acl;

mod role;

mod user;

mod entity;

mod history;

mod ids;

mod identity;

mod crypto;

mod hook;

mod external_call;

mod remote;

mod redact;

mod cache;

mod config;

mod input;

mod error;

mod pg;

#[cfg(feature = "backend_tests")]
#[path = "../pg_test/mod.rs"]
mod pg_test;

use pgrx::pg_guard;

pgrx::pg_module_magic!(name, version);

// The files of sql/install.list, for `cargo pgrx`.
include!(concat!(env!("OUT_DIR"), "/install_script.rs"));

#[pg_guard]
pub extern "C-unwind" fn _PG_init() {
    pg::library::load(install);
}

fn install() {
    pg::report::silence_panics();
    pg::last_resort::install();
    pg::signal::listen();
    pg::changes::listen();
    pg::transaction::listen();
    pg::utility::on_discard_all(|| {
        auth::caller::forget_caller();
        protect::migration::forget();
    });
    pg::ddl_hooks::before_relation_drop(health::drops::before_drop);
    pg::ddl_hooks::after_role_change(health::role_names::after_change);
    config::settings::define();
    protect::link::install();
    protect::migration::install();
    redact::install();
    lock::install(auth::caller::for_policy);
}
