//! Reading what the user hands in: bytes as they are, and text however it was saved.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Context, Error, Result};

/// A file, or else standard input.
pub fn read(path: Option<&Path>) -> Result<Vec<u8>> {
    if let Some(path) = path {
        return fs::read(path).context(format_args!("cannot open file {}", path.display()));
    }
    let mut data = Vec::new();
    io::stdin().read_to_end(&mut data).context("cannot read standard input")?;
    Ok(data)
}

/// Why a file cannot be read. It never quotes the line, which may hold a secret.
#[derive(Debug, PartialEq)]
pub struct Flaw {
    pub line: usize,
    pub reason: String,
}

impl Flaw {
    /// A flaw that comes after this much of the text.
    pub fn after(before: &str, reason: impl Into<String>) -> Self {
        Self { line: before.matches('\n').count() + 1, reason: reason.into() }
    }

    pub fn in_file(self, path: Option<&Path>) -> Error {
        Error::new(format!("{}, line {}: {}", name_of(path), self.line, self.reason))
    }
}

pub fn name_of(path: Option<&Path>) -> String {
    path.map_or_else(|| "standard input".to_owned(), |path| path.display().to_string())
}

/// UTF-8 or UTF-16, with a byte-order mark or without. Its lines end with LF.
pub fn decode(bytes: &[u8]) -> std::result::Result<String, Flaw> {
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => from_utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => from_utf16(bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes.to_vec()).map_err(|error| {
            not_unicode(&String::from_utf8_lossy(&bytes[..error.utf8_error().valid_up_to()]))
        })?,
    };
    if let Some((before, _)) = text.split_once('\0') {
        return Err(not_unicode(before));
    }
    // DOS ends a file with Ctrl-Z, and the old Mac OS ends lines with CR alone.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok(text.replace(if text.contains('\n') { "\r\n" } else { "\r" }, "\n"))
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> std::result::Result<String, Flaw> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| not_unicode(&text))?);
    }
    if odd.is_empty() { Ok(text) } else { Err(not_unicode(&text)) }
}

/// Guessing at a code page would store another password than the one that was meant.
fn not_unicode(before: &str) -> Flaw {
    Flaw::after(before, "it is not UTF-8 or UTF-16 text; save the file as UTF-8")
}
