//! The functions that change users, groups and rules. The triggers validate and record.

use crate::entity::{GROUP, Kind, USER, changed};
use crate::error::{Error, Result};
use crate::pg::db::{self, Reader};
use crate::pg::{Oid, report, roles};
use crate::{config, input};

/// `regrole`'s `-` is no role.
fn role_name(role: Option<Oid>) -> Result<Option<String>> {
    let name = |role: Oid| {
        roles::name(role)
            .ok_or_else(|| Error::not_found(format!("role {} does not exist", role.to_u32())))
    };
    role.filter(|&role| role != Oid::INVALID).map(name).transpose()
}

pub fn create_user(username: &str, role: Option<Oid>, attributes: &str) -> Result<i32> {
    let role = role_name(role)?;
    USER.create_with(
        username,
        ", us_db_role, us_attributes",
        ", $2, $3::jsonb",
        &[&role, &attributes],
    )
}

/// Finds a user as [`Kind::hold`] does. A principal in a namespace is made one if need be.
pub fn hold_or_enrol(username: &str) -> Result<i32> {
    USER.hold(username).or_else(|error| {
        if config::namespace_of(username).is_none() {
            return Err(error);
        }
        USER.create(input::new_name("username", username)?).or_else(|_| USER.hold(username))
    })
}

pub fn set_disabled(username: &str, is_disabled: bool) -> Result<()> {
    // Someone who has only logged in by a JWT has no row yet.
    if is_disabled && USER.id(Reader(None), username).is_none() {
        hold_or_enrol(username)?;
        report::warn(
            format!("there was no user {username}, so one was created, disabled"),
            "Check the spelling.",
        );
    }
    let sql = "UPDATE wallet.users SET us_disabled = $2 WHERE us_name = $1";
    changed(db::write(sql, &[&username, &is_disabled]), || USER.not_found(username))
}

pub fn has_db_role(username: &str) -> bool {
    db::row::<()>(
        "SELECT FROM wallet.users WHERE us_name = $1 AND us_db_role IS NOT NULL",
        &[&username],
    )
    .is_some()
}

fn require_free(kind: &Kind, name: &str, new_name: Option<&str>) -> Result<()> {
    match new_name {
        Some(new) if new != name && kind.id(Reader(None), new).is_some() => Err(kind.exists(new)),
        _ => Ok(()),
    }
}

pub fn update_user(
    username: &str,
    new_name: Option<&str>,
    role: Option<Oid>,
    attributes: Option<&str>,
) -> Result<()> {
    require_free(&USER, username, new_name)?;
    let rows = db::write(
        "UPDATE wallet.users SET us_name = coalesce($2, us_name), us_db_role = CASE WHEN $3 THEN $4 ELSE us_db_role END,
                us_attributes = coalesce($5::jsonb, us_attributes) WHERE us_name = $1",
        &[&username, &new_name, &role.is_some(), &role_name(role)?, &attributes],
    );
    changed(rows, || USER.not_found(username))
}

pub fn create_group(name: &str, attributes: &str) -> Result<i32> {
    GROUP.create_with(name, ", gr_attributes", ", $2::jsonb", &[&attributes])
}

pub fn update_group(name: &str, new_name: Option<&str>, attributes: Option<&str>) -> Result<()> {
    require_free(&GROUP, name, new_name)?;
    let rows = db::write(
        "UPDATE wallet.groups SET gr_name = coalesce($2, gr_name), gr_attributes = coalesce($3::jsonb, gr_attributes)
         WHERE gr_name = $1",
        &[&name, &new_name, &attributes],
    );
    changed(rows, || GROUP.not_found(name))
}

pub fn add_member(group: &str, username: &str) -> Result<()> {
    let sql = "INSERT INTO wallet.group_members VALUES ($1, $2) ON CONFLICT DO NOTHING";
    changed(db::write(sql, &[&GROUP.hold(group)?, &USER.hold(username)?]), || {
        Error::exists(format!("user {username} is already in group {group}"))
    })
}

