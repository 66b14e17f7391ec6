//! The rows of `wallet.waiting_rows`: what linked rows ask for, and cannot have yet.

use super::backlog;
use super::claim::Parent;
use crate::pg::Oid;
use crate::pg::db::{self, Params};
use crate::pg::time::Timestamp;
use crate::pg::value::{Row, Tuple};

#[derive(Clone, Copy, PartialEq)]
pub enum State {
    /// The commit fails unless what it names has appeared by then.
    Required,
    /// It began to wait in this transaction, and may go on waiting.
    New,
    Waiting,
    /// Only `wallet_link_sync` gives it.
    Held,
    /// Its user is gone. A namesake must not get it.
    Orphaned,
}

impl State {
    const NAMES: [(Self, &str); 5] = [
        (Self::Required, "required"),
        (Self::New, "new"),
        (Self::Waiting, "waiting"),
        (Self::Held, "held"),
        (Self::Orphaned, "orphaned"),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    pub fn named(name: &str) -> Self {
        Self::NAMES.into_iter().find(|state| state.1 == name).map_or(Self::Held, |state| state.0)
    }

    pub fn may_be_given(self) -> bool {
        !matches!(self, Self::Held | Self::Orphaned)
    }
}

/// Whom a row's username means. It stays with the user who had the name when the row came.
#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    /// Whoever has the name now.
    Named,
    User(i32),
    /// Someone who has been deleted.
    Nobody,
}

impl Holder {
    pub fn of(user: Option<i32>, state: State) -> Self {
        match (user, state) {
            (Some(user), _) => Self::User(user),
            (None, State::Orphaned) => Self::Nobody,
            (None, _) => Self::Named,
        }
    }
}

#[derive(Clone)]
pub enum Role {
    Id(i32),
    /// As the row spells it, which may be an alias.
    Named(String),
}

/// One role that a row gives, or with none a place in a group.
#[derive(Clone)]
pub struct Grant {
    pub source: String,
    pub scope: Parent,
    /// Empty if the role is a group's.
    pub username: String,
    /// The user whom the name meant, once that is known.
    pub user: Option<i32>,
    pub group: Option<String>,
    pub role: Option<Role>,
    pub expires: Option<Timestamp>,
}

pub enum Wish {
    Grant(Grant),
    Parent { child: i32, parent: Parent },
}

pub struct Waiting {
    pub link: i32,
    pub state: State,
    pub wish: Wish,
}

impl Row for Waiting {
    fn from_tuple(row: Tuple<'_>) -> Self {
        let scope = (row.get("wr_type"), row.get("wr_key"));
        let wish = match row.get("wr_child") {
            Some(child) => Wish::Parent { child, parent: scope },
            None => Wish::Grant(Grant {
                source: row.get("wr_source"),
                scope,
                username: row.get::<Option<String>>("wr_username").unwrap_or_default(),
                user: row.get("wr_user"),
                group: row.get("wr_group"),
                role: (row.get::<Option<i32>>("wr_role").map(Role::Id))
                    .or_else(|| row.get::<Option<String>>("wr_role_name").map(Role::Named)),
                expires: row.get("wr_expires"),
            }),
        };
        Self { link: row.get("wr_link"), state: State::named(&row.get::<String>("wr_state")), wish }
    }
}

impl Waiting {
    pub fn insert(&self) {
        let (scope, child, grant) = match &self.wish {
            Wish::Grant(grant) => (&grant.scope, None, Some(grant)),
            Wish::Parent { child, parent } => (parent, Some(*child), None),
        };
        let (role, role_name) = match grant.and_then(|grant| grant.role.as_ref()) {
            Some(Role::Id(id)) => (Some(*id), None),
            Some(Role::Named(name)) => (None, Some(name)),
            None => (None, None),
        };
        db::write(
            "INSERT INTO wallet.waiting_rows
             SELECT li_table, li_id, $2, $3, $4, $5, $6, nullif($7, ''), $8, $9, $10, $11, $12 FROM wallet.links WHERE li_id = $1",
            &[
                &self.link,
                &self.state.name(),
                &scope.0,
                &scope.1,
                &child,
                &grant.map(|grant| &grant.source),
                &grant.map(|grant| &grant.username),
                &grant.and_then(|grant| grant.user),
                &role,
                &role_name,
                &grant.and_then(|grant| grant.group.as_ref()),
                &grant.and_then(|grant| grant.expires),
            ],
        );
        if matches!(self.state, State::Required | State::New) {
            backlog::add(|backlog| backlog.has_waiting = true);
        }
    }

    /// Removes and returns the rows of links that meet the condition.
    pub fn take(condition: &str, params: Params<'_>) -> Vec<Self> {
        let sql = format!(
            "DELETE FROM wallet.waiting_rows WHERE wr_link IS NOT NULL AND {condition} RETURNING *"
        );
        db::write_rows(&sql, params)
    }
}

/// Forgets what was kept of a table that has been dropped.
pub fn forget(tables: &Vec<Oid>) {
    for table in tables {
        db::write("DELETE FROM wallet.waiting_rows WHERE wr_table = $1::oid", &[table]);
    }
}
