//! Changing a file itself, so that its hard links and mounts see the change.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::Path;

use rustix::fs::{FallocateFlags, FlockOperation, OFlags, fallocate, fcntl_lock};
use rustix::io::Errno;

use super::place::refuse_if_planted;
use crate::error::complain;

/// More than one principal's keys take.
const ROOM_FOR_KEYS: u64 = 4096;

/// Secrets often have mode 0400, which does not keep their owner from changing them.
pub fn open(path: &Path) -> io::Result<File> {
    let open = || {
        // Links have been followed and checked, but the fetch since then took time.
        let no_links = OFlags::NOFOLLOW.bits().cast_signed();
        let file = File::options().read(true).write(true).custom_flags(no_links).open(path)?;
        refuse_if_planted(path, &file.metadata()?).map(|()| file)
    };
    match open() {
        Err(refusal) if refusal.kind() == ErrorKind::PermissionDenied => {
            let usual = fs::metadata(path)?.permissions();
            let writable = Permissions::from_mode(usual.mode() | 0o600);
            fs::set_permissions(path, writable).map_err(|_| refusal)?;
            let file = open();
            fs::set_permissions(path, usual).and(file)
        }
        outcome => outcome,
    }
}

/// The lock that Kerberos takes. A file system without locks must not cost the new keys.
pub fn lock(file: &File) {
    let _ = fcntl_lock(file, FlockOperation::LockExclusive);
}

/// So that a full disk shows before the keys change.
pub fn reserve(file: &File) -> io::Result<()> {
    match fallocate(file, FallocateFlags::KEEP_SIZE, file.metadata()?.len(), ROOM_FOR_KEYS) {
        Err(full @ (Errno::NOSPC | Errno::DQUOT)) => Err(full.into()),
        _ => Ok(()),
    }
}

/// The owner and the group keep their access.
pub fn hide_from_others(file: &File, path: &Path) -> io::Result<()> {
    let (path, old) = (path.display(), file.metadata()?.mode() & 0o7777);
    let new = old & !0o007;
    if new != old {
        complain(&match file.set_permissions(Permissions::from_mode(new)) {
            Ok(()) => format!("warning: {path} had mode {old:04o}, and now has {new:04o}"),
            Err(_) => {
                format!("warning: {path} has mode {old:04o}, which only its owner can change")
            }
        });
    }
    Ok(())
}

/// The file grows first, so a full disk leaves the old data whole.
pub fn overwrite(file: &File, data: &[u8]) -> io::Result<()> {
    let old_length = file.metadata()?.len();
    let (head, tail) = data.split_at(data.len().min(old_length as usize));
    if let Err(error) = file.write_all_at(tail, old_length) {
        return file.set_len(old_length).and(Err(error));
    }
    file.write_all_at(head, 0)?;
    file.set_len(data.len() as u64)?;
    file.sync_all()
}
