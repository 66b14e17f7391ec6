//! What is particular to MIT's `kadmin`, 1.15 or later.

use std::process::Command;

use super::{Enctype, Folder, Kadmin, Keys};
use crate::remote::{Deadline, Result};

pub(super) fn add_options(kadmin: &Kadmin, command: &mut Command) {
    command.args(["-k", "-t", &kadmin.client_keytab]);
    if let Some(server) = &kadmin.server {
        command.args(["-s", server]);
    }
}

pub(super) fn new_keys(
    kadmin: &Kadmin,
    name: &str,
    enctypes: &[Enctype],
    folder: &Folder,
    deadline: &Deadline,
) -> Result<Keys> {
    // `ktadd` would replace the keys, and only then find that it may not have the new ones.
    if kadmin.look_up(name, deadline)?.is_some_and(|entry| is_locked_down(&entry)) {
        return Err("the principal has +lockdown_keys, so its keys cannot leave the KDC".to_owned());
    }
    let salted: Vec<_> =
        enctypes.iter().map(|enctype| format!("{}:normal", enctype.name)).collect();
    let list = salted.join(",");
    let request: &[&str] = if list.is_empty() { &["ktadd"] } else { &["ktadd", "-e", &list] };
    kadmin.extract(request, name, folder, deadline)
}

fn is_locked_down(entry: &str) -> bool {
    let attributes = entry.lines().filter_map(|line| line.strip_prefix("Attributes:"));
    attributes.flat_map(str::split_whitespace).any(|attribute| attribute == "LOCKDOWN_KEYS")
}
