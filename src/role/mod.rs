//! Scopes, roles and privileges. Callers of this have authorized the work.

pub mod assign;
pub mod descendants;
pub mod evaluate;
pub mod explain;
mod grants;
pub mod holders;
pub mod key_check;
pub mod manage;
mod model;
pub mod placement;
pub mod scope;
mod store;
pub mod triggers;

/// The id of the global scope, and of its type.
pub const GLOBAL: i32 = 1;
/// The id of the scope type `personal`.
pub const PERSONAL: i32 = 2;
/// The id of the role that holds every privilege.
const SUPERUSER: i32 = 1;
/// The id of the privilege `connect`.
const CONNECT: i32 = 1;
