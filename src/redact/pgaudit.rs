//! pgaudit's lines. Each is a CSV record, and its field of parameters is another.

use std::borrow::Cow;

use super::calls::Reach;
use super::cron;
use super::free_text::{HIDDEN, cut};
use super::output::{Output, Quoting};
use super::quotes::unquote;
use super::secret_functions::Rules;
use super::statement::{examine, redact};

pub const ORIGIN: &[u8] = b"log_audit_event";

const STATEMENT: usize = 7;

/// What pgaudit writes in place of parameters.
const ABSENT: [&[u8]; 3] = [b"<none>", b"<not logged>", b"<previously logged>"];

/// `reach_in` says how much to hide of the line's statement, which may be one that a function runs.
pub fn rewrite(
    out: &mut Output<'_>,
    line: &[u8],
    rules: &Rules<'_>,
    reach_in: impl FnOnce(&[u8]) -> Reach,
) {
    let mut fields = fields(line, 1);
    let start: usize = fields.by_ref().take(STATEMENT).map(|field| field.len() + 1).sum();
    let (Some(statement), Some(parameters)) = (fields.next(), fields.next()) else {
        return cut(out, line, rules);
    };
    let is_quoted = statement.starts_with(b"\"");
    let sql = if is_quoted { unquote(statement, false) } else { Ok(Cow::Borrowed(statement)) };
    out.push(&line[..start]);
    out.with(sql, |out, sql| {
        let reach = reach_in(sql);
        let found = examine(sql, rules, reach);
        // A body's escapes are written out, and may be commas or line breaks.
        match is_quoted || found.carries && sql.contains(&b'\\') {
            true => out.quote(Quoting::Csv, |out| redact(out, sql, rules, reach)),
            false => redact(out, sql, rules, reach),
        }
        out.push(b",");
        let hides_all = cron::records_error(sql);
        hide_parameters(out, parameters, |number, value| {
            hides_all || found.hides_parameter(number) || rules.has_call(value)
        });
    });
    out.push(&line[start + statement.len() + 1 + parameters.len()..]);
}

fn hide_parameters(out: &mut Output<'_>, field: &[u8], hides: impl Fn(usize, &[u8]) -> bool) {
    let (quote, list) = match field {
        _ if ABSENT.contains(&field) => return out.push(field),
        [b'"', list @ .., b'"'] => (&b"\""[..], list),
        _ => (&b""[..], field),
    };
    out.push(quote);
    for (index, value) in fields(list, 2).enumerate() {
        out.push(if index == 0 { b"" } else { b"," });
        // An empty one is NULL.
        match !value.is_empty() && hides(index + 1, value) {
            true => out.hide(value, HIDDEN),
            false => out.push(value),
        }
    }
    out.push(quote);
}

/// The fields as written, of a record in which each quote is written `width` times.
fn fields(record: &[u8], width: usize) -> impl Iterator<Item = &[u8]> {
    let mut quotes = 0;
    record.split(move |&byte| {
        quotes += usize::from(byte == b'"');
        byte == b',' && quotes % (2 * width) == 0
    })
}
