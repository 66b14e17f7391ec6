//! The outside systems that tests run on loopback, and stand-ins for broken ones.

mod daemon;
mod kdc;
mod pgbouncer;
mod stand_in;
mod ticket;
mod tls;
mod unpacked;

pub use daemon::{Daemon, ServerDir, is_listening};
pub use kdc::Kdc;
pub use pgbouncer::PgBouncer;
pub use stand_in::StandIn;
pub use ticket::Ticket;
pub use tls::{self_signed, self_signed_tls};
pub use unpacked::Unpacked;
