//! Access control lists: checking them, changing them, and the authority that ADMIN confers.

pub mod ask;
pub mod authority;
mod barred;
mod cache;
pub mod check;
mod explain;
mod graph;
mod load;
pub mod lookup;
pub mod manage;
pub mod members;
pub mod mine;
pub mod references;
pub mod render;
pub mod rows;
pub mod scheme;

/// The id of the ACL named ADMIN.
pub const ADMIN: i32 = 1;
