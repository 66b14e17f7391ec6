//! Conversions between Rust values and PostgreSQL's datums.

use pgrx::pg_sys::{self, Datum, Oid};
use pgrx::{Array, FromDatum, IntoDatum};

use super::time::Timestamp;
use crate::pg::runtime::{memory, report};

/// A Rust type that stands for one SQL type.
pub trait SqlType {
    const OID: Oid;
    /// Allocates in the current memory context. `None` is NULL.
    fn to_datum(&self) -> Option<Datum>;
}

/// A bound parameter.
pub trait Param {
    fn type_oid(&self) -> Oid;
    fn datum(&self) -> Option<Datum>;
}

impl<T: SqlType> Param for T {
    fn type_oid(&self) -> Oid {
        T::OID
    }
    fn datum(&self) -> Option<Datum> {
        self.to_datum()
    }
}

/// An owned copy of a column's value.
pub trait Column: SqlType + Sized {
    /// # Safety
    /// `datum` must be a live value of the type `Self::OID`.
    unsafe fn from_datum(datum: Option<Datum>) -> Self;
}

macro_rules! sql_types {
    ($($rust:ty => $oid:ident, |$value:ident| $datum:expr;)*) => {$(
        impl SqlType for $rust {
            const OID: Oid = pg_sys::$oid;
            fn to_datum(&self) -> Option<Datum> {
                let $value = self;
                $datum.into_datum()
            }
        }
    )*};
}

sql_types! {
    bool => BOOLOID, |value| *value;
    i32 => INT4OID, |value| *value;
    i64 => INT8OID, |value| *value;
    Oid => OIDOID, |value| *value;
    Timestamp => TIMESTAMPTZOID, |value| value.0;
    str => TEXTOID, |value| value;
    String => TEXTOID, |value| value.as_str();
    [u8] => BYTEAOID, |value| value;
    Vec<u8> => BYTEAOID, |value| value.as_slice();
    Vec<i32> => INT4ARRAYOID, |value| memory::copy(value);
    Vec<i64> => INT8ARRAYOID, |value| memory::copy(value);
    Vec<String> => TEXTARRAYOID, |value| memory::collect(value.iter().map(String::as_str));
}

impl<T: SqlType + ?Sized> SqlType for &T {
    const OID: Oid = T::OID;
    fn to_datum(&self) -> Option<Datum> {
        (**self).to_datum()
    }
}

impl<T: SqlType> SqlType for Option<T> {
    const OID: Oid = T::OID;
    fn to_datum(&self) -> Option<Datum> {
        self.as_ref().and_then(T::to_datum)
    }
}

pub(in crate::pg) fn unexpected_null() -> ! {
    report::altered("a value is NULL".into())
}

/// # Safety
/// `datum` must be a live value of the type that `T` stands for, and outlive the result.
unsafe fn present<T: FromDatum>(datum: Option<Datum>) -> T {
    // SAFETY: the caller's promise.
    datum
        .and_then(|datum| unsafe { T::from_datum(datum, false) })
        .unwrap_or_else(|| unexpected_null())
}

/// Lends `copy` a value of variable length, read back from wherever it is stored.
///
/// # Safety
/// As for `present`. The result must not borrow from the value.
unsafe fn copied<T: FromDatum, C>(datum: Option<Datum>, copy: impl FnOnce(T) -> C) -> C {
    let stored = datum.unwrap_or_else(|| unexpected_null()).cast_mut_ptr();
    // SAFETY: the caller's promise. A pointer that differs is to a fresh allocation.
    unsafe {
        let whole = pg_sys::pg_detoast_datum_packed(stored);
        let result = copy(present(Some(whole.into())));
        if whole != stored {
            pg_sys::pfree(whole.cast());
        }
        result
    }
}

fn elements<T>(array: impl Iterator<Item = Option<T>>) -> Vec<T> {
    memory::collect(array.map(|element| element.unwrap_or_else(|| unexpected_null())))
}

macro_rules! columns {
    ($($rust:ty, |$datum:ident| $value:expr;)*) => {$(
        impl Column for $rust {
            unsafe fn from_datum($datum: Option<Datum>) -> Self {
                // SAFETY: the caller vouches for the type, and these conversions all copy.
                unsafe { $value }
            }
        }
    )*};
}

