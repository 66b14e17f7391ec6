//! The triggers on the tables of users, groups, scopes and roles.

use crate::acl::references;
use crate::admin::namespaces;
use crate::auth::token;
use crate::entity::{GROUP, Kind, PRIVILEGE, ROLE, ROLE_TYPE, SCOPE_TYPE, USER};
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::object::mistaken_rule;
use crate::pg::trigger::Trigger;
use crate::pg::value::Tuple;
use crate::protect::link::{self, dependents};
use crate::role::{self, scope};
use crate::{ids, input, user};

/// In the tables that have built-in rows, those have lower ids.
const FIRST_OWN_ID: i32 = 100;

pub struct Shape {
    table: &'static str,
    kind: Option<&'static Kind>,
    /// The id's column, and its sequence.
    id: Option<(&'static str, &'static str)>,
    /// Columns that no client may give a value.
    reserved: &'static [&'static str],
    /// Columns that no client may update.
    fixed: &'static [&'static str],
    /// Columns that refer to other rows, each with the label of that row's name in the history.
    references: &'static [(&'static str, &'static str)],
}

const fn named(
    kind: &'static Kind,
    id: (&'static str, &'static str),
    fixed: &'static [&'static str],
) -> Shape {
    Shape { kind: Some(kind), id: Some(id), fixed, ..joining(kind.table, &[]) }
}

const fn joining(
    table: &'static str,
    references: &'static [(&'static str, &'static str)],
) -> Shape {
    Shape { table, kind: None, id: None, reserved: &[], fixed: &[], references }
}

static SHAPES: &[Shape] = &[
    named(&USER, ("us_id", "user_ids"), &[]),
    Shape { reserved: &["gr_linked", "gr_link"], ..named(&GROUP, ("gr_id", "group_ids"), &[]) },
    // Policies name scope types and privileges in their text.
    named(&SCOPE_TYPE, ("sy_id", "scope_type_ids"), &["sy_name"]),
    named(&PRIVILEGE, ("pr_id", "privilege_ids"), &["pr_name"]),
    named(&ROLE_TYPE, ("rt_id", "role_type_ids"), &[]),
    named(&ROLE, ("ro_id", "role_ids"), &["ro_implicit", "ro_immutable"]),
    joining("group_members", &[("gm_group", "group"), ("gm_user", "user")]),
    joining("linked_members", &[("lm_group", "group"), ("lm_user", "user")]),
    joining("group_groups", &[("gg_group", "group"), ("gg_member", "member")]),
    joining("rules", &[("ru_user", "user"), ("ru_group", "group")]),
    joining("scope_parents", &[("sp_scope", "scope"), ("sp_parent", "parent")]),
    joining("role_privileges", &[("rp_role", "role"), ("rp_privilege", "privilege")]),
    joining(
        "role_roles",
        &[("rr_scope", "scope"), ("rr_role", "role"), ("rr_included", "included")],
    ),
    joining("role_aliases", &[("ra_scope", "scope"), ("ra_role", "role")]),
    Shape {
        id: Some(("sc_id", "scope_ids")),
        reserved: &["sc_user", "sc_link"],
        fixed: &["sc_type"],
        ..joining("scopes", &[("sc_type", "type")])
    },
    Shape {
        reserved: &["ag_link", "ag_source", "ag_former_name"],
        ..joining(
            "assignments",
            &[
                ("ag_user", "user"),
                ("ag_group", "group"),
                ("ag_role", "role"),
                ("ag_scope", "scope"),
            ],
        )
    },
];

pub fn shape(table: &str) -> Option<&'static Shape> {
    SHAPES.iter().find(|shape| shape.table == table)
}

fn name_of(label: &str, id: i32) -> Option<String> {
    match label {
        "user" => USER.name(id),
        "group" | "member" => GROUP.name(id),
        "type" => SCOPE_TYPE.name(id),
        "privilege" => PRIVILEGE.name(id),
        "role" | "included" => ROLE.name(id),
        _ => scope::name(id),
    }
}

