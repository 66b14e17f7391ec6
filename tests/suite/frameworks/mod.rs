//! The wallet under real drivers and frameworks.

mod bindings;
mod django;
mod openid;
mod resolution;
mod signature;
mod sqlalchemy;
mod tenants;

use std::process::Command;
use std::{env, fs};

use wallet_tests::{Cluster, output, repo_path};

/// Python with the frameworks, set to log in to the cluster as `role`.
fn python(cluster: &Cluster, role: &str) -> Command {
    let packages = output(&mut Command::new(repo_path("scripts/python-packages.sh")));
    let mut command = Command::new(env::var_os("PYTHON").unwrap_or("/usr/bin/python3".into()));
    command.env_clear().envs(env::var_os("PATH").map(|path| ("PATH", path)));
    command.env("PYTHONPATH", packages.trim_end()).env("PYTHONDONTWRITEBYTECODE", "1");
    command.env("PGHOST", cluster.dir()).env("PGPORT", cluster.port().to_string());
    command.env("PGUSER", role);
    command
}

/// The blocks of Python under a heading of the guide.
fn recipes(heading: &str) -> Vec<String> {
    let page = fs::read_to_string(repo_path("docs/guides/frameworks.md")).unwrap();
    let section = page.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
    let blocks = section.split("```").filter_map(|block| block.strip_prefix("python\n"));
    blocks.map(str::to_owned).collect()
}
