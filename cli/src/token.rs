//! `wallet token`.

use clap::Subcommand;

use crate::error::{Error, Result};
use crate::expiry;
use crate::output::{cell, parse_json, print, print_json, time};
use crate::session::{self, Session};

#[derive(Subcommand)]
pub enum Command {
    /// Make a token and print it, this once
    ///
    /// Give it to the command in WALLET_TOKEN, or in the file that --token-file names.
    Create {
        /// Whom it proves [default: you]
        principal: Option<String>,
        /// A date such as 2037-01-31 [default: in 30 days]
        #[arg(long, value_name = "DATE")]
        expires: Option<String>,
        /// How long it lasts, such as '12 hours' or '90 days'
        #[arg(long, value_name = "INTERVAL", conflicts_with = "expires")]
        lifetime: Option<String>,
        /// What it is for
        #[arg(long)]
        comment: Option<String>,
    },
    /// List the tokens that have not ended: id, expiry and comment
    List {
        /// Whose [default: yours]
        principal: Option<String>,
    },
    /// End a token, and those that were made with it
    Revoke {
        /// Its id, as `wallet token list` gives it
        id: String,
    },
}

const CREATE: &str = "to_json(t)
    FROM wallet_token_create($1, coalesce($2::timestamptz, now() + $3::interval), $4) t";

pub fn run(session: &Session, command: &Command) -> Result<()> {
    match command {
        Command::Create { principal, expires, lifetime, comment } => {
            // The server would read a bare number as seconds.
            if lifetime.as_ref().is_some_and(|text| text.trim().parse::<f64>().is_ok()) {
                return Err(Error::new("the lifetime needs a unit, as in '90 days'"));
            }
            let expires = expires.as_deref().map(expiry::normalize);
            let order = expires.as_deref().map_or(Ok("MDY"), expiry::field_order)?;
            let params =
                [principal, &expires, lifetime, comment].map(|text| text.as_deref().into());
            let made = session.transaction(|connection| {
                session::value(connection, "set_config('DateStyle', $1, true)", &[order.into()])?;
                parse_json(session::value(connection, CREATE, &params)?.as_deref())
            })?;
            if session.json { print_json(&made) } else { print(cell(&made["token"]) + "\n") }
        }
        Command::List { principal } => {
            session.print_rows("wallet_token_list($1)", &[principal.as_deref().into()], |row| {
                format!("{}  {}  {}", row["id"], time(&row["expires"]), cell(&row["comment"]))
            })
        }
        Command::Revoke { id } => {
            // It may be the token itself, which no error should repeat.
            id.parse::<i64>()
                .map_err(|_| Error::new("give the token's id, from wallet token list"))?;
            session.change("wallet_token_revoke($1)", &[id.into()])
        }
    }
}
