//! Telling whether two versions of rows in a table are versions of one row.

use pgrx::itemptr::{item_pointer_get_both, item_pointer_set_all};
use pgrx::pg_sys::{self, ItemPointerData, Oid};

use crate::pg::types::value::Tuple;

/// Where one version of a row lies in its table's file: a block, and an item in it.
pub type Position = (u32, u16);

impl Tuple<'_> {
    /// Only a row that was read from a table has one.
    pub fn position(self) -> Position {
        let ItemPointerData { ip_blkid: block, ip_posid: item } = self.data.t_self;
        (u32::from(block.bi_hi) << 16 | u32::from(block.bi_lo), item)
    }
}

/// The position of the row's last version, dead or alive. This transaction must have written or
/// replaced the one at `position`, which keeps the later ones from being pruned.
pub fn last(table: Oid, (block, item): Position) -> Position {
    let (mut pointer, none) = (ItemPointerData::default(), std::ptr::null_mut());
    item_pointer_set_all(&mut pointer, block, item);
    // SAFETY: the table is a heap and open throughout, and PostgreSQL raises for a position outside it.
    unsafe {
        let relation = pg_sys::table_open(table, pg_sys::AccessShareLock as i32);
        if (*relation).rd_tableam != pg_sys::GetHeapamTableAmRoutine() {
            let code = pgrx::PgSqlErrorCode::ERRCODE_FEATURE_NOT_SUPPORTED;
            crate::pg::runtime::report::raise(
                code,
                "only heap tables can be linked".into(),
                None,
                None,
            );
        }
        let (any, flags) = (&raw mut pg_sys::SnapshotAnyData, pg_sys::ScanOptions::SO_TYPE_TIDSCAN);
        let scan = pg_sys::heap_beginscan(relation, any, 0, none, none.cast(), flags);
        pg_sys::table_tuple_get_latest_tid(scan, &mut pointer);
        pg_sys::heap_endscan(scan);
        pg_sys::table_close(relation, pg_sys::NoLock as i32);
    }
    item_pointer_get_both(pointer)
}
