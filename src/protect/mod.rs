//! Applications' tables: the policies that protect them, and the links that follow their rows.

pub mod ddl;
pub mod drift;
pub mod follow;
pub mod link;
mod link_scopes;
pub mod outdated;
pub mod policy;
mod table;
