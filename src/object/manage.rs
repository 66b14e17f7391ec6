//! The object functions that change metadata. The triggers validate and record.

use super::access::{self, Action, Permit};
use super::folder;
use super::name::Name;
use super::record::{Object, Slot};
use crate::acl::ADMIN;
use crate::acl::lookup::{self, Reference};
use crate::acl::manage::Operation;
use crate::error::{Error, Result};
use crate::identity::Caller;
use crate::pg::db::{self, Snapshot};
use crate::pg::time::Timestamp;
use crate::pg::value::Param;

pub fn create(caller: &Caller, name: Name<'_>, owner: Option<&str>) -> Result<()> {
    let is_by_folder = access::authorize_create(caller, name, owner.is_none_or(str::is_empty))?;
    insert(name, lookup::hold_optional(owner)?)?;
    if is_by_folder {
        // Meanwhile the key may have gone to another scope, to which the object would now belong.
        Permit::to_read(caller, name, Action::Store)?;
    }
    Ok(())
}

/// The caller of this has authorized it.
pub(super) fn insert(name: Name<'_>, owner: Option<i32>) -> Result<()> {
    let sql = "INSERT INTO wallet.objects (ob_type, ob_name, ob_owner) VALUES ($1, $2, $3)
               ON CONFLICT (ob_name, ob_type) DO NOTHING";
    if db::write(sql, &[&name.object_type, &name.name, &owner]) == 0 {
        return Err(Error::exists(format!("cannot create {name}: object already exists")));
    }
    Ok(())
}

pub fn destroy(caller: &Caller, name: Name<'_>) -> Result<()> {
    let permit = Permit::to_change(caller, name, Action::Destroy)?;
    db::write("DELETE FROM wallet.objects WHERE ob_id = $1", &[&permit.object.id]);
    Ok(())
}

fn set_column(permit: &Permit, column: &str, value: &dyn Param) {
    db::write(
        &format!("UPDATE wallet.objects SET {column} = $2 WHERE ob_id = $1"),
        &[&permit.object.id, value],
    );
}

pub fn rename(caller: &Caller, name: Name<'_>, new_name: &str) -> Result<()> {
    let target = Name::parse(name.object_type, new_name)?;
    let permit = Permit::to_change(caller, name, Action::Rename)?;
    access::authorize_new_name(caller, &permit.snapshot, &permit.object, new_name)?;
    if Object::named(&permit.snapshot, target).is_some() {
        return Err(Error::exists(format!("cannot rename {name}: {target} already exists")));
    }
    set_column(&permit, "ob_name", &new_name);
    Ok(())
}

pub fn set_acl(caller: &Caller, name: Name<'_>, slot: Slot, acl: Option<&str>) -> Result<()> {
    let permit = Permit::to_change(
        caller,
        name,
        if slot == Slot::Owner { Action::SetOwner } else { Action::SetAcl },
    )?;
    set_column(&permit, slot.column(), &lookup::hold_optional(acl)?);
    Ok(())
}

pub fn set_expires(caller: &Caller, name: Name<'_>, expires: Option<Timestamp>) -> Result<()> {
    set_column(&Permit::to_change(caller, name, Action::SetExpires)?, "ob_expires", &expires);
    Ok(())
}

pub fn set_comment(caller: &Caller, name: Name<'_>, comment: Option<&str>) -> Result<()> {
    set_column(&Permit::to_change(caller, name, Action::Comment)?, "ob_comment", &comment);
    Ok(())
}

/// SQL for the rows that have the ACL `$1` in one of the slots, and for putting `$2` in its place.
fn replacing(prefix: &str, slots: &[Slot]) -> (String, String) {
    let (tests, changes): (Vec<_>, Vec<_>) = (slots.iter())
        .map(|slot| format!("{prefix}_{}", slot.field()))
        .map(|it| (format!("{it} = $1"), format!("{it} = CASE {it} WHEN $1 THEN $2 ELSE {it} END")))
        .unzip();
    (tests.join(" OR "), changes.join(", "))
}

/// Moves objects from one ACL to another, all or none, and returns how many.
pub fn replace_acl(caller: &Caller, acl: &str, replacement: &str, everywhere: bool) -> Result<i32> {
    let old = Operation::Replace.open(caller, acl)?;
    if old.id == ADMIN {
        return Err(Error::wrong_state("cannot replace the ADMIN ACL"));
    }
    let new = lookup::hold(Reference::parse(replacement)?)?;
    if new.id == old.id {
        return Err(Error::invalid(format!("cannot replace ACL {} with itself", old.name)));
    }
    let slots = if everywhere { &Slot::ALL[..] } else { &[Slot::Owner] };
    let (uses_it, changes) = replacing("ob", slots);
    let lock = format!(
        "SELECT array_agg(ob_id) FROM (SELECT ob_id FROM wallet.objects WHERE {uses_it} ORDER BY ob_id + 0 FOR NO KEY UPDATE) o"
    );
    let ids: Vec<i64> = db::write_returning::<Option<Vec<i64>>>(&lock, &[&old.id])
        .flatten()
        .ok_or_else(|| Error::not_found(format!("no objects found for ACL {}", old.name)))?;
    let snapshot = Snapshot::fresh();
    for object in ids.iter().filter_map(|&id| Object::with_id(&snapshot, id)) {
        access::require_usable(caller, &object, Action::SetOwner)?;
    }
    // Otherwise the old ACL could restore what it once destroyed, and own it again.
    let (used_it, kept_changes) = replacing("do", slots);
    let kept = format!("UPDATE wallet.destroyed_objects SET {kept_changes} WHERE {used_it}");
    db::write(&kept, &[&old.id, &new.id]);
    folder::warn::of_remaining(old.id, &old.name);
    let update = format!("UPDATE wallet.objects SET {changes} WHERE ob_id = ANY($3)");
    Ok(db::write(&update, &[&old.id, &new.id, &ids]) as i32)
}
