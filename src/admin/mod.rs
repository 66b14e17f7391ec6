//! What superusers and administrators set up: keys, policies, hooks, methods, namespaces and issuers.

pub mod init;
pub mod keys;
pub mod methods;
pub mod namespaces;
pub mod previous_key;
pub mod prune;
pub mod registry;
pub mod tokens;
