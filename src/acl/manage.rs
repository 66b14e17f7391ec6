//! The ACL functions that change something. The triggers validate and record.

use super::authority::Authority;
use super::lookup::{self, Acl, Reference};
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::input;
use crate::pg::db::{self, Snapshot};
use crate::pg::time::Timestamp;

/// What can be done to an ACL.
#[derive(Clone, Copy)]
pub enum Operation {
    Create,
    Destroy,
    Add,
    Remove,
    Rename,
    Replace,
    Comment,
    Show,
    History,
}

impl Operation {
    pub fn authorize(self, caller: &Caller, acl: &str) -> Result<()> {
        let (authority, action, verb) = match self {
            Self::Create => (Authority::Admin, "acl create", "create"),
            Self::Destroy => (Authority::Admin, "acl destroy", "destroy"),
            Self::Add => (Authority::Admin, "acl add", "add to"),
            Self::Remove => (Authority::Admin, "acl remove", "remove from"),
            Self::Rename => (Authority::Admin, "acl rename", "rename"),
            Self::Replace => (Authority::Admin, "acl replace", "replace"),
            Self::Comment => (Authority::Admin, "acl comment", "set comment for"),
            Self::Show => (Authority::Audit, "acl show", "show"),
            Self::History => (Authority::Audit, "acl history", "see history of"),
        };
        let deed = if matches!(self, Self::Create) {
            "create ACL".to_owned()
        } else {
            format!("{verb} ACL {acl}")
        };
        authority.require(caller, Attempt::new(action, Some(acl)), &deed)
    }

    /// Authorizes, and only then says whether the ACL exists.
    pub fn open(self, caller: &Caller, acl: &str) -> Result<Acl> {
        let reference = Reference::parse(acl)?;
        self.authorize(caller, acl)?;
        lookup::find(&Snapshot::fresh(), reference)
    }
}

pub fn create(caller: &Caller, name: &str) -> Result<i32> {
    Operation::Create.authorize(caller, name)?;
    insert(name).ok_or_else(|| already_exists(name))
}

/// The new ACL's id, or `None` if the name is taken. The caller of this has authorized it.
pub fn insert(name: &str) -> Option<i32> {
    db::write_returning(
        "INSERT INTO wallet.acls (ac_name) VALUES ($1) ON CONFLICT (ac_name) DO NOTHING RETURNING ac_id",
        &[&name],
    )
}

fn already_exists(name: &str) -> Error {
    Error::exists(format!("ACL {name} already exists"))
}

/// An ACL that was found a moment ago may have been destroyed while we waited for its lock.
fn require_row(rows: u64, acl: &Acl) -> Result<()> {
    if rows == 0 { Err(Reference::Name(&acl.name).not_found()) } else { Ok(()) }
}

pub fn destroy(caller: &Caller, acl: &str) -> Result<()> {
    let acl = Operation::Destroy.open(caller, acl)?;
    require_row(db::write("DELETE FROM wallet.acls WHERE ac_id = $1", &[&acl.id]), &acl)
}

pub fn rename(caller: &Caller, acl: &str, name: &str) -> Result<()> {
    let acl = Operation::Rename.open(caller, acl)?;
    if acl.id != super::ADMIN
        && lookup::find(&Snapshot::fresh(), Reference::Name(name))
            .is_ok_and(|other| other.id != acl.id)
    {
        return Err(already_exists(name));
    }
    require_row(
        db::write("UPDATE wallet.acls SET ac_name = $2 WHERE ac_id = $1", &[&acl.id, &name]),
        &acl,
    )
}

pub fn set_comment(caller: &Caller, acl: &str, comment: Option<&str>) -> Result<()> {
    let acl = Operation::Comment.open(caller, acl)?;
    require_row(
        db::write("UPDATE wallet.acls SET ac_comment = $2 WHERE ac_id = $1", &[&acl.id, &comment]),
        &acl,
    )
}

pub fn add(
    caller: &Caller,
    acl: &str,
    scheme: &str,
    identifier: &str,
    expires: Option<Timestamp>,
) -> Result<()> {
    let acl = Operation::Add.open(caller, acl)?;
    if insert_entry(acl.id, scheme, identifier, expires) {
        return Ok(());
    }
    Err(Error::exists(format!(
        "cannot add {scheme}:{identifier} to {}: entry already exists",
        acl.name
    )))
}

/// False if the ACL has the entry already. The caller of this has authorized it.
pub fn insert_entry(acl: i32, scheme: &str, identifier: &str, expires: Option<Timestamp>) -> bool {
    let sql = "INSERT INTO wallet.acl_entries (ae_id, ae_scheme, ae_identifier, ae_expires) VALUES ($1, $2, $3, $4)
               ON CONFLICT DO NOTHING";
    db::write(sql, &[&acl, &scheme, &identifier, &expires]) == 1
}

pub fn remove(caller: &Caller, acl: &str, scheme: &str, identifier: &str) -> Result<()> {
    let acl = Operation::Remove.open(caller, acl)?;
    input::name("ACL scheme", scheme)?;
    input::printable("ACL identifier", identifier)?;
    let sql =
        "DELETE FROM wallet.acl_entries WHERE ae_id = $1 AND ae_scheme = $2 AND ae_identifier = $3";
    if db::write(sql, &[&acl.id, &scheme, &identifier]) == 1 {
        return Ok(());
    }
    Err(Error::not_found(format!(
        "cannot remove {scheme}:{identifier} from {}: entry not found in ACL",
        acl.name
    )))
}
