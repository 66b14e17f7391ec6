//! The scope that a linked row stands for, and its parents.

use super::claim::{Parent, ScopeClaim};
use super::definition::Link;
use super::waiting::{State, Waiting, Wish};
use super::{backlog, duplicates};
use crate::entity::SCOPE_TYPE;
use crate::error::{Error, Result};
use crate::pg::db;
use crate::role::scope::{self, Place};
use crate::role::{self};

pub fn hold((kind, key): &Parent) -> Result<i32> {
    if *kind == role::GLOBAL && key.is_empty() {
        return Ok(role::GLOBAL);
    }
    let scope = scope::hold(*kind, key).ok_or_else(|| {
        Place { kind: &SCOPE_TYPE.name(*kind).unwrap_or_default(), key: Some(key) }.not_found()
    })?;
    require_in_snapshot("SELECT FROM wallet.scopes WHERE sc_id = $1", scope);
    Ok(scope)
}

/// A foreign key would refuse what is newer than the transaction's snapshot, with an error that
/// no client tries again.
pub fn require_in_snapshot(query: &str, id: i32) {
    if db::Snapshot::of_transaction()
        .is_some_and(|snapshot| snapshot.row::<()>(query, &[&id]).is_none())
    {
        Error::must_retry("could not serialize access: a linked row names a user, group or scope that is newer than this transaction").hint("Try the transaction again.").raise();
    }
}

/// Puts the scope below the parent. If it cannot, it waits, and the error says for what.
pub fn place(link: i32, child: i32, parent: Parent, state: State) -> Result<()> {
    let put = |parent: i32| {
        let adopt = "UPDATE wallet.scope_parents SET sp_linked = true WHERE sp_scope = $1 AND sp_parent = $2";
        if !state.may_be_given() {
            let is_there = state == State::Held && db::write(adopt, &[&child, &parent]) == 1;
            return is_there
                .then_some(())
                .ok_or_else(|| Error::not_found("the parent is withheld"));
        }
        role::triggers::require_no_circle(child, parent)?;
        db::write(
            "INSERT INTO wallet.scope_parents VALUES ($1, $2, true)
             ON CONFLICT (sp_scope, sp_parent) DO UPDATE SET sp_linked = true",
            &[&child, &parent],
        );
        Ok(())
    };
    let placed = hold(&parent).and_then(put);
    placed.inspect_err(|_| Waiting { link, state, wish: Wish::Parent { child, parent } }.insert())
}

/// The parents that a scope has from its row, those that it waits for too.
pub const LINKED_PARENTS: &str = "
    SELECT p.sc_type, p.sc_key FROM wallet.scope_parents JOIN wallet.scopes p ON p.sc_id = sp_parent
    WHERE sp_scope = child.sc_id AND sp_linked
    UNION SELECT wr_type, wr_key FROM wallet.waiting_rows WHERE wr_child = child.sc_id AND wr_state <> 'duplicate'";

fn linked_parents(scope: i32) -> Vec<Parent> {
    db::rows(
        &format!("SELECT p.* FROM (SELECT $1 AS sc_id) child, LATERAL ({LINKED_PARENTS}) p"),
        &[&scope],
    )
}

/// Whether the scope is below just those parents, though a dump of 0.1.0 left them unmarked.
pub fn only_lacks_marks(scope: i32, wanted: &[Parent]) -> bool {
    let sql = "SELECT sc_type, sc_key FROM wallet.scope_parents JOIN wallet.scopes ON sc_id = sp_parent WHERE sp_scope = $1";
    let all: Vec<Parent> = db::rows(sql, &[&scope]);
    wanted.iter().all(|parent| all.contains(parent))
        && linked_parents(scope).iter().all(|parent| wanted.contains(parent))
}

fn leave(link: &Link, child: i32, (kind, key): &Parent) {
    let params = [&child as _, kind as _, key as _];
    let left = db::write(
        "DELETE FROM wallet.scope_parents USING wallet.scopes
         WHERE sp_scope = $1 AND sc_id = sp_parent AND sc_type = $2 AND sc_key = $3",
        &params,
    );
    let waiting = "wr_child = $1 AND wr_type = $2 AND wr_key = $3 AND wr_state <> 'duplicate'";
    if Waiting::take(waiting, &params).is_empty() && left == 0 {
        // Another transaction has given it that parent between the two.
        backlog::doubt(link.root);
    }
}

