//! The hooks on statements, on DDL and on the server's log.

pub mod ddl_hooks;
pub mod log;
pub mod utility;
