//! Who moves the journals' rows: a background worker that lasts while rows keep coming, or else
//! the connection that wrote them.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::journal::{self, Rows};
use super::table::RECENT_PAGES;
use crate::pg::mutex::{Mutex, Purpose};
use crate::pg::{background, connection, extension, report, transaction};

/// Between the worker's rounds. It ends after an idle one, well within the five seconds that
/// `DROP DATABASE` waits.
const PAUSE: Duration = Duration::from_secs(1);
/// For all databases together, so that parallel queries and replication keep their workers.
const MOST_WORKERS: u32 = 2;
/// A smaller journal is not worth a vacuum.
const SMALL_PAGES: u32 = 4;
/// A journal that an old snapshot has swollen is read whole only once in this many rounds.
const ROUNDS_PER_FULL_PASS: u32 = 60;

thread_local! {
    static ARRANGED: Cell<Option<Instant>> = const { Cell::new(None) };
}

fn worker_lock() -> Mutex {
    Mutex::in_database(Purpose::JournalWorker, 0)
}

fn slots() -> impl Iterator<Item = Mutex> {
    (0..MOST_WORKERS).map(|slot| Mutex::in_cluster(Purpose::JournalWorkerSlot, slot))
}

/// Sees to it that a row which has just been appended will be moved.
pub(super) fn arrange() {
    // The worker that was there at the last look outlives that look's row by a whole pause.
    if ARRANGED.get().is_some_and(|at| at.elapsed() < PAUSE) || connection::is_parallel_worker() {
        return;
    }
    let has_worker = worker_lock().is_taken()
        || slots().any(|slot| !slot.is_taken())
            && background::launch("wallet_ext journal", "wallet_journal_worker", 0);
    ARRANGED.set(Some(Instant::now()));
    if !has_worker {
        background::before_commit(move_without_worker);
    }
}

/// The client's commit does not fail over this.
fn move_without_worker() {
    let moved =
        transaction::catch(|| extension::is_current().then(|| journal::try_move(Rows::Settled)));
    if let Err(cause) = moved {
        report::log(format!("wallet could not move its journals' rows: {cause}"));
    }
}

/// `chore` is other work that needs no job of its own. It says whether there is more to do.
pub fn work(chore: fn() -> bool) {
    background::connect();
    background::commit_asynchronously();
    let may_work = background::transaction(|| {
        worker_lock().try_lock_for_session() && slots().any(|slot| slot.try_lock_for_session())
    });
    if !may_work {
        return;
    }
    for round in 0.. {
        background::sleep(PAUSE);
        let is_busy = run_round(round % ROUNDS_PER_FULL_PASS == 0);
        while round % ROUNDS_PER_FULL_PASS == 0 && step(chore) == Some(true) {}
        // A row that came during the round found this worker, and so launched none.
        if !is_busy && !hand_over() {
            break;
        }
    }
}

/// Returns whether rows are still coming.
fn run_round(is_full: bool) -> bool {
    let rows = if is_full { Rows::Settled } else { Rows::Recent };
    let moved = step(|| journal::try_move(rows));
    let is_idle = moved == Some(Some(0));
    step(|| {
        for (_, journal) in journal::journals() {
            let pages = journal.pages();
            if pages > SMALL_PAGES && (pages <= RECENT_PAGES || is_full || is_idle) {
                journal.vacuum(is_idle);
            }
        }
    });
    moved.is_some() && !is_idle
}

/// Lets go of the worker's lock, and looks once more. True if it found rows and is the worker again.
fn hand_over() -> bool {
    worker_lock().unlock_for_session();
    step(|| journal::try_move(Rows::Settled) != Some(0) && worker_lock().try_lock_for_session())
        == Some(true)
}

/// `None` once the extension is gone.
fn step<T>(work: impl FnOnce() -> T) -> Option<T> {
    background::transaction(|| extension::is_current().then(work))
}
