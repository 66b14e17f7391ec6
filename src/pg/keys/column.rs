//! Between keys and the values of a column.

use pgrx::pg_sys::{self, Datum, FunctionCallInfo, Oid};
use pgrx::{Internal, PgSqlErrorCode};

use super::set::{Form, Key, KeySet};
use crate::pg::runtime::{memory, report};

/// An argument or a result that is declared `anyelement` in SQL.
pub type AnyElement = Internal;
/// A result that is declared `anyarray` in SQL.
pub type AnyArray = Internal;

/// The types of column that can hold a key.
#[derive(Clone, Copy, PartialEq)]
pub enum KeyType {
    Smallint,
    Integer,
    Bigint,
    Uuid,
    Text,
    /// Its padding is no part of the key.
    Char,
}

const TYPES: [(KeyType, Oid); 6] = [
    (KeyType::Smallint, pg_sys::INT2OID),
    (KeyType::Integer, pg_sys::INT4OID),
    (KeyType::Bigint, pg_sys::INT8OID),
    (KeyType::Uuid, pg_sys::UUIDOID),
    (KeyType::Text, pg_sys::TEXTOID),
    (KeyType::Char, pg_sys::BPCHAROID),
];

impl KeyType {
    pub fn of(sql_type: Oid) -> Option<Self> {
        TYPES.iter().find(|known| known.1 == sql_type).map(|known| known.0)
    }

    /// `call` must be the one that PostgreSQL passed to the entry point.
    pub fn of_argument(call: FunctionCallInfo, index: i32) -> Self {
        // SAFETY: `call` is live, and an unknown type comes back as invalid.
        let sql_type = unsafe { pg_sys::get_fn_expr_argtype((*call).flinfo, index) };
        Self::of(sql_type).unwrap_or_else(|| {
            let message = "a key must be an integer type, uuid, text or char".to_owned();
            report::raise(PgSqlErrorCode::ERRCODE_INVALID_PARAMETER_VALUE, message, None, None)
        })
    }

    pub fn form(self) -> Form {
        match self {
            Self::Smallint | Self::Integer | Self::Bigint => Form::Number,
            Self::Uuid => Form::Uuid,
            Self::Text | Self::Char => Form::Text,
        }
    }

    /// `None` if the value is compressed, or stored elsewhere. It cannot fail.
    ///
    /// # Safety
    /// `value` must be a live value of this type, and outlive the result.
    #[inline(always)]
    pub(super) unsafe fn plain_key<'a>(self, value: Datum) -> Option<Key<'a>> {
        // SAFETY: the caller vouches for the type. A plain text's bytes follow its header.
        unsafe {
            Some(match self {
                Self::Integer => Key::Number((value.value() as i32).into()),
                Self::Bigint => Key::Number(value.value() as i64),
                Self::Smallint => Key::Number((value.value() as i16).into()),
                Self::Uuid => Key::Uuid(*value.cast_mut_ptr()),
                Self::Text | Self::Char => {
                    let stored = value.cast_mut_ptr();
                    if pgrx::varatt_is_1b_e(stored) || pgrx::varatt_is_4b_c(stored) {
                        return None;
                    }
                    let mut text = pgrx::varlena_to_byte_slice(stored);
                    while let (Self::Char, [rest @ .., b' ']) = (self, text) {
                        text = rest;
                    }
                    Key::Text(text)
                }
            })
        }
    }

    /// # Safety
    /// As for `plain_key`, and the result must not outlive the current memory context.
    pub(super) unsafe fn key<'a>(self, value: Datum) -> Key<'a> {
        // SAFETY: only a text is ever not plain, and then its copy is.
        unsafe {
            self.plain_key(value)
                .or_else(|| self.plain_key(pg_sys::pg_detoast_datum(value.cast_mut_ptr()).into()))
                .expect("a plain value")
        }
    }

    /// `None` if no value of this type is that key. It allocates in the current memory context.
    fn datum(self, key: Key<'_>) -> Option<Datum> {
        match (self, key) {
            (Self::Smallint, Key::Number(number)) => i16::try_from(number).ok().map(Datum::from),
            (Self::Integer, Key::Number(number)) => i32::try_from(number).ok().map(Datum::from),
            (Self::Bigint, Key::Number(number)) => Some(number.into()),
            (Self::Uuid, Key::Uuid(bytes)) => {
                pgrx::IntoDatum::into_datum(pgrx::Uuid::from_bytes(bytes))
            }
            (Self::Char, Key::Text([.., b' '])) => None,
            (Self::Text | Self::Char, Key::Text(text)) => pgrx::IntoDatum::into_datum(text),
            _ => None,
        }
    }

    /// The value that no other is less than, under any collation.
    pub fn least(self) -> AnyElement {
        Internal::from(self.datum(match self {
            Self::Smallint => Key::Number(i16::MIN.into()),
            Self::Integer => Key::Number(i32::MIN.into()),
            Self::Bigint => Key::Number(i64::MIN),
            Self::Uuid => Key::Uuid([0; 16]),
            Self::Text | Self::Char => Key::Text(b""),
        }))
    }

    /// The element type, and how an array stores it.
    fn layout(self) -> (Oid, i32, bool, std::ffi::c_char) {
        let (element, mut length, mut by_value, mut alignment) =
            (TYPES[self as usize].1, 0, false, 0);
        // SAFETY: a catalogue look-up of a built-in type.
        unsafe {
            pg_sys::get_typlenbyvalalign(element, &mut length, &mut by_value, &mut alignment)
        };
        (element, length.into(), by_value, alignment)
    }

    pub(super) fn array_datum(self, keys: &KeySet) -> Datum {
        let mut values = memory::collect(keys.iter().filter_map(|key| self.datum(key)));
        let ((element, length, by_value, alignment), count) = (self.layout(), values.len() as i32);
        // SAFETY: the values are of the element type, and PostgreSQL refuses too many.
        unsafe {
            pg_sys::construct_array(
                values.as_mut_ptr(),
                count,
                element,
                length,
                by_value,
                alignment,
            )
            .into()
        }
    }

    pub fn array(self, keys: &KeySet) -> AnyArray {
        Internal::from(Some(self.array_datum(keys)))
    }

    /// # Safety
    /// `array` must be a live array of this type.
    pub(super) unsafe fn set_of_array(self, array: Datum) -> KeySet {
        let (mut values, mut nulls, mut count) = (std::ptr::null_mut(), std::ptr::null_mut(), 0);
        let (element, length, by_value, alignment) = self.layout();
        // SAFETY: the array is taken apart by its own element type, into `count` values.
        unsafe {
            let array = pg_sys::pg_detoast_datum(array.cast_mut_ptr()).cast();
            pg_sys::deconstruct_array(
                array,
                element,
                length,
                by_value,
                alignment,
                &mut values,
                &mut nulls,
                &mut count,
            );
            let present = (0..count as usize).filter(|&at| !*nulls.add(at));
            KeySet::new(self.form(), present.map(|at| self.key(*values.add(at))))
        }
    }
}
