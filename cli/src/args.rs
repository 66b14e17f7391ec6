//! The command line. `--help`, the completions and the manual page all come from here.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

use crate::{acl, import, object, report};

const EXAMPLES: &str = "\
Examples:
  wallet acl create web-team
  wallet acl add web-team krb5 alice@EXAMPLE.COM
  wallet create file db/password
  wallet owner file db/password web-team
  wallet store file db/password -f password.txt
  wallet get keytab host/www.example.com -f /etc/krb5.keytab

It connects as psql does: by --dbname, the PG* variables, a service file and .pgpass, or with a
Kerberos ticket. Times are UTC. The exit status is 0 on success and 1 on failure.";

/// Keep secrets and decide access inside PostgreSQL
#[derive(Parser)]
#[command(name = "wallet", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(flatten)]
    pub options: Options,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Args, Default)]
pub struct Options {
    /// A database name, connection string or URI
    #[arg(short, long, global = true)]
    pub dbname: Option<String>,
    /// The file that store reads, or that get and update write
    #[arg(short, long, global = true, value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Print results and errors as JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Print an error's detail and hint even when standard error is no terminal
    #[arg(long, global = true)]
    pub verbose: bool,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Shared(Shared),
    /// List objects and ACLs
    #[command(subcommand)]
    Report(report::Command),
    /// Print the principal that you connect as
    Whoami,
    /// Superuser, once: install the extension and make the keys and the ACL ADMIN
    Init {
        /// The first administrator's principal [default: your own]
        admin: Option<String>,
    },
    /// Try the key, each outside system and the risky settings; fail if any check does
    Doctor,
    /// Check every reference, kept version and linked row; fail if any check does
    Verify,
    /// Move a Wallet site's database and secrets in
    Import(import::Args),
    /// For remctld: run one of Wallet's commands as REMOTE_USER
    Backend(Remote),
    /// For remctld: run a report as REMOTE_USER
    BackendReport(Remote),
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    #[command(hide = true)]
    Man,
}

// The commands that a remctl client may run too.
#[derive(Subcommand)]
pub enum Shared {
    #[command(flatten)]
    Object(object::Command),
    /// Manage ACLs, each given by name or id
    #[command(subcommand)]
    Acl(acl::Command),
}

#[derive(Args)]
pub struct Remote {
    /// What the client sent. None of it is read as an option: give options before the command
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    pub words: Vec<OsString>,
}

impl Command {
    /// Whether Wallet has it too, so that scripts may match on its errors.
    pub fn is_wallets(&self) -> bool {
        matches!(
            self,
            Self::Shared(_) | Self::Report(_) | Self::Backend(_) | Self::BackendReport(_)
        )
    }
}
