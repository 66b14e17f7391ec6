//! Attributes: lists of values that one type of object has, each kept in a table of its own.

use super::access::{Action, Permit};
use super::name::Name;
use super::part::Part;
use super::record::Object;
use crate::error::{Error, Result};
use crate::history::object::Event;
use crate::identity::Caller;
use crate::input;
use crate::pg::db::{self, Snapshot};
use crate::pg::trigger::Trigger;

pub struct Attribute {
    object_type: &'static str,
    name: &'static str,
    /// Its heading in `show`, and whether its values share a line there.
    pub label: &'static str,
    pub is_one_line: bool,
    table: &'static str,
    part: Part,
    /// What one value is called, and the table and column that list the valid ones.
    value_noun: &'static str,
    choices: (&'static str, &'static str),
    /// Wallet's word for any other value.
    unlisted: &'static str,
}

pub const SYNC: Attribute = Attribute {
    object_type: "keytab",
    name: "sync",
    label: "Synced with",
    is_one_line: true,
    table: "keytab_sync",
    part: Part {
        type_column: "ks_type",
        name_column: "ks_name",
        value_column: "ks_target",
        action: Action::SetAttributes,
    },
    value_noun: "synchronization target",
    choices: ("sync_targets", "st_name"),
    unlisted: "unsupported",
};

pub const ENCTYPES: Attribute = Attribute {
    object_type: "keytab",
    name: "enctypes",
    label: "Enctypes",
    is_one_line: false,
    table: "keytab_enctypes",
    part: Part {
        type_column: "ke_type",
        name_column: "ke_name",
        value_column: "ke_enctype",
        action: Action::SetAttributes,
    },
    value_noun: "encryption type",
    choices: ("enctypes", "en_name"),
    unlisted: "unknown",
};

pub fn of_type(object_type: &str) -> impl Iterator<Item = &'static Attribute> {
    [&SYNC, &ENCTYPES].into_iter().filter(move |attribute| attribute.object_type == object_type)
}

fn find(object_type: &str, name: &str) -> Result<&'static Attribute> {
    input::name("attribute", name)?;
    of_type(object_type)
        .find(|attribute| attribute.name == name)
        .ok_or_else(|| Error::invalid(format!("unknown attribute {name}")))
}

pub fn get(caller: &Caller, name: Name<'_>, attribute: &str) -> Result<Vec<String>> {
    let permit = Permit::to_read(caller, name, Action::GetAttributes)?;
    Ok(find(name.object_type, attribute)?.values(&permit.snapshot, &permit.object))
}

pub fn set(caller: &Caller, name: Name<'_>, attribute: &str, values: &Vec<String>) -> Result<()> {
    Permit::to_change(caller, name, Action::SetAttributes)?;
    let Attribute { table, part: Part { name_column, value_column, .. }, .. } =
        find(name.object_type, attribute)?;
    db::write(
        &format!(
            "DELETE FROM wallet.{table} WHERE {name_column} = $1 AND {value_column} <> ALL($2)"
        ),
        &[&name.name, values],
    );
    db::write(
        &format!(
            "INSERT INTO wallet.{table} ({name_column}, {value_column}) SELECT $1, unnest($2) ON CONFLICT DO NOTHING"
        ),
        &[&name.name, values],
    );
    Ok(())
}

impl Attribute {
    pub fn values(&self, snapshot: &Snapshot, object: &Object) -> Vec<String> {
        let Self { table, part: Part { name_column, value_column, .. }, .. } = self;
        snapshot.rows(
            &format!(
                "SELECT {value_column} FROM wallet.{table} WHERE {name_column} = $1 ORDER BY 1"
            ),
            &[&object.name],
        )
    }

    pub fn check_row(&self, caller: &Caller, trigger: &Trigger<'_>) -> Result<()> {
        let (noun, (table, column)) = (self.value_noun, self.choices);
        self.part.check(caller, trigger, |value| {
            db::row::<()>(
                &format!("SELECT FROM wallet.{table} WHERE {column} = $1"),
                &[&input::name(noun, value)?],
            )
            .ok_or_else(|| {
                Error::invalid(format!("{} {noun} {value}", self.unlisted))
                    .hint(format!("wallet.{table} lists them."))
            })
        })
    }

    pub fn record_row(&self, caller: &Caller, trigger: &Trigger<'_>) -> Result<()> {
        self.part.record(
            caller,
            trigger,
            &Event { attribute: Some(self.name), ..Event::set("type_data", None, None) },
        )
    }
}
