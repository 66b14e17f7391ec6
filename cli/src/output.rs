//! The shapes that a command's result takes, in Wallet's text or as JSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::error::{Context, Error, Result};
use crate::pq::Param;
use crate::session::{self, Session};

pub const CANNOT_PRINT: &str = "cannot write to standard output";

pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes.as_ref()).and_then(|()| out.flush()).context(CANNOT_PRINT)
}

pub fn print_json(value: &Value) -> Result<()> {
    print(format!("{value}\n"))
}

pub fn error_as_json(error: &Error) -> Value {
    let Error { message, sqlstate, detail, hint, .. } = error;
    json!({ "error": { "message": message, "sqlstate": sqlstate, "detail": detail, "hint": hint } })
}

pub fn parse_json(text: Option<&str>) -> Result<Value> {
    serde_json::from_str(text.unwrap_or("null")).context("cannot read the server's JSON")
}

/// SQL for a table's row as a JSON object, without the prefix of its column names.
pub fn unprefixed(row: &str) -> String {
    format!("(SELECT jsonb_object_agg(substr(key, 4), value) FROM jsonb_each(to_jsonb({row})))")
}

// Each takes a SQL expression and its parameters.
impl Session {
    /// A change, which prints nothing.
    pub fn change(&self, call: &str, params: &[Param]) -> Result<()> {
        self.value(call, params)?;
        self.done()
    }

    pub fn done(&self) -> Result<()> {
        if self.json { print_json(&json!({ "ok": true })) } else { Ok(()) }
    }

    pub fn print_exists(&self, call: &str, params: &[Param]) -> Result<()> {
        let exists = self.value(call, params)?.as_deref() == Some("t");
        match (self.json, exists) {
            (true, _) => print_json(&json!({ "exists": exists })),
            (false, true) => print("yes\n"),
            (false, false) => print("no\n"),
        }
    }

    /// One value, which `noun` names where it is unset and as the JSON key.
    pub fn print_field(&self, noun: &str, call: &str, params: &[Param]) -> Result<()> {
        match self.value(call, params)? {
            value if self.json => print_json(&json!({ noun.to_lowercase(): value })),
            Some(value) => print(value + "\n"),
            None => print(format!("No {noun} set\n")),
        }
    }

    /// Text that the extension lays out, or the same facts as JSON.
    pub fn print_layout(&self, call: &str, as_json: &str, params: &[Param]) -> Result<()> {
        let text = self.transaction(|connection| {
            // The call comes first either way: it refuses, where a table only hides its rows.
            let text = session::value(connection, call, params)?;
            if self.json { session::value(connection, as_json, params) } else { Ok(text) }
        })?;
        if self.json {
            print_json(&parse_json(text.as_deref())?)
        } else {
            print(self.without_own_name(text.unwrap_or_default()))
        }
    }

    /// The rows of a function, each on a line.
    pub fn print_rows(
        &self,
        call: &str,
        params: &[Param],
        line: impl Fn(&Value) -> String,
    ) -> Result<()> {
        let rows = self.rows(call, params)?;
        if self.json {
            return print_json(&rows.into());
        }
        print(rows.iter().map(|row| line(row) + "\n").collect::<String>())
    }

    /// The rows of a function, as JSON objects.
    pub fn rows(&self, call: &str, params: &[Param]) -> Result<Vec<Value>> {
        self.transaction(|connection| {
            let rows = connection.query(&format!("SELECT to_json(r) FROM {call} r"), params)?;
            rows.iter().map(|row| parse_json(row.text(0)?)).collect()
        })
    }
}

/// A value of a JSON row, for a line of text. Names are other people's, so nothing in one may
/// start a line or reach the terminal as a command.
pub fn cell(value: &Value) -> String {
    match value {
        Value::Null => "-".to_owned(),
        Value::String(text) => printable(text),
        other => other.to_string(),
    }
}

pub fn printable(text: &str) -> String {
    let escape = |character: char| match character.is_control() {
        true => character.escape_default().collect(),
        false => character.to_string(),
    };
    text.chars().map(escape).collect()
}

/// `2037-01-31T12:00:00.5+00:00` as `2037-01-31 12:00:00`.
pub fn time(value: &Value) -> String {
    let text = cell(value);
    text.get(..19).map_or_else(|| text.clone(), |time| time.replace('T', " "))
}
