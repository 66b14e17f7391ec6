//! Turning steps into SQL, running it, and keeping what was run for a failure's report.

use std::collections::HashMap;
use std::io::Write;
use std::thread;

use postgres::SimpleQueryMessage;
use postgres::error::DbError;
use wallet_tests::Conn;

use super::steps::PIECES;
use crate::soak::Dice;

/// Few, so that rows often meet.
pub const KEYS: u64 = 9;
pub const TABLES: [&str; 5] = ["{org}", "{team}", "{project}", "{member}", "{helper}"];
const LINES_SHOWN: usize = 80;

pub struct Script {
    pub conn: Conn,
    pub dice: Dice,
    seed: u64,
    lines: Vec<String>,
}

impl Script {
    pub fn new(conn: Conn, seed: u64) -> Self {
        Self { conn, dice: Dice(seed), seed, lines: Vec::new() }
    }

    pub fn one_in(&mut self, chances: u64) -> bool {
        self.dice.below(chances) == 0
    }

    fn key(&mut self) -> String {
        (1 + self.dice.below(KEYS)).to_string()
    }

    pub fn expand(&mut self, form: &str) -> String {
        let names = self.conn.client().query("TABLE names", &[]).unwrap();
        let mut fixed: HashMap<String, String> =
            names.iter().map(|row| (row.get(0), row.get(1))).collect();
        fixed.extend(PIECES.map(|(token, piece)| (token.to_owned(), piece.to_owned())));
        let zone = self.dice.below(3).to_string();
        fixed.extend([("a".into(), self.key()), ("b".into(), self.key()), ("z".into(), zone)]);
        let mut sql = form.to_owned();
        while let Some((start, end)) = sql.find('{').zip(sql.find('}')) {
            let token = &sql[start + 1..end];
            let text = fixed.get(token).cloned().unwrap_or_else(|| self.draw(token));
            sql.replace_range(start..=end, &text);
        }
        sql
    }

    fn draw(&mut self, token: &str) -> String {
        let choices: &[&str] = match token {
            "key" => return self.key(),
            "keys" => return KEYS.to_string(),
            "new" => return format!("renamed_{}", self.lines.len()),
            "key?" => &["{key}", "{key}", "{key}", "NULL"],
            "some" => &["= {key}", "IN ({key}, {key}, {key})", "% 3 = {zone}"],
            "zone" => &["0", "1", "2"],
            "number" => &["1", "2", "3"],
            "user" => &["'ann'", "'ann'", "'bea'", "'bea'", "'cy'", "'cy'", "'guest'", "NULL"],
            "role" => &["'viewer'", "'viewer'", "'editor'", "'editor'", "NULL"],
            "order" => &["<", ">"],
            "relation" => &["TABLE", "VIEW", "MATERIALIZED VIEW", "FOREIGN TABLE"],
            "table" => &TABLES,
            _ => panic!("no such token: {token}"),
        };
        self.dice.pick(choices).to_owned()
    }

    /// Returns how many rows it touched. The lines after a `COPY` are its data.
    pub fn attempt(&mut self, sql: &str) -> Result<u64, Box<DbError>> {
        self.lines.push(format!("{sql};"));
        let mut client = self.conn.client();
        let outcome = match sql.split_once('\n').filter(|_| sql.starts_with("COPY")) {
            Some((copy, data)) => client.copy_in(copy).and_then(|mut writer| {
                writer.write_all(data.as_bytes()).unwrap();
                writer.finish()
            }),
            None => {
                client.simple_query(sql).map(|messages| messages.iter().map(rows_touched).sum())
            }
        };
        outcome.map_err(|error| {
            let error = error.as_db_error().unwrap_or_else(|| panic!("lost the server: {error}"));
            self.lines.push(format!("-- {} {}", error.code().code(), error.message()));
            Box::new(error.clone())
        })
    }

    #[track_caller]
    pub fn run(&mut self, sql: &str) {
        self.attempt(sql).unwrap();
    }
}

fn rows_touched(message: &SimpleQueryMessage) -> u64 {
    if let SimpleQueryMessage::CommandComplete(rows) = message { *rows } else { 0 }
}

impl Drop for Script {
    fn drop(&mut self) {
        if thread::panicking() {
            let last = &self.lines[self.lines.len().saturating_sub(LINES_SHOWN)..];
            eprintln!(
                "LINKS_SEED={} failed after these statements:\n{}",
                self.seed,
                last.join("\n")
            );
        }
    }
}
