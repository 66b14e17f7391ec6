//! Listing, restoring and purging destroyed objects. Whoever could destroy one now may do either.

use super::access::{self, Action};
use super::destroyed;
use super::name::Name;
use super::record::{Object, Slot};
use crate::acl::ADMIN;
use crate::acl::check::Source;
use crate::acl::lookup::{self, Reference};
use crate::error::{Error, Result};
use crate::history::object as history;
use crate::history::object::Event;
use crate::identity::Caller;
use crate::pg::db::{self, Snapshot};
use crate::pg::time::Timestamp;
use crate::pg::value::{Row, Tuple};
use crate::pg::{memory, report, transaction};

pub struct Destroyed {
    pub object: Object,
    pub by: String,
    pub from: String,
    pub on: Timestamp,
    pub kept_until: Timestamp,
}

impl Row for Destroyed {
    fn from_tuple(row: Tuple<'_>) -> Self {
        Self {
            object: Object::from_tuple(row),
            by: row.get("do_by"),
            from: row.get("do_from"),
            on: row.get("do_on"),
            kept_until: row.get("do_kept_until"),
        }
    }
}

macro_rules! select_kept {
    ($rest:literal) => {
        concat!(
            "SELECT do_id AS ob_id, do_type AS ob_type, do_name AS ob_name, do_owner AS ob_owner,
                    do_acl_get AS ob_acl_get, do_acl_store AS ob_acl_store, do_acl_show AS ob_acl_show,
                    do_acl_destroy AS ob_acl_destroy, do_acl_flags AS ob_acl_flags, do_expires AS ob_expires,
                    do_version AS ob_version, do_comment AS ob_comment, do_flags AS flags,
                    do_by, do_from, do_on, do_kept_until
             FROM wallet.destroyed_objects WHERE do_kept_until > clock_timestamp() ",
            $rest
        )
    };
}

/// By type and name, and among namesakes the last destroyed first.
pub fn list(caller: &Caller) -> Vec<Destroyed> {
    let kept: Vec<Destroyed> = db::rows(select_kept!("ORDER BY do_type, do_name, do_on DESC"), &[]);
    let source = Source::cache();
    memory::collect(kept.into_iter().filter(|kept| {
        let allows =
            |action| access::allows(caller, &source, &kept.object, action, &mut Vec::new());
        allows(Action::Show) || allows(Action::Restore)
    }))
}

/// Those of that name on which the caller is allowed the action, the last destroyed first. It is
/// an error if there are none.
fn allowed(caller: &Caller, name: Name<'_>, action: Action) -> Result<Vec<Object>> {
    let snapshot = Snapshot::fresh();
    let sql = select_kept!("AND do_name = $1 AND do_type = $2 ORDER BY do_on DESC");
    let kept: Vec<Object> = snapshot.rows(sql, &[&name.name, &name.object_type]);
    let source = Source::Snapshot(&snapshot);
    let (allowed, refused): (Vec<_>, Vec<_>) = kept
        .into_iter()
        .partition(|object| access::allows(caller, &source, object, action, &mut Vec::new()));
    if !allowed.is_empty() {
        return Ok(allowed);
    }
    refused
        .first()
        .map_or(Ok(()), |object| access::authorize(caller, &snapshot, object, action))?;
    Err(Error::not_found(format!("cannot find a destroyed {name}"))
        .hint("wallet_destroyed_objects() lists what the policy keep_destroyed has kept."))
}

/// The same, locked. As with a `Permit`, it asks both before and after.
fn locked(caller: &Caller, name: Name<'_>, action: Action) -> Result<Vec<Object>> {
    let mut objects = allowed(caller, name, action)?;
    loop {
        let ids: Vec<i64> = objects.iter().map(|object| object.id).collect();
        let held: Vec<i64> = db::write_rows(
            "SELECT do_id FROM wallet.destroyed_objects WHERE do_id = ANY ($1) ORDER BY do_id + 0 FOR UPDATE",
            &[&ids],
        );
        objects = allowed(caller, name, action)?;
        if objects.iter().all(|object| held.contains(&object.id)) {
            return Ok(objects);
        }
    }
}

pub fn restore(caller: &Caller, name: Name<'_>) -> Result<()> {
    let object = locked(caller, name, Action::Restore)?.swap_remove(0);
    let (mut acls, mut lost) = ([None; 6], Vec::new());
    for slot in Slot::ALL {
        let Some(acl) = object.acl(slot) else { continue };
        let exists = lookup::hold(Reference::Id(acl)).is_ok();
        // Left empty, the slot would fall to the owner or to a folder, who were not meant to have it.
        acls[slot as usize] = Some(if exists { lookup::referable(acl)? } else { ADMIN });
        lost.extend((!exists).then_some((slot.field(), acl)));
    }
    let [owner, get, store, show, destroy, flags] = acls;
    let restored = db::write(
        "INSERT INTO wallet.objects
         SELECT do_type, do_name, $2, $3, $4, $5, $6, $7, do_expires, do_created_by, do_created_from,
                do_created_on, do_stored_by, do_stored_from, do_stored_on, do_comment, do_id, do_version
         FROM wallet.destroyed_objects WHERE do_id = $1 ON CONFLICT (ob_name, ob_type) DO NOTHING",
        &[&object.id, &owner, &get, &store, &show, &destroy, &flags],
    );
    if restored == 0 {
        return Err(Error::exists(format!("cannot restore {name}: object already exists"))
            .hint("Rename the one that has the name now."));
    }
    let sql = "INSERT INTO wallet.flags SELECT $1, $2, unnest($3)";
    db::write(sql, &[&name.object_type, &name.name, &object.flags()]);
    for (field, acl) in lost {
        let (old, new) = (acl.to_string(), ADMIN.to_string());
        history::record(caller, object.subject(), &Event::set(field, Some(&old), Some(&new)));
        report::warn(
            format!("the {field} of {name} is now ADMIN, since ACL {acl} has been destroyed"),
            "ADMIN can set another ACL.",
        );
    }
    transaction::commit_durably();
    Ok(())
}

pub fn purge(caller: &Caller, name: Name<'_>) -> Result<()> {
    let objects = locked(caller, name, Action::Purge)?;
    destroyed::erase(&objects.iter().map(|object| object.id).collect());
    for object in &objects {
        history::record(caller, object.subject(), &Event::of("purge"));
    }
    transaction::commit_durably();
    Ok(())
}
