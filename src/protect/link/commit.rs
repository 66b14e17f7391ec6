//! The last step of a transaction that has touched links, scopes or users.

use roaring::RoaringBitmap;

use super::backlog::{self, Backlog};
use super::sync::{self, Mode};
use super::{duplicates, groups, retry};
use crate::error::Result;
use crate::identity;
use crate::pg::mutex::{Mutex, Purpose};
use crate::pg::{db, extension};

const IDS_AT_ONCE: usize = 10_000;

pub fn settle() {
    if extension::is_current() {
        let settled = match backlog::read(|backlog| backlog.writer.clone()) {
            Some(writer) => identity::at_commit_as(writer, try_settle),
            None => try_settle(),
        };
        settled.unwrap_or_else(|error| error.raise());
    }
}

fn try_settle() -> Result<()> {
    duplicates::offer_all();
    for root in backlog::read(|backlog| backlog.unsure.clone()) {
        sync::run(root, Mode::Repair, |_| true)?;
    }
    duplicates::require_none()?;
    retry::circles();
    groups::delete_unused(&backlog::read(|backlog| backlog.lessened_groups.clone()));
    let Some(backlog) = backlog::take() else { return Ok(()) };
    take_turn(&backlog);
    if backlog.has_waiting {
        retry::at_commit()?;
    }
    if db::row::<()>("SELECT FROM wallet.waiting_rows WHERE wr_state = 'waiting' LIMIT 1", &[])
        .is_some()
    {
        retry_for(
            &backlog.new_scopes,
            "(wr_type, wr_key) IN (SELECT sc_type, sc_key FROM wallet.scopes WHERE sc_id = ANY ($1))",
        );
        retry_for(
            &backlog.new_users,
            "wr_user IS NULL AND wr_username IN (SELECT us_name FROM wallet.users WHERE us_id = ANY ($1))",
        );
    }
    Ok(())
}

/// One transaction may leave a row waiting for the scope that another is making, each unseen by
/// the other. The lock lasts through the commit, so whichever of them comes second sees both.
fn take_turn(backlog: &Backlog) {
    let lock = Mutex::in_database(Purpose::WaitingRows, 0);
    let sql = "SELECT FROM wallet.waiting_rows WHERE wr_state = 'new' LIMIT 1";
    if backlog.has_waiting && db::row::<()>(sql, &[]).is_some() {
        lock.lock();
    } else if !(backlog.new_scopes.is_empty() && backlog.new_users.is_empty()) {
        lock.lock_shared();
    }
}

fn retry_for(ids: &RoaringBitmap, condition: &str) {
    let mut ids = ids.iter().map(|id| id as i32).peekable();
    while ids.peek().is_some() {
        let some: Vec<i32> = ids.by_ref().take(IDS_AT_ONCE).collect();
        retry::some(&format!("wr_state = 'waiting' AND {condition}"), &[&some], |state| state);
    }
}
