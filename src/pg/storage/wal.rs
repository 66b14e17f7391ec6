//! Waiting until a WAL record is on the disk, and on the synchronous standbys.

use pgrx::pg_sys::{self, XLogRecPtr};

use crate::pg::sql::run_as::RunAs;

/// The start of `WalSndCtlData`, for which pgrx has no binding.
#[repr(C)]
struct WalSenders {
    queues: [[usize; 2]; 3],
    /// How far the synchronous standbys have written, flushed and applied.
    confirmed: [XLogRecPtr; 3],
}

unsafe extern "C" {
    static WalSndCtl: *const WalSenders;
}

/// The end of a record that is in the WAL's buffers.
#[must_use = "a crash may yet lose it"]
pub struct Logged(pub(in crate::pg) XLogRecPtr);

/// The end of a record that is on the local disk, with all that came before it.
pub struct Flushed(XLogRecPtr);

impl Logged {
    pub fn flush(self) -> Flushed {
        // SAFETY: the position is that of a record of this server's.
        unsafe { pg_sys::XLogFlush(self.0) };
        Flushed(self.0)
    }
}

impl Flushed {
    /// Waits for the synchronous standbys, if there are any, whatever the session's own
    /// `synchronous_commit`. False if the wait ended before they confirmed it.
    pub fn replicate(self) -> bool {
        // SAFETY: reads variables of this backend. The names are a terminated string or null.
        if unsafe {
            pg_sys::max_wal_senders == 0
                || pg_sys::SyncRepStandbyNames.as_ref().is_none_or(|first| *first == 0)
        } {
            return true;
        }
        let extension = RunAs::extension();
        extension.set(c"synchronous_commit", c"on");
        // SAFETY: the wait is called as a commit calls it, with interrupts held.
        crate::pg::without_interrupts(|| unsafe { pg_sys::SyncRepWaitForLSN(self.0, false) });
        crate::pg::check_for_interrupts();
        // A cancelled wait only warns, so ask what the standbys have really said.
        // SAFETY: the structure is in shared memory for the server's life. The position only
        // rises, and is one aligned word, which 64-bit platforms read whole.
        let confirmed = unsafe {
            (&raw const (*WalSndCtl).confirmed[pg_sys::SYNC_REP_WAIT_FLUSH as usize])
                .read_volatile()
        };
        confirmed >= self.0
    }
}
