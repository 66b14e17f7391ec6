//! The triggers on the wallet's tables and on linked ones. They authorize, validate and record each change.

mod access_tables;
mod invalidation;
pub mod linked_tables;
pub mod row;
pub mod statement;
