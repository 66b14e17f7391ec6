//! Documentation that is generated from the command line's definition.

use clap::{ArgAction, Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, italic, roman};

use crate::args::Cli;
use crate::error::{Context, Result};

pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "wallet", &mut script);
    script
}

/// One page for all the commands.
pub fn page() -> Result<Vec<u8>> {
    let root = Cli::command().disable_help_subcommand(true);
    let mut sections = Roff::new();
    sections.control("SH", ["COMMANDS"]);
    for (synopsis, command) in runnable(&root, "wallet") {
        let about = command.get_long_about().or(command.get_about()).unwrap_or_default();
        sections.control("TP", []).text([bold(synopsis)]);
        sections.text([roman(about.to_string().replace("\n\n", ". "))]).control("RS", []);
        for argument in command.get_arguments() {
            let name = argument
                .get_long()
                .map_or_else(|| value_name(argument), |long| format!("--{long}"));
            let help = argument.get_help().unwrap_or_default().to_string();
            sections.control("TP", []).text([italic(name)]).text([roman(help)]);
        }
        sections.control("RE", []);
    }
    let notes = root.get_after_help().unwrap_or_default().to_string();
    sections.control("SH", ["NOTES"]).control("nf", []).text([roman(notes)]).control("fi", []);

    let (man, mut page) = (Man::new(root), Vec::new());
    man.render_title(&mut page)
        .and_then(|()| man.render_name_section(&mut page))
        .and_then(|()| man.render_synopsis_section(&mut page))
        .and_then(|()| man.render_options_section(&mut page))
        .and_then(|()| sections.to_writer(&mut page))
        .context("cannot make the manual page")?;
    Ok(page)
}

/// A line for each report.
pub fn report_summary() -> String {
    let root = Cli::command();
    let reports =
        root.find_subcommand("report").into_iter().flat_map(|report| runnable(report, " "));
    let lines = reports.map(|(synopsis, command)| {
        format!("{synopsis:<34} {}\n", command.get_about().unwrap_or_default())
    });
    format!("Wallet reporting help:\n{}", lines.collect::<String>())
}

/// Every command below `parent` that can be run, with its synopsis.
fn runnable<'a>(parent: &'a Command, path: &str) -> Vec<(String, &'a Command)> {
    let mut found = Vec::new();
    for command in parent.get_subcommands().filter(|command| !command.is_hide_set()) {
        let path = format!("{path} {}", command.get_name());
        if !command.is_subcommand_required_set() {
            let values = command.get_positionals().map(|value| {
                let is_list = matches!(value.get_action(), ArgAction::Append);
                let name = value_name(value) + if is_list { "..." } else { "" };
                match (value.is_last_set(), value.is_required_set()) {
                    (true, _) => format!(" -- {name}"),
                    (false, true) => format!(" {name}"),
                    (false, false) => format!(" [{name}]"),
                }
            });
            found.push((format!("{path}{}", values.collect::<String>()), command));
        }
        found.extend(runnable(command, &path));
    }
    found
}

fn value_name(argument: &clap::Arg) -> String {
    argument.get_value_names().unwrap_or_default().join(" ")
}
