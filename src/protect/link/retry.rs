//! Giving waiting rows what they wait for.

use super::waiting::{State, Waiting, Wish};
use super::{roles, scopes};
use crate::error::Result;
use crate::pg::{self, db::Params};

/// SQL for the rows that get what they name as soon as it is there.
pub const EXPECTANT: &str = "wr_state IN ('required', 'new', 'waiting')";

fn place(Waiting { link, wish, .. }: Waiting, state: State) -> Result<()> {
    pg::check_for_interrupts();
    match wish {
        Wish::Grant(grant) => roles::place(link, grant, state),
        Wish::Parent { child, parent } => scopes::place(link, child, parent, state),
    }
}

/// Parents first, since a role's alias may be one of a parent's.
fn take(condition: &str, params: Params<'_>) -> Vec<Waiting> {
    let mut rows = Waiting::take(condition, params);
    rows.sort_by_key(|row| matches!(row.wish, Wish::Grant(_)));
    rows
}

/// Tries the rows that meet the condition, and returns how many it could give. The rest go on
/// waiting, in the state that `then` makes of theirs.
pub fn some(condition: &str, params: Params<'_>, then: impl Fn(State) -> State) -> usize {
    let is_given = |row: Waiting| {
        let state = then(row.state);
        place(row, state).is_ok()
    };
    take(condition, params).into_iter().map(is_given).filter(|&is_given| is_given).count()
}

/// The last try for the rows that began to wait in this transaction.
pub fn at_commit() -> Result<()> {
    take("wr_state IN ('required', 'new')", &[]).into_iter().try_for_each(|row| {
        let is_required = row.state == State::Required;
        place(row, State::Waiting).or_else(|error| if is_required { Err(error) } else { Ok(()) })
    })
}
