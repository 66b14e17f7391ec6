//! `get`, `update`, `store` and `put`: the commands that carry one secret.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::json;

use crate::error::{ALREADY_EXISTS, Error, NOT_AUTHORIZED, Result, complain};
use crate::file::{Destination, FileOptions, rescue};
use crate::input;
use crate::name::Object;
use crate::output::{print, print_json};
use crate::pq::{Connection, Param};
use crate::session::{self, Session};

#[derive(clap::Args)]
pub struct Input {
    /// The secret. Other users of this machine can see arguments, so prefer standard input
    pub data: Option<OsString>,
    /// Store an empty password, or empty a file without a warning
    #[arg(long)]
    allow_empty: bool,
}

impl Input {
    fn read(&self, object: &Object, file: &FileOptions) -> Result<Vec<u8>> {
        let data = match (&self.data, &file.file) {
            (Some(_), Some(_)) => return Err(Error::new("give the data or -f, not both")),
            (Some(argument), None) => argument.as_bytes().to_vec(),
            (None, _) => input::read(file.path())?,
        };
        if object.object_type == "password" && self.is_empty_by_mistake(&data) {
            return Err(Error::new(format!(
                "cannot store password:{}: the password is empty (--allow-empty stores it)",
                object.name
            )));
        }
        Ok(data)
    }

    /// A command that failed leaves nothing in a pipe, and `echo "$UNSET"` a line end.
    fn is_empty_by_mistake(&self, data: &[u8]) -> bool {
        !self.allow_empty && matches!(data, b"" | b"\n" | b"\r\n")
    }

    fn warn_if_emptied(&self, Object { object_type, name }: &Object, data: &[u8], version: i32) {
        if version > 1 && self.is_empty_by_mistake(data) {
            let earlier = version - 1;
            complain(&format!(
                "warning: empty input replaced version {earlier} of {object_type}:{name}"
            ));
        }
    }
}

pub fn get(
    session: &Session,
    object: &Object,
    version: Option<i32>,
    file: &FileOptions,
) -> Result<()> {
    deliver(session, object, file, || match version {
        None => {
            let in_folders = object.object_type != "file";
            with_autocreate(session, object, in_folders, || current(session, object))
        }
        Some(version) => {
            let call = "wallet_object_get($1, $2, $3)";
            fetch(session, call, object, &[&version.to_string()])
        }
    })
}

pub fn current(session: &Session, object: &Object) -> Result<Vec<u8>> {
    fetch(session, "wallet_object_get($1, $2)", object, &[])
}

pub fn update(session: &Session, object: &Object, file: &FileOptions) -> Result<()> {
    deliver(session, object, file, || fetch(session, "wallet_object_update($1, $2)", object, &[]))
}

pub fn store(session: &Session, object: &Object, input: &Input, file: &FileOptions) -> Result<()> {
    let data = input.read(object, file)?;
    let version = with_autocreate(session, object, true, || {
        session.transaction(|connection| add_version(connection, object, &data))
    })?;
    input.warn_if_emptied(object, &data, version);
    session.done()
}

pub fn put(session: &Session, name: &str, input: &Input, file: &FileOptions) -> Result<()> {
    let object = Object::new("file", name);
    let data = input.read(&object, file)?;
    let version = session.transaction(|connection| {
        if !exists(connection, &object)? {
            create(connection, &object)?;
        }
        add_version(connection, &object, &data)
    })?;
    input.warn_if_emptied(&object, &data, version);
    session.done()
}

pub fn exists(connection: &Connection, object: &Object) -> Result<bool> {
    let answer = session::value(connection, "wallet_object_exists($1, $2)", &object.and(&[]))?;
    Ok(answer.as_deref() == Some("t"))
}

/// By a folder's leave or ADMIN's, and only then by the `default_owner` hook's: an object with an
/// owner is no longer its folder's.
pub fn create(connection: &Connection, object: &Object) -> Result<()> {
    let by =
        |call| session::attempt(connection, || session::value(connection, call, &object.and(&[])));
    let outcome = match by("wallet_object_create($1, $2)") {
        Err(refusal) if refusal.is(NOT_AUTHORIZED) => by("wallet_object_autocreate($1, $2)"),
        outcome => outcome,
    };
    match outcome {
        // Somebody else was quicker.
        Err(error) if error.is(ALREADY_EXISTS) => Ok(()),
        outcome => outcome.map(drop),
    }
}

