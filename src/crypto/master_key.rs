//! The master key, which never enters the database, and the settings that say where it is.

use std::fmt;
use std::path::PathBuf;
use std::process::Command;

use super::cipher::{Key, Place};
use super::key_file;
use crate::config::settings::{KEY_COMMAND, KEY_FILE, PREVIOUS_KEY_COMMAND, PREVIOUS_KEY_FILE};
use crate::error::{Error, Result};
use crate::external_call;
use crate::pg::setting::{self, Text};
use crate::pg::{connection, db, report};
use crate::remote::process;

const DEFAULT_FILE: &str = "wallet_ext.key";

pub enum Source {
    File { setting: &'static Text, path: PathBuf },
    Command { setting: &'static Text, line: String },
}

/// A command goes by its setting's name, since its text may hold a credential.
impl fmt::Display for Source {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File { path, .. } => path.display().fmt(out),
            Self::Command { setting, .. } => out.write_str(setting.name()),
        }
    }
}

impl Source {
    pub fn current() -> Result<Self> {
        let chosen = Self::chosen(&KEY_FILE, &KEY_COMMAND, Text::get)?;
        Ok(chosen.unwrap_or_else(|| Self::file(&KEY_FILE, DEFAULT_FILE)))
    }

    pub fn previous() -> Result<Option<Self>> {
        Self::chosen(&PREVIOUS_KEY_FILE, &PREVIOUS_KEY_COMMAND, Text::get)
    }

    /// What `current` is about to become. A running statement does not take in a reload, and may
    /// outlast both that and the rewrap that follows it.
    pub(super) fn after_reload() -> Result<Option<Self>> {
        if !setting::is_reload_pending() {
            return Ok(None);
        }
        Self::chosen(&KEY_FILE, &KEY_COMMAND, |setting| {
            let sql =
                "SELECT setting FROM pg_file_settings WHERE lower(name) = $1 ORDER BY seqno DESC";
            db::row::<String>(sql, &[&setting.name()]).filter(|value| !value.is_empty())
        })
    }

    fn chosen(
        file: &'static Text,
        command: &'static Text,
        value: fn(&Text) -> Option<String>,
    ) -> Result<Option<Self>> {
        match (value(file), value(command)) {
            (Some(_), Some(_)) => Err(Error::unconfigured(format!(
                "{} and {} are both set",
                file.name(),
                command.name()
            ))
            .hint("Set one of them to ''.")),
            (Some(path), None) => Ok(Some(Self::file(file, &path))),
            (None, line) => Ok(line.map(|line| Self::Command { setting: command, line })),
        }
    }

    /// A relative path is taken from the data directory.
    fn file(setting: &'static Text, path: &str) -> Self {
        Self::File { setting, path: connection::data_directory().join(path) }
    }

    pub(super) fn is_set_by_this_session(&self) -> bool {
        let (Self::File { setting, .. } | Self::Command { setting, .. }) = self;
        let sql = "SELECT FROM pg_settings WHERE name = $1 AND source IN ('session', 'client')";
        db::row::<()>(sql, &[&setting.name()]).is_some()
    }

    pub(super) fn load(&self) -> Result<Key> {
        match self {
            Self::File { setting, path } => key_file::read(path, setting.name()),
            Self::Command { setting, line } => run(line, setting.name()),
        }
    }

    /// For a key that everything is about to depend on. A command that makes a new key each time
    /// would lose every secret.
    pub(super) fn load_to_keep(&self) -> Result<Key> {
        let (key, place) = (self.load()?, Place::DataKey { id: 0 });
        self.load()?.open(place, &key.seal(place, b"")?).map(|_| key).ok_or_else(|| {
            Error::unconfigured(format!("{self} gives a different key each time"))
                .hint("It must fetch a key that is kept, and not make one.")
        })
    }
}

/// Like PostgreSQL's own `*_command` settings: a shell line, with the server's environment and
/// working directory. Nothing of a user's is put into it, and nothing that it prints is repeated.
fn run(line: &str, setting: &str) -> Result<Key> {
    const HINT: &str = "Run it as the server's OS user. It must print only the key: 32 bytes, as 64 hex digits or in base64.";
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", line]);
    let printed =
        external_call::call(&format!("cannot get the master key from {setting}"), |deadline| {
            process::secret_output(shell, key_file::LONGEST, deadline)
        });
    key_file::parse(&printed.map_err(|error| error.hint(HINT))?)
        .ok_or_else(|| Error::unconfigured(format!("{setting} did not print a key")).hint(HINT))
}

/// For `wallet_init` alone: with no key configured, makes the default file if it is missing.
pub fn load_or_create() -> Result<Key> {
    let source = Source::current()?;
    if let (Source::File { path, .. }, None) = (&source, KEY_FILE.get()) {
        if !path.exists() {
            key_file::create(path)?;
        }
        report::warn(
            format!(
                "the master key is in {source}: back it up, since no secret can be read without it"
            ),
            "Copy it for pg_upgrade and to existing standbys. Base backups contain it, so in production keep it \
             elsewhere and set wallet.key_file.",
        );
    }
    source.load_to_keep()
}