/// Parents that ADMIN added stay.
pub fn set_parents(link: &Link, scope: i32, wanted: &[Parent], state: State) {
    let had = linked_parents(scope);
    had.iter()
        .filter(|parent| !wanted.contains(parent))
        .for_each(|parent| leave(link, scope, parent));
    for parent in wanted.iter().filter(|parent| !had.contains(parent)) {
        place(link.id, scope, parent.clone(), state).ok();
    }
}

/// `id` is the one that the scope had before its table was unlinked.
pub fn insert(link: &Link, claim: &ScopeClaim, id: Option<i32>, state: State) -> Option<i32> {
    let scope = db::write_returning(
        "INSERT INTO wallet.scopes (sc_id, sc_type, sc_key, sc_link) VALUES ($1, $2, $3, $4)
         ON CONFLICT (sc_type, sc_key) DO NOTHING RETURNING sc_id",
        &[&id, &link.kind, &claim.key, &link.id],
    )?;
    for parent in &claim.parents {
        place(link.id, scope, parent.clone(), state).ok();
    }
    Some(scope)
}

/// Returns the new scope.
pub fn add(link: &Link, claim: &ScopeClaim, state: State) -> Result<i32> {
    if let Some(scope) = insert(link, claim, None, state) {
        return Ok(scope);
    }
    let stand_in = ScopeClaim { key: duplicates::stand_in(link, claim)?, ..claim.clone() };
    let scope = insert(link, &stand_in, None, state)
        .ok_or_else(|| duplicates::taken(link.kind, &claim.key))?;
    duplicates::wait(link, scope, claim);
    Ok(scope)
}

/// False if the wallet has not heard of the row.
pub fn remove(link: &Link, claim: &ScopeClaim) -> Result<bool> {
    if let Some(scope) = duplicates::withdraw(link, claim)? {
        return Ok(db::write("DELETE FROM wallet.scopes WHERE sc_id = $1", &[&scope]) == 1);
    }
    let sql = "DELETE FROM wallet.scopes WHERE sc_type = $1 AND sc_key = $2 AND sc_link = $3";
    let is_known = db::write(sql, &[&link.kind, &claim.key, &link.id]) == 1;
    duplicates::offer(link.kind, &claim.key);
    Ok(is_known)
}

/// Hands the scope, and the parents that it waits for, to the link of another partition.
pub fn move_to(link: &Link, scope: i32) {
    db::write("UPDATE wallet.scopes SET sc_link = $2 WHERE sc_id = $1", &[&scope, &link.id]);
    db::write(
        "UPDATE wallet.waiting_rows SET wr_link = $2 WHERE wr_child = $1",
        &[&scope, &link.id],
    );
}

/// The scope keeps its id, and so what was given in it by hand. The links differ if the row
/// changed partition.
pub fn change(
    (was, old): (&Link, &ScopeClaim),
    (link, new): (&Link, &ScopeClaim),
    state: State,
) -> Result<()> {
    let duplicate = duplicates::withdraw(was, old)?;
    let sql = "SELECT sc_id FROM wallet.scopes WHERE sc_type = $1 AND sc_key = $2 AND sc_link = $3 FOR NO KEY UPDATE";
    let scope = duplicate.or_else(|| db::write_returning(sql, &[&link.kind, &old.key, &was.id]));
    let Some(scope) = scope else {
        backlog::doubt(link.root);
        return add(link, new, state).map(drop);
    };
    if was.id != link.id {
        move_to(link, scope);
    }
    if old.key != new.key || duplicate.is_some() {
        let is_taken = scope::hold(link.kind, &new.key).is_some();
        let key = if is_taken { duplicates::stand_in(link, new)? } else { new.key.clone() };
        db::write("UPDATE wallet.scopes SET sc_key = $2 WHERE sc_id = $1", &[&scope, &key]);
        if is_taken {
            duplicates::wait(link, scope, new);
        }
        duplicates::offer(link.kind, &old.key);
    }
    if old.parents != new.parents {
        if linked_parents(scope).iter().filter(|had| old.parents.contains(had)).count()
            < old.parents.len()
        {
            leave_unmarked(link, scope, old);
        }
        set_parents(link, scope, &new.parents, state);
    }
    Ok(())
}

/// The row's old parents are not all marked as its own. Either events are out of order, or a dump
/// of 0.1.0 brought them with no marks. None of them may keep the scope.
fn leave_unmarked(link: &Link, scope: i32, old: &ScopeClaim) {
    backlog::doubt(link.root);
    old.parents.iter().for_each(|parent| leave(link, scope, parent));
}