/// Returns its number.
pub fn add_version(connection: &Connection, object: &Object, data: &[u8]) -> Result<i32> {
    let params = [&object.and(&[])[..], &[Param::Bytes(data)]].concat();
    let version = session::value(connection, "wallet_object_store($1, $2, $3)", &params)?;
    Ok(version.and_then(|version| version.parse().ok()).unwrap_or_default())
}

/// The bytes that a SQL expression gives.
pub fn bytes(connection: &Connection, call: &str, params: &[Param]) -> Result<Vec<u8>> {
    let rows = connection.query_binary(&format!("SELECT {call}"), params)?;
    let data = rows.one()?.bytes(0);
    data.map(<[u8]>::to_vec).ok_or_else(|| Error::new("no data returned by wallet server"))
}

fn fetch(session: &Session, call: &str, object: &Object, more: &[&String]) -> Result<Vec<u8>> {
    let mut data = Vec::new();
    let outcome = session.transaction(|connection| {
        data = bytes(connection, call, &object.and(more))?;
        Ok(())
    });
    match outcome {
        // No rollback brings the old keys back.
        Err(error) if is_keytab(object) && !data.is_empty() => {
            complain(&format!("warning: the keys have changed, but the commit failed: {error}"));
            Ok(data)
        }
        outcome => outcome.map(|()| data),
    }
}

fn is_keytab(object: &Object) -> bool {
    object.object_type == "keytab"
}

fn deliver(
    session: &Session,
    object: &Object,
    file: &FileOptions,
    fetch: impl FnOnce() -> Result<Vec<u8>>,
) -> Result<()> {
    if let Some(path) = file.path() {
        // First, because fetching a keytab ends the keys that are in use.
        let destination = match is_keytab(object) {
            true => Destination::for_keys(path)?,
            false => Destination::for_data(path, file.in_place)?,
        };
        destination.write(&fetch()?)?;
        return session.done();
    }
    let data = fetch()?;
    let printed = if session.json {
        let text = str::from_utf8(&data).ok();
        print_json(&json!({ "base64": BASE64_STANDARD.encode(&data), "text": text }))
    } else {
        print(&data)
    };
    // The back end must leave no client's keys on its own machine.
    let must_keep = is_keytab(object) && !session.acts_for_a_client();
    printed.map_err(|error| if must_keep { rescue(error, &data, None) } else { error })
}

/// A folder lets its writers autocreate any name. Unless `in_folders`, that is undone, so that
/// getting a mistyped name leaves no empty file behind.
fn autocreate(connection: &Connection, object: &Object, in_folders: bool) -> Result<()> {
    const HAS_NO_OWNER: &str = "EXISTS (SELECT FROM wallet.objects
        WHERE ob_type = $1 AND ob_name = $2 AND ob_owner IS NULL)";
    if exists(connection, object)? {
        return Ok(());
    }
    let value = |call| session::value(connection, call, &object.and(&[]));
    connection.batch("SAVEPOINT missing")?;
    value("wallet_object_autocreate($1, $2)")?;
    if !in_folders && value(HAS_NO_OWNER)?.as_deref() == Some("t") {
        connection.batch("ROLLBACK TO missing")?;
    }
    Ok(())
}

fn with_autocreate<T>(
    session: &Session,
    object: &Object,
    in_folders: bool,
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    // Wallet's own client asks for autocreation itself.
    if session.acts_for_a_client() {
        return work();
    }
    match session.transaction(|connection| autocreate(connection, object, in_folders)) {
        // The work goes on to say that there is no such object.
        Err(refusal) if refusal.is(NOT_AUTHORIZED) => work().map_err(|error| Error {
            detail: error.detail.or(Some(format!("It was not autocreated: {refusal}."))),
            ..error
        }),
        // Somebody else was quicker.
        Err(error) if error.is(ALREADY_EXISTS) => work(),
        outcome => outcome.and_then(|()| work()),
    }
}
