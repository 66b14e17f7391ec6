//! Assigning roles by hand. The triggers validate and record.

use std::fmt;

use super::manage::role_in;
use super::scope::Place;
use crate::entity::{GROUP, USER, changed};
use crate::error::{Error, Result};
use crate::pg::time::Timestamp;
use crate::pg::{db, report};
use crate::user::manage::removed_by_hand;

#[derive(Clone, Copy)]
pub enum Assignee<'a> {
    User(&'a str),
    Group(&'a str),
    Everyone,
}

impl fmt::Display for Assignee<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::User(name) => write!(out, "user {name}"),
            Self::Group(name) => write!(out, "group {name}"),
            Self::Everyone => out.write_str("everyone"),
        }
    }
}

impl<'a> Assignee<'a> {
    pub fn name(self) -> Option<&'a str> {
        match self {
            Self::User(name) | Self::Group(name) => Some(name),
            Self::Everyone => None,
        }
    }

    /// Runs `work` with SQL for the assignments that match, and its five parameters.
    fn matching<T>(
        self,
        role: &str,
        place: Place<'_>,
        work: impl FnOnce(&str, db::Params<'_>) -> T,
    ) -> Result<T> {
        let (whose, user, group) = match self {
            Self::User(name) => ("ag_user = $1", Some(USER.hold(name)?), None),
            Self::Group(name) => ("ag_group = $2", None, Some(GROUP.hold(name)?)),
            Self::Everyone => ("ag_everyone", None, None),
        };
        let (scope, is_everyone) = (place.hold()?, matches!(self, Self::Everyone));
        let params =
            [&user as _, &group as _, &is_everyone as _, &role_in(scope, role)? as _, &scope as _];
        Ok(work(&format!("{whose} AND ag_role = $4 AND ag_scope = $5"), &params))
    }

    /// An assignment that is there already takes the new expiry.
    pub fn assign(self, role: &str, place: Place<'_>, expires: Option<Timestamp>) -> Result<()> {
        let rows = self.matching(role, place, |matching, params| {
            let params = [params, &[&expires as _]].concat();
            let insert = "INSERT INTO wallet.assignments (ag_user, ag_group, ag_everyone, ag_role, ag_scope, ag_expires)
                          VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING";
            let update = format!(
                "UPDATE wallet.assignments SET ag_expires = $6
                 WHERE {matching} AND ag_link IS NULL AND ag_expires IS DISTINCT FROM $6"
            );
            match db::write(insert, &params) {
                0 => db::write(&update, &params),
                rows => rows,
            }
        })?;
        changed(rows, || Error::exists(format!("{self} already has role {role} in {place}")))?;
        if let Some(expires) = expires.filter(|expires| expires.has_passed()) {
            report::warn(format!("this assignment expired at {expires}"), "It grants nothing.");
        }
        Ok(())
    }

    pub fn unassign(self, role: &str, place: Place<'_>) -> Result<()> {
        self.matching(role, place, |matching, params| {
            let removed = db::write(&format!("DELETE FROM wallet.assignments WHERE {matching} AND ag_link IS NULL"), params);
            let linked = format!(
                "SELECT li_table::text FROM wallet.assignments JOIN wallet.links ON li_id = ag_link WHERE {matching} LIMIT 1"
            );
            let follows = db::row::<String>(&linked, params)
                .map(|table| format!("{self} has role {role} in {place} through a row of {table}"));
            removed_by_hand(removed, follows, || format!("{self} does not have role {role} in {place}"))
        })?
    }
}
