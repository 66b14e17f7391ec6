//! `external`: whoever the superuser's program accepts.

use std::os::unix::fs::MetadataExt;

use super::{Link, Question, Scheme, answers, invalid};
use crate::config::settings::EXTERNAL_COMMAND;
use crate::error::{Error, Result};
use crate::remote::process;
use crate::{external_call, identity};

pub(super) const SCHEME: Scheme =
    Scheme { name: "external", is_local: false, allows_spaces: true, validate, verify };

fn validate(identifier: &str) -> Result<Link> {
    if identifier.starts_with('-') {
        return Err(
            invalid("external", identifier).detail("The program would take it for an option.")
        );
    }
    Ok(Link::default())
}

fn program() -> Result<String> {
    let program = external_call::required(&EXTERNAL_COMMAND)?;
    if !program.starts_with('/') {
        return Err(Error::unconfigured(format!(
            "{} is not an absolute path",
            EXTERNAL_COMMAND.name()
        )));
    }
    Ok(program)
}

fn verify(identifier: &str, question: &Question<'_>) -> Result<bool> {
    let program = program()?;
    let arguments = [
        question.principal,
        question.object_type.unwrap_or_default(),
        question.object_name.unwrap_or_default(),
        identifier,
    ];
    // Wallet's programs expect no "--", so this is the only way to keep options out.
    if let Some(argument) = arguments.iter().find(|argument| argument.starts_with('-')) {
        return Err(Error::invalid(format!(
            "{argument} begins with a dash, so the program is not asked"
        )));
    }
    let host = identity::current()?.host.clone();
    answers::ask("external", &[&[&*program, &host][..], &arguments].concat(), |deadline| {
        let mut command = process::command(&program);
        command
            .args(arguments)
            .env("REMOTE_USER", question.principal)
            .env("REMUSER", question.principal);
        command
            .env("REMOTE_HOST", &host)
            .env("REMOTE_ADDR", if host == "localhost" { "127.0.0.1" } else { &host });
        let finished = process::run(command, deadline)?;
        match (finished.status.code(), finished.output.trim()) {
            (Some(0), _) => Ok(true),
            (Some(_), "") => Ok(false),
            (None, "") => Err(format!("{program} ended with {}", finished.status)),
            (_, output) => Err(output.to_owned()),
        }
    })
}

/// For `wallet_doctor`. It does not run the program, which has no question that is safe to ask.
pub fn probe() -> Result<String> {
    let program = program()?;
    let unusable = |reason: String| Error::unconfigured(format!("{program} {reason}"));
    let metadata = std::fs::metadata(&program)
        .map_err(|error| unusable(format!("cannot be found: {error}")))?;
    match metadata.mode() {
        mode if !metadata.is_file() || mode & 0o111 == 0 => {
            Err(unusable("is not an executable file".into()))
        }
        mode if mode & 0o002 != 0 => {
            Err(unusable("can be rewritten by anyone".into()).hint("Run chmod o-w on it."))
        }
        _ => Ok(format!("{program} is executable")),
    }
}
