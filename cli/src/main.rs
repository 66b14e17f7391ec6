//! The `wallet` command. It parses arguments, calls the extension and prints: every decision is
//! the extension's.

mod acl;
mod args;
mod backend;
mod error;
mod expiry;
mod file;
mod import;
mod keytab;
mod manual;
mod object;
mod output;
mod pq;
mod report;
mod secret;
mod session;
mod setup;
mod usage;

use std::env;
use std::io::{self, IsTerminal};
use std::process::ExitCode;

use args::{Cli, Command, Options, Shared};
use error::{Error, Result};
use session::Session;

fn main() -> ExitCode {
    let line: Vec<_> = env::args_os().collect();
    match usage::parse(&line) {
        Ok(cli) => match run(&cli) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => fail(&error, &cli.options, cli.command.is_wallets()),
        },
        Err(error) => {
            let given = |option: &str| line.iter().any(|word| word == option);
            let (json, verbose) = (given("--json"), given("--verbose"));
            fail(&error, &Options { json, verbose, ..Options::default() }, true)
        }
    }
}

fn run(Cli { options, command }: &Cli) -> Result<()> {
    let (dbname, file) = (options.dbname.as_deref(), options.file.as_deref());
    let takes_a_file =
        matches!(command, Command::Shared(Shared::Object(command)) if command.takes_a_file());
    if file.is_some() && !takes_a_file {
        return Err(Error::new("-f only supported for get, store and update"));
    }
    let session = || Session::open(dbname, None, options.json);
    match command {
        Command::Shared(Shared::Object(command)) => object::run(&session()?, command, file),
        Command::Shared(Shared::Acl(command)) => acl::run(&session()?, command),
        Command::Report(command) => report::run(&session()?, command),
        Command::Whoami => session()?.print_field("principal", "wallet_whoami()", &[]),
        Command::Init { admin } => setup::init(&session()?, admin.as_deref()),
        Command::Doctor => setup::examine(&session()?, "wallet_doctor()"),
        Command::Verify => setup::examine(&session()?, "wallet_verify()"),
        Command::Import(args) => import::run(args, dbname, options.json),
        Command::Backend(remote) => backend::run(&remote.words, dbname),
        Command::BackendReport(remote) => backend::run_report(&remote.words, dbname),
        Command::Completions { shell } => output::print(manual::completions(*shell)),
        Command::Man => output::print(manual::page()?),
    }
}

/// A script that was written for Wallet gets its one line, and a person the detail and hint too.
fn fail(error: &Error, options: &Options, is_wallets: bool) -> ExitCode {
    output::complain(&if options.json {
        output::error_as_json(error).to_string()
    } else if is_wallets && !options.verbose && !io::stderr().is_terminal() {
        error.to_string()
    } else {
        format!("{error:#}")
    });
    ExitCode::FAILURE
}
