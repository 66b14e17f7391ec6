//! The groups that linked rows name. A link makes those that are missing, and they go when nothing
//! refers to them any more.

use roaring::RoaringBitmap;

use super::{backlog, given, scopes};
use crate::acl::authority::{self, Authority};
use crate::acl::check::Source;
use crate::entity::GROUP;
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity;
use crate::pg::trigger::Trigger;
use crate::pg::value::Tuple;
use crate::pg::{db, memory};

const UNUSED: &str = "gr_id = ANY ($1) AND gr_linked AND gr_attributes = '{}'
    AND NOT EXISTS (SELECT FROM wallet.linked_members WHERE lm_group = gr_id)
    AND NOT EXISTS (SELECT FROM wallet.assignments WHERE ag_group = gr_id)
    AND NOT EXISTS (SELECT FROM wallet.group_members WHERE gm_group = gr_id)
    AND NOT EXISTS (SELECT FROM wallet.group_groups WHERE gg_group = gr_id)
    AND NOT EXISTS (SELECT FROM wallet.group_groups WHERE gg_member = gr_id)
    AND NOT EXISTS (SELECT FROM wallet.rules WHERE ru_group = gr_id)
    AND NOT EXISTS (SELECT FROM wallet.acl_entries WHERE ae_group = gr_id)";

/// Finds or makes the group, and keeps it from being renamed or deleted until the transaction ends.
pub(super) fn hold(name: &str) -> Result<i32> {
    let create = || GROUP.create_with(name, ", gr_linked", ", true", &[]);
    let group = GROUP.hold(name).or_else(|_| create()).or_else(|_| GROUP.hold(name))?;
    scopes::require_in_snapshot("SELECT FROM wallet.groups WHERE gr_id = $1", group);
    Ok(group)
}

fn closed(name: &str) -> Error {
    Error::not_authorized(format!("group {name} was made by hand or by another table, so this one cannot add members to it"))
        .hint("ADMIN or the group's manager may write its first row, and the group then follows the table.")
}

/// Whether the link's table may add members to the group, if that exists and has been settled.
/// A writer could otherwise join any group in the wallet.
fn is_open(link: i32, name: &str) -> Option<bool> {
    db::row(
        "SELECT EXISTS (SELECT FROM wallet.links own JOIN wallet.links first USING (li_table)
                        WHERE own.li_id = $1 AND first.li_id = gr_link)
         FROM wallet.groups WHERE gr_name = $2 AND (gr_link IS NOT NULL OR NOT gr_linked)",
        &[&link, &name],
    )
}

/// The table's own link stands for its partitions', which come and go.
fn open(link: i32, name: &str, condition: &str) {
    let sql = format!(
        "UPDATE wallet.groups SET gr_link = (
             SELECT min(root.li_id) FROM wallet.links own JOIN wallet.links root USING (li_table)
             WHERE own.li_id = $1 AND root.li_part = li_table AND root.li_roles = '{{}}')
         WHERE gr_name = $2 AND {condition}"
    );
    db::write(&sql, &[&link, &name]);
}

/// The same as `hold`, for a link that is to add a member. The first table to do so keeps the group.
pub(super) fn hold_open(link: i32, name: &str) -> Result<i32> {
    let group = hold(name)?;
    let is_open = is_open(link, name).or_else(|| {
        open(link, name, "gr_link IS NULL");
        is_open(link, name)
    });
    if is_open == Some(true) { Ok(group) } else { Err(closed(name)) }
}

/// For a row that is being written or linked now. Whoever could add the member by hand opens the group.
pub(super) fn adopt(link: i32, name: &str) -> Result<()> {
    if is_open(link, name) != Some(false) {
        return Ok(());
    }
    let (caller, source) = (identity::current()?, Source::cache());
    if !(authority::manages(&caller, name, &source) || Authority::Admin.is_held(&caller, &source)) {
        return Err(Attempt::new("add to group", Some(name)).refuse(&caller, closed(name)));
    }
    open(link, name, "true");
    Ok(())
}

/// Before a group's row is changed. Linked rows would go on naming it, and so mean its namesake.
pub fn require_unfollowed(trigger: &Trigger<'_>) -> Result<()> {
    let is_kept = |old: &Tuple<'_>| {
        trigger.new_row().is_some_and(|new| new.text("gr_name") == old.text("gr_name"))
    };
    let Some(old) = trigger.old_row().filter(|old| !is_kept(old)) else { return Ok(()) };
    let sql = format!(
        "SELECT li_table::text FROM {} JOIN wallet.links ON li_id = link WHERE group_id = $1 LIMIT 1",
        given::all()
    );
    db::row::<String>(&sql, &[&old.get::<i32>("gr_id")]).map_or(Ok(()), |table| {
        let name: String = old.get("gr_name");
        Err(Error::wrong_state(format!("group {name} follows rows of {table}"))
            .hint("Change or delete those rows."))
    })
}

/// After a row that may have been the last to refer to the group has gone.
pub(super) fn note_loss(group: i32) {
    backlog::add(|backlog| backlog.lessened_groups.extend([group as u32]));
}

/// At the commit, so that a group outlasts an update of its only row.
pub(super) fn delete_unused(groups: &RoaringBitmap) {
    if groups.is_empty() {
        return;
    }
    let groups = memory::collect(groups.iter().map(|group| group as i32));
    // Whoever is about to refer to one has locked it. The second look sees those who just have.
    let locked: Vec<i32> = db::write_rows(
        &format!("SELECT gr_id FROM wallet.groups WHERE {UNUSED} FOR UPDATE SKIP LOCKED"),
        &[&groups],
    );
    if !locked.is_empty() {
        db::write(&format!("DELETE FROM wallet.groups WHERE {UNUSED}"), &[&locked]);
    }
}
