//! PostgreSQL's values and nodes, as Rust sees them.

pub mod buffer;
pub mod json;
pub(super) mod node;
pub mod time;
pub mod value;
