//! Errors, memory, the process and the library itself.

pub mod gss;
pub mod last_resort;
pub mod library;
pub mod memory;
pub mod os;
pub mod report;
