//! Keys, and pruning the history.

use pgrx::iter::TableIterator;
use pgrx::{name, pg_extern};

use super::{Micros, answer};
use crate::admin::{keys, prune};
use crate::auth::caller;
use crate::input::required;
use crate::pg::time::Timestamp;

#[pg_extern(sql = false)]
fn wallet_key_rotate() -> i32 {
    answer(|| keys::rotate(&*caller::writer()?))
}

#[pg_extern(sql = false)]
fn wallet_key_reencrypt(batch: Option<i32>) -> i32 {
    answer(|| keys::reencrypt(&*caller::writer()?, required("batch", batch)?))
}

#[pg_extern(sql = false)]
fn wallet_key_rewrap() -> i32 {
    answer(|| keys::rewrap(&*caller::writer()?))
}

#[pg_extern(sql = false)]
fn wallet_key_list()
-> TableIterator<'static, (name!(id, i32), name!(created, Micros), name!(versions, i64))> {
    answer(|| caller::auditor("list keys"));
    TableIterator::new(keys::list().into_iter().map(|(id, made, versions)| (id, made.0, versions)))
}

#[pg_extern(sql = false)]
fn wallet_history_prune(before: Option<Micros>) -> i64 {
    answer(|| prune::prune(&*caller::writer()?, Timestamp(required("before", before)?)))
}
