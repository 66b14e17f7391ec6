//! Writing a secret to a file, and keeping what the file's other users rely on.

mod in_place;
mod place;
mod staged;

use std::env;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use clap::ValueHint;

use crate::error::{Context, Error, Result, complain};
use crate::keytab;
use place::if_found;
use staged::Staged;

#[derive(clap::Args, Default)]
pub struct FileOptions {
    /// The file that store, put and load read, or that get, update and export write
    #[arg(short, long, global = true, value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Overwrite that file and never replace it, as when a container has it mounted
    #[arg(long, global = true)]
    pub in_place: bool,
}

impl FileOptions {
    /// `None` for standard input or output.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|&path| path != "-")
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// Atomically, where a new file can be all that the old one was, and else in place.
    Replace,
    Overwrite,
    /// In place, as Kerberos adds keys.
    Merge,
}

pub struct Destination {
    /// Where symbolic links lead.
    path: PathBuf,
    method: Method,
}

impl Destination {
    pub fn for_data(path: &Path, in_place: bool) -> Result<Self> {
        Self::check(path, if in_place { Method::Overwrite } else { Method::Replace })
    }

    pub fn for_keys(path: &Path) -> Result<Self> {
        Self::check(path, Method::Merge)
    }

    /// Finds out, without changing anything, whether `write` can be expected to work.
    fn check(path: &Path, method: Method) -> Result<Self> {
        let checked = place::resolve(path).and_then(|path| {
            let destination = Self { path, method };
            destination.rehearse().map(|()| destination)
        });
        checked.context(format_args!("cannot write {}", path.display()))
    }

    pub fn write(&self, data: &[u8]) -> Result<()> {
        let tried = format!("cannot write {}", self.path.display());
        if self.method == Method::Merge {
            self.merge(data).context(tried).map_err(|error| rescue(error, data, Some(&self.path)))
        } else {
            self.put(data).context(tried)
        }
    }

    fn rehearse(&self) -> io::Result<()> {
        let Some(old) = if_found(fs::metadata(&self.path))? else {
            // Some bytes, so that a full disk shows now.
            return Staged::beside(&self.path)?.fill(b"0").map(drop);
        };
        match in_place::open(&self.path) {
            Ok(mut file) if self.method == Method::Merge => {
                in_place::lock(&file);
                if !keytab::is_keytab(&contents(&mut file)?) {
                    return Err(not_a_keytab());
                }
                in_place::reserve(&file)
            }
            Err(error) if self.may_take_over(&old, &error) => Staged::beside(&self.path).map(drop),
            outcome => outcome.map(drop),
        }
    }

    /// Whoever may write a folder may replace a file in it that they cannot open.
    fn may_take_over(&self, old: &Metadata, error: &io::Error) -> bool {
        self.method == Method::Replace
            && old.nlink() == 1
            && matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ExecutableFileBusy)
    }

    /// The old data stays as `FILE.bak`, as with Wallet's client.
    fn put(&self, data: &[u8]) -> io::Result<()> {
        let Some(old) = if_found(fs::metadata(&self.path))? else {
            return Staged::beside(&self.path)?.fill(data)?.replace(&self.path);
        };
        let mut file = match in_place::open(&self.path) {
            Err(error) if self.may_take_over(&old, &error) => return self.take_over(data),
            outcome => outcome?,
        };
        in_place::lock(&file);
        in_place::hide_from_others(&file, &self.path)?;
        self.back_up(&contents(&mut file)?)?;
        if self.method == Method::Replace && old.nlink() == 1 {
            // The rename fails on a mount point, and the twin on a file that is not ours to give.
            let twin = Staged::twin(&self.path, &file);
            if twin.and_then(|twin| twin.fill(data)?.replace(&self.path)).is_ok() {
                return Ok(());
            }
        }
        in_place::overwrite(&file, data)
    }

    fn take_over(&self, data: &[u8]) -> io::Result<()> {
        let new = Staged::beside(&self.path)?.fill(data)?;
        if let Ok(old) = fs::read(&self.path) {
            self.back_up(&old)?;
        }
        new.replace(&self.path)?;
        let path = self.path.display();
        complain(&format!(
            "warning: {path} could not be opened, so it is now yours, with mode 0600"
        ));
        Ok(())
    }

    fn back_up(&self, old: &[u8]) -> io::Result<()> {
        match Staged::beside(&self.path).map_err(|error| (error.kind(), error)) {
            // A file is often mounted into a folder that takes no others.
            Err((ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem, _)) => Ok(()),
            Err((_, error)) => Err(error),
            Ok(backup) => backup.fill(old)?.replace(&self.path.with_added_extension("bak")),
        }
    }

    fn merge(&self, keys: &[u8]) -> io::Result<()> {
        if !self.path.exists() {
            match Staged::beside(&self.path)?.fill(keys)?.create(&self.path) {
                // Another run was quicker.
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                outcome => return outcome,
            }
        }
        let mut file = in_place::open(&self.path)?;
        in_place::lock(&file);
        let merged = keytab::merge(&contents(&mut file)?, keys).ok_or_else(not_a_keytab)?;
        in_place::hide_from_others(&file, &self.path)?;
        in_place::overwrite(&file, &merged)
    }
}

/// New keys are the only ones that work, so they are saved wherever there is room.
pub fn rescue(error: Error, keys: &[u8], meant_for: Option<&Path>) -> Error {
    let beside = meant_for.map(|path| place::folder_of(path).to_owned());
    let folders = [beside, Some(env::temp_dir()), env::home_dir(), Some("/dev/shm".into())];
    let mut folders = folders.into_iter().flatten();
    let saved = folders.find_map(|folder| Staged::rescue(&folder, keys).ok());
    Error::new(match saved {
        Some(path) => format!("{error}; the new keys are in {}", path.display()),
        None => format!("{error}; the new keys could not be saved anywhere, so get them again"),
    })
}

fn contents(file: &mut File) -> io::Result<Vec<u8>> {
    let mut data = Vec::new();
    file.read_to_end(&mut data)?;
    Ok(data)
}

fn not_a_keytab() -> io::Error {
    io::Error::other("it is not a keytab, so keys cannot be added to it")
}
