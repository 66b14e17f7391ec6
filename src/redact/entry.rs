//! Which rule applies to which part of a log entry.

use std::borrow::Cow;

use super::calls::{Findings, Reach, parameter_number};
use super::free_text::{self, HIDDEN};
use super::lexer::find;
use super::output::{NoMemory, Output, rewritten};
use super::secret_functions::Rules;
use super::statement::{examine, is_statement_of, outline, redact};
use super::{cron, pgaudit};
use crate::pg::log::{Entry, Field};
use crate::pg::report::ORIGIN;

type Done = Result<(), NoMemory>;

/// `took_secret` says that the running statement has been seen to hand the wallet a secret.
/// Returns false if memory ran out, and then no field that is left unchanged may be logged.
pub fn rewrite(entry: &mut Entry<'_>, rules: &Rules<'_>, took_secret: bool) -> bool {
    // All are still borrowed.
    let mut before = entry.clone();
    if try_rewrite(entry, rules, took_secret).is_ok() {
        return true;
    }
    std::mem::swap(entry, &mut before);
    drop(before);
    // Running the server short of memory must not hide what a statement does.
    if let Some(Cow::Borrowed(sql)) = entry.statement.clone().filter(|_| !is_syntax_error(entry)) {
        for field in [&mut entry.message, &mut entry.statement] {
            let _ = change(field, |out, _| {
                out.push(b"<wallet_ext had memory only for the statement's words>");
                outline(out, sql, rules, Reach::Calls);
            });
        }
    }
    false
}

fn is_syntax_error(entry: &Entry<'_>) -> bool {
    entry.sqlstate == *b"42601" || entry.origin == b"core_yylex"
}

fn try_rewrite(entry: &mut Entry<'_>, rules: &Rules<'_>, took_secret: bool) -> Done {
    let message = entry.message.as_deref().unwrap_or_default();
    if entry.file == cron::FILE && message.starts_with(cron::PREFIX) {
        return change(&mut entry.message, |out, line| cron::rewrite(out, line, rules));
    }
    let is_audit = entry.origin == pgaudit::ORIGIN;
    let is_concerned = entry.fields().into_iter().flatten().any(|field| rules.may_concern(field));
    if !took_secret && !is_audit && !is_concerned {
        return Ok(());
    }
    let original = entry.statement.clone().unwrap_or_default();
    let mentions =
        |field: &Field<'_>| field.as_ref().is_some_and(|text| rules.mention(text).is_some());
    let is_plan = entry.origin == b"explain_ExecutorEnd";
    let is_syntax_error = is_syntax_error(entry);

    let (mut reach, mut found) = (Reach::Calls, examine(&original, rules, Reach::Calls));
    let is_nested = mentions(&entry.context) || mentions(&entry.inner_query);
    // The call is in a wrapper, or bad quoting hides it, so any literal may be the secret.
    let is_unseen = took_secret
        || is_plan && mentions(&entry.message) && rules.mention(&original).is_none()
        || is_syntax_error && mentions(&entry.statement);
    if is_nested || is_unseen && !found.carries {
        (reach, found) = (Reach::Everything, examine(b"", rules, Reach::Everything));
    }
    let hide = |out: &mut Output<'_>, sql: &[u8], reach| match is_syntax_error && found.carries {
        true => free_text::cut(out, sql, rules),
        false => redact(out, sql, rules, reach),
    };
    change(&mut entry.statement, |out, sql| hide(out, sql, reach))?;
    if found.carries {
        change(&mut entry.inner_query, |out, sql| hide(out, sql, Reach::Everything))?;
        rewrite_context(entry)?;
    }

    // The wallet's own messages hold no secret, and some are records that must stay whole.
    if entry.origin == ORIGIN.as_bytes() {
        return Ok(());
    }
    let message = entry.message.as_deref().unwrap_or_default();
    let heading = message.strip_suffix(&*original).filter(|_| !original.is_empty());
    let heading = heading.filter(|_| entry.sqlstate == *b"00000" && !is_plan).map(<[u8]>::len);
    if is_audit {
        // What runs beneath a statement with a secret may have it in any value.
        let reach_in = |sql: &[u8]| {
            // `log_rows` puts the line off until the statement has ended.
            if original.is_empty() && examine(sql, rules, Reach::Calls).carries {
                Reach::Calls
            } else if found.carries && !is_statement_of(sql, &original, rules) {
                Reach::Everything
            } else {
                reach
            }
        };
        change(&mut entry.message, |out, line| pgaudit::rewrite(out, line, rules, reach_in))
    } else if let Some(heading) = heading {
        let statement = entry.statement.as_deref().unwrap_or_default();
        change(&mut entry.message, |out, line| {
            out.push(&line[..heading]);
            out.push(statement);
        })?;
        change(&mut entry.detail, |out, detail| rewrite_statement_detail(out, detail, found, rules))
    } else if entry.origin == b"DeadLockReport" {
        let waits = entry.detail.as_deref().unwrap_or_default();
        let own = (took_secret || is_nested).then_some(&*original);
        change(&mut entry.log_detail, |out, all| rewrite_deadlock(out, all, waits, own, rules))
    } else if entry.origin == b"LogChildExit" {
        change(&mut entry.detail, |out, sql| redact(out, sql, rules, Reach::Calls))
    } else if !found.carries {
        hide_quoted_calls(entry, rules)
    } else if is_plan {
        change(&mut entry.message, |out, plan| free_text::hide_in_plan(out, plan, rules))
    } else if entry.origin == b"elog_node_display" {
        change(&mut entry.detail, |out, _| out.push(HIDDEN))
    } else {
        rewrite_message(entry, rules)?;
        hide_quoted_calls(entry, rules)
    }
}

