//! Keeping secrets out of the server's log and `pg_stat_statements`.
//!
//! `hooks` joins the server to the rules, and `probe` reports on them. The other files are plain
//! functions of bytes, which take linear time and make no allocation that could abort.

mod calls;
mod cron;
mod entry;
mod free_text;
mod hooks;
mod lexer;
mod output;
mod pgaudit;
mod probe;
mod quotes;
mod secret_functions;
mod statement;
#[cfg(test)]
mod tests;

pub use hooks::{install, note_secret};
pub use probe::probe;
