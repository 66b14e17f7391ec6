//! Dates as people type them. The server reads the date, but left to itself it would guess at
//! `01/02/2037`, so this tells it the order of the fields or says why nobody can.

use std::cmp::Ordering;

use crate::error::{Error, Result};

/// Respells what the server would refuse: `31st of January 2037 at 5pm`, and line ends.
pub fn normalize(text: &str) -> String {
    let mut respelt: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        let (word, comma) = word.strip_suffix(',').map_or((word, ""), |word| (word, ","));
        let (number, rest) = word.split_at(word.bytes().take_while(u8::is_ascii_digit).count());
        let lower = word.to_ascii_lowercase().replace(".m.", "m");
        let half =
            ["am", "pm"].into_iter().find_map(|half| Some((lower.strip_suffix(half)?, half)));
        let is_ordinal = ["st", "nd", "rd", "th"].contains(&rest.to_ascii_lowercase().as_str());
        match half {
            Some(("", half)) => {
                let time = respelt.pop().unwrap_or_default();
                respelt.push(format!("{} {half}{comma}", with_minutes(&time)));
            }
            Some((time, half)) if is_clock(time) => {
                respelt.push(format!("{} {half}{comma}", with_minutes(time)));
            }
            _ if is_ordinal && matches!(number.len(), 1..=2) => {
                respelt.push(format!("{number}{comma}"));
            }
            _ if lower == "of" || lower == "at" => {}
            _ => respelt.push(format!("{word}{comma}")),
        }
    }
    // Only an empty text may clear the expiry.
    if respelt.is_empty() { text.to_owned() } else { respelt.join(" ") }
}

fn is_clock(word: &str) -> bool {
    word.split([':', '.'])
        .all(|part| matches!(part.len(), 1..=2) && part.bytes().all(|byte| byte.is_ascii_digit()))
}

/// `5` as `5:00`, and `5.30` as `5:30`.
fn with_minutes(time: &str) -> String {
    match is_clock(time) {
        true if time.len() <= 2 => format!("{time}:00"),
        true if !time.contains(':') => time.replace('.', ":"),
        _ => time.to_owned(),
    }
}

/// The `DateStyle` in which `text` has its only possible meaning.
pub fn field_order(text: &str) -> Result<&'static str> {
    let ambiguous = |reason: &str| {
        Error::new(format!("ambiguous expiration time {text}: {reason}; write it as YYYY-MM-DD"))
    };
    let malformed = || {
        Error::new(format!("malformed expiration time {text}"))
            .with_hint("Give a time such as 2037-01-31 12:00+01:00.")
    };
    if words(text).any(has_posix_zone) {
        return Err(malformed());
    }
    let numbers: Vec<&str> = words(text)
        .flat_map(|word| date_part(word).split(|character: char| !character.is_ascii_digit()))
        .filter(|digits| !digits.is_empty())
        .collect();
    match numbers.iter().map(|digits| digits.len()).collect::<Vec<_>>()[..] {
        // A word such as "tomorrow", a date that starts with its year, or one that names its month.
        [] | [8] | [4, 1..=2, 1..=2] | [4, 1..=2] | [1..=2, 4] => Ok("MDY"),
        [1..=2, 1..=2, 4] => {
            let [first, second] = [0, 1].map(|index| numbers[index].parse().unwrap_or(0u8));
            match first.cmp(&second) {
                Ordering::Greater if first > 12 => Ok("DMY"),
                Ordering::Less if second > 12 => Ok("MDY"),
                Ordering::Equal => Ok("MDY"),
                _ => Err(ambiguous("the day or the month could come first")),
            }
        }
        [1..=2, 1..=2] | [1..=2, 1..=2, 1..=2] | [6] => {
            Err(ambiguous("the year needs four digits"))
        }
        _ => Err(malformed()),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| character.is_whitespace() || character == ',')
}

/// A word without its time of day and zone.
fn date_part(word: &str) -> &str {
    let is_separator = |pair: &[u8]| pair[0].is_ascii_digit() && b"Tt".contains(&pair[1]);
    match word.as_bytes().windows(2).position(is_separator) {
        Some(last_digit) => &word[..=last_digit],
        None if word.contains(':') || word.starts_with(['+', '-']) => "",
        None => word,
    }
}

/// The server takes `UTC+1` as POSIX does, for an hour west, and people mean east.
fn has_posix_zone(word: &str) -> bool {
    let word = word.to_ascii_uppercase();
    ["UTC+", "UTC-", "GMT+", "GMT-"].iter().any(|zone| word.contains(zone))
}
