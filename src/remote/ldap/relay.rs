//! Standing between `ldap3` and its socket, to limit what a server can do to it.
//!
//! The crate reads replies of any size, parses them recursively, and times only some of its
//! requests. A deeply nested reply would overflow the stack, and so restart the cluster.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::thread;

use super::failure::Outcome;
use super::sasl::Layer;
use crate::pg::os;
use crate::remote::{Deadline, Result};

/// What a server may send in one exchange: ample for a TLS handshake, or a few entries' names.
const MOST_BYTES: usize = 64 << 10;
/// Enough to parse the deepest nesting that fits in twice those, since a message can begin in one
/// exchange and end in the next. Only what is used takes memory.
const STACK_BYTES: usize = 64 << 20;

pub struct Relay {
    server: TcpStream,
    library: UnixStream,
    /// Encrypts towards the server.
    layer: Option<Layer>,
}

fn broken(error: io::Error) -> String {
    format!("the connection failed: {error}")
}

impl Relay {
    /// Also returns the end for `ldap3`, which insists on the type but only reads and writes it.
    pub fn new(server: TcpStream, layer: Option<Layer>) -> Result<(Self, TcpStream)> {
        server.set_nodelay(true).map_err(broken)?;
        let (library, end) = UnixStream::pair().map_err(broken)?;
        Ok((Self { server, library, layer }, OwnedFd::from(end).into()))
    }

    /// Carries the traffic of `work`. Call it on a worker, whose signal mask the thread inherits.
    pub fn run<T: Send>(
        &mut self,
        deadline: &Deadline,
        work: impl FnOnce() -> Outcome<T> + Send,
    ) -> Outcome<T> {
        let (running, finished) = UnixStream::pair().map_err(broken)?;
        thread::scope(|scope| {
            let work = move || {
                let _running = running;
                work()
            };
            let thread = thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, work)
                .map_err(|error| format!("cannot start a thread: {error}"))?;
            let carried = self.carry(&finished, deadline);
            if carried.is_err() {
                let _ = self.library.shutdown(Shutdown::Both);
            }
            let outcome = thread.join().map_err(|_| "the reply could not be understood".to_owned());
            carried?;
            outcome?
        })
    }

    fn carry(&mut self, finished: &UnixStream, deadline: &Deadline) -> Result<()> {
        let (mut server, mut library) = (&self.server, &self.library);
        // A bind's password passes through here if there is no TLS.
        let (mut buffer, mut received) = (zeroize::Zeroizing::new([0; 4096]), 0);
        let mut sources = vec![finished.as_fd(), library.as_fd(), server.as_fd()];
        loop {
            let left = deadline.remaining()?;
            match os::first_readable(&sources, left) {
                None => {}
                Some(0) => return Ok(()),
                Some(1) => match library.read(&mut *buffer).unwrap_or(0) {
                    // It has given up, and its own error will say why.
                    0 => sources.truncate(1),
                    count => {
                        let plain = &buffer[..count];
                        let sealed =
                            self.layer.as_mut().map(|layer| layer.seal(plain)).transpose()?;
                        server.set_write_timeout(Some(left)).map_err(broken)?;
                        server.write_all(sealed.as_deref().unwrap_or(plain)).map_err(broken)?;
                    }
                },
                Some(_) => {
                    let count = server.read(&mut *buffer).unwrap_or(0);
                    received += count;
                    if received > MOST_BYTES {
                        return Err("the reply is too long".to_owned());
                    }
                    let bytes = &buffer[..count];
                    let opened = self.layer.as_mut().map(|layer| layer.open(bytes)).transpose()?;
                    library.set_write_timeout(Some(left)).map_err(broken)?;
                    if count == 0 || library.write_all(opened.as_deref().unwrap_or(bytes)).is_err()
                    {
                        // What has arrived may still be a whole answer.
                        let _ = library.shutdown(Shutdown::Write);
                        sources.truncate(2);
                    }
                }
            }
        }
    }
}
