//! Where quoted text ends, and what it says.

use super::output::{Written, rewritten};

/// Just past the quote that closes the one at `open`.
pub fn quote_end(text: &[u8], open: usize, escapes: bool) -> Option<usize> {
    let (quote, mut at) = (*text.get(open)?, open + 1);
    while at < text.len() {
        at += match text[at] {
            b'\\' if escapes => 2,
            byte if byte != quote => 1,
            _ if text.get(at + 1) == Some(&quote) => 2,
            _ => return Some(at + 1),
        };
    }
    None
}

/// The same for an SQL string, which may go on after a line break.
pub fn string_end(text: &[u8], open: usize, escapes: bool) -> Option<usize> {
    let mut end = quote_end(text, open, escapes)?;
    while let Some(open) = continuation(text, end) {
        end = quote_end(text, open, escapes)?;
    }
    Some(end)
}

/// The quote that reopens a string which was closed just before `from`.
fn continuation(text: &[u8], from: usize) -> Option<usize> {
    let (mut has_break, mut in_comment) = (false, false);
    for at in from..text.len() {
        match text[at..] {
            [b'\n' | b'\r', ..] => (has_break, in_comment) = (true, false),
            _ if in_comment => {}
            [b'-', b'-', ..] => in_comment = true,
            [b'\'', ..] if has_break => return Some(at),
            [byte, ..] if is_space(byte) => {}
            _ => break,
        }
    }
    None
}

pub fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0B
}

/// What a closed string of SQL, CSV or JSON says.
pub fn unquote(quoted: &[u8], escapes: bool) -> Written<'_> {
    let (quote, inside) = match quoted {
        [quote, inside @ .., _] => (*quote, inside),
        _ => (b'"', &[][..]),
    };
    rewritten(inside, |out| {
        let mut rest = inside;
        while let Some(at) = rest.iter().position(|&byte| byte == quote || escapes && byte == b'\\')
        {
            out.push(&rest[..at]);
            let length = if rest[at] != quote {
                let (byte, length) = escape(&rest[at + 1..]);
                out.push(&[byte]);
                1 + length
            } else if rest.get(at + 1) == Some(&quote) {
                out.push(&[quote]);
                2
            } else {
                continuation(rest, at + 1).map_or(1, |open| open + 1 - at)
            };
            rest = &rest[at + length..];
        }
        out.push(rest);
    })
}

/// The byte that follows a backslash, and the length of its spelling. One that the log's encoding
/// might not have is given as an underscore.
fn escape(text: &[u8]) -> (u8, usize) {
    let number = |from: usize, most: usize, radix: u32| {
        let digits = text[from..].iter().take(most);
        let digits = digits.map_while(|&digit| char::from(digit).to_digit(radix));
        let (value, end) =
            digits.fold((0, from), |(value, end), digit| (value * radix + digit, end + 1));
        (if (1..128).contains(&value) { value as u8 } else { b'_' }, end)
    };
    match text.first() {
        None => (b'\\', 0),
        Some(b'0'..=b'7') => number(0, 3, 8),
        Some(b'x') => number(1, 2, 16),
        Some(b'u') => number(1, 4, 16),
        Some(b'U') => number(1, 8, 16),
        Some(b'b') => (8, 1),
        Some(b'f') => (12, 1),
        Some(b'n') => (b'\n', 1),
        Some(b'r') => (b'\r', 1),
        Some(b't') => (b'\t', 1),
        Some(&other) => (other, 1),
    }
}
