//! PostgreSQL's locks, and those that the wallet builds on them.

pub mod alarm;
pub mod beacon;
pub mod lock;
pub mod lock_targets;
pub mod mutex;
