//! Hiding values in text that cannot be read as SQL: broken statements, messages and plans.
//! None of it depends on the language of the server's messages.

use super::lexer::{dollar_tag, find, tokens};
use super::output::{Output, Quoting};
use super::quotes::{quote_end, unquote};
use super::secret_functions::Rules;

pub const HIDDEN: &[u8] = b"<redacted>";
pub const HIDDEN_STRING: &[u8] = b"'<redacted>'";

/// What translations put around a value.
const QUOTES: [&str; 8] = ["\"", "«", "»", "„", "“", "”", "「", "」"];

/// An encoding error lists bytes.
const BYTES: &[u8] = b" 0x";

fn first_string(text: &[u8]) -> Option<usize> {
    (0..text.len()).find(|&at| text[at] == b'\'' || dollar_tag(&text[at..]).is_some())
}

/// Where each quotation mark starts and ends.
fn quotes(message: &[u8]) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    (0..message.len()).filter(|&at| message[at] == b'"' || message[at] > 127).filter_map(|at| {
        let quote = QUOTES.iter().find(|quote| message[at..].starts_with(quote.as_bytes()))?;
        Some((at, at + quote.len()))
    })
}

fn cut_at(out: &mut Output<'_>, text: &[u8], ends: &[Option<usize>]) {
    match ends.iter().flatten().min() {
        Some(&end) => {
            out.push(&text[..end]);
            out.hide(&text[end..], b" <redacted>");
        }
        None => out.push(text),
    }
}

/// Ends broken SQL before any secret could begin, since its quotes cannot be trusted.
pub fn cut(out: &mut Output<'_>, sql: &[u8], rules: &Rules<'_>) {
    cut_at(out, sql, &[first_string(sql), rules.mention(sql)]);
}

/// Ends a copy of another process's error before anything that it quotes, and its further lines.
pub fn cut_error(out: &mut Output<'_>, error: &[u8], rules: &Rules<'_>) {
    let quote = quotes(error).next().map(|(start, _)| start);
    let line_end = find(error.trim_ascii_end(), b"\n");
    let ends = [first_string(error), rules.mention(error), quote, find(error, BYTES), line_end];
    cut_at(out, error, &ends);
}

/// Hides all from the first SQL string to the last, so that a stray apostrophe can expose none.
pub fn hide_quoted_span(out: &mut Output<'_>, text: &[u8]) {
    let Some(start) = first_string(text) else { return out.push(text) };
    let last = text.iter().rposition(|byte| b"'$".contains(byte)).filter(|&last| last > start);
    let end = last.map_or(text.len(), |last| last + 1);
    out.push(&text[..start]);
    out.hide(&text[start..end], HIDDEN_STRING);
    out.push(&text[end..]);
}

/// Hides the input that an error message quotes.
pub fn hide_quoted_input(out: &mut Output<'_>, message: &[u8]) {
    let mut quotes = quotes(message);
    let (first, last) = (quotes.next(), quotes.next_back());
    let (start, end) = match (find(message, BYTES), first) {
        (Some(at), _) if first.is_none_or(|(start, _)| at < start) => (at + 1, message.len()),
        (_, Some((_, start))) => (start, last.map_or(message.len(), |(end, _)| end)),
        _ => return out.push(message),
    };
    out.push(&message[..start]);
    out.push(HIDDEN);
    out.push(&message[end..]);
}

/// Hides some values in a list such as `$1 = 'a', $2 = NULL`. `hides` is given a name and a value.
pub fn hide_parameters(out: &mut Output<'_>, list: &[u8], hides: impl Fn(&[u8], &[u8]) -> bool) {
    let mut rest = list;
    while let Some(equals) = find(rest, b" = '") {
        let name = rest[..equals].rsplit(|&byte| byte == b' ').next().unwrap_or_default();
        let (open, end) = (equals + 3, quote_end(rest, equals + 3, false).unwrap_or(rest.len()));
        out.push(&rest[..open]);
        match &rest[open..end] {
            value if hides(name, value) => out.hide(value, HIDDEN_STRING),
            value => out.push(value),
        }
        rest = &rest[end..];
    }
    out.push(rest);
}

/// Hides the strings in a message of `auto_explain`, in any of its formats.
pub fn hide_in_plan(out: &mut Output<'_>, message: &[u8], rules: &Rules<'_>) {
    let plan = message.splitn(2, |&byte| byte == b'\n').nth(1).unwrap_or_default();
    if !plan.starts_with(b"{") && !plan.starts_with(b"Query Text: \"") {
        return hide_strings(out, message, rules);
    }
    // JSON and YAML put each piece of SQL in a JSON string.
    let mut rest = message;
    while let Some(open) = find(rest, b"\"") {
        out.push(&rest[..open]);
        let Some(end) = quote_end(rest, open, true) else { return out.push(HIDDEN) };
        out.with(unquote(&rest[open..end], true), |out, sql| {
            out.quote(Quoting::Json, |out| hide_strings(out, sql, rules));
        });
        rest = &rest[end..];
    }
    out.push(rest);
}

fn hide_strings(out: &mut Output<'_>, text: &[u8], rules: &Rules<'_>) {
    // Parameters are listed without escapes whatever the setting, so the two would be confused.
    if rules.backslash_escapes {
        return hide_quoted_span(out, text);
    }
    for token in tokens(text, false) {
        match token.is_string() {
            true => out.hide(token.text, HIDDEN_STRING),
            false => out.push(token.text),
        }
    }
}
