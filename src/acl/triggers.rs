//! The triggers on `wallet.acls` and `wallet.acl_entries`: their invariants and their history.

use super::ADMIN;
use super::lookup::{self, Reference};
use super::manage::Operation;
use super::scheme::{self, Link};
use crate::error::{Error, Result};
use crate::history::acl::{self as history, Event};
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::ids;
use crate::pg::db::{self, Snapshot};
use crate::pg::report;
use crate::pg::time::Timestamp;
use crate::pg::trigger::Trigger;
use crate::pg::value::Tuple;
use crate::{hook, input};

struct AclRow {
    id: Option<i32>,
    name: String,
    comment: Option<String>,
}

impl AclRow {
    fn of(row: Tuple<'_>) -> Result<Self> {
        Ok(Self {
            id: row.get("ac_id"),
            name: input::column(row, "ac_name")?,
            comment: row.get("ac_comment"),
        })
    }
}

pub fn check_acl(caller: &Caller, trigger: &Trigger<'_>) -> Result<()> {
    let (old, new) = input::rows(trigger, AclRow::of)?;
    if trigger.is_from_client() {
        match (&old, &new) {
            (Some(old), Some(new)) if old.name == new.name => {
                Operation::Comment.authorize(caller, &old.name)?
            }
            (Some(old), Some(_)) => Operation::Rename.authorize(caller, &old.name)?,
            (Some(old), None) => Operation::Destroy.authorize(caller, &old.name)?,
            (None, new) => {
                Operation::Create.authorize(caller, new.as_ref().map_or("", |new| &new.name))?
            }
        }
        if new.as_ref().is_some_and(|new| new.id != old.as_ref().and_then(|old| old.id)) {
            let error =
                Error::not_authorized("an ACL's id is assigned by the wallet, and never changes");
            return Err(Attempt::new(trigger.operation(), Some("acls")).refuse(caller, error));
        }
    }
    let Some(new) = new else {
        return old.map_or(Ok(()), |old| check_destroy(old.id.unwrap_or_default(), &old.name));
    };
    if old.as_ref().is_none_or(|old| old.name != new.name) {
        if old.is_some() && new.id == Some(ADMIN) {
            return Err(Error::wrong_state("cannot rename the ADMIN ACL"));
        }
        if lookup::is_all_digits(input::new_name("ACL name", &new.name)?) {
            return Err(Error::invalid("ACL name may not be all numbers"));
        }
        if new.name == "ADMIN" && new.id != Some(ADMIN) {
            return Err(Error::exists("ACL ADMIN already exists"));
        }
        hook::verify_name("verify_acl_name", &new.name, &[&new.name, &caller.principal])?;
    }
    trigger.set("ac_comment", &input::comment(new.comment.as_deref())?);
    if new.id.is_none() {
        trigger.set("ac_id", &(ids::next("acl_ids") as i32));
    }
    Ok(())
}

/// The foreign keys hold these rules under concurrency. This says which one is in the way.
fn check_destroy(id: i32, name: &str) -> Result<()> {
    if id == ADMIN {
        return Err(Error::wrong_state("cannot destroy the ADMIN ACL"));
    }
    let obstacle: Option<String> = db::row(
        "(SELECT format('ACL in use by %s:%s', ob_type, ob_name) FROM wallet.objects
          WHERE ob_owner = $1 OR ob_acl_get = $1 OR ob_acl_store = $1 OR ob_acl_show = $1
             OR ob_acl_destroy = $1 OR ob_acl_flags = $1 ORDER BY 1 LIMIT 1)
         UNION ALL
         (SELECT format('ACL is nested in ACL %s', ac_name) FROM wallet.acl_entries JOIN wallet.acls ON ac_id = ae_id
          WHERE ae_nested = $1 AND ae_id <> $1 ORDER BY 1 LIMIT 1)
         UNION ALL
         SELECT format('ACL in use by the %s capability', ga_capability) FROM wallet.global_acls WHERE ga_acl = $1
         UNION ALL
         SELECT format('ACL in use by namespace %s', ns_prefix) FROM wallet.namespaces WHERE ns_managers = $1
         UNION ALL
         (SELECT format('ACL in use by folder %s', fo_prefix) FROM wallet.folders
          WHERE fo_readers = $1 OR fo_writers = $1 OR fo_managers = $1 ORDER BY 1 LIMIT 1)",
        &[&id],
    );
    if let Some(obstacle) = obstacle {
        return Err(Error::in_use(format!("cannot destroy ACL {name}: {obstacle}")));
    }
    db::write("DELETE FROM wallet.acl_entries WHERE ae_id = $1 AND ae_nested = $1", &[&id]);
    Ok(())
}

