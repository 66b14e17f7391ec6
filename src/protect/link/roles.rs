//! The assignments and memberships that a linked row gives.

use super::claim::RoleClaim;
use super::definition::{Gives, Grants, Link};
use super::waiting::{Grant, Holder, Role, State, Waiting, Wish};
use super::{groups, namesakes, scopes};
use crate::entity::USER;
use crate::error::{Error, Result};
use crate::pg::db;
use crate::{role, user};

/// Each role of the claim. `None` stands for the one that the row chooses, or for a membership.
pub fn slots(link: &Link) -> Vec<Option<i32>> {
    match &link.gives {
        Gives::Roles(Grants { roles, role_column: None, .. }) if !roles.is_empty() => {
            roles.iter().copied().map(Some).collect()
        }
        _ => vec![None],
    }
}

pub fn give(
    link: &Link,
    claim: &RoleClaim,
    slot: Option<i32>,
    holder: Holder,
    state: State,
) -> Result<()> {
    let (user, state) = match holder {
        Holder::Named if namesakes::has_stale_twin(link.id, &claim.source) => {
            if state == State::Required {
                return Err(Error::wrong_state(format!(
                    "an equal row names an earlier user {}, who has been renamed or deleted",
                    claim.username
                ))
                .hint("Update or delete that row first."));
            }
            namesakes::orphan(&vec![link.id], &claim.username);
            (None, State::Orphaned)
        }
        Holder::Named => (None, state),
        Holder::User(user) => (Some(user), state),
        Holder::Nobody => (None, State::Orphaned),
    };
    let grant = Grant {
        source: claim.source.clone(),
        scope: (link.kind, claim.key.clone()),
        username: claim.username.clone(),
        user,
        group: claim.group.clone(),
        role: slot.map(Role::Id).or_else(|| claim.role.clone().map(Role::Named)),
        expires: claim.expires,
    };
    if let (State::Required, Some(group), None) = (state, &grant.group, &grant.role) {
        groups::adopt(link.id, group)?;
    }
    match place(link.id, grant, state) {
        // Nothing that comes later in the transaction could mend it.
        Err(error) if state == State::Required && !error.is_not_found() => Err(error),
        _ => Ok(()),
    }
}

/// Makes the assignment. If it cannot, the grant waits, and the error says for what.
pub fn place(link: i32, mut grant: Grant, state: State) -> Result<()> {
    let assigned = match state.may_be_given() {
        true => assign(link, &mut grant),
        false => Err(USER.not_found(&grant.username)),
    };
    assigned.inspect_err(|_| Waiting { link, state, wish: Wish::Grant(grant) }.insert())
}

fn assign(link: i32, grant: &mut Grant) -> Result<()> {
    if !grant.username.is_empty() {
        let user = grant.user.map_or_else(|| user::manage::hold_or_enrol(&grant.username), Ok)?;
        scopes::require_in_snapshot("SELECT FROM wallet.users WHERE us_id = $1", user);
        grant.user = Some(user);
    }
    let Grant { source, username, user, group, expires, .. } = &*grant;
    let Some(role) = &grant.role else {
        let group = groups::hold_open(link, group.as_deref().unwrap_or_default())?;
        let sql = "INSERT INTO wallet.linked_members SELECT $1, us_id, $3, $4, nullif($5, us_name) FROM wallet.users WHERE us_id = $2";
        db::write(sql, &[&group, user, &link, source, username]);
        return Ok(());
    };
    let scope = scopes::hold(&grant.scope)?;
    let (role, name) = match role {
        Role::Id(role) => (*role, ""),
        Role::Named(name) => (role::manage::role_in(scope, name)?, name.as_str()),
    };
    let group = group.as_deref().map(groups::hold).transpose()?;
    let sql = "INSERT INTO wallet.assignments
               SELECT $1, $2, $3, li_id, $5, (SELECT nullif($6, us_name) FROM wallet.users WHERE us_id = $1), $7, false, $8
               FROM wallet.links WHERE li_id = $4 AND $2 = ANY (li_roles)";
    if db::write(sql, &[user, &role, &scope, &link, source, username, &group, expires]) == 0 {
        return Err(Error::invalid(format!("role {name} is not one that this table may assign")));
    }
    Ok(())
}

/// Takes back one role of one row, and returns who had it. A twin of the row keeps its own.
/// `None` if the wallet has not heard of the row.
pub fn take_back(link: &Link, claim: &RoleClaim, slot: Option<i32>) -> Option<Holder> {
    let params = [&link.id as _, &claim.source as _, &slot as _];
    let sql = if matches!(&link.gives, Gives::Roles(grants) if grants.roles.is_empty()) {
        "DELETE FROM wallet.linked_members WHERE ctid = (
             SELECT ctid FROM wallet.linked_members WHERE lm_link = $1 AND lm_source = $2 LIMIT 1 FOR UPDATE) RETURNING lm_user"
    } else {
        "DELETE FROM wallet.assignments WHERE ctid = (
             SELECT ctid FROM wallet.assignments WHERE ag_link = $1 AND ag_source = $2 AND ag_role + 0 = coalesce($3, ag_role)
             LIMIT 1 FOR UPDATE) RETURNING ag_user"
    };
    db::write_returning(sql, &params).map(|user| Holder::of(user, State::New)).or_else(|| {
        let waiting = Waiting::take(
            "ctid = (SELECT ctid FROM wallet.waiting_rows WHERE wr_link = $1 AND wr_source = $2
                     AND ($3 IS NULL OR wr_role = $3) LIMIT 1 FOR UPDATE)",
            &params,
        );
        match waiting.first()? {
            Waiting { wish: Wish::Grant(grant), state, .. } => Some(Holder::of(grant.user, *state)),
            _ => None,
        }
    })
}
