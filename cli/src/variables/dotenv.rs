//! `.env` files. Nothing in one is ever expanded.

use crate::input::Flaw;

/// A name, its value, and the text before them.
pub struct Entry<'a> {
    pub before: &'a str,
    pub name: String,
    pub value: String,
}

/// A value and what follows it, or why there is none.
type Parsed<'a, T = String> = Result<(T, &'a str), &'static str>;

pub fn parse(text: &str) -> Result<Vec<Entry<'_>>, Flaw> {
    let (mut entries, mut rest) = (Vec::new(), text);
    loop {
        // Files that were joined have a byte-order mark in the middle.
        rest = rest.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{feff}');
        let before = &text[..text.len() - rest.len()];
        if rest.is_empty() {
            return Ok(entries);
        } else if rest.starts_with('#') {
            rest = split_line(rest).1;
        } else {
            let ((name, value), after) =
                assignment(rest).map_err(|why| Flaw::after(before, why))?;
            entries.push(Entry { before, name: name.to_owned(), value });
            rest = after;
        }
    }
}

fn assignment(text: &str) -> Parsed<'_, (&str, String)> {
    let (left, _) = split_line(text).0.split_once('=').ok_or("it is not NAME=VALUE")?;
    let name = match left.split_whitespace().collect::<Vec<_>>()[..] {
        [name] | ["export", name] if name.chars().all(is_in_names) => name,
        _ => return Err("a name has only letters, digits and _ . -"),
    };
    let right = &text[left.len() + 1..];
    let start = right.trim_start_matches(|it: char| it.is_whitespace() && it != '\n');
    let (value, rest) = match start.chars().next() {
        Some('\'') => ended(single_quoted(&start[1..])?)?,
        Some('"') => ended(double_quoted(&start[1..])?)?,
        Some('‘' | '’' | '“' | '”' | '„') => {
            return Err("the value has curly quotes; use \" or '");
        }
        // Such as the last line of some base64 that lacks its quotes.
        Some('=') => return Err("a value that starts with = needs quotes"),
        _ => bare(right),
    };
    Ok(((name, value), rest))
}

fn is_in_names(character: char) -> bool {
    character.is_ascii_alphanumeric() || "_.-".contains(character)
}

/// Up to the line's end, or a `#` that follows a space.
fn bare(text: &str) -> (String, &str) {
    let (line, rest) = split_line(text);
    let comment = line.match_indices('#').find(|&(at, _)| line[..at].ends_with([' ', '\t']));
    (line[..comment.map_or(line.len(), |(at, _)| at)].trim().to_owned(), rest)
}

/// As it stands, but for the ways in which shell scripts leave the quotes and come back.
fn single_quoted(mut text: &str) -> Parsed<'_> {
    let mut value = String::new();
    loop {
        let (piece, rest) = text.split_once('\'').ok_or(UNCLOSED)?;
        value += piece;
        if let Some(rest) = rest.strip_prefix(r"\''").or_else(|| rest.strip_prefix(r#""'"'"#)) {
            value.push('\'');
            text = rest;
        } else if let Some(rest) = rest.strip_prefix('\'').filter(|_| piece.ends_with('\r')) {
            text = rest;
        } else {
            return Ok((value, rest));
        }
    }
}

const UNCLOSED: &str = "the value's quote is never closed";

/// A backslash before any other character stays, as in a shell.
fn double_quoted(text: &str) -> Parsed<'_> {
    let (mut value, mut characters) = (String::new(), text.chars());
    loop {
        match characters.next().ok_or(UNCLOSED)? {
            '"' => return Ok((value, characters.as_str())),
            '\\' => match characters.next().ok_or(UNCLOSED)? {
                'n' => value.push('\n'),
                'r' => value.push('\r'),
                't' => value.push('\t'),
                literal @ ('\\' | '"' | '$' | '`') => value.push(literal),
                other => value.extend(['\\', other]),
            },
            other => value.push(other),
        }
    }
}

/// Only a comment may follow a closing quote.
fn ended((value, rest): (String, &str)) -> Parsed<'_> {
    let (line, rest) = split_line(rest);
    match line.trim_start().chars().next() {
        None | Some('#') => Ok((value, rest)),
        Some(_) => Err("the value's quote is never closed, or text follows it"),
    }
}

fn split_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or((text, ""))
}

/// On one line, in the plainest form that other readers take too. A shell expands none of them.
pub fn quote(value: &str) -> String {
    let is_plain = |it: char| it.is_ascii_alphanumeric() || "_-./:@+,%=".contains(it);
    if value.chars().all(is_plain) && !value.starts_with('=') && !value.contains(":=") {
        return value.to_owned();
    }
    if !value.contains(['\'', '\\', '\n', '\r']) {
        return format!("'{value}'");
    }
    let escape = |character: char| match character {
        '\n' => r"\n".to_owned(),
        '\r' => r"\r".to_owned(),
        '\\' | '"' | '$' | '`' => format!("\\{character}"),
        _ => character.to_string(),
    };
    format!("\"{}\"", value.chars().map(escape).collect::<String>())
}

/// Quotes part a CR from its LF, which would otherwise be read back as the file's line end.
pub fn quote_for_shell(value: &str) -> String {
    format!("'{}'", value.replace('\'', r"'\''").replace("\r\n", "\r''\n"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::decode;

    #[test]
    fn every_short_value_is_read_back_from_either_form() {
        let alphabet = ["", "a", " ", "'", "\"", "\\", "n", "\r", "\n", "#", "$", "=", "“"];
        let longer = |values: Vec<String>, _| {
            values.iter().flat_map(|value| alphabet.map(|next| format!("{value}{next}"))).collect()
        };
        for value in (0..4).fold(vec![String::new()], longer) {
            for quoted in [quote(&value), quote_for_shell(&value)] {
                let text = decode(format!("A={quoted}\nB=1\n").as_bytes()).unwrap();
                let values: Vec<_> = parse(&text).unwrap().into_iter().map(|it| it.value).collect();
                assert_eq!(values, [&value, "1"], "{quoted:?}");
            }
        }
    }
}
