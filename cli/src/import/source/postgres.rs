//! A source in PostgreSQL.

use super::{Source, Visit};
use crate::error::{Context, Result};
use crate::pq::Connection;

pub fn open(dbname: &str) -> Result<Connection> {
    let connection = Connection::open(Some(dbname)).context("cannot connect to the source")?;
    // Without row security, a policy that would hide rows is an error instead.
    connection.batch(
        "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
         SET LOCAL datestyle = ISO;
         SET LOCAL row_security = off;
         SET LOCAL statement_timeout = 0;
         SELECT set_config('client_encoding', 'SQL_ASCII', true) WHERE getdatabaseencoding() IN ('SQL_ASCII', 'LATIN1')",
    )?;
    Ok(connection)
}

impl Source for Connection {
    fn engine(&self) -> &'static str {
        "PostgreSQL"
    }

    fn columns_query(&self, table: &'static str) -> String {
        format!(
            "SELECT attname FROM pg_catalog.pg_attribute WHERE attrelid = pg_catalog.to_regclass('{table}')"
        )
    }

    fn each_row(&mut self, sql: &str, visit: Visit) -> Result<()> {
        self.for_each_row(sql, &[], |row| {
            visit(&(0..row.width()).map(|column| row.bytes(column)).collect::<Vec<_>>())
        })
    }
}
