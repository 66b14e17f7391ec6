//! A client of remctl, protocol versions 2 and 3: commands run on a server under Kerberos.

mod message;
#[cfg(test)]
mod message_tests;
mod session;
mod wire;

use std::mem::ManuallyDrop;
use std::sync::Arc;

pub use message::Reply;
use session::Session;
use wire::Wait;

use super::worker::Kept;
use super::{Deadline, Result};
use crate::pg::gss;

#[derive(Clone, Debug, PartialEq)]
pub struct Service {
    pub host: String,
    pub port: u16,
    /// Who the server must prove to be.
    pub principal: String,
    pub client: gss::Client,
}

/// A session, and the settings that it was made with.
type Open = (Service, Session);

thread_local! {
    /// Never dropped: closing it at exit would run Kerberos in a dying backend.
    static KEPT: ManuallyDrop<Kept<Open>> = const { ManuallyDrop::new(Kept::new()) };
}

impl Service {
    /// Runs a command over the kept connection, or over a new one if that is no longer good.
    pub fn run(&self, arguments: &[&str], deadline: &Deadline) -> Result<Reply> {
        KEPT.with(|kept| self.run_over(kept, arguments, deadline))
    }

    /// Over a connection of its own, since the kept one would hide a fault in making one.
    pub fn probe(&self, arguments: &[&str], deadline: &Deadline) -> Result<Reply> {
        self.run_over(&Kept::new(), arguments, deadline)
    }

    fn run_over(
        &self,
        kept: &Kept<Open>,
        arguments: &[&str],
        deadline: &Deadline,
    ) -> Result<Reply> {
        let (service, command) = (self.clone(), message::command(arguments)?);
        let caller = Arc::new(());
        let wait = Wait { deadline: *deadline, caller: Arc::downgrade(&caller) };
        let work = move |kept: &mut Option<Open>| {
            // A firewall may have dropped the old connection in silence, so it gets half the time.
            let half = Wait { deadline: wait.deadline.share(2)?, caller: wait.caller.clone() };
            let old = kept.take().and_then(|(used_for, mut session)| {
                (used_for == service && session.is_alive(&half)).then_some(session)
            });
            let mut session = old.map_or_else(|| Session::open(&service, &wait), Ok)?;
            // After a failure, the rest of this reply could be taken for the next one.
            let reply = session.run(&command, &wait)?;
            *kept = Some((service, session));
            Ok(reply)
        };
        kept.run(deadline, work).map_err(|error| format!("{}:{}: {error}", self.host, self.port))
    }
}
