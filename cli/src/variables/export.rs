//! `wallet export`.

use std::collections::BTreeMap;

use clap::ValueEnum;

use super::names::Allowed;
use super::{dotenv, folder};
use crate::error::{Context, Result};
use crate::file::{Destination, FileOptions};
use crate::name;
use crate::output::print;
use crate::session::Session;

#[derive(clap::Args)]
pub struct Args {
    /// A folder, such as shop/prod/; a later one wins
    #[arg(value_name = "PREFIX", required = true, value_parser = name::folder)]
    prefixes: Vec<String>,
    /// env for a .env file, json for an object, or shell for eval [default: env]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    allowed: Allowed,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Env,
    Json,
    Shell,
}

pub fn run(session: &Session, args: &Args, file: &FileOptions) -> Result<()> {
    let format = args.format.unwrap_or(if session.json { Format::Json } else { Format::Env });
    let destination =
        file.path().map(|path| Destination::for_data(path, file.in_place)).transpose()?;
    let secrets = folder::get(session, &args.prefixes)?;
    folder::check(&secrets, |name, value| {
        let objection = match format {
            Format::Json => None,
            // A .env file ends up in an environment too.
            Format::Env | Format::Shell => args.allowed.objection(name, value),
        };
        objection.or_else(|| str::from_utf8(value).is_err().then(|| "it is not UTF-8 text".into()))
    })?;
    let values = secrets.iter().map(|(name, secret)| (name, String::from_utf8_lossy(&secret.data)));
    let text: String = match format {
        Format::Env => {
            values.map(|(name, value)| format!("{name}={}\n", dotenv::quote(&value))).collect()
        }
        Format::Shell => values
            .map(|(name, value)| format!("export {name}={}\n", dotenv::quote_for_shell(&value)))
            .collect(),
        Format::Json => {
            let object: BTreeMap<_, _> = values.collect();
            serde_json::to_string_pretty(&object).context("cannot write JSON")? + "\n"
        }
    };
    match destination {
        Some(destination) => destination.write(text.as_bytes()).and_then(|()| session.done()),
        None => print(text),
    }
}
