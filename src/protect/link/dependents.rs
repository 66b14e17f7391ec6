//! What linked rows gave, when the scope or user that they name comes, goes or is renamed.

use super::waiting::State;
use super::{backlog, given, groups, retry};
use crate::error::Result;
use crate::pg::trigger::Trigger;
use crate::pg::value::Tuple;
use crate::pg::{db, report};
use crate::role::PERSONAL;
use crate::role::scope::{self, Place};

/// Before a row of `table` is changed, while all that refers to it is still there.
pub fn before_change(trigger: &Trigger<'_>, table: &str) {
    let Some(old) = trigger.old_row() else { return };
    let new = trigger.new_row();
    let differs = |column: &str| new.is_none_or(|new| new.text(column) != old.text(column));
    if table == "scope_parents" {
        backlog::add(|backlog| backlog.has_left_parent = true);
    }
    match (table, new) {
        ("scopes", _) if differs("sc_key") => scope_leaves(old),
        ("scope_parents", _)
            if trigger.is_from_client() && old.get("sp_linked") && !trigger.is_cascade() =>
        {
            hold_back_parent(old.get("sp_scope"), old.get("sp_parent"));
        }
        ("users", None) => user_leaves(old),
        ("users", Some(new)) if differs("us_name") => user_is_renamed(old, new),
        _ => {}
    }
}

pub fn after_change(trigger: &Trigger<'_>, table: &str) {
    let group = match (table, trigger.old_row()) {
        ("linked_members", Some(old)) => old.get("lm_group"),
        ("assignments", Some(old)) if old.text("ag_link").is_some() => old.get("ag_group"),
        _ => None,
    };
    group.into_iter().for_each(groups::note_loss);
    let Some(new) = trigger.new_row() else { return };
    let is_new =
        |column: &str| trigger.old_row().is_none_or(|old| old.text(column) != new.text(column));
    let keep = |state| state;
    if table == "scopes" && is_new("sc_key") {
        backlog::add(|backlog| backlog.new_scopes.extend([new.get::<i32>("sc_id") as u32]));
        let (kind, key): (i32, String) = (new.get("sc_type"), new.get("sc_key"));
        retry::some(
            &format!("wr_type = $1 AND wr_key = $2 AND {}", retry::EXPECTANT),
            &[&kind, &key],
            keep,
        );
    } else if table == "users" && is_new("us_name") {
        backlog::add(|backlog| backlog.new_users.extend([new.get::<i32>("us_id") as u32]));
        let condition = format!("wr_username = $1 AND wr_user IS NULL AND {}", retry::EXPECTANT);
        retry::some(&condition, &[&new.get::<String>("us_name")], keep);
    }
}

/// The rows still name the old key, so they wait for a scope that has it. A personal scope stands
/// for a user, though, whose namesake is someone else.
fn scope_leaves(scope: Tuple<'_>) {
    let id: i32 = scope.get("sc_id");
    let state = if scope.get::<i32>("sc_type") == PERSONAL { State::Orphaned } else { State::New };
    let mut moved = given::withdraw(state, "holder", "scope = $1", &[&id]);
    moved += withdraw_parents(state, "sp_parent = $1", &[&id]);
    if moved > 0 {
        backlog::add(|backlog| backlog.has_waiting = true);
    }
}

fn withdraw_parents(state: State, condition: &str, params: db::Params<'_>) -> u64 {
    let sql = format!(
        "INSERT INTO wallet.waiting_rows SELECT li_table, li_id, '{}', parent.sc_type, parent.sc_key, sp_scope
         FROM wallet.scope_parents JOIN wallet.scopes parent ON parent.sc_id = sp_parent
         JOIN wallet.scopes child ON child.sc_id = sp_scope JOIN wallet.links ON li_id = child.sc_link
         WHERE sp_linked AND {condition} FOR UPDATE OF scope_parents",
        state.name()
    );
    let moved = db::write(&sql, params);
    if moved > 0 && state != State::Held {
        db::write(
            &format!("DELETE FROM wallet.scope_parents WHERE sp_linked AND {condition}"),
            params,
        );
    }
    moved
}

/// `wallet_scope_remove_parent`.
pub fn remove_parent(place: Place<'_>, parent: Place<'_>) -> Result<()> {
    hold_back_parent(place.hold()?, parent.hold()?);
    scope::remove_parent(place, parent)
}

/// Before ADMIN takes a scope from below a parent. If its row names that parent, nothing but
/// `wallet_link_sync` puts it back.
fn hold_back_parent(child: i32, parent: i32) {
    if withdraw_parents(State::Held, "sp_scope = $1 AND sp_parent = $2", &[&child, &parent]) > 0 {
        report::warn(
            "a row of a linked table still names that parent",
            "Change the row too, or wallet_link_sync will put the parent back.",
        );
    }
}

/// SQL for the waiting rows that mean the user with id `$1` and name `$2`.
const OF_USER: &str =
    "(wr_user = $1 OR wr_username = $2 AND wr_user IS NULL AND wr_state <> 'orphaned')";

fn user_leaves(user: Tuple<'_>) {
    let (id, name): (i32, String) = (user.get("us_id"), user.get("us_name"));
    let orphan = format!(
        "UPDATE wallet.waiting_rows SET wr_state = 'orphaned', wr_user = NULL WHERE {OF_USER}"
    );
    db::write(&orphan, &[&id, &name]);
    given::withdraw(State::Orphaned, "NULL", "holder = $1", &[&id]);
}

fn user_is_renamed(old: Tuple<'_>, new: Tuple<'_>) {
    let (id, name): (i32, String) = (old.get("us_id"), old.get("us_name"));
    db::write(
        &format!("UPDATE wallet.waiting_rows SET wr_user = $1 WHERE {OF_USER}"),
        &[&id, &name],
    );
    given::follow_rename(id, &name, &new.get::<String>("us_name"));
}
