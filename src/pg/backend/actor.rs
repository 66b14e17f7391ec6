//! Whose SQL is running: a client's, this library's or a hook's.

use std::cell::Cell;

use pgrx::pg_sys::Oid;

/// Whose SQL is running right now.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Actor {
    Client,
    /// A statement of this library, which has already decided that the caller may do it.
    Extension,
    /// A function that a superuser registered, or DDL on an application's table.
    Hook,
}

thread_local! {
    pub(in crate::pg) static ACTOR: Cell<Actor> = const { Cell::new(Actor::Client) };
    /// The role whose code called for the library's running statement.
    pub(in crate::pg) static ENTERED_BY: Cell<Oid> = const { Cell::new(Oid::INVALID) };
}

pub fn actor() -> Actor {
    ACTOR.get()
}
