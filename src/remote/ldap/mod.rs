//! An LDAP directory: one or more equivalent servers, and a connection kept to one of them.

mod connection;
mod failure;
mod profile;
mod query;
mod relay;
pub(super) mod request;
mod sasl;
mod sid;
pub mod syntax;
mod user;

use std::cell::Cell;
use std::collections::VecDeque;
use std::mem::ManuallyDrop;

use connection::Connection;
pub(super) use connection::Session;
pub use connection::{Bind, Security};
pub(super) use failure::{Failure, Outcome};
use profile::Profile;
use query::Query;
pub use query::{Condition, Membership};
pub(super) use sid::Sid;
pub use syntax::Server;
pub use user::Users;

use super::worker::Kept;
use super::{Deadline, Result};

#[derive(Clone, Debug, PartialEq)]
pub struct Directory {
    pub servers: Vec<Server>,
    pub security: Security,
    pub users: Users,
}

/// A bound connection, and the settings that it was made with.
struct Open {
    directory: Directory,
    server: usize,
    connection: Connection,
    profile: Profile,
}

impl Open {
    fn new(directory: &Directory, server: usize, deadline: &Deadline) -> Outcome<Self> {
        let mut connection =
            Connection::open(&directory.servers[server], &directory.security, deadline)?;
        let profile = connection.run(deadline, Profile::read)?;
        Ok(Self { directory: directory.clone(), server, connection, profile })
    }
}

thread_local! {
    /// Never dropped: closing it at exit would run three libraries in a dying backend.
    static KEPT: ManuallyDrop<Kept<Open>> = const { ManuallyDrop::new(Kept::new()) };
    /// The server that answered last, which is tried first.
    static PREFERRED: Cell<Option<Server>> = const { Cell::new(None) };
}

impl Directory {
    /// Whether the entry of `user` meets `condition`. A user with no entry meets none.
    pub fn check(&self, user: &str, condition: &Condition, deadline: &Deadline) -> Result<bool> {
        let count = self.servers.len();
        let preferred = PREFERRED.take();
        let first = self.servers.iter().position(|server| Some(server) == preferred.as_ref());
        let mut waiting: VecDeque<usize> = (0..count).collect();
        waiting.rotate_left(first.unwrap_or(0));
        let (mut errors, mut slow) = (Vec::new(), None);
        // Time left over at the end goes to a server that ran out of its share.
        while let Some(server) = waiting.pop_front().or_else(|| slow.take()) {
            let Ok(turn) = deadline.next_wait().and_then(|_| deadline.share(waiting.len() + 1))
            else {
                break;
            };
            match self.check_on(server, user, condition, turn) {
                Ok(answer) => {
                    PREFERRED.set(Some(self.servers[server].clone()));
                    return answer;
                }
                Err(error) => errors.push(format!("{}: {error}", self.servers[server].url)),
            }
            if turn.has_passed() {
                slow.get_or_insert(server);
            }
        }
        errors.truncate(count);
        Err(if errors.is_empty() { "timed out".to_owned() } else { errors.join("; ") })
    }

    /// The outer error is the server's, and the inner one is the directory's answer.
    fn check_on(
        &self,
        server: usize,
        user: &str,
        condition: &Condition,
        deadline: Deadline,
    ) -> Result<Result<bool>> {
        let (directory, user, condition) = (self.clone(), user.to_owned(), condition.clone());
        let work = move |kept: &mut Option<Open>| {
            let old = kept.take().filter(|old| old.directory == directory && old.server == server);
            let mut ask = |mut open: Open, deadline: &Deadline| {
                let asked = open.connection.run(deadline, |ldap| {
                    Query { ldap, profile: &open.profile, users: &directory.users }
                        .check(&user, &condition)
                });
                let answer = match asked {
                    Ok(answer) => Ok(answer),
                    Err(Failure::Final(error)) => Err(error),
                    Err(Failure::Server(error)) => return Err(error),
                };
                *kept = Some(open);
                Ok(answer)
            };
            // A firewall may have dropped the old connection in silence, so it gets half the time.
            let half = deadline.share(2)?;
            if let Some(Ok(answer)) = old.map(|old| ask(old, &half)) {
                return Ok(answer);
            }
            ask(Open::new(&directory, server, &deadline).map_err(Failure::message)?, &deadline)
        };
        KEPT.with(|kept| kept.run(&deadline, work))
    }

    /// Tries every server afresh, since failover would hide one that is broken.
    pub fn probe(&self, deadline: &Deadline) -> Result<()> {
        let mut errors = Vec::new();
        for (index, server) in self.servers.iter().enumerate() {
            deadline.next_wait()?;
            let turn = deadline.share(self.servers.len() - index)?;
            let users = self.users.clone();
            let result = Session::open(server, &self.security, &turn)
                .and_then(|session| session.run(&turn, move |ldap| users.probe(ldap)));
            errors.extend(result.err().map(|error| format!("{}: {error}", server.url)));
        }
        if errors.is_empty() { Ok(()) } else { Err(errors.join("; ")) }
    }
}
