//! Snapshots that are taken for the wallet's own reads.

use pgrx::pg_sys::{self, Oid};

/// Everything committed until it was taken, and this transaction's earlier commands.
/// Reads through one snapshot agree with each other.
pub struct Snapshot(pub(in crate::pg) pg_sys::Snapshot);

impl Snapshot {
    pub fn fresh() -> Self {
        // SAFETY: for a relation with no system cache this takes a new snapshot, and unlike
        // GetLatestSnapshot it is allowed in parallel mode. Registering copies it.
        Self(unsafe { pg_sys::RegisterSnapshot(pg_sys::GetCatalogSnapshot(Oid::INVALID)) })
    }

    /// The transaction's own, if it keeps one. Foreign keys look for their parent rows in it.
    pub fn of_transaction() -> Option<Self> {
        // SAFETY: reads a variable of this backend. Registering copies the snapshot.
        unsafe {
            (pg_sys::XactIsoLevel >= pg_sys::XACT_REPEATABLE_READ as i32)
                .then(|| Self(pg_sys::RegisterSnapshot(pg_sys::GetTransactionSnapshot())))
        }
    }
}

impl Drop for Snapshot {
    fn drop(&mut self) {
        // During an error the abort releases it.
        if !std::thread::panicking() {
            // SAFETY: registered when it was made, with the resource owner that is current again now.
            unsafe { pg_sys::UnregisterSnapshot(self.0) };
        }
    }
}
