//! Telling other connections that their caches are out of date.

pub mod changes;
pub mod signal;
pub mod subscription;