pub fn remove_member(group: &str, username: &str) -> Result<()> {
    let ids = [&GROUP.hold(group)? as _, &USER.hold(username)? as _];
    let removed =
        db::write("DELETE FROM wallet.group_members WHERE gm_group = $1 AND gm_user = $2", &ids);
    let linked = db::row::<String>(
        "SELECT li_table::text FROM wallet.linked_members JOIN wallet.links ON li_id = lm_link
         WHERE lm_group = $1 AND lm_user = $2 LIMIT 1",
        &ids,
    );
    let follows =
        linked.map(|table| format!("user {username} is in group {group} through a row of {table}"));
    removed_by_hand(removed, follows, || format!("user {username} is not in group {group}"))
}

/// The outcome of taking something away by hand. `follows` says if a linked row gives it too.
pub fn removed_by_hand(
    rows: u64,
    follows: Option<String>,
    absent: impl FnOnce() -> String,
) -> Result<()> {
    match (rows, follows) {
        (0, Some(follows)) => Err(Error::wrong_state(follows).hint("Delete that row.")),
        (0, None) => Err(Error::not_found(absent())),
        (_, follows) => {
            follows.inspect(|follows| report::warn(follows, "Delete that row too."));
            Ok(())
        }
    }
}

pub fn nest(group: &str, member: &str) -> Result<()> {
    let sql = "INSERT INTO wallet.group_groups VALUES ($1, $2) ON CONFLICT DO NOTHING";
    changed(db::write(sql, &[&GROUP.hold(group)?, &GROUP.hold(member)?]), || {
        Error::exists(format!("group {member} is already in group {group}"))
    })
}

pub fn unnest(group: &str, member: &str) -> Result<()> {
    let sql = "DELETE FROM wallet.group_groups WHERE gg_group = $1 AND gg_member = $2";
    changed(db::write(sql, &[&GROUP.hold(group)?, &GROUP.hold(member)?]), || {
        Error::not_found(format!("group {member} is not directly in group {group}"))
    })
}

/// Whom a rule is for, and what it is about.
pub struct RuleKey<'a> {
    pub kind: &'a str,
    pub who: Option<&'a str>,
    pub target: &'a str,
    pub privilege: &'a str,
}

impl RuleKey<'_> {
    fn user_and_group(&self) -> Result<(Option<i32>, Option<i32>)> {
        match (input::name("kind", self.kind)?, self.who) {
            ("user", who) => Ok((Some(USER.hold(input::required("who", who)?)?), None)),
            ("group", who) => Ok((None, Some(GROUP.hold(input::required("who", who)?)?))),
            ("default", None) => Ok((None, None)),
            ("default", _) => {
                Err(Error::invalid("a default rule is for everyone, so who must be NULL"))
            }
            (kind, _) => Err(Error::invalid(format!("unknown kind of rule {kind}"))
                .hint("Give user, group or default.")),
        }
    }

    /// Replaces the rule that is there.
    pub fn set(&self, allows: bool) -> Result<()> {
        let (user, group) = self.user_and_group()?;
        db::write(
            "INSERT INTO wallet.rules VALUES ($1, $2, $3, $4, $5)
             ON CONFLICT (ru_target, ru_privilege, ru_user, ru_group) DO UPDATE SET ru_allows = $5",
            &[&self.target, &self.privilege, &user, &group, &allows],
        );
        Ok(())
    }

    pub fn revoke(&self) -> Result<()> {
        let (user, group) = self.user_and_group()?;
        let (target, privilege) = (self.target, input::name("privilege", self.privilege)?);
        let whose = match (user, group) {
            (Some(_), _) => "ru_user = $3",
            (_, Some(_)) => "ru_user IS NULL AND ru_group = $4",
            _ => "ru_user IS NULL AND ru_group IS NULL",
        };
        let sql = format!(
            "DELETE FROM wallet.rules WHERE ru_target = $1 AND ru_privilege = $2 AND {whose}"
        );
        changed(db::write(&sql, &[&target, &privilege, &user, &group]), || {
            Error::not_found(format!("no {} rule for {privilege} on {target}", self.kind))
        })
    }
}
