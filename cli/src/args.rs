//! The command line. `--help`, the completions and the manual page all come from here.

use std::ffi::OsString;

use clap::{ArgAction, Args, Parser, Subcommand};

use crate::connect::ConnectOptions;
use crate::file::FileOptions;
use crate::variables::{export, load, run};
use crate::{acl, folder, import, list, object, rekey, report, secret, token};

const EXAMPLES: &str = "\
Examples:
  wallet acl create web-team
  wallet acl add web-team krb5 alice@EXAMPLE.COM
  wallet folder grant shop/ --writers web-team
  wallet load shop/prod/ -f .env
  wallet run shop/prod/ -- ./server
  wallet put shop/tls-key -f key.pem
  wallet get file shop/tls-key
  wallet get keytab host/www.example.com -f /etc/krb5.keytab

It connects as psql does: by -d, -h, -p and -U, the PG* variables, a service file and .pgpass, or
with a Kerberos ticket. A token in WALLET_TOKEN or --token-file then says who you are. Times are
UTC. The exit status is 0 on success and 1 on failure.";

/// Keep secrets and decide access inside PostgreSQL
#[derive(Parser)]
#[command(name = "wallet", version, after_help = EXAMPLES, disable_help_flag = true)]
// As in psql, -h is the host.
#[command(arg = clap::Arg::new("help").long("help").short('?').global(true).action(ArgAction::Help).help("Print help"))]
pub struct Cli {
    #[command(flatten)]
    pub options: Options,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    #[command(flatten)]
    pub connect: ConnectOptions,
    #[command(flatten)]
    pub file: FileOptions,
    /// Print results and errors as JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Print an error's detail and hint even when standard error is no terminal
    #[arg(long, global = true)]
    pub verbose: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the objects that you may touch
    Ls(list::Args),
    /// Store a file from the argument, -f or standard input, and create it first if need be
    Put {
        /// The file's name, such as shop/prod/DB_URL
        name: String,
        #[command(flatten)]
        input: secret::Input,
    },
    /// Store each secret of a .env file or a JSON object, from -f or standard input, in a folder
    ///
    /// All are stored or none. A value that has not changed gets no new version, and $ is never
    /// expanded. The output of `vault kv get -format=json` is read too.
    Load(load::Args),
    /// Become a program that has a folder's secrets as its environment variables
    ///
    /// shop/prod/DB_URL under shop/prod/ becomes DB_URL. Nothing starts if a folder is empty, or
    /// a secret there is locked, has expired or cannot be a variable.
    Run(run::Args),
    /// Print a folder's secrets, or write them to the file that -f names
    Export(export::Args),
    #[command(flatten)]
    Shared(Shared),
    /// Get new keys for each principal in a keytab, and add them to it
    Rekey(rekey::Args),
    /// Grant, revoke and list folders of objects
    #[command(subcommand)]
    Folder(folder::Command),
    /// Make, list and revoke tokens
    #[command(subcommand)]
    Token(token::Command),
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
    /// Try the key, each external service and the risky settings; fail if any check does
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
    pub fn reads_a_file(&self) -> bool {
        matches!(
            self,
            Self::Put { .. }
                | Self::Load(_)
                | Self::Shared(Shared::Object(object::Command::Store { .. }))
        )
    }

    pub fn writes_a_file(&self) -> bool {
        use object::Command::{Get, Update};
        matches!(self, Self::Export(_) | Self::Shared(Shared::Object(Get { .. } | Update(_))))
    }

    /// Whether Wallet has it too, so that scripts may match on its errors.
    pub fn is_wallets(&self) -> bool {
        matches!(
            self,
            Self::Shared(_) | Self::Report(_) | Self::Backend(_) | Self::BackendReport(_)
        )
    }
}
