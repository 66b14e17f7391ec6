//! `wallet run`.

use std::ffi::{OsStr, OsString};
use std::io::ErrorKind;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use clap::ValueHint;

use super::folder;
use super::names::Allowed;
use crate::connect::TOKEN_VARIABLE;
use crate::error::{Error, Result};
use crate::name;
use crate::session::Session;

/// Linux's limit for `NAME=value` and its NUL.
const LONGEST_VARIABLE: usize = 128 << 10;

#[derive(clap::Args)]
pub struct Args {
    /// A folder, such as shop/prod/; a later one wins
    #[arg(value_name = "PREFIX", required = true, value_parser = name::folder)]
    prefixes: Vec<String>,
    #[command(flatten)]
    allowed: Allowed,
    /// The program and its arguments
    #[arg(value_name = "COMMAND", last = true, required = true, value_hint = ValueHint::CommandName)]
    words: Vec<OsString>,
}

/// Returns only if the program did not start.
pub fn run(session: Session, args: &Args) -> Result<()> {
    let secrets = folder::get(&session, &args.prefixes)?;
    // No destructor runs after exec, and the server should see an orderly end.
    drop(session);
    folder::check(&secrets, |name, value| {
        let is_too_long = name.len() + value.len() + 2 > LONGEST_VARIABLE;
        let too_long = || is_too_long.then(|| "a variable holds less than 128 kB".to_owned());
        args.allowed.objection(name, value).or_else(too_long)
    })?;
    let (program, arguments) =
        args.words.split_first().ok_or_else(|| Error::new("give a command"))?;
    let cause = Command::new(program)
        .args(arguments)
        // The token may reach more than these folders.
        .env_remove(TOKEN_VARIABLE)
        .envs(secrets.iter().map(|(name, secret)| (name, OsStr::from_bytes(&secret.data))))
        .exec();
    // As shells and env have it.
    let status = Some(if cause.kind() == ErrorKind::NotFound { 127 } else { 126 });
    Err(Error { status, ..Error::new(format!("cannot run {}: {cause}", program.display())) })
}
