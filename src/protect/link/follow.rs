//! What the triggers on a linked table do.

use std::cell::Cell;
use std::rc::Rc;

use super::claim::Claim;
use super::definition::Link;
use super::roles;
use super::waiting::{Holder, State};
use super::{backlog, confinement, creator, duplicates, given, retry, scopes, triggers};
use crate::error::Result;
use crate::pg::time::Timestamp;
use crate::pg::transaction::Local;
use crate::pg::trigger::{self, Trigger};
use crate::pg::value::Tuple;
use crate::pg::{db, load_mode, report};

/// A row, as each link of its table reads it.
type Claims = Rc<[(Link, Option<Claim>)]>;

thread_local! {
    /// Rows that an update has deleted from one partition and is about to insert into another,
    /// each with the depth of its trigger. The application's own triggers may run in between.
    static MOVING: Local<Vec<(i32, Claims)>> = const { Local::unset() };
    static WARNED: Cell<Option<Timestamp>> = const { Cell::new(None) };
}

/// Warns, once in a statement, if the trigger's table has no link.
pub fn is_linked(trigger: &Trigger<'_>) -> bool {
    let is_linked = super::is_linked(trigger.table());
    let statement = Some(Timestamp::statement_start());
    if !is_linked && WARNED.replace(statement) != statement {
        report::warn(
            "this table has a link's triggers but no link, so its rows give no scopes or roles",
            "A schema-only copy leaves links out. Link the table again, or call wallet_unlink.",
        );
    }
    is_linked
}

/// For a dump's rows, which may or may not come with what they gave.
pub fn compare_at_commit(trigger: &Trigger<'_>) {
    if !trigger.is_for_row() {
        Link::of_part(trigger.table()).iter().for_each(|link| backlog::doubt(link.root));
    }
}

pub fn fired(trigger: &Trigger<'_>) -> Result<()> {
    let links = Link::of_part(trigger.table());
    // As with a foreign key, a row may name what is not there while triggers are off.
    let is_strict = !load_mode::triggers_are_off() && !trigger.is_disabled(triggers::CHECK);
    let read = |row: Tuple<'_>, is_strict| -> Result<Claims> {
        links.iter().map(|link| Ok((link.clone(), Claim::of(link, row, is_strict)?))).collect()
    };
    let mut old = trigger.old_row().map(|row| read(row, false)).transpose()?.unwrap_or_default();
    let root = links.first().map(|link| link.root);
    if let Some(moving) = take_moving() {
        if trigger.is_for_row() && trigger.operation() == "insert" && Some(moving[0].0.root) == root
        {
            old = moving;
        } else {
            // A trigger of the owner's kept it from arriving.
            take_back(&moving)?;
        }
    }
    match trigger.new_row() {
        Some(new) => {
            let state = if is_strict { State::Required } else { State::New };
            for (link, claim) in read(new, is_strict)?.iter() {
                let before = old.iter().find(|old| old.0.is_twin_of(link));
                let before = before.and_then(|(was, claim)| Some((was, claim.as_ref()?)));
                match claim {
                    Some(Claim::Scope(claim))
                        if is_strict && trigger.operation() == "insert" && old.is_empty() =>
                    {
                        creator::reward(link, claim, scopes::add(link, claim, state)?)?;
                    }
                    _ => change(before, link, claim.as_ref(), state)?,
                }
            }
        }
        None if trigger.is_move() && !old.is_empty() => {
            let mut moving = MOVING.with(Local::get).unwrap_or_default();
            moving.push((trigger::depth(), old));
            MOVING.with(|local| local.set(moving));
        }
        None if trigger.is_for_row() => take_back(&old)?,
        None => {
            if trigger.operation() == "truncate" {
                links.iter().rev().for_each(empty);
                duplicates::offer_all();
            }
            retry::circles();
        }
    }
    Ok(())
}

fn take_moving() -> Option<Claims> {
    let mut moving = MOVING.with(Local::get).filter(|moving| !moving.is_empty())?;
    let (_, claims) = moving.pop_if(|(depth, _)| *depth >= trigger::depth())?;
    MOVING.with(|local| local.set(moving));
    Some(claims)
}

fn empty(Link { id, .. }: &Link) {
    given::delete_all(*id);
    db::write("DELETE FROM wallet.scopes WHERE sc_link = $1", &[id]);
    db::write("DELETE FROM wallet.waiting_rows WHERE wr_link = $1", &[id]);
}

/// Roles first, or they would wait for the scope that the same row takes with it.
fn take_back(claims: &Claims) -> Result<()> {
    let mut given = claims.iter().rev().filter_map(|(link, claim)| Some((link, claim.as_ref()?)));
    given.try_for_each(|(link, claim)| withdraw(link, claim).map(drop))
}

/// Returns who had each of the row's roles.
fn withdraw(link: &Link, claim: &Claim) -> Result<Vec<Option<Holder>>> {
    let (holders, is_known) = match claim {
        Claim::Scope(claim) => (Vec::new(), scopes::remove(link, claim)?),
        Claim::Role(claim) => {
            let holders: Vec<_> = roles::slots(link)
                .into_iter()
                .map(|slot| roles::take_back(link, claim, slot))
                .collect();
            let is_known = !holders.contains(&None);
            (holders, is_known)
        }
    };
    if !is_known {
        // An application's trigger has changed a row before this one heard of it.
        backlog::doubt(link.root);
    }
    Ok(holders)
}

fn change(
    old: Option<(&Link, &Claim)>,
    link: &Link,
    new: Option<&Claim>,
    state: State,
) -> Result<()> {
    match (old, new) {
        (Some((was, old)), Some(new)) if was.id == link.id && old == new => Ok(()),
        (Some((was, Claim::Scope(old))), Some(Claim::Scope(new))) => {
            scopes::change((was, old), (link, new), state)
        }
        (_, Some(Claim::Role(new))) => {
            confinement::require_within(link, new)?;
            let had = old.map(|(was, old)| withdraw(was, old)).transpose()?;
            let had = had.into_iter().flatten().flatten().next();
            let is_same_name =
                matches!(old, Some((_, Claim::Role(old))) if old.username == new.username);
            let holder = had.filter(|_| is_same_name).unwrap_or(Holder::Named);
            roles::slots(link)
                .into_iter()
                .try_for_each(|slot| roles::give(link, new, slot, holder, state))
        }
        (_, Some(Claim::Scope(new))) => scopes::add(link, new, state).map(drop),
        (old, None) => old.map_or(Ok(()), |(was, old)| withdraw(was, old).map(drop)),
    }
}
