//! Who is in the way of a change to the wallet, from a copy of the table of locks.

use crate::pg::Oid;
use crate::pg::lock::{Lock, Pid, ROW_SHARE, SHARE, Target};

pub struct Graph<'a> {
    pub locks: Vec<Lock>,
    pub tables: &'a [Oid],
    /// Without preloading, an administrator's `LOCK` leaves no marker, and looks like anyone's.
    pub knows_table_lockers: bool,
}

impl Graph<'_> {
    fn of(&self, pid: Pid) -> impl Iterator<Item = &Lock> {
        self.locks.iter().filter(move |lock| lock.pid == pid)
    }

    pub fn admins(&self) -> impl Iterator<Item = Pid> {
        self.locks.iter().filter(|lock| lock.target == Target::Marker).map(|lock| lock.pid)
    }

    /// The wallet's tables in which it may hold rows. A reader has none.
    fn written_by(&self, pid: Pid) -> impl Iterator<Item = Oid> {
        self.of(pid).filter(|lock| lock.held >= ROW_SHARE).filter_map(|lock| match lock.target {
            Target::Table(table) if self.tables.contains(&table) => Some(table),
            _ => None,
        })
    }

    pub fn queues_to_stop_changes(&self, pid: Pid) -> bool {
        self.of(pid).any(|lock| {
            lock.wanted >= SHARE
                && matches!(lock.target, Target::Table(table) if self.tables.contains(&table))
        })
    }

    /// Whether what `waiter` wants of `blocker` is the wallet's, and not an application's.
    fn contends(&self, waiter: Pid, blocker: Pid) -> bool {
        let writes = |table| self.written_by(blocker).any(|written| written == table);
        let queued_row = self.of(waiter).find_map(|lock| match lock.target {
            Target::Row(table) => Some(table),
            _ => None,
        });
        match self.of(waiter).find(|lock| lock.wanted != 0).map(|lock| lock.target) {
            Some(Target::Table(table)) => {
                self.knows_table_lockers
                    && self.tables.contains(&table)
                    && (writes(table) || self.queues_to_stop_changes(blocker))
            }
            // A wait for a unique key, or to strengthen one's own lock, names no row.
            Some(Target::Row(_) | Target::Transaction) => {
                queued_row.map_or_else(|| self.written_by(waiter).any(writes), writes)
            }
            _ => false,
        }
    }

    /// All who hold `waiter` up in the wallet, directly or through others. Each comes with
    /// whether it is at the head of its chain, and so not merely waiting its turn.
    pub fn in_the_way(&self, waiter: Pid, blockers: impl Fn(Pid) -> Vec<Pid>) -> Vec<(Pid, bool)> {
        let (mut found, mut next) = (vec![(waiter, false)], 0);
        while let Some(&(pid, _)) = found.get(next) {
            let waits = self.of(pid).any(|lock| lock.wanted != 0);
            let mut ahead = if waits { blockers(pid) } else { Vec::new() };
            ahead.retain(|&blocker| self.contends(pid, blocker));
            found[next].1 = ahead.is_empty();
            for blocker in ahead {
                if found.iter().all(|&(known, _)| known != blocker) {
                    found.push((blocker, false));
                }
            }
            next += 1;
        }
        found.split_off(1)
    }
}
