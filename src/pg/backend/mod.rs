//! The state of this backend: its roles, settings, transaction and extension.

pub(super) mod actor;
pub mod background;
pub mod connection;
pub mod extension;
pub mod installed;
pub mod outcome;
pub mod roles;
pub mod setting;
pub(super) mod snapshot;
pub mod transaction;
pub mod writing;
