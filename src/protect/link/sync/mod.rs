//! Comparing what the wallet holds from a table with the table's rows, and mending the difference.
//!
//! Both are read from one snapshot. Every commit has left them equal, so what differs is this
//! transaction's own work or damage, and no lock is needed against other writers.

mod bulk;
mod roles;
mod scopes;

use foldhash::HashMap;

use super::claim::Claim;
use super::definition::Link;
use super::waiting::State;
use crate::error::Result;
use crate::pg::db::Snapshot;
use crate::pg::{self, Oid, memory};
use crate::protect::table::Table;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// ADMIN is linking the table. Only here is a scope that was made by hand adopted: a writer
    /// could otherwise take one over, and then move or delete it.
    Link,
    /// A partition has joined.
    Attach,
    Repair,
    /// Takes back, and gives nothing.
    Upgrade,
    /// Changes nothing.
    Count,
}

impl Mode {
    fn state(self) -> State {
        match self {
            Self::Link | Self::Attach => State::Required,
            Self::Repair => State::New,
            Self::Upgrade | Self::Count => State::Held,
        }
    }
}

#[derive(Default)]
pub struct Differences {
    pub count: usize,
    /// The first few, in words. Only `Mode::Count` is sure to give any.
    pub examples: Vec<String>,
}

impl Differences {
    fn describe(&mut self, words: impl FnOnce() -> String) {
        if self.examples.len() < 3 {
            self.examples.push(words());
        }
    }

    fn add(&mut self, words: impl FnOnce() -> String) {
        self.count += 1;
        self.describe(words);
    }
}

fn each_link(
    root: Oid,
    mode: Mode,
    only: impl Fn(&Link) -> bool,
    mut work: impl FnMut(&Sync) -> Result<()>,
) -> Result<()> {
    let mut links = Link::of_root(root);
    links.retain(only);
    while let Some(first) = links.first().cloned() {
        let twins: Vec<Link> = links.extract_if(.., |link| link.is_twin_of(&first)).collect();
        let ids = twins.iter().map(|link| link.id).collect();
        work(&Sync { ids, twins, mode, snapshot: Snapshot::fresh() })?;
    }
    Ok(())
}

/// `only` chooses among the links of the table's parts.
pub fn run(root: Oid, mode: Mode, only: impl Fn(&Link) -> bool) -> Result<Differences> {
    let mut differences = Differences::default();
    each_link(root, mode, only, |sync| {
        if sync.twins[0].makes_scopes() {
            sync.scopes(&mut differences)
        } else {
            sync.roles(&mut differences)
        }
    })?;
    Ok(differences)
}

/// For a link that has just been made.
pub fn run_first(link: &Link) -> Result<()> {
    let (is_new, mut is_whole) = (|other: &Link| other.is_twin_of(link), true);
    each_link(link.root, Mode::Link, is_new, |sync| {
        sync.fill().map(|is_filled| is_whole &= is_filled)
    })?;
    if is_whole { Ok(()) } else { run(link.root, Mode::Link, is_new).map(drop) }
}

/// One link, over all the parts of its table.
struct Sync {
    twins: Vec<Link>,
    ids: Vec<i32>,
    mode: Mode,
    snapshot: Snapshot,
}

/// Digests stand for keys and names, so that a million rows take some tens of megabytes.
type Digest = [u8; 16];

fn entry<V: Default>(map: &mut HashMap<Digest, V>, key: Digest) -> &mut V {
    memory::require(map.try_reserve(1));
    map.entry(key).or_default()
}

impl Sync {
    fn each_claim(&self, mut visit: impl FnMut(&Link, Claim) -> Result<()>) -> Result<()> {
        self.twins.iter().try_for_each(|link| self.each_claim_of(link, |claim| visit(link, claim)))
    }

    fn each_claim_of(&self, link: &Link, mut visit: impl FnMut(Claim) -> Result<()>) -> Result<()> {
        let is_strict = self.mode.state() == State::Required;
        if !Table::find(link.part)?.holds_rows {
            return Ok(());
        }
        pg::table::scan_at(&self.snapshot, link.part, |row| {
            Claim::of(link, row, is_strict)?.map_or(Ok(()), &mut visit)
        })
    }
}
