//! `wallet load`.

use std::collections::BTreeMap;

use serde_json::json;

use super::dotenv::{self, Entry};
use super::{json, names};
use crate::error::{Error, NOT_AUTHORIZED, Result, WRONG_STATE, complain};
use crate::file::FileOptions;
use crate::input::{self, Flaw};
use crate::name::{self, Object};
use crate::output::{print, print_json, printable};
use crate::pq::Connection;
use crate::secret;
use crate::session::{self, Session};

#[derive(clap::Args)]
pub struct Args {
    /// The folder, such as shop/prod/
    #[arg(value_parser = name::folder)]
    prefix: String,
    /// Do and report everything, then roll it back
    #[arg(long)]
    dry_run: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Created,
    Changed,
    Unchanged,
}

impl Outcome {
    fn name(self) -> &'static str {
        match self {
            Self::Created => "created",
            Self::Changed => "changed",
            Self::Unchanged => "unchanged",
        }
    }
}

/// Connects only once the whole file has been read.
pub fn run(open: impl FnOnce() -> Result<Session>, args: &Args, file: &FileOptions) -> Result<()> {
    let values = parse(&input::read(file.path())?).map_err(|flaw| flaw.in_file(file.path()))?;
    if values.is_empty() {
        return Err(Error::new(format!("{} holds no secrets", input::name_of(file.path()))));
    }
    // They are in order of name, so two loads at once cannot deadlock.
    let secrets: Vec<_> = values
        .iter()
        .map(|(name, value)| {
            (Object::new("file", &format!("{}{name}", args.prefix)), value.as_bytes())
        })
        .collect();
    let (session, work) = (open()?, |connection: &Connection| store(connection, &secrets));
    let outcomes = if args.dry_run { session.rehearsal(work) } else { session.transaction(work) }?;

    for (name, (object, _)) in values.keys().zip(&secrets) {
        if !names::is_variable(name) {
            let name = printable(&object.name);
            complain(&format!(
                "warning: {name} cannot be a variable, so wallet run refuses its folder"
            ));
        }
    }
    let report =
        secrets.iter().zip(outcomes).map(|((object, _), outcome)| (&object.name, outcome.name()));
    if session.json {
        return print_json(
            &report.map(|(name, outcome)| json!({ "name": name, "outcome": outcome })).collect(),
        );
    }
    let lines: String =
        report.map(|(name, outcome)| format!("{outcome:<9} {}\n", printable(name))).collect();
    print(lines + if args.dry_run { "This was a dry run: nothing was stored.\n" } else { "" })
}

fn parse(bytes: &[u8]) -> std::result::Result<BTreeMap<String, String>, Flaw> {
    let text = input::decode(bytes)?;
    let is_json = text.trim_start().starts_with('{');
    let entries = if is_json { json::parse(&text) } else { dotenv::parse(&text) }?;
    let mut seen: BTreeMap<String, Entry> = BTreeMap::new();
    for entry in entries {
        if let Some(first) = seen.get(&entry.name) {
            // Not by name: in a value that lacks its quotes, the name is a piece of the secret.
            let first = Flaw::after(first.before, "").line;
            return Err(Flaw::after(entry.before, format!("it repeats the name on line {first}")));
        }
        seen.insert(entry.name.clone(), entry);
    }
    Ok(seen.into_iter().map(|(name, entry)| (name, entry.value)).collect())
}

fn store(connection: &Connection, secrets: &[(Object, &[u8])]) -> Result<Vec<Outcome>> {
    let outcomes = secrets.iter().map(|(object, data)| compare(connection, object, data));
    let outcomes = outcomes.collect::<Result<Vec<_>>>()?;
    for ((object, data), &outcome) in secrets.iter().zip(&outcomes) {
        if outcome == Outcome::Created {
            secret::create(connection, object)?;
        }
        if outcome != Outcome::Unchanged {
            secret::add_version(connection, object, data)?;
        }
    }
    Ok(outcomes)
}

/// It takes a get, on record: anything less would let a writer test guesses unseen.
fn compare(connection: &Connection, object: &Object, data: &[u8]) -> Result<Outcome> {
    if !secret::exists(connection, object)? {
        return Ok(Outcome::Created);
    }
    let get = || secret::bytes(connection, "wallet_object_get($1, $2)", &object.and(&[]));
    match session::attempt(connection, get) {
        Ok(old) if old == data => Ok(Outcome::Unchanged),
        // What cannot be read may still be stored, or else the store says why not.
        Err(error) if !error.is(NOT_AUTHORIZED) && !error.is(WRONG_STATE) => Err(error),
        _ => {
            if data.is_empty() {
                complain(&format!(
                    "warning: {} is replaced by an empty value",
                    printable(&object.name)
                ));
            }
            Ok(Outcome::Changed)
        }
    }
}
