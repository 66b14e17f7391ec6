//! Locks. Each test has a number of its own.

use super::{rolled_back, show};
use crate::pg::mutex::{Mutex, Purpose};

/// The modes in which this connection holds locks of that number, and whether each is its database's.
fn held(number: u32) -> String {
    show(&format!(
        "SELECT coalesce(string_agg(concat(mode, ' ', database <> 0), ', ' ORDER BY database, mode), '')
         FROM pg_locks WHERE pid = pg_backend_pid() AND locktype = 'object' AND objid = {number}"
    ))
}

#[pgrx::pg_schema]
mod tests {
    use pgrx::pg_test;

    use super::*;

    #[pg_test]
    fn a_mutex_is_held_until_it_is_unlocked_or_rolled_back() {
        let mutex = Mutex::in_database(Purpose::LoginAttempt, 9001);
        mutex.lock();
        assert_eq!(held(9001), "ExclusiveLock t");
        mutex.unlock();
        assert_eq!(held(9001), "");
        rolled_back(|| {
            mutex.lock_shared();
            assert_eq!(held(9001), "ShareLock t");
        });
        assert_eq!(held(9001), "");
    }

    #[pg_test]
    fn a_session_mutex_outlasts_a_savepoint() {
        let mutex = Mutex::in_cluster(Purpose::JournalWorkerSlot, 9002);
        rolled_back(|| assert!(mutex.try_lock_for_session()));
        assert_eq!(held(9002), "ExclusiveLock f");
        mutex.unlock_for_session();
        assert_eq!(held(9002), "");
    }

    #[pg_test]
    fn mutexes_of_two_purposes_are_two_locks() {
        assert!(Mutex::in_database(Purpose::LoginAttempt, 9003).try_lock());
        assert!(Mutex::in_database(Purpose::RestoredTable, 9003).try_lock());
        assert_eq!(held(9003), "ExclusiveLock t, ExclusiveLock t");
    }

    #[pg_test]
    fn asking_about_a_mutex_leaves_no_lock() {
        assert!(!Mutex::in_database(Purpose::LoginAttempt, 9004).is_taken());
        assert_eq!(held(9004), "");
    }
}
