//! Finding what is wrong with a wallet, and warning of DDL that harms one.

pub mod doctor;
pub mod drops;
pub mod finding;
mod invariants;
mod keys;
mod keytabs;
mod references;
pub mod risks;
pub mod role_names;
mod secrets;
pub mod verify;
