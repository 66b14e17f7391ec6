//! The result of a statement.

use std::ffi::{c_char, c_int};
use std::ptr::NonNull;
use std::{slice, str};

use pq_sys as ffi;

use super::owned_text;
use crate::error::{Context, Error, Result};

/// Owns a `PGresult`, which stays valid until it is dropped.
pub struct Rows(pub(super) NonNull<ffi::PGresult>);

impl Rows {
    pub fn iter(&self) -> impl Iterator<Item = Row<'_>> {
        // SAFETY: the result is valid.
        let count = unsafe { ffi::PQntuples(self.0.as_ptr()) };
        (0..count).map(|number| Row { rows: self, number })
    }

    /// The first row, of a statement that always gives one.
    pub fn one(&self) -> Result<Row<'_>> {
        self.iter().next().ok_or_else(|| Error::new("the server sent no row"))
    }

    /// How many rows the statement wrote or returned.
    pub fn affected(&self) -> u64 {
        // SAFETY: the result is valid, and so is the string that it holds.
        let count = unsafe { owned_text(ffi::PQcmdTuples(self.0.as_ptr())) };
        count.and_then(|count| count.parse().ok()).unwrap_or(0)
    }

    pub(super) fn status(&self) -> ffi::ExecStatusType {
        // SAFETY: the result is valid.
        unsafe { ffi::PQresultStatus(self.0.as_ptr()) }
    }

    pub(super) fn error(&self) -> Error {
        // SAFETY: the result is valid.
        unsafe { report(self.0.as_ptr()) }
    }
}

impl Drop for Rows {
    fn drop(&mut self) {
        // SAFETY: this is the result's only owner, and no `Row` outlives it.
        unsafe { ffi::PQclear(self.0.as_ptr()) }
    }
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    rows: &'a Rows,
    number: c_int,
}

impl<'a> Row<'a> {
    /// How many columns it has.
    pub fn width(self) -> usize {
        // SAFETY: the result is valid.
        unsafe { ffi::PQnfields(self.rows.0.as_ptr()) as usize }
    }

    /// A column as the server sent it, or `None` for NULL.
    pub fn bytes(self, column: usize) -> Option<&'a [u8]> {
        let result = self.rows.0.as_ptr();
        // SAFETY: the row and column are in range, so libpq gives that many bytes, which live
        // as long as the result.
        unsafe {
            assert!(column < ffi::PQnfields(result) as usize, "there is no column {column}");
            let column = column as c_int;
            (ffi::PQgetisnull(result, self.number, column) == 0).then(|| {
                let start: *const c_char = ffi::PQgetvalue(result, self.number, column);
                let length = ffi::PQgetlength(result, self.number, column);
                slice::from_raw_parts(start.cast(), length as usize)
            })
        }
    }

    /// A column as text, or `None` for NULL.
    pub fn text(self, column: usize) -> Result<Option<&'a str>> {
        self.bytes(column).map(str::from_utf8).transpose().context("cannot read the server's text")
    }
}

/// The fields of an error or a notice.
///
/// # Safety
/// `result` must be valid.
pub(super) unsafe fn report(result: *const ffi::PGresult) -> Error {
    // SAFETY: the caller's promise; each field is null or a string that the result holds.
    let field = |code: u8| unsafe { owned_text(ffi::PQresultErrorField(result, code.into())) };
    // SAFETY: as above. libpq's own errors have no fields.
    let whole = || unsafe { owned_text(ffi::PQresultErrorMessage(result)) };
    let message = field(ffi::PG_DIAG_MESSAGE_PRIMARY)
        .or_else(|| whole().map(|text| text.trim_end().to_owned()))
        .filter(|message| !message.is_empty());
    Error {
        message: message.unwrap_or_else(|| "the server gave an unexpected reply".into()),
        sqlstate: field(ffi::PG_DIAG_SQLSTATE),
        detail: field(ffi::PG_DIAG_MESSAGE_DETAIL),
        hint: field(ffi::PG_DIAG_MESSAGE_HINT),
        status: None,
    }
}
