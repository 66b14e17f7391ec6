//! Running SQL, reading tables, and what triggers are told.

pub mod alter_table;
pub mod db;
pub mod ddl;
pub mod function;
pub mod index;
pub mod load_mode;
pub mod row_security;
pub(super) mod run_as;
pub mod table;
pub mod trigger;
pub mod version;
pub mod visit;
