//! What `wallet import` calls.

use pgrx::pg_extern;

use super::answer;
use crate::auth::caller;
use crate::import::{self, secrets};
use crate::input::required;

#[pg_extern(sql = false)]
fn import_begin() {
    answer(|| import::begin(&*caller::writer()?));
}

#[pg_extern(sql = false)]
fn import_load(source: Option<&str>) -> Option<String> {
    answer(|| import::load(&*caller::writer()?, required("source", source)?))
}

#[pg_extern(sql = false)]
fn import_flaw(kind: Option<&str>, value: Option<&str>, scheme: Option<&str>) -> Option<String> {
    answer(|| {
        import::flaw(
            &*caller::writer()?,
            required("kind", kind)?,
            required("value", value)?,
            scheme,
        )
    })
}

#[pg_extern(sql = false)]
fn import_secret(object: Option<i64>, data: Option<&[u8]>) {
    answer(|| {
        secrets::seal(&*caller::writer()?, required("object", object)?, required("data", data)?)
    });
}

#[pg_extern(sql = false)]
fn import_verify(object: Option<i64>, data: Option<&[u8]>) {
    answer(|| {
        secrets::verify(&*caller::writer()?, required("object", object)?, required("data", data)?)
    });
}

#[pg_extern(sql = false)]
fn import_finish() {
    answer(|| import::finish(&*caller::writer()?));
}
