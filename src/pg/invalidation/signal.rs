//! Telling every connection that its cache is out of date.
//!
//! A signal is a relation-cache invalidation of an empty composite type. PostgreSQL delivers it
//! to other connections when the transaction commits, to standbys when they replay the commit,
//! and to this connection at the end of the command and again if it rolls back.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use pgrx::pg_sys::SysCacheIdentifier::{AUTHOID, SUBSCRIPTIONOID, SUBSCRIPTIONRELMAP};
use pgrx::pg_sys::{self, Datum, Oid};

use crate::pg::backend::transaction::Mark;
use crate::pg::sql::db::Snapshot;

#[derive(Clone, Copy)]
pub enum Signal {
    /// Anything about any ACL. A change to a few names them instead: see `changes`.
    Acls,
    /// Policies, hooks and the like, and PostgreSQL's own roles and subscriptions.
    Config,
    /// Rules, linked roles, and any user, group or token. A change to a few names them instead.
    Users,
    /// What roles and privileges there are, and what each role holds.
    Roles,
    /// Any scope or assignment. A change to a few names them instead.
    Scopes,
}

static ALL: [Signal; 5] =
    [Signal::Acls, Signal::Config, Signal::Users, Signal::Roles, Signal::Scopes];

struct Listener {
    relation: Cell<Oid>,
    generation: Cell<u64>,
    /// When this transaction sent it.
    sent: Cell<Option<Mark>>,
}

thread_local! {
    static IS_UP_TO_DATE: Cell<bool> = const { Cell::new(false) };
    static HEARD: Cell<u64> = const { Cell::new(0) };
    static LISTENERS: [Listener; 5] = const {
        [const { Listener { relation: Cell::new(Oid::INVALID), generation: Cell::new(0), sent: Cell::new(None) } }; 5]
    };
}

impl Listener {
    fn hear(&self) {
        self.generation.set(self.generation.get() + 1);
        count_heard();
    }

    fn relation(&self, signal: Signal) -> Oid {
        if self.relation.get() == Oid::INVALID {
            self.relation.set(crate::pg::backend::extension::relation_id(signal.relation_name()));
        }
        self.relation.get()
    }
}

impl Signal {
    pub fn named(name: &str) -> Option<Self> {
        let name = if name == "entry_signal" { Self::Acls.relation_name() } else { name };
        ALL.into_iter().find(|signal| signal.relation_name() == name)
    }

    fn relation_name(self) -> &'static str {
        match self {
            Self::Acls => "acl_signal",
            Self::Config => "config_signal",
            Self::Users => "user_signal",
            Self::Roles => "role_signal",
            Self::Scopes => "scope_signal",
        }
    }

    /// Others need only one message from a transaction, however many changes it makes.
    pub fn send(self) {
        LISTENERS.with(|listeners| {
            let listener = &listeners[self as usize];
            if !listener.sent.get().is_some_and(Mark::stands) {
                // SAFETY: the relation exists, and the message is only queued.
                unsafe { pg_sys::CacheInvalidateRelcacheByRelid(listener.relation(self)) };
                listener.sent.set(Some(Mark::now()));
            }
            listener.hear();
        });
        // Last, since a rollback repeats only the messages of commands that have ended.
        crate::pg::backend::transaction::show_own_writes();
    }

    /// As if it had arrived. It cannot fail.
    pub(in crate::pg) fn hear(self) {
        LISTENERS.with(|listeners| listeners[self as usize].hear());
    }
}

pub fn receive() {
    // SAFETY: allowed anywhere in a transaction. It costs one read when nothing is waiting.
    unsafe { pg_sys::AcceptInvalidationMessages() };
}

/// Looks for signals once, and not for each cache that `work` reads. It must wait for no lock.
#[inline]
pub fn at_once<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_UP_TO_DATE.set(self.0);
        }
    }
    receive();
    let _restore = Restore(IS_UP_TO_DATE.replace(true));
    work()
}

/// A number that changes whenever one of the signals arrives. Read it before loading what they cover.
#[inline]
fn generation(signals: &[Signal]) -> u64 {
    if !IS_UP_TO_DATE.get() {
        receive();
    }
    LISTENERS.with(|listeners| {
        let of = |&signal: &Signal| {
            let listener = &listeners[signal as usize];
            listener.relation(signal);
            listener.generation.get()
        };
        signals.iter().map(of).sum()
    })
}

