//! What `remctld` runs for Wallet's clients. It has checked the ticket, and says whose it was.

use std::env::{self, VarError};
use std::ffi::OsString;

use crate::args::Shared;
use crate::error::{Error, Result};
use crate::file::FileOptions;
use crate::session::{Client, Identity, Session};
use crate::{acl, input, object, output, report, usage};

pub fn run(words: &[OsString], dbname: Option<&str>) -> Result<()> {
    let client = client()?;
    let command = usage::parse_remote(&[], words)?;
    // remctld has moved one argument to standard input, so data in both places is one too many.
    if matches!(&command, Shared::Object(object::Command::Store { input, .. }) if input.data.is_some())
        && env::var_os("REMCTL_COMMAND").is_some()
        && !input::read(None)?.is_empty()
    {
        return Err(usage::too_many(&[]));
    }
    let session = Session::open(dbname, Identity::Client(client), false)?;
    match command {
        Shared::Object(command) => object::run(&session, &command, &FileOptions::default()),
        Shared::Acl(command) => acl::run(&session, &command),
    }
}

pub fn run_report(words: &[OsString], dbname: Option<&str>) -> Result<()> {
    let client = client()?;
    if words == ["help"] {
        return output::print(crate::manual::report_summary());
    }
    let command = usage::parse_remote(&["report"], words)?;
    report::run(&Session::open(dbname, Identity::Client(client), false)?, &command)
}

fn client() -> Result<Client> {
    let principal = variable("REMOTE_USER")?.ok_or_else(|| Error::new("REMOTE_USER not set"))?;
    let host = variable("REMOTE_HOST")?.or(variable("REMOTE_ADDR")?);
    let host = host.ok_or_else(|| Error::new("neither REMOTE_HOST nor REMOTE_ADDR set"))?;
    Ok(Client { principal, host })
}

fn variable(name: &str) -> Result<Option<String>> {
    match env::var(name) {
        Err(VarError::NotUnicode(_)) => Err(Error::new(format!("{name} is not UTF-8"))),
        value => Ok(value.ok().filter(|value| !value.is_empty())),
    }
}
