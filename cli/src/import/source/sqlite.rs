//! A source in SQLite.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags};

use super::{Source, Visit};
use crate::error::{Context, Error, Result};

const MAGIC: &[u8] = b"SQLite format 3\0";

pub fn open(path: &Path) -> Result<Connection> {
    let tried = format!("cannot open {}", path.display());
    let mut start = Vec::new();
    let file = File::open(path).context(&tried)?;
    file.take(MAGIC.len() as u64).read_to_end(&mut start).context(&tried)?;
    if start != MAGIC {
        return Err(Error::new(format!("{} is not a SQLite database", path.display()))
            .with_hint("If it is a dump, load it into its own engine first."));
    }
    let connection =
        Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY).context(&tried)?;
    connection.execute_batch("BEGIN").context(&tried)?;
    Ok(connection)
}

fn spelt(value: ValueRef<'_>) -> Option<Cow<'_, [u8]>> {
    match value {
        ValueRef::Null => None,
        ValueRef::Integer(number) => Some(number.to_string().into_bytes().into()),
        ValueRef::Real(number) => Some(number.to_string().into_bytes().into()),
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => Some(bytes.into()),
    }
}

impl Source for Connection {
    fn engine(&self) -> &'static str {
        "SQLite"
    }

    fn columns_query(&self, table: &'static str) -> String {
        format!("SELECT name FROM pragma_table_info('{table}')")
    }

    fn each_row(&mut self, sql: &str, visit: Visit) -> Result<()> {
        let mut statement = self.prepare(sql).context("SQLite")?;
        let columns = statement.column_count();
        let mut rows = statement.query([]).context("SQLite")?;
        while let Some(row) = rows.next().context("SQLite")? {
            let values = (0..columns).map(|column| row.get_ref(column).map(spelt));
            let values = values.collect::<rusqlite::Result<Vec<_>>>().context("SQLite")?;
            visit(&values.iter().map(Option::as_deref).collect::<Vec<_>>())?;
        }
        Ok(())
    }
}
