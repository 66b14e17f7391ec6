//! Tests that run inside a backend, of the wrappers in `src/pg/`.
//!
//! Each has a connection of its own, as a superuser, and a transaction that is rolled back.
//! `cargo pgrx test` runs several at once in one database, so each makes the tables that it changes.
//! All become functions of one schema, so their names must differ.

mod buffer;
mod db;
mod index;
mod journal;
mod json;
mod keys;
mod mutex;
mod run_as;
mod signal;
mod time;
mod transaction;
mod value;

use crate::pg::db::row;
use crate::pg::transaction::catch;
use crate::pg::value::{Column, Param, SqlType};
use crate::pg::{self, Oid};
use pgrx::pg_sys::Datum;
use pgrx::{Internal, Spi};

/// pgrx calls it before each test.
#[cfg(test)]
pub fn setup(_options: Vec<&str>) {}

/// pgrx adds these to its server's settings.
#[cfg(test)]
pub fn postgresql_conf_options() -> Vec<&'static str> {
    Vec::new()
}

/// Runs SQL as the client would, and not through the wrappers under test.
fn run(sql: &str) {
    Spi::run(sql).expect("the statement runs");
    pg::transaction::show_own_writes();
}

/// The text of an expression, as the client would see it.
fn show(expression: &str) -> String {
    Spi::get_one(&format!("SELECT ({expression})::text")).expect("the query runs").expect("a value")
}

/// The first value that one of the library's own statements gives.
fn select<T: Column>(sql: &str, params: &[&dyn Param]) -> T {
    row(sql, params).expect("a row")
}

fn table_id(name: &str) -> Oid {
    select("SELECT $1::regclass::oid", &[&name])
}

/// Fails the test unless `work` raises an error whose message has that text.
fn assert_raises<T>(text: &str, work: impl FnOnce() -> T) {
    let message = catch(work).err().unwrap_or_else(|| panic!("no error, and so no {text:?}"));
    assert!(message.contains(text), "{message:?} lacks {text:?}");
}

/// Does `work` in a savepoint, and rolls back to that.
fn rolled_back(work: impl FnOnce()) {
    assert_raises("division by zero", || {
        work();
        run("SELECT 1 / 0");
    });
}

/// A function's result, as a parameter of the SQL type whose id is `TYPE`.
struct Returned<const TYPE: u32>(Option<Datum>);

impl<const TYPE: u32> Returned<TYPE> {
    fn new(result: Internal) -> Self {
        Self(result.unwrap())
    }
}

impl<const TYPE: u32> SqlType for Returned<TYPE> {
    const OID: Oid = Oid::from_u32(TYPE);

    fn to_datum(&self) -> Option<Datum> {
        self.0
    }
}
