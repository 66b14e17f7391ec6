//! Flags: the functions, and the triggers on `wallet.flags`.

use super::access::{Action, Permit};
use super::name::Name;
use super::part::Part;
use crate::error::{Error, Result};
use crate::history::object::Event;
use crate::identity::Caller;
use crate::input;
use crate::pg::db;
use crate::pg::trigger::Trigger;

const FLAGS: Part = Part {
    type_column: "fl_type",
    name_column: "fl_name",
    value_column: "fl_flag",
    action: Action::Flags,
};

pub fn validate(flag: &str) -> Result<()> {
    match input::name("flag", flag)? {
        "locked" | "unchanging" => Ok(()),
        _ => Err(Error::invalid(format!("unknown flag {flag}"))
            .hint("The flags are locked and unchanging.")),
    }
}

pub fn set(caller: &Caller, name: Name<'_>, flag: &str) -> Result<()> {
    validate(flag)?;
    Permit::to_change(caller, name, Action::Flags)?;
    let sql = "INSERT INTO wallet.flags VALUES ($1, $2, $3) ON CONFLICT DO NOTHING";
    if db::write(sql, &[&name.object_type, &name.name, &flag]) == 0 {
        return Err(Error::exists(format!("cannot set flag {flag} on {name}: flag already set")));
    }
    Ok(())
}

pub fn clear(caller: &Caller, name: Name<'_>, flag: &str) -> Result<()> {
    validate(flag)?;
    Permit::to_change(caller, name, Action::Flags)?;
    let sql = "DELETE FROM wallet.flags WHERE fl_type = $1 AND fl_name = $2 AND fl_flag = $3";
    if db::write(sql, &[&name.object_type, &name.name, &flag]) == 0 {
        return Err(Error::not_found(format!("cannot clear flag {flag} on {name}: flag not set")));
    }
    Ok(())
}

pub fn check_row(caller: &Caller, trigger: &Trigger<'_>) -> Result<()> {
    FLAGS.check(caller, trigger, validate)
}

pub fn record_row(caller: &Caller, trigger: &Trigger<'_>) -> Result<()> {
    FLAGS.record(caller, trigger, &Event::set("flags", None, None))
}
