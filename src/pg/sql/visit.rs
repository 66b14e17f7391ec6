//! Asking a question in the server's other databases, through one short-lived background worker
//! after another. It needs no preloading, and works on a standby.

use std::convert::Infallible;
use std::panic::AssertUnwindSafe;
use std::ptr;
use std::thread::sleep;
use std::time::{Duration, Instant};

use pgrx::bgworkers::{
    BackgroundWorker, BackgroundWorkerBuilder, BackgroundWorkerStatus, BgWorkerStartTime,
};
use pgrx::pg_sys::{self, Datum, Oid};

use super::table;
use crate::pg::backend::background;

const LONGEST_VISIT: Duration = Duration::from_secs(5);
/// The last worker's slot is freed a moment after it is seen to stop.
const LONGEST_WAIT_FOR_SLOT: Duration = Duration::from_millis(50);
const CAPACITY: usize = 1 << 20;

/// Shared memory, which holds the question and then the answer. It starts as all zeros.
#[repr(C)]
struct Mailbox {
    database: Oid,
    is_answered: bool,
    length: usize,
    text: [u8; CAPACITY],
}

impl Mailbox {
    fn read(&self) -> String {
        String::from_utf8_lossy(&self.text[..self.length]).into_owned()
    }

    fn write(&mut self, text: &str) -> Option<()> {
        self.text.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
        self.length = text.len();
        Some(())
    }
}

/// By name. It runs no SQL, which would need a wallet in this database.
fn other_databases() -> Vec<(String, Oid)> {
    /// The limit of connections on what an interrupted `DROP DATABASE` has left.
    const HALF_DROPPED: i32 = -2;
    // SAFETY: reads a variable of this backend.
    let (own, mut others) = (unsafe { pg_sys::MyDatabaseId }, Vec::new());
    let Ok(()) = table::scan::<Infallible>(pg_sys::DatabaseRelationId, |row| {
        // A name is in the encoding of whichever database it was given in, so it may not be UTF-8.
        let (id, name) = (row.get::<Oid>("oid"), row.text("datname").unwrap_or_default());
        if id != own
            && row.get::<i32>("datconnlimit") != HALF_DROPPED
            && (row.get::<bool>("datallowconn") || name != "template0")
        {
            others.push((name, id));
        }
        Ok(())
    });
    others.sort_by(|one, other| one.0.cmp(&other.0));
    others
}

/// Each other database's name, and its answer or why there is none. `entry` is an exported
/// function that calls `answer`.
pub fn ask_each(entry: &str, question: &str) -> Vec<(String, Result<String, &'static str>)> {
    other_databases().into_iter().map(|(name, id)| (name, ask(id, entry, question))).collect()
}

fn ask(database: Oid, entry: &str, question: &str) -> Result<String, &'static str> {
    // SAFETY: the segment is aligned, large enough and zeroed, which is a valid mailbox. No
    // reference to it lives while the worker runs. After an error, the abort detaches it.
    unsafe {
        let segment = pg_sys::dsm_create(size_of::<Mailbox>(), 0);
        let mailbox = pg_sys::dsm_segment_address(segment).cast::<Mailbox>();
        ptr::write_bytes(mailbox, 0, 1);
        (*mailbox).database = database;
        let answer = (*mailbox)
            .write(question)
            .ok_or("the question is too long")
            .and_then(|()| run_worker(entry, pg_sys::dsm_segment_handle(segment)))
            .and_then(|()| {
                (*mailbox).is_answered.then(|| (*mailbox).read()).ok_or("it could not be read")
            });
        pg_sys::dsm_detach(segment);
        answer
    }
}

/// Succeeds once the worker has exited.
fn run_worker(entry: &str, mailbox: pg_sys::dsm_handle) -> Result<(), &'static str> {
    let start = Instant::now();
    let may_wait = |longest| {
        crate::pg::check_for_interrupts();
        sleep(Duration::from_millis(1));
        start.elapsed() < longest
    };
    let worker = loop {
        let launched = BackgroundWorkerBuilder::new("wallet_ext visit")
            .set_library("wallet_ext")
            .set_function(entry)
            .set_argument(Some(Datum::from(mailbox)))
            .enable_spi_access()
            .set_start_time(BgWorkerStartTime::ConsistentState)
            .load_dynamic();
        match launched {
            Ok(worker) => break worker,
            Err(_) if may_wait(LONGEST_WAIT_FOR_SLOT) => {}
            Err(_) => return Err("no background worker is free"),
        }
    };
    while !matches!(worker.pid(), Err(BackgroundWorkerStatus::Stopped)) {
        if !may_wait(LONGEST_VISIT) {
            worker.terminate();
            return Err("it did not answer in time");
        }
    }
    Ok(())
}

/// In the worker: answers the question in one transaction, unless `reply` cannot.
pub fn answer(argument: Datum, reply: impl FnOnce(&str) -> Option<String>) {
    // SAFETY: the segment stays mapped until the process exits, and its maker leaves it alone
    // until then. It is null if its maker has given up.
    let mailbox = unsafe {
        let segment = pg_sys::dsm_attach(argument.value() as pg_sys::dsm_handle);
        if segment.is_null() {
            return;
        }
        &mut *pg_sys::dsm_segment_address(segment).cast::<Mailbox>()
    };
    background::connect_to(mailbox.database, pg_sys::BGWORKER_BYPASS_ALLOWCONN);
    crate::pg::backend::setting::set(c"lock_timeout", c"1s", pg_sys::GucAction::GUC_ACTION_SET);
    let question = mailbox.read();
    let answer = BackgroundWorker::transaction(AssertUnwindSafe(|| reply(&question)));
    mailbox.is_answered = answer.and_then(|answer| mailbox.write(&answer)).is_some();
}
