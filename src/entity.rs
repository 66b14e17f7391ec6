//! The things that callers know by name and the tables by id.

use crate::error::{Error, Result};
use crate::input;
use crate::pg::db::{self, Params, Reader};

/// A table whose rows have the columns `<prefix>_id` and `<prefix>_name`.
pub struct Kind {
    pub noun: &'static str,
    pub table: &'static str,
    pub prefix: &'static str,
}

pub const USER: Kind = Kind { noun: "user", table: "users", prefix: "us" };
pub const GROUP: Kind = Kind { noun: "group", table: "groups", prefix: "gr" };
pub const SCOPE_TYPE: Kind = Kind { noun: "scope type", table: "scope_types", prefix: "sy" };
pub const PRIVILEGE: Kind = Kind { noun: "privilege", table: "privileges", prefix: "pr" };
pub const ROLE_TYPE: Kind = Kind { noun: "role type", table: "role_types", prefix: "rt" };
pub const ROLE: Kind = Kind { noun: "role", table: "roles", prefix: "ro" };

impl Kind {
    pub fn not_found(&self, name: &str) -> Error {
        Error::not_found(format!("{} {name} not found", self.noun))
    }

    pub fn exists(&self, name: &str) -> Error {
        Error::exists(format!("{} {name} already exists", self.noun))
    }

    pub fn checked<'a>(&self, name: &'a str) -> Result<&'a str> {
        // The label is only made for an error.
        input::name("", name).or_else(|_| input::name(&format!("{} name", self.noun), name))
    }

    fn select_id(&self) -> String {
        let Self { table, prefix, .. } = self;
        format!("SELECT {prefix}_id FROM wallet.{table} WHERE {prefix}_name = $1")
    }

    pub fn id(&self, reader: Reader<'_>, name: &str) -> Option<i32> {
        reader.row(&self.select_id(), &[&name])
    }

    pub fn name(&self, id: i32) -> Option<String> {
        let Self { table, prefix, .. } = self;
        db::row(&format!("SELECT {prefix}_name FROM wallet.{table} WHERE {prefix}_id = $1"), &[&id])
    }

    /// Finds one, and keeps it from being renamed or deleted until the transaction ends.
    pub fn hold(&self, name: &str) -> Result<i32> {
        db::write_returning(&(self.select_id() + " FOR KEY SHARE"), &[&self.checked(name)?])
            .ok_or_else(|| self.not_found(name))
    }

    pub fn create(&self, name: &str) -> Result<i32> {
        self.create_with(name, "", "", &[])
    }

    /// `columns` and `values` continue the lists, and `more` are the parameters from `$2` on.
    pub fn create_with(
        &self,
        name: &str,
        columns: &str,
        values: &str,
        more: Params<'_>,
    ) -> Result<i32> {
        let Self { table, prefix, .. } = self;
        let sql = format!(
            "INSERT INTO wallet.{table} ({prefix}_name{columns}) VALUES ($1{values})
             ON CONFLICT ({prefix}_name) DO NOTHING RETURNING {prefix}_id"
        );
        db::write_returning(&sql, &[&[&name as _], more].concat()).ok_or_else(|| self.exists(name))
    }

    pub fn delete(&self, name: &str) -> Result<()> {
        let Self { table, prefix, .. } = self;
        let sql = format!("DELETE FROM wallet.{table} WHERE {prefix}_name = $1");
        changed(db::write(&sql, &[&self.checked(name)?]), || self.not_found(name))
    }
}

/// A statement that touched no row is an error.
pub fn changed(rows: u64, error: impl FnOnce() -> Error) -> Result<()> {
    if rows == 0 { Err(error()) } else { Ok(()) }
}
