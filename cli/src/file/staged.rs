//! A file that gets its name only once it is whole. Dropping it removes it.

use std::collections::BTreeMap;
use std::fs::{File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use rustix::fs::{fgetxattr, flistxattr};
use tempfile::NamedTempFile;

use super::place::folder_of;

/// Linux's limit for an extended attribute, and for the list of their names.
const LONGEST_ATTRIBUTE: usize = 64 << 10;

pub struct Staged(NamedTempFile);

impl Staged {
    /// With mode 0600.
    pub fn beside(path: &Path) -> io::Result<Self> {
        Self::within(folder_of(path), ".wallet")
    }

    /// With the owner, group, mode, ACL and label of `old`, or not at all.
    pub fn twin(path: &Path, old: &File) -> io::Result<Self> {
        let (staged, metadata) = (Self::beside(path)?, old.metadata()?);
        let new = staged.0.as_file();
        fchown(new, Some(metadata.uid()), Some(metadata.gid()))?;
        new.set_permissions(metadata.permissions())?;
        if attributes(new) != attributes(old) {
            return Err(io::Error::other("it has extended attributes"));
        }
        Ok(staged)
    }

    /// Saves keys under a name of their own.
    pub fn rescue(folder: &Path, keys: &[u8]) -> io::Result<PathBuf> {
        let (_, path) = Self::within(folder, "wallet-keytab.")?.fill(keys)?.0.keep()?;
        Ok(path)
    }

    fn within(folder: &Path, prefix: &str) -> io::Result<Self> {
        let file = NamedTempFile::with_prefix_in(prefix, folder)?;
        file.as_file().set_permissions(Permissions::from_mode(0o600))?;
        Ok(Self(file))
    }

    pub fn fill(mut self, data: &[u8]) -> io::Result<Self> {
        self.0.write_all(data)?;
        self.0.as_file().sync_all()?;
        Ok(self)
    }

    pub fn replace(self, path: &Path) -> io::Result<()> {
        self.0.persist(path)?;
        sync_folder_of(path)
    }

    /// Fails if there is such a file.
    pub fn create(self, path: &Path) -> io::Result<()> {
        self.0.persist_noclobber(path)?;
        sync_folder_of(path)
    }
}

fn sync_folder_of(path: &Path) -> io::Result<()> {
    File::open(folder_of(path)).map_or(Ok(()), |folder| folder.sync_all())
}

fn attributes(file: &File) -> BTreeMap<Vec<u8>, Option<Vec<u8>>> {
    let mut names = vec![0; LONGEST_ATTRIBUTE];
    let length = flistxattr(file, &mut names[..]).unwrap_or(0);
    let with_value = |name: &[u8]| {
        let mut value = vec![0; LONGEST_ATTRIBUTE];
        let length = fgetxattr(file, name, &mut value[..]).ok();
        (name.to_vec(), length.map(|length| value[..length].to_vec()))
    };
    names[..length]
        .split(|&byte| byte == 0)
        .filter(|name| !name.is_empty())
        .map(with_value)
        .collect()
}
