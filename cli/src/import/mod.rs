//! `wallet import`: moves a Wallet site's database and secrets in. This side reads and decodes;
//! the extension decides what becomes of each row and file.

mod folders;
mod report;
mod schema;
mod source;
mod stage;
mod tables;
mod text;

use std::path::PathBuf;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::error::Result;
use crate::output;
use crate::pq::{Connection, Param};
use folders::Folders;

/// The log settings keep the secrets, which are parameters, out of the server's log.
const SETTINGS: &str = "
    SET LOCAL session_replication_role = replica;
    SET LOCAL log_parameter_max_length = 0;
    SET LOCAL log_parameter_max_length_on_error = 0;
    SET LOCAL debug_print_plan = off;
    SET LOCAL search_path = pg_catalog, pg_temp;
    SET LOCAL timezone = 'UTC';
    SET LOCAL statement_timeout = 0;
    SET LOCAL idle_in_transaction_session_timeout = 0";

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    source: source::Location,
    /// Use TLS for MySQL, and trust the certificates in this file
    #[arg(long, value_name = "FILE", requires = "mysql")]
    mysql_ca: Option<PathBuf>,
    /// Wallet's FILE_BUCKET
    #[arg(long, value_name = "FOLDER")]
    files: Option<PathBuf>,
    /// Wallet's PWD_FILE_BUCKET
    #[arg(long, value_name = "FOLDER")]
    passwords: Option<PathBuf>,
    /// The folder of another type that keeps files, such as wa-keyring
    #[arg(long, value_name = "TYPE=FOLDER", value_parser = folders::parse)]
    folder: Vec<(String, PathBuf)>,
    /// The zone of the source's times, which before schema 0.09 is that of Wallet's server [default: UTC]
    #[arg(long, value_name = "ZONE")]
    time_zone: Option<String>,
    /// Do and report everything, then roll it back
    #[arg(long)]
    dry_run: bool,
}

/// `dbname` is the target, for [`Connection::open`].
pub fn run(args: &Args, dbname: Option<&str>, json: bool) -> Result<()> {
    let named = [("file", &args.files), ("password", &args.passwords)].into_iter();
    let named = named.filter_map(|(name, path)| Some((name.to_owned(), path.clone()?)));
    let folders = Folders::new(named.chain(args.folder.iter().cloned()))?;
    let wallet = Connection::open(dbname)?;
    begin(&wallet)?;

    let mut source = args.source.open(args.mysql_ca.as_deref())?;
    let engine = source.engine();
    stage::tables(&wallet, &mut *source, args.time_zone.as_deref())?;
    drop(source);
    folders.stage(&wallet)?;

    let spinner = progress("Checking and loading", None);
    let loaded = wallet.query("SELECT wallet.import_load($1)", &[engine.into()])?;
    drop(spinner);
    if let Some(earlier) = loaded.one()?.text(0)? {
        return report::print_repeat(earlier, json);
    }
    send_secrets(&wallet, &folders, "Encrypting", "SELECT wallet.import_secret($1, $2)")?;
    send_secrets(&wallet, &folders, "Verifying", "SELECT wallet.import_verify($1, $2)")?;
    wallet.batch("SELECT wallet.import_finish()")?;

    // Before the commit, so that a list that cannot be written stops the import.
    let print_notes = if json { report::notes_as_json } else { report::notes_as_text };
    let summary = print_notes(&wallet, args.dry_run)?;
    wallet.batch(if args.dry_run { "ROLLBACK" } else { "COMMIT" })?;
    output::print(summary)
}

fn begin(wallet: &Connection) -> Result<()> {
    wallet.batch("BEGIN ISOLATION LEVEL READ COMMITTED; SAVEPOINT settings")?;
    let settings = wallet.batch(SETTINGS);
    // Only a superuser may make them. Anyone else gets the wallet's own refusal, on record.
    wallet.batch(if settings.is_ok() { "RELEASE settings" } else { "ROLLBACK TO settings" })?;
    wallet.batch("SELECT wallet.import_begin()").and(settings)
}

/// Drawn on standard error, if that is a terminal.
fn progress(task: &'static str, length: Option<u64>) -> ProgressBar {
    let (bar, layout) = match length {
        Some(length) => (ProgressBar::new(length), "{msg:20} {wide_bar} {pos}/{len} {elapsed}"),
        None => (ProgressBar::new_spinner(), "{msg:20} {spinner} {elapsed}"),
    };
    let style = ProgressStyle::with_template(layout).unwrap_or_else(|_| bar.style());
    let bar = bar.with_style(style).with_message(task).with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(200));
    bar
}

/// Reads each file that the extension asks for, and passes it to `call`.
fn send_secrets(
    wallet: &Connection,
    folders: &Folders,
    task: &'static str,
    call: &str,
) -> Result<()> {
    let count = wallet.query("SELECT count(*) FROM import_secrets", &[])?;
    let bar = progress(task, count.one()?.text(0)?.and_then(|count| count.parse().ok()));
    wallet.batch("DECLARE secrets CURSOR FOR SELECT object, folder, path FROM import_secrets")?;
    loop {
        let page = wallet.query("FETCH 1000 FROM secrets", &[])?;
        if page.affected() == 0 {
            return wallet.batch("CLOSE secrets");
        }
        for row in page.iter() {
            let column = |number| row.text(number).map(Option::unwrap_or_default);
            let data = folders.read(column(1)?, column(2)?)?;
            wallet.query(call, &[column(0)?.into(), Param::Bytes(&data)])?;
            bar.inc(1);
        }
    }
}
