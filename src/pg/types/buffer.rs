//! Large values, built where PostgreSQL can take them without a copy.
//!
//! They live in a memory context, so they must not be kept beyond the call that made them.

use std::ops::{Deref, DerefMut, Range};
use std::{fmt, mem, slice};

use pgrx::Internal;
use pgrx::pg_sys::{self, Datum, Oid};

use super::value::{SqlType, Tuple};

/// A result that is declared `bytea` in SQL.
pub type Bytea = Internal;
/// A result that is declared `text` in SQL.
pub type Text = Internal;

const HEADER: usize = pg_sys::VARHDRSZ;

/// The caller's memory context, which outlasts those in which rows are read.
#[derive(Clone, Copy)]
pub struct Context(pg_sys::MemoryContext);

impl Context {
    pub fn current() -> Self {
        // SAFETY: reads a variable of this backend.
        Self(unsafe { pg_sys::CurrentMemoryContext })
    }
}

/// Bytes that are wiped, unless they are returned to the caller.
pub struct Buffer(*mut pg_sys::varlena);

impl Buffer {
    pub fn zeroed(length: usize) -> Self {
        // SAFETY: palloc raises for a size that a header cannot hold.
        unsafe {
            let value = pg_sys::palloc0(HEADER + length).cast();
            pgrx::set_varsize_4b(value, (HEADER + length) as i32);
            Self(value)
        }
    }

    pub fn copy_of(bytes: &[u8]) -> Self {
        let mut buffer = Self::zeroed(bytes.len());
        buffer.copy_from_slice(bytes);
        buffer
    }

    pub fn of_column(row: Tuple<'_>, name: &str, context: Context) -> Self {
        let datum = row.datum(row.number_of(name), pg_sys::BYTEAOID);
        let datum = datum.unwrap_or_else(|| super::value::unexpected_null());
        // SAFETY: a live bytea. The copy is its own allocation, with a header of four bytes.
        unsafe {
            let before = pg_sys::MemoryContextSwitchTo(context.0);
            let value = pg_sys::pg_detoast_datum_copy(datum.cast_mut_ptr());
            pg_sys::MemoryContextSwitchTo(before);
            Self(value)
        }
    }

    /// Keeps only these bytes, and wipes the rest.
    pub fn keep(&mut self, range: Range<usize>) {
        let length = range.len();
        self.copy_within(range, 0);
        wipe(&mut self[length..]);
        // SAFETY: the copy has checked that this is no longer than before.
        unsafe { pgrx::set_varsize_4b(self.0, (HEADER + length) as i32) };
    }

    /// As `Text`, the bytes must be UTF-8 with no NUL.
    pub fn into_result(self) -> Internal {
        Internal::from(Some(Datum::from(mem::ManuallyDrop::new(self).0)))
    }
}

fn wipe(bytes: &mut [u8]) {
    // SAFETY: the pointer and the length are those of a live slice.
    unsafe { libc::explicit_bzero(bytes.as_mut_ptr().cast(), bytes.len()) };
}

impl Deref for Buffer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        // SAFETY: the header holds the size of the bytes that follow it, and its own.
        unsafe {
            slice::from_raw_parts(self.0.byte_add(HEADER).cast(), pgrx::varsize_4b(self.0) - HEADER)
        }
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u8] {
        // SAFETY: as in `deref`, and this value alone owns the bytes.
        unsafe { slice::from_raw_parts_mut(self.0.byte_add(HEADER).cast(), self.len()) }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        wipe(self);
        // SAFETY: its own allocation. An abort frees the context only after Rust has unwound.
        unsafe { pg_sys::pfree(self.0.cast()) };
    }
}

impl SqlType for Buffer {
    const OID: Oid = pg_sys::BYTEAOID;

    fn to_datum(&self) -> Option<Datum> {
        Some(self.0.into())
    }
}

/// Text of any length. Writing raises an error when memory runs out, or at 1 GB.
pub struct TextBuilder(pg_sys::StringInfoData);

impl Default for TextBuilder {
    fn default() -> Self {
        let mut text = pg_sys::StringInfoData::default();
        // SAFETY: allocates the text, and leaves room in it for a header.
        unsafe {
            pg_sys::initStringInfo(&mut text);
            pg_sys::appendStringInfoSpaces(&mut text, HEADER as i32);
        }
        Self(text)
    }
}

impl fmt::Write for TextBuilder {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let length = i32::try_from(text.len()).unwrap_or(i32::MAX);
        // SAFETY: copies no more than the text holds, and raises if that is too much.
        unsafe { pg_sys::appendBinaryStringInfo(&mut self.0, text.as_ptr().cast(), length) };
        Ok(())
    }
}

impl TextBuilder {
    pub fn into_result(self) -> Text {
        // SAFETY: the length includes the room that was left for the header.
        unsafe { pgrx::set_varsize_4b(self.0.data.cast(), self.0.len) };
        Internal::from(Some(Datum::from(self.0.data)))
    }
}
