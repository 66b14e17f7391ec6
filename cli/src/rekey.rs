//! `wallet rekey`: new keys for each principal in a keytab.

use std::collections::BTreeSet;
use std::path::PathBuf;

use clap::ValueHint;

use crate::error::{Error, Result, complain};
use crate::file::Destination;
use crate::name::Object;
use crate::output::printable;
use crate::session::Session;
use crate::{input, keytab, secret};

#[derive(clap::Args)]
pub struct Args {
    /// A keytab, such as /etc/krb5.keytab
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    keytab: PathBuf,
    /// The wallet's realm; other realms' keys are left alone [default: yours, or the file's only one]
    #[arg(long)]
    realm: Option<String>,
}

pub fn run(session: &Session, Args { keytab: path, realm }: &Args) -> Result<()> {
    let destination = Destination::for_keys(path)?;
    let refuse = |reason: &str| Error::new(format!("cannot rekey {}: {reason}", path.display()));
    let principals = keytab::principals(&input::read(Some(path))?)
        .filter(|principals| !principals.is_empty())
        .ok_or_else(|| refuse("it has no keys"))?;
    let realm = match realm {
        Some(realm) => Some(realm.clone()),
        None => own_realm(session)?.or_else(|| only_realm(&principals)),
    };
    let realm = realm.ok_or_else(|| refuse("it has keys of several realms, so give --realm"))?;
    let names: Vec<_> =
        principals.iter().filter(|(its, _)| *its == realm).map(|it| &it.1).collect();
    if names.is_empty() {
        return Err(refuse(&format!("it has no keys of {realm} (--realm names another realm)")));
    }
    let mut failures = 0;
    for name in &names {
        // Each principal's keys are in the file before the next one's change.
        match secret::current(session, &Object::new("keytab", name)) {
            Ok(keys) => destination.write(&keys)?,
            Err(error) => {
                failures += 1;
                complain(&format!("warning: {} was not rekeyed: {error}", printable(name)));
            }
        }
    }
    match failures {
        0 => session.done(),
        _ => Err(Error::new(format!("{failures} of {} principals were not rekeyed", names.len()))),
    }
}

fn own_realm(session: &Session) -> Result<Option<String>> {
    let principal = session.value("wallet_whoami()", &[])?.unwrap_or_default();
    Ok(principal.rsplit_once('@').map(|(_, realm)| realm.to_owned()))
}

fn only_realm(principals: &BTreeSet<(String, String)>) -> Option<String> {
    let (first, last) = (&principals.first()?.0, &principals.last()?.0);
    (first == last).then(|| first.clone())
}
