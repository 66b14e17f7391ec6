//! Which statements count as a restore, and which wallets take one.

mod ids;
mod load_mode;
mod over_a_wallet;
mod ways;

use wallet_tests::Database;

/// What every dump opens with.
const DUMP_SETTINGS: &str =
    "SELECT pg_catalog.set_config('search_path', '', false); SET check_function_bodies = false";
const REFUSAL: &str = "cannot restore into a wallet that is already initialized";

/// Returns the name of the file, which is in the cluster's folder.
fn dump(database: &Database, label: &str, options: &[&str]) -> String {
    let file = format!("{}-{label}.dump", database.name());
    database.pg_dump(&[options, &["--no-sync", "--file", &file]].concat());
    file
}

/// Runs psql or pg_restore, which go on after errors, and returns those errors.
fn attempt(database: &Database, program: &str, arguments: &[&str]) -> String {
    let mut command = database.command(program);
    let ended = command.args(["--dbname", database.name()]).args(arguments).output().unwrap();
    String::from_utf8_lossy(&ended.stderr).into_owned()
}
