//! Which cached values each change to a wallet table outdates.

use crate::cache::Topic;
use crate::pg::signal::Signal;
use crate::pg::trigger::Trigger;
use crate::pg::value::Tuple;
use crate::pg::{changes, load_mode};

/// Tables that one tenant's daily work changes, if only by a cascade that finds no row.
const ANNOUNCED_BY_ROW: [&str; 14] = [
    "acls",
    "acl_entries",
    "scopes",
    "scope_parents",
    "assignments",
    "role_roles",
    "users",
    "passwords",
    "tokens",
    "groups",
    "group_members",
    "linked_members",
    "group_groups",
    "rules",
];

/// Before a statement, so that one that fails half-way empties caches filled meanwhile; and after
/// it, for those that its own triggers filled.
pub fn around_statement(trigger: &Trigger<'_>, table: &str) {
    match trigger.argument(1).as_deref().and_then(Signal::named) {
        Some(signal) if load_mode::triggers_are_off() => signal.send(),
        Some(_) if ANNOUNCED_BY_ROW.contains(&table) => changes::expect(),
        Some(signal) => signal.send(),
        None => {}
    }
}

/// Passwords and tokens have no row triggers, so the code that writes them announces it.
pub fn after_row(trigger: &Trigger<'_>, table: &str) {
    for row in [trigger.old_row(), trigger.new_row()].into_iter().flatten() {
        match table {
            "acls" => Topic::AclName(row.get("ac_id")).announce(),
            "acl_entries" => announce_entry(row),
            "scopes" => {
                let kind = row.get("sc_type");
                Topic::ScopeKey(kind, &row.get::<String>("sc_key")).announce();
                Topic::ScopesOfType(kind).announce();
                if trigger.old_row().is_some() {
                    Topic::Contents(row.get("sc_id")).announce();
                }
            }
            "scope_parents" => {
                Topic::Parents(row.get("sp_scope")).announce();
                Topic::Contents(row.get("sp_parent")).announce();
            }
            "assignments" => {
                let id = |column: &str| row.get::<Option<i32>>(column);
                let holder =
                    id("ag_user").map(Topic::Assignments).or(id("ag_group").map(Topic::Group));
                holder.unwrap_or(Topic::RolesOfEveryone).announce();
            }
            "users" => announce_user(row),
            "groups" => Topic::GroupName(&row.get::<String>("gr_name")).announce(),
            "group_members" => Topic::Memberships(row.get("gm_user")).announce(),
            "linked_members" => Topic::Memberships(row.get("lm_user")).announce(),
            "group_groups" => Topic::Group(row.get("gg_member")).announce(),
            "rules" => Signal::Users.send(),
            "role_roles" => Signal::Roles.send(),
            _ => {}
        }
    }
}

fn announce_user(row: Tuple<'_>) {
    Topic::User(&row.get::<String>("us_name")).announce();
    if row.get("us_disabled") {
        Topic::DisabledUsers.announce();
    }
    if row.text("us_db_role").is_some() {
        Signal::Users.send();
    }
}

fn announce_entry(row: Tuple<'_>) {
    let id = |column: &str| row.get::<Option<i32>>(column);
    Topic::Acl(row.get("ae_id")).announce();
    let identifier: String = row.get("ae_identifier");
    let named = (id("ae_nested").map(Topic::NestedEntries))
        .or(id("ae_group").map(Topic::GroupEntries))
        .or(id("ae_role").map(Topic::RoleEntries));
    match named {
        _ if row.get::<String>("ae_scheme") == "krb5" => Topic::PrincipalEntries(&identifier),
        Some(topic) => topic,
        None => Topic::VerifiedEntries,
    }
    .announce();
    id("ae_scope").map(Topic::Contents).into_iter().for_each(Topic::announce);
}
