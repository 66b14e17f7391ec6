//! Whether a session still holds. It is asked at each use, so that a revocation is immediate.

use super::store;
use crate::auth::credential;
use crate::identity::{Context, Session};
use crate::pg::time::Timestamp;
use crate::role::scope::Place;
use crate::role::{GLOBAL, evaluate};
use crate::user::directory::{self, Directory};

impl Context {
    pub fn place(&self) -> Place<'_> {
        Place { kind: &self.kind, key: self.key.as_deref() }
    }
}

/// The id of the session's scope, or why the user may not have the session.
pub(super) fn scope_of(session: &Session) -> Result<i32, String> {
    credential::require_usable(&session.method).map_err(|error| error.message)?;
    if session.account.is_none()
        || session.account != Directory::at(None).account(&session.username)
    {
        return Err("the user is unknown, or their password has changed".to_owned());
    }
    if directory::is_disabled(None, &session.username) {
        return Err("the user is disabled".to_owned());
    }
    let connect = |context: &Context| {
        let place = context.place();
        evaluate::connect(&session.username, place)
            .ok_or_else(|| format!("the user may not connect to {place}"))
    };
    connect(&session.login).and_then(|_| connect(&session.context))
}

/// Each statement that uses a session also renews it, and so learns of a logout elsewhere.
pub fn holds(session: &Session, scope: Option<i32>) -> bool {
    if scope_of(session) != Ok(scope.unwrap_or(GLOBAL)) {
        return false;
    }
    let statement = Timestamp::statement_start();
    if session.renewed.get().is_none_or(|(during, _)| during != statement) {
        session.renewed.set(store::renew(&session.id).map(|expires| (statement, expires)));
    }
    session.renewed.get().is_some()
}
