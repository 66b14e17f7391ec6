//! Applications' tables: the policies that protect them, and the links that follow their rows.

pub mod ddl;
pub mod filter;
pub mod link;
pub mod linking;
pub mod migration;
pub mod outdated;
pub mod policy;
mod table;
