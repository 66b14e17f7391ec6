//! The engines that Wallet runs on. Each is only read, a row at a time, in one snapshot.

mod mysql;
mod postgres;
mod sqlite;

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// Takes a row: text as the source holds it, and numbers and times spelt out.
pub type Visit<'a> = &'a mut dyn FnMut(&[Option<&[u8]>]) -> Result<()>;

pub trait Source {
    fn engine(&self) -> &'static str;

    fn each_row(&mut self, sql: &str, visit: Visit) -> Result<()>;

    /// A query for the names of a table's columns, which finds none if the table is missing.
    fn columns_query(&self, table: &'static str) -> String;

    fn columns(&mut self, table: &'static str) -> Result<Vec<String>> {
        let mut names = Vec::new();
        self.each_row(&self.columns_query(table), &mut |row| {
            names.push(String::from_utf8_lossy(row[0].unwrap_or_default()).to_lowercase());
            Ok(())
        })?;
        Ok(names)
    }
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Location {
    /// Read this SQLite file
    #[arg(long, value_name = "FILE")]
    sqlite: Option<PathBuf>,
    /// Read this PostgreSQL database: a name, connection string or URI; ~/.pgpass has the password
    #[arg(long, value_name = "DBNAME")]
    postgresql: Option<String>,
    /// Read mysql://USER@HOST/DATABASE, on MySQL or MariaDB; MYSQL_PWD has the password
    #[arg(long, value_name = "URL")]
    mysql: Option<String>,
}

impl Location {
    pub fn open(&self, mysql_ca: Option<&Path>) -> Result<Box<dyn Source>> {
        Ok(match (&self.sqlite, &self.postgresql, &self.mysql) {
            (Some(path), ..) => Box::new(sqlite::open(path)?),
            (_, Some(dbname), _) => Box::new(postgres::open(dbname)?),
            (.., Some(url)) => Box::new(mysql::open(url, mysql_ca)?),
            _ => return Err(Error::new("no source was given")),
        })
    }
}
