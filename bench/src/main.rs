//! Measures the wallet beside its peers, and prints a Markdown table. See `bench/README.md`.

mod bench;
mod groups;
mod machine;
mod measure;
mod openbao;
mod report;
mod sql;

use std::env;
use std::process::ExitCode;
use std::time::Instant;

use bench::{Bench, Options};
use groups::{GROUPS, Group};
use report::Report;

fn main() -> ExitCode {
    let (options, groups) = match Options::from_env().and_then(|o| Ok((o, chosen_groups()?))) {
        Ok(chosen) => chosen,
        Err(message) => {
            eprintln!("error: {message}");
            return ExitCode::FAILURE;
        }
    };
    let started = Instant::now();
    machine::describe(&Bench::start(options));
    let mut report = Report::begin();
    let mut durations = Vec::new();
    for (name, run) in groups {
        let started = Instant::now();
        // A cluster each, so that no group pays for another's vacuum or checkpoint.
        run(&Bench::start(options), &mut report);
        durations.push(format!("{name} {} s", started.elapsed().as_secs()));
    }
    report.end();
    println!("It took {} s: {}.", started.elapsed().as_secs(), durations.join(", "));
    ExitCode::SUCCESS
}

fn chosen_groups() -> Result<Vec<Group>, String> {
    let arguments = env::args().skip(1).collect::<Vec<_>>().join(" ");
    let names: Vec<_> = arguments.split([' ', ',']).filter(|name| !name.is_empty()).collect();
    if names.is_empty() {
        return Ok(GROUPS.to_vec());
    }
    let find = |name: &str| {
        GROUPS.iter().copied().find(|group| group.0 == name).ok_or_else(|| {
            let known: Vec<_> = GROUPS.iter().map(|group| group.0).collect();
            format!("there is no group {name}; choose among {}", known.join(", "))
        })
    };
    names.into_iter().map(find).collect()
}
