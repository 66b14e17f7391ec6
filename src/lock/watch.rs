//! What a backend does while it waits for a lock, and the record of the sessions that it ends.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::exemption::{self, Catalogue};
use super::graph::Graph;
use crate::config::settings::LOCK_GRACE;
use crate::history::denial::{Attempt, Detail, Party};
use crate::identity::{self, Caller};
use crate::pg::alarm::{self, TICK};
use crate::pg::lock::{self, Marker, Pid};
use crate::pg::transaction::{self, Local};
use crate::pg::{Oid, connection, extension, log, roles};

/// Milliseconds between looks once the grace is over. A row's sharers show up one at a time.
const HURRIED: u32 = 5;
/// How long those who were only queueing have to finish, once the head of the queue is gone.
const TURN: Duration = Duration::from_millis(500);

/// An administrator's transaction, and the wallet as it found it.
#[derive(Clone)]
struct Admin {
    /// Only an assumed identity is kept, since finding any other reads a table.
    assumed: Option<Rc<Caller>>,
    session_role: Oid,
    catalogue: Rc<Catalogue>,
}

impl Admin {
    fn now(schema: Oid) -> Self {
        transaction::commit_at_exit(|| UNRECORDED.with_borrow(|ended| !ended.is_empty()));
        let (assumed, session_role) = (identity::assumed(), connection::session_role());
        Self { assumed, session_role, catalogue: exemption::catalogue(schema) }
    }
}

struct Ended {
    pid: Pid,
    login: Oid,
    by: Option<Rc<Caller>>,
}

thread_local! {
    static ADMIN: Local<Admin> = const { Local::unset() };
    /// Set while a namespace's manager is taking something away.
    static MANAGER: RefCell<Option<Admin>> = const { RefCell::new(None) };
    /// Set once a statement has been let through because it names nothing of the wallet's.
    static OUTSIDER: Local<Option<Rc<Catalogue>>> = const { Local::unset() };
    /// A statement, and how long it has been held up. All of its waits count, or a relay of
    /// short ones would never end.
    static HELD_UP: Cell<(i64, Duration)> = const { Cell::new((0, Duration::ZERO)) };
    static GAVE_WAY_IN: Cell<i64> = const { Cell::new(0) };
    /// Nothing can be written during a wait, so these are recorded as soon as it is possible.
    static UNRECORDED: RefCell<Vec<Ended>> = const { RefCell::new(Vec::new()) };
    /// Those that this transaction has signalled, which may take a moment to go.
    static SIGNALLED: RefCell<Vec<Pid>> = const { RefCell::new(Vec::new()) };
}

fn grace() -> Duration {
    Duration::from_millis(LOCK_GRACE.get() as u64)
}

/// From here on no other administrator ends this transaction, and it ends those in its way.
pub fn as_admin(schema: Oid) {
    // Until the update, there is nowhere to record whom it ended.
    if !extension::is_current() {
        return;
    }
    if !is_for_caller() {
        Marker(schema).take();
        let admin = Admin::now(schema);
        ADMIN.with(|current| current.set(admin));
    }
    // Each time, since any error stops the timers.
    alarm::start(on_wait);
}

/// Lets `revoke`, which ADMIN or a manager has been allowed, end those who hold the very rows that it
/// needs. A manager gains nothing else: an administrator may still end their transaction.
pub fn as_manager<T>(revoke: impl FnOnce() -> T) -> T {
    struct Restore(Option<Admin>);
    impl Drop for Restore {
        fn drop(&mut self) {
            MANAGER.set(self.0.take());
        }
    }
    let _restore = Restore(MANAGER.replace(extension::wallet_schema().map(Admin::now)));
    alarm::start(on_wait);
    revoke()
}

/// Whether `as_admin` has already been called for this very caller.
pub fn is_for_caller() -> bool {
    let address = |caller: Option<Rc<Caller>>| caller.as_ref().map(Rc::as_ptr);
    ADMIN.with(Local::get).is_some_and(|admin| {
        admin.session_role == connection::session_role()
            && address(admin.assumed) == address(identity::assumed())
    })
}

/// Cancels a statement that queues for a wallet table after all, as when a name changes its meaning.
pub fn expect_no_table_lock(schema: Oid) {
    let catalogue = exemption::catalogue(schema);
    OUTSIDER.with(|outsider| outsider.set(Some(catalogue)));
    alarm::start(on_wait);
}

pub fn allow_table_locks() {
    OUTSIDER.with(|outsider| outsider.set(None));
}

pub fn outsider() -> Option<Rc<Catalogue>> {
    OUTSIDER.with(Local::get).flatten()
}

