//! A safe wrapper of libpq, and the command's only unsafe code.
//!
//! libpq brings GSSAPI logins, the `PG*` variables, service files and `.pgpass`.

#![allow(unsafe_code)]

mod copy;
mod result;

use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_void};
use std::ptr::{self, NonNull};

use pq_sys::{self as ffi, ConnStatusType, ExecStatusType};

use crate::error::{Context, Error, Result, complain};
pub use copy::CopyIn;
pub use result::{Row, Rows};

const BYTEA: c_uint = 17;
const INFERRED: c_uint = 0;
const TEXT_FORMAT: c_int = 0;
const BINARY_FORMAT: c_int = 1;

/// A bound parameter.
#[derive(Clone, Copy)]
pub enum Param<'a> {
    Null,
    /// The text form of whatever type the statement expects.
    Text(&'a str),
    /// A `bytea`, sent as it is.
    Bytes(&'a [u8]),
}

impl<'a> From<&'a str> for Param<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl<'a> From<&'a String> for Param<'a> {
    fn from(text: &'a String) -> Self {
        Self::Text(text)
    }
}

impl<'a> From<Option<&'a str>> for Param<'a> {
    fn from(text: Option<&'a str>) -> Self {
        text.map_or(Self::Null, Self::Text)
    }
}

/// Owns a `PGconn`, which stays valid until it is dropped. Text travels as UTF-8, and the
/// server's notices go to standard error.
pub struct Connection(NonNull<ffi::PGconn>);

impl Connection {
    /// `dbname` is a name, a connection string or a URI. libpq's defaults fill in the rest.
    pub fn open(dbname: Option<&str>) -> Result<Self> {
        let dbname = c_string(dbname.unwrap_or_default())?;
        // A later entry overrides what the connection string says.
        let keywords = [c"fallback_application_name", c"dbname", c"client_encoding"];
        let values = [c"wallet", &dbname, c"UTF8"];
        let list = |items: [&CStr; 3]| [&items.map(CStr::as_ptr)[..], &[ptr::null()]].concat();
        let (keywords, values) = (list(keywords), list(values));
        // SAFETY: both lists are C strings that end with a null pointer.
        let raw = unsafe { ffi::PQconnectdbParams(keywords.as_ptr(), values.as_ptr(), 1) };
        let connection = Self(NonNull::new(raw).ok_or_else(|| Error::new("out of memory"))?);
        // SAFETY: the connection is valid, and the receiver ignores its argument.
        unsafe {
            if ffi::PQstatus(raw) != ConnStatusType::CONNECTION_OK {
                return Err(connection.error());
            }
            ffi::PQsetNoticeReceiver(raw, Some(print_notice), ptr::null_mut());
        }
        Ok(connection)
    }

    /// Runs statements that have no parameters.
    pub fn batch(&self, sql: &str) -> Result<()> {
        let sql = c_string(sql)?;
        // SAFETY: the connection is valid, and libpq copies the string.
        self.check(unsafe { ffi::PQsendQuery(self.raw(), sql.as_ptr()) })?;
        self.last_result().map(drop)
    }

    /// Runs one statement. Columns come in their text form.
    pub fn query(&self, sql: &str, params: &[Param]) -> Result<Rows> {
        self.send(sql, params, TEXT_FORMAT)?;
        self.last_result()
    }

    /// Like `query`, but columns come in their binary form: `bytea` and `text` as they are.
    pub fn query_binary(&self, sql: &str, params: &[Param]) -> Result<Rows> {
        self.send(sql, params, BINARY_FORMAT)?;
        self.last_result()
    }

    /// Like `query`, but holds one row at a time. `visit` cannot use this connection.
    pub fn for_each_row(
        &self,
        sql: &str,
        params: &[Param],
        mut visit: impl FnMut(Row) -> Result<()>,
    ) -> Result<()> {
        self.send(sql, params, TEXT_FORMAT)?;
        // SAFETY: the connection is valid.
        let mut outcome = self.check(unsafe { ffi::PQsetSingleRowMode(self.raw()) });
        // The connection is of no use until every result has been read.
        while let Some(rows) = self.next_result() {
            outcome = outcome.and(rows).and_then(|rows| rows.iter().try_for_each(&mut visit));
        }
        outcome
    }

