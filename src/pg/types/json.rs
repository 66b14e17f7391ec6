//! `jsonb` as text, so that no number loses digits on its way through.

use pgrx::Internal;
use pgrx::pg_sys::{self, Datum};

/// An argument or result that is declared `jsonb` in SQL.
pub type Jsonb = Internal;

pub fn to_text(value: Jsonb) -> Option<String> {
    // SAFETY: the declaration makes it a jsonb value, and the output is a terminated string.
    unsafe {
        let text = pgrx::direct_function_call_as_datum(pg_sys::jsonb_out, &[Some(value.unwrap()?)]);
        crate::pg::owned_string(text?.cast_mut_ptr())
    }
}

pub fn from_text(text: &str) -> Jsonb {
    let text = crate::pg::c_string(text);
    // SAFETY: the input function copies a terminated string, and raises if it is not JSON.
    Internal::from(unsafe {
        pgrx::direct_function_call_as_datum(pg_sys::jsonb_in, &[Some(Datum::from(text.as_ptr()))])
    })
}

/// JSON text, passed as `jsonb`.
pub struct JsonText<'a>(pub &'a str);

impl super::value::SqlType for JsonText<'_> {
    const OID: pg_sys::Oid = pg_sys::JSONBOID;
    fn to_datum(&self) -> Option<Datum> {
        from_text(self.0).unwrap()
    }
}