/// It cannot fail.
pub fn stop() {
    alarm::stop();
    SIGNALLED.take();
}

fn graph(catalogue: &Catalogue) -> Graph<'_> {
    Graph {
        locks: lock::all(Marker(catalogue.schema)),
        tables: &catalogue.tables,
        knows_table_lockers: log::is_preloaded(),
    }
}

/// Those in the way of `waiter` who may be ended: their process, login, and whether they head a chain.
fn outsiders(graph: &Graph<'_>, catalogue: &Catalogue, waiter: Pid) -> Vec<(Pid, Oid, bool)> {
    let login = |pid| {
        lock::login_of(pid).filter(|login| {
            !catalogue.superusers.contains(login) && graph.admins().all(|admin| admin != pid)
        })
    };
    let in_the_way = graph.in_the_way(waiter, lock::blockers);
    // Behind someone who stays, ending those who are only queueing would gain nothing.
    let is_stuck = in_the_way.iter().any(|&(pid, is_head)| is_head && login(pid).is_none());
    (in_the_way.into_iter())
        .filter(|&(_, is_head)| is_head || !is_stuck)
        .filter_map(|(pid, is_head)| Some((pid, login(pid)?, is_head)))
        .collect()
}

/// Runs from the alarm.
fn on_wait() -> u32 {
    if let Some(catalogue) = outsider()
        && graph(&catalogue).queues_to_stop_changes(lock::own_pid())
    {
        lock::cancel_own_statement();
        return TICK;
    }
    let admin = ADMIN.with(Local::get);
    let is_admin = admin.is_some();
    let Some(Admin { assumed, catalogue, .. }) =
        admin.or_else(|| MANAGER.with_borrow(Clone::clone))
    else {
        return TICK;
    };
    let mut in_the_way = outsiders(&graph(&catalogue), &catalogue, lock::own_pid());
    in_the_way.retain(|(pid, ..)| is_admin || lock::blockers(lock::own_pid()).contains(pid));
    if in_the_way.is_empty() {
        return TICK;
    }
    let (statement, (last, so_far)) = (log::statement_stamp(), HELD_UP.get());
    let held_up = if last == statement { so_far } else { Duration::ZERO };
    let delay = if held_up < grace() { TICK } else { HURRIED };
    HELD_UP.set((statement, held_up + Duration::from_millis(delay.into())));
    for (pid, login, is_head) in in_the_way {
        if held_up >= grace() + if is_head { Duration::ZERO } else { TURN }
            && !SIGNALLED.with_borrow(|signalled| signalled.contains(&pid))
            && lock::terminate(pid)
        {
            SIGNALLED.with_borrow_mut(|signalled| signalled.push(pid));
            UNRECORDED.with_borrow_mut(|all| all.push(Ended { pid, login, by: assumed.clone() }));
        }
    }
    delay
}

/// A shared row lock jumps the queue, so newcomers could take a row over from each other for ever.
/// They pause instead while an administrator is held up. The pause has an end, since the deadlock
/// detector cannot see it.
pub fn give_way(schema: Oid) {
    let statement = log::statement_stamp();
    if GAVE_WAY_IN.replace(statement) == statement || !Marker(schema).is_taken() {
        return;
    }
    let (catalogue, start) = (exemption::catalogue(schema), Instant::now());
    // Twice running, since an administrator is awake for a moment between one sharer and the next.
    let mut was_held_up = false;
    while start.elapsed() < 2 * grace() + 4 * TURN {
        let graph = graph(&catalogue);
        let in_the_way: Vec<_> =
            graph.admins().flat_map(|admin| outsiders(&graph, &catalogue, admin)).collect();
        let is_held_up = !in_the_way.is_empty();
        if !(is_held_up || was_held_up) || in_the_way.iter().any(|one| one.0 == lock::own_pid()) {
            return;
        }
        was_held_up = is_held_up;
        lock::pause(TICK);
    }
}

/// As a refusal, which lasts whatever becomes of the administrator's transaction.
pub fn record_ended() {
    if UNRECORDED.with_borrow(Vec::is_empty) {
        return;
    }
    let is_installed = crate::history::is_writable();
    crate::pg::without_interrupts(|| {
        for Ended { pid, login, by } in UNRECORDED.take().into_iter().filter(|_| is_installed) {
            let login = roles::name_or_id(login);
            let what = format!("ended the session of {login} (process {pid}): it held up a change");
            let by = by.or_else(|| identity::of_connection().ok());
            let by = by.unwrap_or_else(|| Rc::new(identity::unproven()));
            Attempt::new("end session", Some(&login)).record(
                &Party::of(&by),
                &what,
                Detail::Always,
            );
        }
    });
}
