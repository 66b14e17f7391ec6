//! Keytab files (format 0x0502): reading all but their keys, and writing them.

use std::time::{SystemTime, UNIX_EPOCH};

use zeroize::Zeroizing;

use crate::remote::Result;

#[derive(Debug, PartialEq)]
pub struct Entry {
    /// With its realm.
    pub principal: String,
    pub enctype: u16,
}

/// At least one entry. An error completes a sentence whose subject is the file.
pub fn entries(file: &[u8]) -> Result<Vec<Entry>> {
    match parse(Reader(file)) {
        None => Err("is not a keytab".to_owned()),
        Some(entries) if entries.is_empty() => Err("holds no keys".to_owned()),
        Some(entries) => Ok(entries),
    }
}

fn parse(mut file: Reader<'_>) -> Option<Vec<Entry>> {
    file.number().filter(|&format| format == 0x0502)?;
    let mut entries = Vec::new();
    while !file.0.is_empty() {
        let size = i32::from_be_bytes(file.bytes(4)?.try_into().ok()?);
        let record = Reader(file.bytes(size.unsigned_abs() as usize)?);
        match size {
            0 => break,
            // The hole that a removed entry leaves.
            ..0 => {}
            _ => entries.push(entry(record)?),
        }
    }
    Some(entries)
}

fn entry(mut record: Reader<'_>) -> Option<Entry> {
    let count = record.number()?;
    let mut text = || record.counted().map(String::from_utf8_lossy);
    let realm = text()?;
    let components = (0..count).map(|_| text()).collect::<Option<Vec<_>>>()?;
    // The name's type, a timestamp, and the key's version.
    record.bytes(4 + 4 + 1)?;
    let enctype = record.number()?;
    record.counted().filter(|key| !key.is_empty())?;
    Some(Entry { principal: format!("{}@{realm}", components.join("/")), enctype })
}

pub struct Key {
    pub enctype: u16,
    pub bytes: Zeroizing<Vec<u8>>,
}

/// A keytab in which each of the names has all the keys.
pub fn write(names: &[&str], realm: &str, version: u32, keys: &[Key]) -> Zeroizing<Vec<u8>> {
    const PLAIN_NAME: u32 = 1;
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() as u32;
    let counted =
        |bytes: &[u8]| Zeroizing::new([&(bytes.len() as u16).to_be_bytes(), bytes].concat());
    // In pieces, since a vector that grows leaves copies of the keys behind.
    let mut pieces = vec![Zeroizing::new(vec![5, 2])];
    for name in names {
        let mut head = (name.split('/').count() as u16).to_be_bytes().to_vec();
        for text in [realm].into_iter().chain(name.split('/')) {
            head.extend(&*counted(text.as_bytes()));
        }
        head.extend([PLAIN_NAME, now].map(u32::to_be_bytes).concat());
        // The version's last byte. All of it comes after the key.
        head.push(version as u8);
        for key in keys {
            let record = [
                &head,
                &key.enctype.to_be_bytes()[..],
                &counted(&key.bytes),
                &version.to_be_bytes(),
            ]
            .concat();
            pieces
                .extend([(record.len() as u32).to_be_bytes().to_vec(), record].map(Zeroizing::new));
        }
    }
    Zeroizing::new(pieces.iter().map(|piece| piece.as_slice()).collect::<Vec<_>>().concat())
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    fn number(&mut self) -> Option<u16> {
        Some(u16::from_be_bytes(self.bytes(2)?.try_into().ok()?))
    }

    fn counted(&mut self) -> Option<&'a [u8]> {
        let count = self.number()?;
        self.bytes(count.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RECORD: &[u8] =
        b"\0\0\0\x1d\0\x02\0\x01R\0\x01a\0\x01b\0\0\0\x01\0\0\0\0\x01\0\x12\0\x05keyyy";

    #[test]
    fn holes_are_skipped() {
        let file = [b"\x05\x02\xff\xff\xff\xfe..", RECORD].concat();
        assert_eq!(entries(&file), Ok(vec![Entry { principal: "a/b@R".into(), enctype: 18 }]));
    }

    #[test]
    fn a_file_cut_short_anywhere_is_refused() {
        let file = [b"\x05\x02", RECORD].concat();
        assert!(entries(&file).is_ok());
        assert!((0..file.len()).all(|length| entries(&file[..length]).is_err()));
    }
}
