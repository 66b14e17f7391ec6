//! Links: the rows of an application's table, as scopes, role assignments or group memberships.
//!
//! At every commit, what the wallet holds from a link equals what the rows say. Triggers that
//! cannot be switched off follow each row. A row that names something missing waits in
//! `wallet.waiting_rows` until that appears. Where events come out of order, the link is compared
//! with its table before the commit.

mod backlog;
mod claim;
mod commit;
mod confinement;
pub mod creator;
pub mod ddl;
mod definition;
pub mod dependents;
mod duplicates;
pub mod follow;
mod given;
pub mod groups;
pub mod health;
pub mod manage;
mod namesakes;
mod removal;
mod retry;
mod roles;
mod scopes;
mod sync;
mod triggers;
mod waiting;

pub use definition::{is_linked, own_scopes};

pub fn install() {
    backlog::SETTLE.set(commit::settle);
}
