//! `COPY ... FROM STDIN`.

use std::ffi::c_int;
use std::ptr;

use pq_sys as ffi;

use super::Connection;
use crate::error::Result;

/// libpq counts in `int`, and buffers what it is given.
const PIECE: usize = 1 << 20;

/// A copy in progress. Dropping it without [`CopyIn::finish`] makes the statement fail.
pub struct CopyIn<'a> {
    pub(super) connection: &'a Connection,
    pub(super) finished: bool,
}

impl CopyIn<'_> {
    /// Sends data in the format that the statement named. It need not end with a row.
    pub fn write(&mut self, data: &[u8]) -> Result<()> {
        for piece in data.chunks(PIECE) {
            let (start, length) = (piece.as_ptr().cast(), piece.len() as c_int);
            // SAFETY: the connection is valid, and libpq copies the piece.
            let sent = unsafe { ffi::PQputCopyData(self.connection.raw(), start, length) };
            self.connection.check(sent)?;
        }
        Ok(())
    }

    /// Returns the number of rows copied, or the server's objection to any of them.
    pub fn finish(mut self) -> Result<u64> {
        self.finished = true;
        // SAFETY: the connection is valid.
        self.connection.check(unsafe { ffi::PQputCopyEnd(self.connection.raw(), ptr::null()) })?;
        Ok(self.connection.last_result()?.affected())
    }
}

impl Drop for CopyIn<'_> {
    fn drop(&mut self) {
        if !self.finished {
            // SAFETY: the connection is valid, and the reason is a C string.
            unsafe { ffi::PQputCopyEnd(self.connection.raw(), c"abandoned".as_ptr()) };
            // The failure is the one just asked for.
            let _ = self.connection.last_result();
        }
    }
}