pub fn record_acl(caller: &Caller, trigger: &Trigger<'_>) -> Result<()> {
    let record = |row: &AclRow, event: Event<'_>| {
        history::record(caller, row.id.unwrap_or_default(), &row.name, &event)
    };
    let (old, new) = input::rows(trigger, AclRow::of)?;
    match (&old, &new) {
        (None, Some(new)) => record(new, Event::of("create")),
        (Some(old), None) => record(old, Event::of("destroy")),
        (Some(old), Some(new)) if old.name != new.name => {
            record(old, Event::of("rename"));
            db::write(
                "UPDATE wallet.acl_entries SET ae_identifier = $2 WHERE ae_nested = $1",
                &[&new.id, &new.name],
            );
        }
        _ => {}
    }
    if let Some(new) = new.filter(|new| new.comment != old.and_then(|old| old.comment)) {
        record(&new, Event { comment: new.comment.as_deref(), ..Event::of("comment") });
    }
    Ok(())
}

#[derive(PartialEq)]
struct EntryRow {
    acl: i32,
    scheme: String,
    identifier: String,
    expires: Option<Timestamp>,
    link: Link,
}

impl EntryRow {
    fn of(row: Tuple<'_>) -> Result<Self> {
        Ok(Self {
            acl: input::column(row, "ae_id")?,
            scheme: input::column(row, "ae_scheme")?,
            identifier: input::column(row, "ae_identifier")?,
            expires: row.get("ae_expires"),
            link: Link {
                acl: row.get("ae_nested"),
                group: row.get("ae_group"),
                role: row.get("ae_role"),
                scope: row.get("ae_scope"),
            },
        })
    }

    /// Whether the two differ at most by a rename of what they name.
    fn means_the_same(&self, other: &Self) -> bool {
        let same_target = if self.link != Link::default() {
            self.link == other.link
        } else {
            self.identifier == other.identifier
        };
        same_target
            && (self.acl, &self.scheme, self.expires) == (other.acl, &other.scheme, other.expires)
    }
}

pub fn check_entry(caller: &Caller, trigger: &Trigger<'_>) -> Result<()> {
    if trigger.is_cascade() {
        return Ok(());
    }
    let (old, new) = input::rows(trigger, EntryRow::of)?;
    if trigger.is_from_client() {
        for (row, operation) in [(&old, Operation::Remove), (&new, Operation::Add)] {
            if let Some(row) = row {
                // By id: the refusal must not tell a stranger an ACL's name.
                operation.authorize(caller, &row.acl.to_string())?;
            }
        }
    }
    if old.as_ref().is_some_and(|old| old.acl == ADMIN) {
        // One at a time, or two transactions could each remove the other's last entry.
        db::write("SELECT FROM wallet.acls WHERE ac_id = $1 FOR NO KEY UPDATE", &[&ADMIN]);
    }
    let Some(new) = new else { return Ok(()) };
    lookup::hold(Reference::Id(new.acl))?;
    let link = scheme::validate(&new.scheme, &new.identifier)?;
    if old.is_none() {
        lookup::referable(new.acl)?;
        link.acl.map(lookup::referable).transpose()?;
    }
    trigger.set("ae_nested", &link.acl);
    trigger.set("ae_group", &link.group);
    trigger.set("ae_role", &link.role);
    trigger.set("ae_scope", &link.scope);
    if let Some(expires) = new.expires.filter(|expires| expires.has_passed()) {
        report::warn(
            format!("entry {} {} expired at {expires}", new.scheme, new.identifier),
            "It grants nothing.",
        );
    }
    Ok(())
}

pub fn record_entry(caller: &Caller, trigger: &Trigger<'_>) -> Result<()> {
    let (old, new) = input::rows(trigger, EntryRow::of)?;
    if old.as_ref().zip(new.as_ref()).is_some_and(|(old, new)| old.means_the_same(new)) {
        return Ok(());
    }
    let snapshot = Snapshot::fresh();
    if old.as_ref().is_some_and(|old| old.acl == ADMIN) {
        require_an_administrator(&snapshot)?;
    }
    for (row, action) in [(old, "remove"), (new, "add")] {
        // The entries of a destroyed ACL go without a word.
        if let Some(row) = row
            && let Some(name) = lookup::name_of(&snapshot, row.acl)
        {
            let (scheme, identifier) = (Some(&*row.scheme), Some(&*row.identifier));
            history::record(
                caller,
                row.acl,
                &name,
                &Event { scheme, identifier, expires: row.expires, ..Event::of(action) },
            );
        }
    }
    Ok(())
}

fn require_an_administrator(snapshot: &Snapshot) -> Result<()> {
    let sql = "SELECT FROM wallet.acl_entries WHERE ae_id = $1 AND ae_scheme = 'krb5' AND ae_expires IS NULL LIMIT 1";
    snapshot.row::<()>(sql, &[&ADMIN]).ok_or_else(|| {
        Error::wrong_state("cannot remove last ADMIN ACL entry")
            .detail("ADMIN must keep a krb5 entry that never expires.")
    })
}
