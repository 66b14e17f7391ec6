//! Follows the shell steps of the README and the first guides, as a new user would.

use std::fs;
use std::process::Command;

use wallet_tests::{Cluster, Database, assert_contains, cli_path, output, repo_path};

use super::{block_lines, check_in};

fn read(page: &str) -> String {
    fs::read_to_string(repo_path(page)).unwrap()
}

fn script(page: &str, language: &str) -> String {
    block_lines(page, language).iter().map(|(_, line)| format!("{line}\n")).collect()
}

/// A shell that has the command and the server's programs, and stops at the first failure.
fn shell(cluster: &Cluster, script: &str) -> Command {
    let (command, server) = (cli_path(), cluster.bin_dir().display());
    let path = format!("{}:{server}:/usr/bin:/bin", command.parent().unwrap().display());
    let mut shell = cluster.command("/bin/sh");
    shell.args(["-euc", script]).env("PATH", path);
    shell
}

fn assert_sql_runs(database: &Database, page: &str) {
    let problems = check_in(database, page);
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

#[test]
fn the_readme_starts_a_program_with_its_secrets() {
    let steps = script(&read("README.md"), "sh");
    let steps: Vec<_> = steps.lines().filter(|line| !line.starts_with("make ")).collect();
    let steps = steps.join("\n").replace("sudo -u postgres ", "PGUSER=postgres ");
    let cluster = Cluster::new();
    cluster.write_file(".env", "API_KEY=open sesame\n");
    cluster.write_file("server", "#!/bin/sh\necho \"started with $API_KEY\"\n");
    let mut shell = shell(&cluster, &format!("chmod +x server\n{steps}"));
    let printed = output(shell.envs([("USER", "ann"), ("PGUSER", "ann")]));
    assert_contains(&printed, "started with open sesame");
}

/// A command must print the lines that follow it, and fail only if they are a refusal.
#[test]
fn the_guide_to_secrets_shows_what_each_command_prints() {
    let page = read("docs/guides/first-secrets.md");
    let database = Database::on(&Cluster::new());
    let (guide, _) = page.split_once("\n## The same from SQL").unwrap();
    assert_sql_runs(&database, guide);

    let console = format!("\n{}", script(guide, "console"));
    let steps: Vec<_> = console.split("\n$ ").skip(1).collect();
    assert!(!steps.is_empty(), "the guide has no commands");
    for step in steps {
        let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
        let mut shell = shell(database.cluster(), &format!("exec 2>&1; {command}"));
        let ended = shell.env("PGDATABASE", database.name()).output().unwrap();
        let printed = String::from_utf8_lossy(&ended.stdout);
        let is_refusal = expected.contains("not authorized");
        assert_eq!(ended.status.success(), !is_refusal, "{command}\n{printed}");
        assert_contains(&printed, expected.trim());
    }
}

#[test]
fn the_guide_to_a_server_leaves_the_doctor_only_the_tests_own_settings() {
    let page = read("docs/guides/first-server.md");
    let cluster = Cluster::new();
    let key = cluster.dir().join("master.key").display().to_string();
    output(shell(&cluster, &script(&page, "sh")).env("KEY", &key));
    cluster.configure(&script(&page, "ini").replace("/etc/wallet/2026.key", &key));
    cluster.restart();

    let database = Database::on(&cluster);
    assert_sql_runs(&database, &page);
    assert!(!cluster.data_dir().join("wallet_ext.key").exists());
    let findings = database.login("monitor").rows(
        "SELECT \"check\" FROM wallet_doctor() WHERE status <> 'ok' AND \"check\" <> 'durability'",
    );
    assert_eq!(findings, ["trust logins"]);
}