    /// Starts a `COPY ... FROM STDIN`. Nothing else can run until it ends.
    pub fn copy_in(&self, sql: &str) -> Result<CopyIn<'_>> {
        match self.query(sql, &[])?.status() {
            ExecStatusType::PGRES_COPY_IN => Ok(CopyIn { connection: self, finished: false }),
            _ => Err(Error::new("the statement did not start a copy")),
        }
    }

    fn send(&self, sql: &str, params: &[Param], result_format: c_int) -> Result<()> {
        let sql = c_string(sql)?;
        let mut texts = Vec::new();
        let (mut types, mut values, mut lengths, mut formats) = (vec![], vec![], vec![], vec![]);
        for param in params {
            let (oid, value, length, format) = match *param {
                Param::Null => (INFERRED, ptr::null(), 0, TEXT_FORMAT),
                Param::Text(text) => {
                    texts.push(c_string(text)?);
                    (INFERRED, texts[texts.len() - 1].as_ptr(), 0, TEXT_FORMAT)
                }
                Param::Bytes(bytes) => (BYTEA, bytes.as_ptr().cast(), bytes.len(), BINARY_FORMAT),
            };
            types.push(oid);
            values.push(value);
            lengths.push(c_int::try_from(length).context("the data is too large to send")?);
            formats.push(format);
        }
        // SAFETY: each list has an entry for each parameter, and `texts` and `params` keep the
        // values alive until libpq has copied them.
        self.check(unsafe {
            ffi::PQsendQueryParams(
                self.raw(),
                sql.as_ptr(),
                params.len() as c_int,
                types.as_ptr(),
                values.as_ptr(),
                lengths.as_ptr(),
                formats.as_ptr(),
                result_format,
            )
        })
    }

    fn next_result(&self) -> Option<Result<Rows>> {
        // SAFETY: the connection is valid, and the result is ours to free.
        let rows = Rows(NonNull::new(unsafe { ffi::PQgetResult(self.raw()) })?);
        Some(match rows.status() {
            ExecStatusType::PGRES_EMPTY_QUERY
            | ExecStatusType::PGRES_COMMAND_OK
            | ExecStatusType::PGRES_TUPLES_OK
            | ExecStatusType::PGRES_COPY_IN
            | ExecStatusType::PGRES_SINGLE_TUPLE => Ok(rows),
            _ => Err(rows.error()),
        })
    }

    /// Reads every result, and returns the first error or else the last result.
    fn last_result(&self) -> Result<Rows> {
        let mut outcome = self.next_result().unwrap_or_else(|| Err(self.error()));
        // During a copy, libpq repeats that result for ever.
        while !outcome.as_ref().is_ok_and(|rows| rows.status() == ExecStatusType::PGRES_COPY_IN) {
            let Some(next) = self.next_result() else { break };
            outcome = outcome.and(next);
        }
        outcome
    }

    /// For the functions that return 1 on success.
    fn check(&self, status: c_int) -> Result<()> {
        if status == 1 { Ok(()) } else { Err(self.error()) }
    }

    fn error(&self) -> Error {
        // SAFETY: the connection is valid, and so is the string that it holds.
        let message = unsafe { owned_text(ffi::PQerrorMessage(self.raw())) };
        Error::new(message.unwrap_or_default().trim_end())
    }

    fn raw(&self) -> *mut ffi::PGconn {
        self.0.as_ptr()
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        // SAFETY: this is the connection's only owner. Results do not depend on it.
        unsafe { ffi::PQfinish(self.raw()) }
    }
}

fn c_string(text: &str) -> Result<CString> {
    CString::new(text).map_err(|_| Error::new("text cannot contain a NUL character"))
}

/// # Safety
/// `text` must be null or a C string.
unsafe fn owned_text(text: *const c_char) -> Option<String> {
    // SAFETY: the caller's promise.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned())
}

unsafe extern "C" fn print_notice(_: *mut c_void, notice: *const ffi::PGresult) {
    let field = ffi::PG_DIAG_SEVERITY_NONLOCALIZED.into();
    // SAFETY: libpq passes a valid result.
    let (severity, report) =
        unsafe { (owned_text(ffi::PQresultErrorField(notice, field)), result::report(notice)) };
    let severity = severity.as_deref().unwrap_or("notice").to_lowercase();
    complain(&format!("{severity}: {report:#}"));
}
