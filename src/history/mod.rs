//! Writing the history. Changes are recorded with their transaction; gets and refusals outlive it.

pub mod acl;
pub mod admin;
pub mod denial;
pub mod journal;
pub mod layout;
pub mod mover;
pub mod object;
pub mod quota;
mod table;
pub mod uncommitted;

pub use table::retire_ids;

use crate::pg::{connection, extension, subscription};

/// False on a standby, on a subscriber, and until the extension has been updated.
pub fn is_writable() -> bool {
    !connection::is_standby() && extension::is_current() && !subscription::is_subscriber()
}