/// A number that changes whenever any signal or change arrives.
#[inline]
pub fn heard() -> u64 {
    if !IS_UP_TO_DATE.get() {
        receive();
    }
    HEARD.get()
}

pub(in crate::pg) fn count_heard() {
    HEARD.set(HEARD.get() + 1);
}

/// Asks of the caches. A commit that arrives while they are being filled could leave them half
/// old and half new, and so grant what neither state does: then there is no answer.
#[inline]
fn unless_overtaken<T>(ask: impl FnOnce() -> T) -> Option<T> {
    let (reads, heard) = (crate::pg::sql::db::reads(), HEARD.get());
    let answer = ask();
    if crate::pg::sql::db::reads() == reads {
        return Some(answer);
    }
    receive();
    (HEARD.get() == heard).then_some(answer)
}

/// Asks of the caches, for which `question` is given no snapshot. If a commit overtakes it, it is
/// usually another tenant's, and a second try finds all that it needs. The third is of one snapshot.
#[inline]
pub fn consistently<T>(question: impl Fn(Option<&Snapshot>) -> T) -> T {
    let answer = (0..2).find_map(|_| unless_overtaken(|| question(None)));
    answer.unwrap_or_else(|| question(Some(&Snapshot::fresh())))
}

pub fn listen() {
    // SAFETY: the callbacks live as long as the process, since a library is never unloaded.
    unsafe {
        pg_sys::CacheRegisterRelcacheCallback(Some(on_invalidation), Datum::null());
        for catalogue in [AUTHOID, SUBSCRIPTIONOID, SUBSCRIPTIONRELMAP] {
            pg_sys::CacheRegisterSyscacheCallback(
                catalogue as i32,
                Some(on_catalogue_change),
                Datum::null(),
            );
        }
        pg_sys::RegisterSubXactCallback(Some(on_subtransaction), std::ptr::null_mut());
    }
}

// The callbacks run during aborts too, so they touch nothing that can fail.

extern "C-unwind" fn on_invalidation(_: Datum, relation: Oid) {
    LISTENERS.with(|listeners| {
        for listener in listeners {
            if relation == Oid::INVALID || relation == listener.relation.get() {
                listener.hear();
                // The extension may have been dropped and made again.
                listener.relation.set(Oid::INVALID);
            }
        }
    });
}

extern "C-unwind" fn on_catalogue_change(_: Datum, _: i32, _: u32) {
    Signal::Config.hear();
}

/// The savepoint's changes may have ridden on a message that was sent before it.
extern "C-unwind" fn on_subtransaction(
    event: pg_sys::SubXactEvent::Type,
    _: pg_sys::SubTransactionId,
    _: pg_sys::SubTransactionId,
    _: *mut std::ffi::c_void,
) {
    if event == pg_sys::SubXactEvent::SUBXACT_EVENT_ABORT_SUB
        && !crate::pg::runtime::last_resort::is_ending()
    {
        let was_sent = |listener: &&Listener| listener.sent.get().is_some_and(Mark::stands);
        LISTENERS.with(|listeners| listeners.iter().filter(was_sent).for_each(Listener::hear));
    }
}

/// A value that is kept until a signal arrives.
pub struct Cached<T> {
    signals: &'static [Signal],
    kept: RefCell<Option<(u64, Rc<T>)>>,
}

impl<T> Cached<T> {
    pub const fn until(signal: Signal) -> Self {
        Self::until_any(std::slice::from_ref(&ALL[signal as usize]))
    }

    pub const fn until_any(signals: &'static [Signal]) -> Self {
        Self { signals, kept: RefCell::new(None) }
    }

    #[inline]
    pub fn get(&self, load: impl FnOnce() -> T) -> Rc<T> {
        let generation = generation(self.signals);
        if let Some((kept_at, value)) = &*self.kept.borrow()
            && *kept_at == generation
        {
            return Rc::clone(value);
        }
        let value = Rc::new(load());
        self.kept.replace(Some((generation, Rc::clone(&value))));
        value
    }
}
