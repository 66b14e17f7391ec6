//! A master key as text, and the file that holds it.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use zeroize::Zeroizing;

use super::cipher::{KEY_BYTES, Key};
use super::random;
use crate::error::{Error, Result};
use crate::pg::connection;

/// Room for some comments, in UTF-16.
pub const LONGEST: usize = 16 << 10;
const KEY_BASE64_DIGITS: usize = (KEY_BYTES * 4).div_ceil(3);

pub fn read(path: &Path, setting: &str) -> Result<Key> {
    let unreadable = |error: io::Error| {
        Error::unconfigured(format!("cannot read the master key file {}: {error}", path.display()))
            .hint(format!("Put the key file there, or point {setting} at it."))
    };
    // Without O_NONBLOCK, opening a FIFO would hang past any cancel.
    let file = OpenOptions::new()
        .read(true)
        .custom_flags(libc::O_NONBLOCK)
        .open(path)
        .map_err(unreadable)?;
    let metadata = file.metadata().map_err(unreadable)?;
    // The rule for the server's TLS key: a file of root's may be shared with the server's group.
    let forbidden = if metadata.uid() == 0 { 0o037 } else { 0o077 };
    if metadata.mode() & forbidden != 0 {
        return Err(Error::unconfigured(format!(
            "the master key file {} has group or world access",
            path.display()
        ))
        .hint("Give it mode 0600, or 0640 if root owns it."));
    }
    let mut content = Zeroizing::new(Vec::with_capacity(LONGEST));
    file.take(LONGEST as u64).read_to_end(&mut content).map_err(unreadable)?;
    parse(&content).ok_or_else(|| {
        Error::unconfigured(format!("the master key file {} does not hold a key", path.display()))
            .hint("It must hold 32 bytes, written as 64 hex digits or in base64.")
    })
}

/// Takes a key as people save one: in UTF-8 or UTF-16, over several lines, among comments, in
/// quotes, or as `export NAME=KEY`.
pub fn parse(content: &[u8]) -> Option<Key> {
    let text = to_ascii(content);
    // It never grows, so it leaves no copy behind.
    let mut key = Zeroizing::new(Vec::with_capacity(text.len()));
    for line in text.split(|byte| b"\r\n".contains(byte)) {
        let uncommented = line.iter().take_while(|&&byte| byte != b'#');
        key.extend(uncommented.filter(|byte| !byte.is_ascii_whitespace()));
    }
    // Base64 ends with = too, so the whole comes first.
    decode(&key).or_else(|| {
        let (name, value) = key.split_at(key.iter().position(|&byte| byte == b'=')?);
        // A first key must not pass for the name of a second.
        let is_name = name.len() < KEY_BASE64_DIGITS
            && name.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
        decode(&value[1..]).filter(|_| is_name)
    })
}

/// Without the byte-order mark. Other characters that are not ASCII stay invalid.
fn to_ascii(content: &[u8]) -> Zeroizing<Vec<u8>> {
    let narrow = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        bytes
            .as_chunks()
            .0
            .iter()
            .map(|&pair| u8::try_from(unit(pair)).unwrap_or(u8::MAX))
            .collect()
    };
    Zeroizing::new(match content {
        [0xff, 0xfe, rest @ ..] | rest @ [1..=255, 0, ..] => narrow(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] | rest @ [0, 1..=255, ..] => narrow(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => rest.to_vec(),
    })
}

fn decode(text: &[u8]) -> Option<Key> {
    let ([b'"', text @ .., b'"'] | [b'\'', text @ .., b'\''] | text) = text;
    let bytes = hex::decode(text).ok().or_else(|| BASE64_STANDARD.decode(text).ok())?;
    Key::from_bytes(&Zeroizing::new(bytes))
}

/// Linking a finished file into place means that neither a crash nor a second `wallet_init` can
/// leave half a key, or replace a whole one.
pub fn create(path: &Path) -> Result<()> {
    let key = Zeroizing::new(random::<KEY_BYTES>()?);
    let draft = path.with_extension(hex::encode(random::<8>()?));
    let publish = || -> io::Result<()> {
        let mut file = OpenOptions::new().write(true).create_new(true).mode(0o600).open(&draft)?;
        writeln!(file, "{}", *Zeroizing::new(hex::encode(*key)))?;
        file.sync_all()?;
        match fs::hard_link(&draft, path) {
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => Err(error),
            _ => File::open(connection::data_directory())?.sync_all(),
        }
    };
    let published = publish();
    fs::remove_file(&draft).ok();
    published.map_err(|error| {
        Error::unconfigured(format!(
            "cannot create the master key file {}: {error}",
            path.display()
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::super::cipher::Place;
    use super::*;

    #[test]
    fn a_key_is_the_same_however_it_was_saved() {
        let place = Place::DataKey { id: 1 };
        let digits = "ab".repeat(KEY_BYTES);
        let sealed = parse(digits.as_bytes()).unwrap().seal(place, b"x").unwrap();
        let base64 = BASE64_STANDARD.encode([0xab; KEY_BYTES]);
        for saved in
            [format!("\u{feff}{digits}\r\n"), format!(" {}\n\n", digits.to_uppercase()), base64]
        {
            assert!(parse(saved.as_bytes()).unwrap().open(place, &sealed).is_some(), "{saved}");
        }
        for bad in ["", "passphrase", &digits[2..], &format!("{digits}ab")] {
            assert!(parse(bad.as_bytes()).is_none(), "{bad}");
        }
    }
}
