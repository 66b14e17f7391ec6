//! Whether an update leaves a scope of several parents where it is.

use super::model::Facts;
use super::scope::Place;
use super::store::Store;
use crate::error::Result;

/// Whether `named`, a row's parent columns, are all above the scope already, and leave out none that
/// is. Where each column of a type names another parent, any further one was added by hand.
pub fn is_unchanged(place: Place<'_>, named: &[Place<'_>]) -> Result<bool> {
    Store::ask(None, |store| {
        let Some(scope) = store.scope(place, "")? else { return Ok(false) };
        let parents = store.parents(scope);
        for Place { kind, .. } in named {
            let kind_id = store.scope_type(kind)?;
            let (mut columns, mut found) = (0, Vec::new());
            for &column in named.iter().filter(|column| column.kind == *kind) {
                columns += 1;
                let id = store.scope(column, "")?;
                if column.key.is_some() && !parents.iter().any(|parent| Some(parent.id) == id) {
                    return Ok(false);
                }
                found.extend(id.filter(|id| !found.contains(id)));
            }
            let is_left_out =
                parents.iter().any(|it| it.kind == kind_id && !found.contains(&it.id));
            if found.len() < columns && is_left_out {
                return Ok(false);
            }
        }
        Ok(true)
    })
}
