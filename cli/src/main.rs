//! The `wallet` command. It parses arguments, calls the extension and prints: every decision is
//! the extension's.

mod acl;
mod args;
mod backend;
mod connect;
mod error;
mod expiry;
mod file;
mod folder;
mod import;
mod input;
mod keytab;
mod list;
mod manual;
mod name;
mod object;
mod output;
mod pq;
mod rekey;
mod report;
mod secret;
mod session;
mod setup;
mod token;
mod usage;
mod variables;

use std::env;
use std::io::{self, IsTerminal};
use std::process::ExitCode;

use args::{Cli, Command, Options, Shared};
use error::{Error, Result};
use session::{Identity, Session};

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
    let (conninfo, file) = (options.connect.conninfo()?, &options.file);
    let dbname = conninfo.as_deref();
    if file.file.is_some() && !command.reads_a_file() && !command.writes_a_file() {
        return Err(Error::new("-f only supported for get, store, update, put, load and export"));
    }
    if file.in_place && !(command.writes_a_file() && file.path().is_some()) {
        return Err(Error::new("--in-place only supported for a file that -f writes"));
    }
    let session = || Session::open(dbname, options.connect.identity()?, options.json);
    match command {
        Command::Ls(args) => list::run(&session()?, args),
        Command::Put { name, input } => secret::put(&session()?, name, input, file),
        Command::Load(args) => variables::load::run(session, args, file),
        Command::Run(args) => variables::run::run(session()?, args),
        Command::Export(args) => variables::export::run(&session()?, args, file),
        Command::Rekey(args) => rekey::run(&session()?, args),
        Command::Folder(command) => folder::run(&session()?, command),
        Command::Token(command) => token::run(&session()?, command),
        Command::Shared(Shared::Object(command)) => object::run(&session()?, command, file),
        Command::Shared(Shared::Acl(command)) => acl::run(&session()?, command),
        Command::Report(command) => report::run(&session()?, command),
        Command::Whoami => session()?.print_field("principal", "wallet_whoami()", &[]),
        Command::Init { admin } => {
            setup::init(&Session::open(dbname, Identity::Login, options.json)?, admin.as_deref())
        }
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
    error::complain(&if options.json {
        output::error_as_json(error).to_string()
    } else if is_wallets && !options.verbose && !io::stderr().is_terminal() {
        error.to_string()
    } else {
        format!("{error:#}")
    });
    error.status.map_or(ExitCode::FAILURE, ExitCode::from)
}
