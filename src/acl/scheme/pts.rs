//! `pts`: the users in an AFS group, directly or through the groups in it.

use super::{Link, Question, Scheme, answers, invalid, local_user};
use crate::config::settings::{PTS_AUTH, PTS_CELL, PTS_COMMAND, PTS_CONFIG, REALM};
use crate::error::{Error, Result};
use crate::external_call;
use crate::remote::pts::{self, Authentication, Cell};

pub(super) const SCHEME: Scheme =
    Scheme { name: "pts", is_local: false, allows_spaces: false, validate, verify };

fn validate(group: &str) -> Result<Link> {
    if matches!(group, "system:anyuser" | "system:authuser") {
        return Err(invalid("pts", group)
            .detail("AFS keeps no list of this group's members.")
            .hint("Use krb5-regex to admit a whole realm."));
    }
    match pts::flaw(group) {
        Some(flaw) => Err(invalid("pts", group).detail(flaw)),
        None => Ok(Link::default()),
    }
}

fn cell() -> Result<Cell> {
    let authentication = match external_call::required(&PTS_AUTH)?.as_str() {
        "token" => Authentication::Token,
        "localauth" => Authentication::CellKey,
        "none" => Authentication::Anonymous,
        _ => {
            let name = PTS_AUTH.name();
            return Err(Error::unconfigured(format!("{name} must be token, localauth or none")));
        }
    };
    let (program, name) =
        (external_call::required(&PTS_COMMAND)?, external_call::required(&PTS_CELL)?);
    Ok(Cell { program, name, config: PTS_CONFIG.get(), authentication })
}

fn verify(group: &str, question: &Question<'_>) -> Result<bool> {
    // A loaded entry has not been validated.
    validate(group)?;
    let cell = cell()?;
    let Some(user) = local_user::without_realm(question.principal)?.and_then(pts::user_name) else {
        return Ok(false);
    };
    answers::ask("pts", &[&cell.name, group, &user], |deadline| {
        cell.has_member(group, &user, deadline)
    })
}

/// For `wallet_doctor`.
pub fn probe() -> Result<String> {
    let cell = cell()?;
    external_call::required(&REALM)?;
    external_call::call("pts", |deadline| cell.probe(deadline))?;
    let caveat = match cell.authentication {
        Authentication::Anonymous => ", but without authentication, so answers can be forged",
        _ => "",
    };
    Ok(format!("cell {} answers{caveat}", cell.name))
}
