//! Reading an application's table without running any of its owner's code.

use pgrx::pg_sys::{self, Oid};

use super::db::Snapshot;
use crate::pg::types::value::Tuple;

/// Visits every row until `visit` fails. No query is planned, so no policy hides a row and no
/// index expression runs. The table must be one that holds rows itself.
pub fn scan<E>(table: Oid, visit: impl FnMut(Tuple<'_>) -> Result<(), E>) -> Result<(), E> {
    scan_at(&Snapshot::fresh(), table, visit)
}

/// Like `scan`, as `snapshot` sees the table.
pub fn scan_at<E>(
    snapshot: &Snapshot,
    table: Oid,
    mut visit: impl FnMut(Tuple<'_>) -> Result<(), E>,
) -> Result<(), E> {
    let lock = pg_sys::AccessShareLock as i32;
    let (flags, none) = (pg_sys::ScanOptions::SO_TYPE_SEQSCAN, std::ptr::null_mut());
    // SAFETY: the table is open and the snapshot registered throughout. Each row stays pinned
    // until the next is read, and heap_getnext raises for a table that is not a heap.
    unsafe {
        let relation = pg_sys::table_open(table, lock);
        let Some(begin) = (*relation).rd_tableam.as_ref().and_then(|method| method.scan_begin)
        else {
            let message = "cannot read a relation that holds no rows of its own".to_owned();
            crate::pg::runtime::report::raise(
                pgrx::PgSqlErrorCode::ERRCODE_WRONG_OBJECT_TYPE,
                message,
                None,
                None,
            )
        };
        let scan = pg_sys::ffi::pg_guard_ffi_boundary(|| {
            begin(relation, snapshot.0, 0, none, none.cast(), flags)
        });
        let mut result = Ok(());
        while result.is_ok()
            && let Some(data) =
                pg_sys::heap_getnext(scan, pg_sys::ScanDirection::ForwardScanDirection).as_ref()
        {
            crate::pg::check_for_interrupts();
            result = visit(Tuple { data, descriptor: (*relation).rd_att });
        }
        pg_sys::heap_endscan(scan);
        pg_sys::table_close(relation, pg_sys::NoLock as i32);
        result
    }
}
