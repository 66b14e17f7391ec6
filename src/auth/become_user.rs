//! `wallet_become_user`.

use std::rc::Rc;

use super::lifetime::warn_if_fleeting;
use crate::entity::USER;
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity::{self, Caller};
use crate::input::{self, MAX_CHARACTERS};
use crate::role::evaluate;
use crate::role::scope::Place;
use crate::user::directory::{self, Directory};

const PRIVILEGE: &str = "become user";
const DEEPEST: usize = 16;

/// The privilege counts in the user's personal scope or above it, or in the session's context.
/// In a context, the user must be one who may connect there.
pub fn is_allowed(caller: &Caller, username: &str) -> bool {
    let holds_in =
        |place: Place<'_>| evaluate::privilege(caller, PRIVILEGE, place, true).unwrap_or(false);
    let context = caller.open_session().map_or(Place::GLOBAL, |session| session.context.place());
    Directory::at(None).account(username).is_some()
        && !directory::is_disabled(None, username)
        && evaluate::connect(username, context).is_some()
        && (holds_in(context) || holds_in(Place { kind: "personal", key: Some(username) }))
}

pub fn enter(caller: Rc<Caller>, username: &str) -> Result<()> {
    if !is_allowed(&caller, input::name("username", username)?) {
        let may_be_anyone = evaluate::privilege(&caller, PRIVILEGE, Place::GLOBAL, true)?;
        if may_be_anyone && Directory::at(None).account(username).is_none() {
            return Err(USER.not_found(username));
        }
        let error = Attempt::new("become", Some(username))
            .not_authorized(&caller, &format!("become {username}"));
        return Err(error.hint("It needs the privilege \"become user\", and a user who may connect to the session's context."));
    }
    if caller.personas().count() > DEEPEST {
        return Err(Error::past_limit(format!("wallet_become_user nests at most {DEEPEST} deep")));
    }
    let chain = [Some(&*caller.principal), caller.via.as_deref()]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" via ");
    // If the history has no room for them all, it names the person who began it.
    let first = || caller.personas().last().map(|first| first.principal.clone());
    let via = Some(chain).filter(|chain| chain.chars().count() <= MAX_CHARACTERS).or_else(first);
    let user = Caller::new(username.to_owned(), caller.host.clone());
    let (context, lifetime) = (caller.context, caller.lifetime);
    identity::assume(Rc::new(Caller { via, context, lifetime, limit: Some(caller), ..user }));
    warn_if_fleeting(lifetime, "Call it after BEGIN.");
    Ok(())
}

pub fn leave() -> Result<()> {
    let before = identity::assumed().and_then(|caller| caller.limit.clone());
    match before.ok_or_else(|| Error::wrong_state("the caller has not become anyone"))? {
        before if before.via.is_some() || before.session.is_some() || before.token.is_some() => {
            identity::assume(before)
        }
        _ => identity::detach(),
    }
    Ok(())
}
