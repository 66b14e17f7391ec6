//! Setting the wallet up, and guarding its tables as a whole.

mod access_rows;
pub mod door;
pub mod guard;
pub mod init;
mod invalidation;
pub mod keys;
pub mod linked_rows;
pub mod methods;
pub mod namespaces;
pub mod passwords;
pub mod previous_key;
pub mod prune;
pub mod registry;
pub mod restore;
pub mod subscriber;
pub mod tables;
pub mod tokens;