fn change(field: &mut Field<'_>, write: impl FnOnce(&mut Output<'_>, &[u8])) -> Done {
    if let Some(old) = field
        && let Cow::Owned(new) = rewritten(old, |out| write(out, old))?
    {
        *old = Cow::Owned(new);
    }
    Ok(())
}

/// Any extension or function may log SQL, in a format of its own.
fn hide_quoted_calls(entry: &mut Entry<'_>, rules: &Rules<'_>) -> Done {
    [&mut entry.message, &mut entry.detail, &mut entry.log_detail, &mut entry.hint]
        .into_iter()
        .filter(|field| field.as_ref().is_some_and(|text| rules.has_call(text)))
        .try_for_each(|field| change(field, free_text::hide_quoted_span))
}

/// A logged statement's detail is its parameters, or else the `PREPARE` that it executes.
fn rewrite_statement_detail(
    out: &mut Output<'_>,
    detail: &[u8],
    found: Findings,
    rules: &Rules<'_>,
) {
    let label = detail.iter().position(|&byte| byte == b'$');
    let is_list = label.is_some_and(|at| {
        detail[at..].starts_with(b"$1 = ") && detail[..at].trim_ascii_end().ends_with(b":")
    });
    match is_list {
        true => free_text::hide_parameters(out, detail, |name, value| {
            found.hides_parameter(parameter_number(name)) || rules.has_call(value)
        }),
        false => redact(out, detail, rules, Reach::Calls),
    }
}

fn rewrite_context(entry: &mut Entry<'_>) -> Done {
    change(&mut entry.context, free_text::hide_quoted_span)?;
    let is_bad_data = entry.sqlstate.starts_with(b"22");
    change(&mut entry.context, |out, context| {
        let (first_line, rest) = context.split_at(find(context, b"\n").unwrap_or(context.len()));
        // Bad JSON is shown without quotes.
        let is_json = is_bad_data && find(first_line, b"JSON").is_some();
        out.push(if is_json { HIDDEN } else { first_line });
        out.push(rest);
    })
}

fn rewrite_message(entry: &mut Entry<'_>, rules: &Rules<'_>) -> Done {
    let class = &entry.sqlstate[..2];
    // Bad data, and names or syntax that may be a secret in the wrong place.
    let quotes_input = matches!(class, b"22" | b"3F" | b"42");
    change(&mut entry.message, |out, message| match rules.mention(message) {
        _ if quotes_input => free_text::hide_quoted_input(out, message),
        Some(_) => free_text::hide_quoted_span(out, message),
        None => out.push(message),
    })?;
    // These give a bad token, a failing row or a function's variables.
    if quotes_input || matches!(class, b"23" | b"44" | b"P0") {
        change(&mut entry.detail, |out, _| out.push(HIDDEN))?;
        change(&mut entry.log_detail, |out, _| out.push(HIDDEN))?;
        change(&mut entry.hint, free_text::hide_quoted_input)?;
    }
    Ok(())
}

/// The report has each process's statement, perhaps cut short, so each is read by itself.
/// `own` is this process's statement, if it is known to hold a secret.
fn rewrite_deadlock(
    out: &mut Output<'_>,
    report: &[u8],
    waits: &[u8],
    own: Option<&[u8]>,
    rules: &Rules<'_>,
) {
    let heading_length = |line: &[u8]| {
        let colon = find(line, b": ")?;
        let process =
            line[..colon].trim_ascii_end().rsplit(|byte| !byte.is_ascii_digit()).next()?;
        let mut numbers = waits.split(|byte| !byte.is_ascii_digit());
        (!process.is_empty() && numbers.any(|number| number == process)).then_some(colon + 2)
    };
    let write = |out: &mut Output<'_>, lines: &[u8]| {
        let sql = lines.strip_suffix(b"\n").unwrap_or(lines);
        let is_own = own.is_some_and(|own| own.starts_with(sql.trim_ascii_end()));
        redact(out, sql, rules, if is_own { Reach::Everything } else { Reach::Calls });
        out.push(&lines[sql.len()..]);
    };
    let (mut start, mut at) = (0, 0);
    for line in report.split_inclusive(|&byte| byte == b'\n') {
        if let Some(heading) = heading_length(line) {
            write(out, &report[start..at]);
            out.push(&line[..heading]);
            start = at + heading;
        }
        at += line.len();
    }
    write(out, &report[start..]);
}
