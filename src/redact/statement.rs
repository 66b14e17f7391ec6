//! Hiding the literals of SQL that may be secrets, and nothing else.
//!
//! Where a call's arguments are literals and parameters, only those go. Where a value comes from
//! elsewhere, such as a column or a variable, every literal of that one statement goes.

use super::calls::{Findings, Place, Reach, Reader};
use super::free_text::{HIDDEN_STRING, cut, hide_quoted_span};
use super::lexer::{Code, Kind, NAME_LENGTH, Token, tokens};
use super::output::Output;
use super::quotes::unquote;
use super::secret_functions::Rules;

pub fn examine(sql: &[u8], rules: &Rules<'_>, reach: Reach) -> Findings {
    each_statement(sql, rules, reach, |_, _, _| {})
}

pub fn redact(out: &mut Output<'_>, sql: &[u8], rules: &Rules<'_>, reach: Reach) {
    let mut copied = 0;
    each_statement(sql, rules, reach, |reader, mut code, found| {
        if !found.carries {
            return;
        }
        let is_block = code.clone().next().is_some_and(|first| first.is("do"));
        let mut is_body = false;
        reader.read(&mut code, &mut |token, place| {
            let is_hidden = match place {
                Place::Open => false,
                _ if token.is_string() || token.kind == Kind::Number => {
                    place == Place::Secret || found.is_indirect
                }
                _ => place == Place::Secret && token.is_name() && token.kind != Kind::Word,
            };
            if is_hidden {
                copy(out, &sql[copied..token.start], rules);
                copied = token.end();
                match place {
                    _ if token.is_name() => out.hide(token.text, b"\"<redacted>\""),
                    Place::Elsewhere if is_body => redact_body(out, &token, rules),
                    _ => out.hide(token.text, HIDDEN_STRING),
                }
            }
            is_body = reach != Reach::Body && (is_block || token.is("as"));
        });
    });
    copy(out, &sql[copied..], rules);
}

/// Whether a quote is left open.
pub fn is_broken(sql: &[u8], rules: &Rules<'_>) -> bool {
    tokens(sql, rules.backslash_escapes).any(|token| token.kind == Kind::Unclosed)
}

/// Whether `part` is all of `sql` or one of its statements, and not one that they run.
pub fn is_statement_of(part: &[u8], sql: &[u8], rules: &Rules<'_>) -> bool {
    fn trim(text: &[u8]) -> &[u8] {
        text.trim_ascii().strip_suffix(b";").unwrap_or(text).trim_ascii()
    }
    let part = trim(part);
    let mut code = Code { sql, at: 0, backslash_escapes: rules.backslash_escapes };
    while code.at < sql.len() {
        let start = code.at;
        let first = code.next().map_or(start, |token| token.start);
        code.by_ref().for_each(drop);
        if [start, first].iter().any(|&from| trim(&sql[from..code.at]) == part) {
            return true;
        }
        code.at += 1;
    }
    trim(sql) == part
}

/// The keywords and names alone, which take far less memory than the server needs to parse them.
pub fn outline(out: &mut Output<'_>, sql: &[u8], rules: &Rules<'_>, reach: Reach) {
    let mut is_block = false;
    for token in tokens(sql, rules.backslash_escapes) {
        is_block = token.is("do") || is_block && !token.is(";");
        match token.kind {
            Kind::Word if token.text.len() <= NAME_LENGTH => {
                out.push(b" ");
                out.push(token.text);
            }
            Kind::DollarString(tag) if is_block && reach != Reach::Body => {
                outline(out, &token.text[tag..token.text.len() - tag], rules, Reach::Body);
            }
            _ => {}
        }
    }
}

fn each_statement<'a>(
    sql: &'a [u8],
    rules: &Rules<'_>,
    reach: Reach,
    mut then: impl FnMut(&mut Reader<'_>, Code<'a>, Findings),
) -> Findings {
    let (mut reader, mut all) = (Reader::new(rules, reach), Findings::default());
    let mut code = Code { sql, at: 0, backslash_escapes: rules.backslash_escapes };
    while code.at <= sql.len() {
        let statement = code.clone();
        let found = reader.read(&mut code, &mut |_, _| {});
        then(&mut reader, statement.clone(), found);
        reader.remember(statement, found.carries);
        all.add(found);
        code.at += 1;
    }
    all
}

/// Writes tokens that stay, but for the values of a call that is commented out.
fn copy(out: &mut Output<'_>, sql: &[u8], rules: &Rules<'_>) {
    if !sql.contains(&b'-') && !sql.contains(&b'*') {
        return out.push(sql);
    }
    let mut copied = 0;
    for token in tokens(sql, rules.backslash_escapes) {
        if token.kind == Kind::Comment && rules.mention(token.text).is_some() {
            out.push(&sql[copied..token.start]);
            hide_quoted_span(out, token.text);
            copied = token.end();
        }
    }
    out.push(&sql[copied..]);
}

/// The code in a string, without its own literals.
fn redact_body(out: &mut Output<'_>, token: &Token<'_>, rules: &Rules<'_>) {
    let write = |out: &mut Output<'_>, code: &[u8]| match is_broken(code, rules) {
        true => cut(out, code, rules),
        false => redact(out, code, rules, Reach::Body),
    };
    match token.kind {
        Kind::DollarString(tag) => {
            out.push(&token.text[..tag]);
            write(out, &token.text[tag..token.text.len() - tag]);
            out.push(&token.text[..tag]);
        }
        Kind::String | Kind::EscapeString => {
            out.hide(b"'", b"$body$");
            out.with(unquote(token.quoted(), token.kind == Kind::EscapeString), write);
            out.hide(b"'", b"$body$");
        }
        _ => out.hide(token.text, HIDDEN_STRING),
    }
}
