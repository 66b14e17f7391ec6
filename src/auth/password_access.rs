//! Who may set and try a user's password.

use super::credential::{self, PASSWORD};
use super::throttle;
use crate::acl::authority;
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::user::password;
use crate::{input, lock};

fn require_manager(caller: &Caller, action: &str, username: &str) -> Result<()> {
    let attempt = Attempt::new(action, Some(input::name("username", username)?));
    authority::require_manager(caller, &[username], attempt, &format!("{action} for {username}"))
}

/// It is recorded and throttled like a login, so it needs the primary.
fn is_password(caller: &Caller, username: &str, guess: &str) -> Result<bool> {
    let verify = || credential::verify(PASSWORD, username, guess, None);
    Ok(throttle::guess(caller, input::name("username", username)?, verify)?.is_some())
}

pub fn set(caller: &Caller, username: &str, new: Option<&str>, old: Option<&str>) -> Result<()> {
    const ACTION: &str = "set password";
    let is_own = caller.is_only(username) && new.is_some() && old.is_some();
    if !is_own {
        input::name("username", username)?;
        require_manager(caller, ACTION, username).map_err(|error| {
            error.hint(
                "Only ADMIN and the user's managers may, or the user with their old_password.",
            )
        })?;
    }
    if !old.map_or(Ok(true), |old| is_password(caller, username, old))? {
        return Err(Error::login_refused(format!("wrong password for {username}")));
    }
    let set = || password::set(caller, username, new);
    if is_own { set() } else { lock::as_manager(set) }
}

pub fn check(caller: &Caller, username: &str, guess: &str) -> Result<bool> {
    const ACTION: &str = "check password";
    if !caller.is_only(username) {
        require_manager(caller, ACTION, username)?;
    }
    is_password(caller, username, guess)
}
