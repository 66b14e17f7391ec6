//! Merging keytab files (format 0x0502, which MIT and Heimdal both write).

use std::collections::BTreeSet;

const FORMAT: [u8; 2] = [5, 2];

struct Entry<'a> {
    /// What Kerberos looks a key up by: the principal, the key's version and its type.
    slot: (&'a [u8], u32, u16),
    record: &'a [u8],
}

/// An empty file counts as one with no keys.
pub fn is_keytab(file: &[u8]) -> bool {
    entries(file).is_some()
}

/// The old keys, then the new. An old key in the same slot as a new one would hide it, so it goes.
pub fn merge(old: &[u8], new: &[u8]) -> Option<Vec<u8>> {
    let (mut kept, added) = (entries(old)?, entries(new)?);
    kept.retain(|old| added.iter().all(|new| new.slot != old.slot));
    let mut file = FORMAT.to_vec();
    for Entry { record, .. } in kept.iter().chain(&added) {
        file.extend((record.len() as u32).to_be_bytes());
        file.extend(*record);
    }
    Some(file)
}

/// The realm and name of each principal that has keys in the file, once.
pub fn principals(file: &[u8]) -> Option<BTreeSet<(String, String)>> {
    let principal = |entry: &Entry| {
        let mut rest = Reader(entry.slot.0);
        let parts = (0..=u16::from_be_bytes(rest.array()?))
            .map(|_| rest.counted().map(String::from_utf8_lossy))
            .collect::<Option<Vec<_>>>()?;
        let (realm, components) = parts.split_first()?;
        Some((realm.to_string(), components.join("/")))
    };
    entries(file)?.iter().map(principal).collect()
}

fn entries(file: &[u8]) -> Option<Vec<Entry<'_>>> {
    let mut rest = Reader(if file.is_empty() { file } else { file.strip_prefix(&FORMAT)? });
    let mut entries = Vec::new();
    while !rest.0.is_empty() {
        let size = i32::from_be_bytes(rest.array()?);
        let record = rest.bytes(size.unsigned_abs() as usize)?;
        match size {
            0 => break,
            // The hole that a removed entry leaves.
            ..0 => {}
            _ => entries.push(entry(record)?),
        }
    }
    Some(entries)
}

fn entry(record: &[u8]) -> Option<Entry<'_>> {
    let mut rest = Reader(record);
    // The realm, then each component.
    for _ in 0..=u16::from_be_bytes(rest.array()?) {
        rest.counted()?;
    }
    let principal = &record[..record.len() - rest.0.len()];
    // The name's type and a timestamp.
    rest.bytes(8)?;
    let [short_version] = rest.array()?;
    let enctype = u16::from_be_bytes(rest.array()?);
    rest.counted()?;
    let version = rest.array().map(u32::from_be_bytes).filter(|&version| version != 0);
    Some(Entry { slot: (principal, version.unwrap_or(short_version.into()), enctype), record })
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.bytes(N)?.try_into().ok()
    }

    fn counted(&mut self) -> Option<&'a [u8]> {
        let count = u16::from_be_bytes(self.array()?);
        self.bytes(count.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn record(version: u32, key: u8) -> Vec<u8> {
        let head = b"\0\0\0\x1a\0\x01\0\x01R\0\x01a\0\0\0\x01\0\0\0\0";
        [&head[..], &[version as u8, 0, 18, 0, 1, key], &version.to_be_bytes()].concat()
    }

    fn file(records: &[Vec<u8>]) -> Vec<u8> {
        [FORMAT.to_vec(), records.concat()].concat()
    }

    #[test]
    fn only_the_key_in_the_same_slot_is_replaced() {
        let old = file(&[record(1, b'a'), record(257, b'b')]);
        let merged = merge(&old, &file(&[record(257, b'c')]));
        assert_eq!(merged, Some(file(&[record(1, b'a'), record(257, b'c')])));
    }

    #[test]
    fn holes_and_padding_do_not_hide_the_new_keys() {
        let old = file(&[b"\xff\xff\xff\xfe..".to_vec(), record(1, b'a'), vec![0; 9]]);
        let merged = merge(&old, &file(&[record(2, b'b')]));
        assert_eq!(merged, Some(file(&[record(1, b'a'), record(2, b'b')])));
    }

    #[test]
    fn a_file_cut_within_an_entry_is_no_keytab() {
        let whole = file(&[record(1, b'a')]);
        assert!(is_keytab(&whole) && is_keytab(&FORMAT) && is_keytab(b""));
        assert!((3..whole.len()).all(|length| !is_keytab(&whole[..length])));
    }
}
