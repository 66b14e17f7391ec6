//! Users, groups, passwords, and allow and deny rules. Callers of this have authorized the work.

pub mod directory;
pub mod listing;
pub mod manage;
pub mod password;
mod password_hash;
mod precedence;
pub mod search;
pub mod triggers;
