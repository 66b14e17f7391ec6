//! Where a path leads, and whether a secret may go there.

use std::fs::{self, Metadata};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rustix::process::geteuid;

/// The mode bits of a folder such as `/tmp`.
const SHARED: u32 = 0o1002;

/// Follows symbolic links, to a regular file or to nothing.
pub fn resolve(path: &Path) -> io::Result<PathBuf> {
    if let Some(entry) = if_found(fs::symlink_metadata(path))? {
        refuse_if_planted(path, &entry)?;
    }
    // This also refuses a loop of links.
    let old = if_found(fs::metadata(path))?;
    if path.as_os_str().as_bytes().ends_with(b"/") || old.is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    match fs::read_link(path) {
        Ok(target) => {
            let target = resolve(&folder_of(path).join(target))?;
            refuse_if_misled(&fs::symlink_metadata(path)?, &target).map(|()| target)
        }
        Err(_) => Ok(path.to_owned()),
    }
}

/// Whoever owns the folder could otherwise have root write over any file.
fn refuse_if_misled(link: &Metadata, target: &Path) -> io::Result<()> {
    let place = match if_found(fs::metadata(target))? {
        Some(file) => file,
        None => fs::metadata(folder_of(target))?,
    };
    if ![0, geteuid().as_raw(), place.uid()].contains(&link.uid()) {
        return Err(io::Error::other("it is somebody else's link to a place that is not theirs"));
    }
    Ok(())
}

/// A file keeps its owner, so anyone could leave one in `/tmp` and wait for the secret.
pub fn refuse_if_planted(path: &Path, entry: &Metadata) -> io::Result<()> {
    let folder = fs::metadata(folder_of(path))?;
    if folder.mode() & SHARED == SHARED
        && ![geteuid().as_raw(), folder.uid()].contains(&entry.uid())
    {
        return Err(io::Error::other("it is somebody else's, in a folder that everyone may write"));
    }
    Ok(())
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|&folder| folder != "").unwrap_or(Path::new("."))
}

pub fn if_found<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}