impl Shape {
    /// The users and groups whose manager may make the change. None if it takes ADMIN.
    pub fn managed_names(&self, trigger: &Trigger<'_>) -> Vec<String> {
        let rows = [trigger.old_row(), trigger.new_row()];
        let [old_role, new_role] = rows.map(|row| row.and_then(|row| row.text("us_db_role")));
        let names = |row: Tuple<'_>| match self.table {
            "users" if old_role == new_role => vec![row.text("us_name")],
            "groups" => vec![row.text("gr_name")],
            "group_members" | "group_groups" => {
                let name = |&(column, label)| name_of(label, row.get::<Option<i32>>(column)?);
                self.references.iter().map(name).collect()
            }
            _ => Vec::new(),
        };
        rows.into_iter().flatten().flat_map(names).collect::<Option<_>>().unwrap_or_default()
    }

    /// The caller of this has authorized a client's change.
    pub fn check(&self, caller: &Caller, trigger: &Trigger<'_>) -> Result<()> {
        let (old, new) = (trigger.old_row(), trigger.new_row());
        if trigger.is_from_client() {
            self.refuse_forgery(old, new).map_err(|error| {
                Attempt::new(trigger.operation(), Some(self.table)).refuse(caller, error)
            })?;
        }
        if let Some((kind, (id, _))) = self.kind.zip(self.id) {
            check_named(kind, id, old, new)?;
        }
        match (self.table, new) {
            ("users", _) => user::triggers::check_user(trigger),
            ("scopes", _) => role::triggers::check_scope(trigger),
            ("groups", _) => link::groups::require_unfollowed(trigger).and_then(|()| {
                new.map_or(Ok(()), |row| user::triggers::check_attributes(row, "gr_attributes"))
            }),
            ("rules", Some(row)) => user::triggers::check_rule(row),
            ("scope_types", Some(row)) => role::triggers::forbid(row, "sy_name", "scope type", ':'),
            ("roles", Some(row)) => role::triggers::check_role(row),
            ("role_privileges", Some(row)) => role::triggers::check_role_privilege(row),
            ("role_roles", Some(row)) => role::triggers::check_mapping(row),
            ("role_aliases", Some(row)) => role::triggers::check_alias(row),
            ("assignments", Some(row)) => {
                role::triggers::require_assignable(input::column(row, "ag_role")?)
            }
            _ => Ok(()),
        }?;
        dependents::before_change(trigger, self.table);
        if self.table == "scope_parents" && trigger.is_from_client() {
            trigger.set("sp_linked", &false);
        }
        // Only a link supplies one: that of a scope which it is bringing back.
        if let Some(((column, sequence), new)) = self.id.zip(new)
            && old.is_none()
            && new.text(column).is_none()
        {
            trigger.set(column, &(ids::next(sequence) as i32));
        }
        Ok(())
    }

    fn refuse_forgery(&self, old: Option<Tuple<'_>>, new: Option<Tuple<'_>>) -> Result<()> {
        if old.is_some_and(|old| self.table == "assignments" && old.text("ag_link").is_some()) {
            return Err(Error::wrong_state("this assignment follows a row of a linked table")
                .hint("Change that row."));
        }
        let Some(new) = new else { return Ok(()) };
        let value = |row: Tuple<'_>, column: &str| row.text(column).filter(|text| text != "f");
        let differs = |column: &&&str| value(new, column) != old.and_then(|old| value(old, column));
        if let Some(column) = self.id.iter().map(|id| &id.0).chain(self.reserved).find(differs) {
            return Err(Error::not_authorized(format!("{column} is written by the wallet alone")));
        }
        match self.fixed.iter().find(differs).filter(|_| old.is_some()) {
            Some(column) => Err(Error::wrong_state(format!("{column} cannot change"))),
            None => Ok(()),
        }
    }

    /// What follows from a change, once the row is in place.
    pub fn follow(&self, trigger: &Trigger<'_>) -> Result<()> {
        self.follow_in_wallet(trigger)?;
        dependents::after_change(trigger, self.table);
        Ok(())
    }

    fn follow_in_wallet(&self, trigger: &Trigger<'_>) -> Result<()> {
        if let Some(old) = trigger.old_row().filter(|_| self.table == "users") {
            let new_name = trigger.new_row().and_then(|new| new.text("us_name"));
            token::own::follow_user(&old.get::<String>("us_name"), new_name.as_deref());
        }
        let Some(new) = trigger.new_row() else { return Ok(()) };
        let (name, id, entry_column) = match self.table {
            "users" => {
                role::triggers::follow_user(trigger);
                return Ok(());
            }
            "scope_parents" => {
                return role::triggers::require_no_circle(
                    new.get("sp_scope"),
                    new.get("sp_parent"),
                );
            }
            "rules" => {
                mistaken_rule::warn(new);
                return Ok(());
            }
            "groups" => ("gr_name", "gr_id", "ae_group"),
            "roles" => ("ro_name", "ro_id", "ae_role"),
            "scopes" => ("sc_key", "sc_id", "ae_scope"),
            _ => return Ok(()),
        };
        if trigger.old_row().is_some_and(|old| old.text(name) != new.text(name)) {
            references::follow_rename(entry_column, new.get(id));
        }
        Ok(())
    }

    /// The row for the history, with the names that its ids still have.
    pub fn to_json(&self, row: Tuple<'_>) -> String {
        let mut json = row.to_json();
        for &(column, label) in self.references {
            if let Some(name) = row.get::<Option<i32>>(column).and_then(|id| name_of(label, id)) {
                json.insert_str(1, &format!("\"{label}\":{},", serde_json::Value::from(name)));
            }
        }
        json
    }
}

fn check_named(
    kind: &Kind,
    id_column: &str,
    old: Option<Tuple<'_>>,
    new: Option<Tuple<'_>>,
) -> Result<()> {
    let Kind { noun, table, prefix } = kind;
    let name_column = format!("{prefix}_name");
    if let Some(old) = old {
        let (id, name): (i32, String) = (old.get(id_column), old.get(&name_column));
        if id < FIRST_OWN_ID && !matches!(*table, "users" | "groups") {
            return Err(Error::wrong_state(format!(
                "{noun} {name} is built in, and cannot change"
            )));
        }
        if new.is_none() {
            role::triggers::require_unused(table, id, &name)?;
            if matches!(*table, "groups" | "roles") {
                references::require_unnamed(kind, id, &name)?;
            }
        }
    }
    let Some(new) = new else { return Ok(()) };
    let name: String = input::column(new, &name_column)?;
    input::new_name(&format!("{noun} name"), &name)?;
    if matches!(*table, "users" | "groups")
        && old.is_none_or(|old| old.text(&name_column).as_ref() != Some(&name))
    {
        namespaces::hold_that_of(&name)?;
    }
    input::comment(new.text(&format!("{prefix}_comment")).as_deref()).map(drop)
}
