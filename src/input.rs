//! Checks on what users give, as arguments or as rows. `what` names the argument in the error.

use crate::error::{Error, Result};
use crate::pg::time::Timestamp;
use crate::pg::trigger::Trigger;
use crate::pg::value::{Column, Tuple};
use crate::pg::{db, memory, transaction};

pub const MAX_CHARACTERS: usize = 255;

/// Short enough to keep, and safe to print in a message or a log.
#[inline]
pub fn printable<'a>(what: &str, text: &'a str) -> Result<&'a str> {
    // Without a branch for each byte, this is quick enough for a check's every argument.
    let is_plain = |text: &str| {
        text.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b'~'))
    };
    if text.len() <= MAX_CHARACTERS && is_plain(text) { Ok(text) } else { examine(what, text) }
}

#[cold]
fn examine<'a>(what: &str, text: &'a str) -> Result<&'a str> {
    if text.chars().nth(MAX_CHARACTERS).is_some() {
        return Err(Error::past_limit(format!(
            "{what} is too long: the limit is {MAX_CHARACTERS} characters"
        )));
    }
    match text.chars().find(|&character| is_control(character)) {
        Some(control) => Err(Error::invalid(format!("{what} may not contain control characters"))
            .detail(format!("It contains U+{:04X}.", u32::from(control)))),
        None => Ok(text),
    }
}

/// Line separators and direction overrides count, since they can disguise a line of history.
fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub fn name<'a>(what: &str, text: &'a str) -> Result<&'a str> {
    if text.is_empty() {
        return Err(Error::invalid(format!("{what} may not be empty")));
    }
    printable(what, text)
}

/// A name that is about to be kept. It may have inner spaces, but no other whitespace.
pub fn new_name<'a>(what: &str, text: &'a str) -> Result<&'a str> {
    name(what, text)?;
    if text.trim() != text
        || text.contains(|character: char| character.is_whitespace() && character != ' ')
    {
        return Err(Error::invalid(format!(
            "{what} may not contain whitespace other than inner spaces"
        )));
    }
    Ok(text)
}

/// The name of a scheme, type or method.
pub fn keyword<'a>(what: &str, text: &'a str) -> Result<&'a str> {
    name(what, text)?;
    if text.len() > 32 || !text.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))
    {
        return Err(Error::invalid(format!("invalid {what} {text}"))
            .hint("Use at most 32 lower-case letters, digits and dashes."));
    }
    Ok(text)
}

pub fn like_pattern(pattern: &str) -> Result<&str> {
    if (pattern.len() - printable("pattern", pattern)?.trim_end_matches('\\').len()) % 2 == 1 {
        return Err(Error::invalid("pattern may not end with a lone backslash"));
    }
    Ok(pattern)
}

/// Text of any origin, cut short and with its control characters replaced.
pub fn tamed(text: &str, characters: usize) -> String {
    text.chars()
        .take(characters)
        .map(|character| if is_control(character) { ' ' } else { character })
        .collect()
}

/// An empty comment is no comment.
pub fn comment(text: Option<&str>) -> Result<Option<&str>> {
    text.filter(|text| !text.is_empty()).map(|text| printable("comment", text)).transpose()
}

pub fn required<T>(what: &str, value: Option<T>) -> Result<T> {
    value.ok_or_else(|| Error::invalid(format!("{what} may not be NULL")))
}

/// A column of a row that no constraint has checked yet.
pub fn column<T: Column>(row: Tuple<'_>, name: &str) -> Result<T> {
    required(name, row.get(name))
}

/// A trigger's old and new rows, each read with `read`.
pub fn rows<T>(
    trigger: &Trigger<'_>,
    read: impl Fn(Tuple<'_>) -> Result<T>,
) -> Result<(Option<T>, Option<T>)> {
    Ok((trigger.old_row().map(&read).transpose()?, trigger.new_row().map(&read).transpose()?))
}

/// An array argument of names, none of whose elements may be NULL.
pub fn list<'a>(
    what: &str,
    elements: impl Iterator<Item = Option<&'a str>>,
) -> Result<Vec<String>> {
    let (what, mut list) = (format!("an element of {what}"), Vec::new());
    for element in elements {
        memory::push(&mut list, memory::copy_text(printable(&what, required(&what, element)?)?));
    }
    Ok(list)
}

/// A time as PostgreSQL reads one. An empty text is no expiry.
pub fn expiry(text: Option<&str>) -> Result<Option<Timestamp>> {
    let Some(text) = text.filter(|text| !text.is_empty()) else { return Ok(None) };
    printable("expiration time", text)?;
    transaction::catch(|| db::row("SELECT $1::timestamptz", &[&text])).map_err(|_| {
        Error::invalid(format!("malformed expiration time {text}"))
            .hint("Give a time such as 2037-01-31 12:00Z.")
    })
}
