//! Reading a command line, and wording its mistakes as Wallet does.

use std::ffi::OsString;

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser};

use crate::args::{Cli, Command, Options, Remote};
use crate::error::{Error, Result};

/// The options before the command, and the rest untouched.
#[derive(Parser)]
#[command(disable_help_flag = true)]
struct Front {
    #[command(flatten)]
    options: Options,
    #[arg(trailing_var_arg = true)]
    words: Vec<OsString>,
}

/// Exits after printing the help or the version.
pub fn parse(line: &[OsString]) -> Result<Cli> {
    if let Some(cli) = for_remctld(line) {
        return Ok(cli);
    }
    let root = Cli::command();
    let (mut command, mut path) = (&root, Vec::new());
    let words = || line.iter().skip(1).take_while(|&word| word != "--");
    for word in words() {
        if let Some(subcommand) = command.find_subcommand(word) {
            path.push(subcommand.get_name());
            command = subcommand;
        }
    }
    let carries_data = matches!(path[..], ["store" | "put"]);
    if carries_data && words().any(is_glued) {
        return Err(dashed_data());
    }
    let mut line = line.to_vec();
    // With no host after it, -h asks for help, but must not end well where a store was meant.
    if let [rest @ .., last] = &mut line[..]
        && last == "-h"
        && !rest.contains(&"--".into())
        && !(carries_data && Cli::try_parse_from(&*rest).is_ok())
    {
        *last = "--help".into();
    }
    Cli::try_parse_from(line)
        .map_err(|error| if error.use_stderr() { explain(&error, &path) } else { error.exit() })
}

/// Data such as `-hunter2` must not pass for an option and its value, and be looked up as a host.
fn is_glued(word: &OsString) -> bool {
    matches!(word.as_encoded_bytes(), [b'-', b'h' | b'p' | b'U' | b'w' | b'W' | b'?', _, ..])
}

/// What follows `backend` is a stranger's, so a `--dbname` in there must not be an option.
fn for_remctld(line: &[OsString]) -> Option<Cli> {
    let Front { options, words } = Front::try_parse_from(line).ok()?;
    let (name, words) = words.split_first().filter(|(_, words)| *words != ["--help"])?;
    let remote = Remote { words: words.to_vec() };
    match name.to_str()? {
        "backend" => Some(Cli { options, command: Command::Backend(remote) }),
        "backend-report" => Some(Cli { options, command: Command::BackendReport(remote) }),
        _ => None,
    }
}

/// Reads command names and then plain values. `path` is where `T` is in the whole command line.
pub fn parse_remote<T: clap::Subcommand>(path: &[&str], words: &[OsString]) -> Result<T> {
    let root = T::augment_subcommands(clap::Command::new("wallet").no_binary_name(true));
    let (mut command, mut path, mut values) = (&root, path.to_vec(), words);
    while let (true, [word, rest @ ..]) = (command.has_subcommands(), values) {
        command = command
            .find_subcommand(word)
            .ok_or_else(|| unknown_command(&path, &word.to_string_lossy()))?;
        path.push(command.get_name());
        values = rest;
    }
    if words.is_empty() || command.is_subcommand_required_set() {
        return Err(too_few(&path));
    }
    let line = [&words[..words.len() - values.len()], &["--".into()], values].concat();
    root.clone()
        .try_get_matches_from(line)
        .and_then(|matches| T::from_arg_matches(&matches))
        .map_err(|error| match error.kind() {
            ErrorKind::UnknownArgument => too_many(&path),
            _ => explain(&error, &path),
        })
}

fn explain(error: &clap::Error, path: &[&str]) -> Error {
    let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let is_option = context(ContextKind::InvalidArg).starts_with('-');
    let worded = match (error.kind(), path) {
        (ErrorKind::InvalidSubcommand, _) => {
            unknown_command(path, &context(ContextKind::InvalidSubcommand))
        }
        (_, ["import" | "completions" | "folder", ..]) => return as_clap_words_it(error),
        (ErrorKind::MissingRequiredArgument | ErrorKind::UnknownArgument, ["run"]) => {
            Error::new("give the folders, then --, then the command")
        }
        (ErrorKind::MissingRequiredArgument, _) => too_few(path),
        (ErrorKind::UnknownArgument, ["store" | "put"]) if is_option => dashed_data(),
        (ErrorKind::UnknownArgument | ErrorKind::TooManyValues, _) if !is_option => too_many(path),
        _ => return as_clap_words_it(error),
    };
    worded.with_hint(format!("See {} --help.", [&["wallet"], path].concat().join(" ")))
}

/// The word may be a secret, so it is not repeated.
fn dashed_data() -> Error {
    Error::new("unknown option (put -- before data that starts with a dash)")
        .with_hint("To name a server, put a space after -h, -p or -U, or use -d.")
}

fn as_clap_words_it(error: &clap::Error) -> Error {
    Error::new(error.to_string().trim_start_matches("error: ").trim_end())
}

fn unknown_command(path: &[&str], word: &str) -> Error {
    Error::new(match path {
        [] | ["report"] => format!("unknown command {word}"),
        ["report", "objects"] => format!("do not know search type: {word}"),
        ["report", "acls"] => format!("unknown search type: {word}"),
        ["report", "audit"] => format!("unknown audit type: {word}"),
        ["report", "audit", "objects"] => format!("unknown object audit: {word}"),
        ["report", "audit", "acls"] => format!("unknown acl audit: {word}"),
        _ => format!("unknown command {} {word}", path.join(" ")),
    })
}

fn too_few(path: &[&str]) -> Error {
    Error::new(match path {
        ["report", "objects", "host"] => "object hosts requires one argument to search".into(),
        ["report", "objects", _] => "object searches require one argument to search".into(),
        ["report", "acls", "nesting"] => "ACL nesting search requires an ACL to search".into(),
        ["report", "acls", _] => "ACL searches require an argument to search".into(),
        ["report", report, ..] => format!("too few arguments to {report}"),
        _ => "insufficient arguments".to_owned(),
    })
}

pub fn too_many(path: &[&str]) -> Error {
    Error::new(match path {
        ["report", report, ..] => format!("too many arguments to {report}"),
        _ => "too many arguments".to_owned(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        Cli::command().debug_assert();
    }

    #[test]
    fn nothing_after_backend_is_an_option() {
        let line = ["wallet", "-d", "ours", "backend", "--dbname=theirs", "--", "-f", "x"];
        let cli = parse(&line.map(OsString::from)).unwrap();
        let Options { connect, file, .. } = cli.options;
        assert_eq!((connect.dbname.as_deref(), file.file), (Some("ours"), None));
        let Command::Backend(remote) = cli.command else { panic!("it is not backend") };
        assert_eq!(remote.words, line[4..]);
    }
}
