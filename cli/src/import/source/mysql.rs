//! A source in MySQL or MariaDB.

use std::env;
use std::path::Path;

use mysql::prelude::Queryable;
use mysql::{Conn, Opts, OptsBuilder, SslOpts, Value};

use super::{Source, Visit};
use crate::error::{Error, Result};

const ACCESS_DENIED: u16 = 1045;

const SETUP: [&str; 5] = [
    // No conversion: a latin1 column may hold UTF-8.
    "SET character_set_results = NULL",
    "SET time_zone = '+00:00'",
    // The rows are taken only as fast as the wallet takes them.
    "SET net_write_timeout = 3600",
    "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ",
    "START TRANSACTION WITH CONSISTENT SNAPSHOT",
];

pub fn open(url: &str, certificates: Option<&Path>) -> Result<Conn> {
    // The error would not do, since it can quote a password.
    let given = Opts::from_url(url).ok().filter(|given| given.get_db_name().is_some());
    let given = given.ok_or_else(|| {
        Error::new("malformed MySQL URL").with_hint(
            "Give mysql://USER@HOST:PORT/DATABASE or mysql://USER@localhost/DATABASE?socket=PATH.",
        )
    })?;
    let password = given.get_pass().map(str::to_owned).or_else(|| env::var("MYSQL_PWD").ok());
    let tls =
        certificates.map(|path| SslOpts::default().with_root_cert_path(Some(path.to_owned())));
    // Left to itself, it would move to a socket that the server names.
    let options = OptsBuilder::from_opts(given).pass(password).ssl_opts(tls).prefer_socket(false);
    // The driver drops a last zero byte from the server's challenge, which spoils one ed25519
    // login in 256. So a refusal is tried once more.
    let mut connection = Conn::new(options.clone())
        .or_else(|error| match &error {
            mysql::Error::MySqlError(refusal) if refusal.code == ACCESS_DENIED => {
                Conn::new(options)
            }
            _ => Err(error),
        })
        .map_err(|error| Error::new(format!("cannot connect to the source: {}", failure(error))))?;
    for statement in SETUP {
        connection.query_drop(statement).map_err(failure)?;
    }
    Ok(connection)
}

fn failure(error: mysql::Error) -> Error {
    Error::new(match error {
        mysql::Error::MySqlError(error) => error.message,
        mysql::Error::DriverError(error) => error.to_string(),
        mysql::Error::IoError(error) => error.to_string(),
        other => other.to_string(),
    })
}

impl Source for Conn {
    fn engine(&self) -> &'static str {
        "MySQL"
    }

    fn columns_query(&self, table: &'static str) -> String {
        format!(
            "SELECT column_name FROM information_schema.columns WHERE table_schema = database() AND table_name = '{table}'"
        )
    }

    fn each_row(&mut self, sql: &str, visit: Visit) -> Result<()> {
        for row in self.query_iter(sql).map_err(failure)? {
            let row = row.map_err(failure)?;
            // The text protocol has only bytes and NULL.
            let values = (0..row.len()).map(|column| match row.as_ref(column) {
                Some(Value::Bytes(bytes)) => Some(bytes.as_slice()),
                _ => None,
            });
            visit(&values.collect::<Vec<_>>())?;
        }
        Ok(())
    }
}