columns! {
    bool, |datum| present(datum);
    i32, |datum| present(datum);
    i64, |datum| present(datum);
    Oid, |datum| present(datum);
    String, |datum| copied(datum, memory::copy_text);
    Vec<u8>, |datum| copied(datum, memory::copy::<u8>);
    Vec<i32>, |datum| elements(present::<Array<'_, i32>>(datum).iter());
    Vec<i64>, |datum| elements(present::<Array<'_, i64>>(datum).iter());
    Vec<String>, |datum| {
        elements(present::<Array<'_, &str>>(datum).iter().map(|text| text.map(memory::copy_text)))
    };
}

impl Column for Timestamp {
    unsafe fn from_datum(datum: Option<Datum>) -> Self {
        // SAFETY: a timestamptz is passed as a 64-bit integer.
        Timestamp(unsafe { <i64 as Column>::from_datum(datum) })
    }
}

impl<T: Column> Column for Option<T> {
    unsafe fn from_datum(datum: Option<Datum>) -> Self {
        // SAFETY: passes on the caller's promise.
        datum.map(|datum| unsafe { T::from_datum(Some(datum)) })
    }
}

/// # Safety
/// `descriptor` must be live.
pub(in crate::pg) unsafe fn require_type(
    descriptor: pg_sys::TupleDesc,
    number: i32,
    sql_type: Oid,
) {
    // SAFETY: the caller's promise. An unknown column has no type.
    if unsafe { pg_sys::SPI_gettypeid(descriptor, number) } != sql_type {
        report::altered("a column is missing, or has another type".into());
    }
}

/// A row that PostgreSQL owns, lent for as long as it takes to copy columns out.
#[derive(Clone, Copy)]
pub struct Tuple<'a> {
    pub(in crate::pg) data: &'a pg_sys::HeapTupleData,
    pub(in crate::pg) descriptor: pg_sys::TupleDesc,
}

impl Tuple<'_> {
    pub(in crate::pg) fn pointer(self) -> pg_sys::HeapTuple {
        std::ptr::from_ref(self.data).cast_mut()
    }

    /// The column at `number`, counted from 1.
    pub fn column<T: Column>(self, number: i32) -> T {
        // SAFETY: `datum` checks the type, and the tuple is live.
        unsafe { T::from_datum(self.datum(number, T::OID)) }
    }

    pub(in crate::pg) fn datum(self, number: i32, sql_type: Oid) -> Option<Datum> {
        // SAFETY: the descriptor belongs to the live tuple, and SPI checks `number`.
        unsafe {
            require_type(self.descriptor, number, sql_type);
            let mut is_null = false;
            let datum =
                pg_sys::SPI_getbinval(self.pointer(), self.descriptor, number, &mut is_null);
            (!is_null).then_some(datum)
        }
    }

    pub fn get<T: Column>(self, name: &str) -> T {
        self.column(self.number_of(name))
    }

    /// A column of any type, as PostgreSQL prints it. Only a superuser can write an output function.
    pub fn text(self, name: &str) -> Option<String> {
        // SAFETY: the descriptor belongs to the live tuple. SPI gives null for NULL or for an
        // unknown column, and otherwise a fresh string.
        unsafe {
            let text = pg_sys::SPI_getvalue(self.pointer(), self.descriptor, self.number_of(name));
            crate::pg::owned_string(text).inspect(|_| pg_sys::pfree(text.cast()))
        }
    }

    /// Like `text`, less the padding of a `char`. `None` if the row has no such column.
    pub fn key_text(self, name: &str) -> Option<Option<String>> {
        let number = Some(self.number_of(name)).filter(|&number| number > 0)?;
        let mut text = self.text(name);
        if let Some(text) = text.as_mut().filter(|text| text.ends_with(' ')) {
            // SAFETY: the descriptor is live, and has that column.
            let base =
                unsafe { pg_sys::getBaseType(pg_sys::SPI_gettypeid(self.descriptor, number)) };
            if base == pg_sys::BPCHAROID {
                text.truncate(text.trim_end_matches(' ').len());
            }
        }
        Some(text)
    }

    /// A `timestamptz`, or a `timestamp` or `date` read as UTC. `None` if the row has no such column.
    pub fn time(self, name: &str) -> Option<Option<Timestamp>> {
        const DAY: i64 = 86_400_000_000;
        let number = Some(self.number_of(name)).filter(|&number| number > 0)?;
        // SAFETY: the descriptor is live, and has that column.
        let declared = unsafe { pg_sys::SPI_gettypeid(self.descriptor, number) };
        let value = self.datum(number, declared).map(|datum| datum.value());
        // SAFETY: a catalogue look-up.
        match unsafe { pg_sys::getBaseType(declared) } {
            pg_sys::TIMESTAMPTZOID | pg_sys::TIMESTAMPOID => {
                Some(value.map(|time| Timestamp(time as i64)))
            }
            pg_sys::DATEOID => {
                Some(value.map(|days| Timestamp(i64::from(days as i32).saturating_mul(DAY))))
            }
            _ => None,
        }
    }

    pub(in crate::pg) fn number_of(self, name: &str) -> i32 {
        // On the stack, since this runs for every column that is read.
        let mut terminated = [0u8; pg_sys::NAMEDATALEN as usize];
        let length = name.len().min(terminated.len() - 1);
        terminated[..length].copy_from_slice(&name.as_bytes()[..length]);
        // SAFETY: the descriptor is live, and the name outlives the call.
        unsafe { pg_sys::SPI_fnumber(self.descriptor, terminated.as_ptr().cast()) }
    }
}

/// An owned copy of a whole result row.
pub trait Row {
    fn from_tuple(tuple: Tuple<'_>) -> Self;
}

impl Row for () {
    fn from_tuple(_: Tuple<'_>) {}
}

impl<T: Column> Row for T {
    fn from_tuple(tuple: Tuple<'_>) -> Self {
        tuple.column(1)
    }
}

macro_rules! rows {
    ($(($($name:ident $number:literal),+))*) => {$(
        impl<$($name: Column),+> Row for ($($name,)+) {
            fn from_tuple(tuple: Tuple<'_>) -> Self {
                ($(tuple.column::<$name>($number),)+)
            }
        }
    )*};
}

rows! {
    (A 1, B 2)
    (A 1, B 2, C 3)
    (A 1, B 2, C 3, D 4)
    (A 1, B 2, C 3, D 4, E 5)
    (A 1, B 2, C 3, D 4, E 5, F 6)
    (A 1, B 2, C 3, D 4, E 5, F 6, G 7)
}
