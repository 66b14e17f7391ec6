//! Access control lists: checking them, changing them, and the authority that ADMIN confers.

pub mod authority;
mod barred;
mod cache;
pub mod check;
mod explain;
mod graph;
pub mod inquiry;
mod load;
pub mod lookup;
pub mod manage;
pub mod members;
pub mod references;
pub mod render;
pub mod reverse_lookup;
pub mod scheme;
pub mod triggers;

/// The id of the ACL named ADMIN.
pub const ADMIN: i32 = 1;
