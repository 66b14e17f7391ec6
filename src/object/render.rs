//! An object and its history as text, in Wallet's layouts.

use std::fmt::Write;

use foldhash::HashMap;

use super::access::Permit;
use super::attribute;
use super::folder::Cover;
use super::kind::duo;
use super::record::Slot;
use crate::acl::lookup::{self, Reference};
use crate::acl::{self};
use crate::entity::PRIVILEGE;
use crate::history::layout::Trace;
use crate::pg::buffer::TextBuilder;
use crate::pg::db::{Reader, Snapshot};
use crate::pg::time::Timestamp;
use crate::pg::value::{Row, Tuple};
use crate::role::scope;

const ACL_LABELS: [&str; 6] =
    ["Owner", "Get ACL", "Store ACL", "Show ACL", "Destroy ACL", "Flags ACL"];
/// Lines end by column 79, after a margin of 17.
const VALUE_WIDTH: usize = 62;
const CONTINUATION: &str = "\n                 ";

/// The nine lines from "Created by" on.
struct Traces(Vec<(String, Option<String>)>);

impl Row for Traces {
    fn from_tuple(row: Tuple<'_>) -> Self {
        let lines = |(event, first): (&str, i32)| {
            let on = row.column::<Option<Timestamp>>(first + 2).map(|on| on.to_string());
            [("by", row.column(first)), ("from", row.column(first + 1)), ("on", on)]
                .map(|(part, value)| (format!("{event} {part}"), value))
        };
        Self(
            [("Created", 1), ("Stored", 4), ("Downloaded", 7)]
                .into_iter()
                .flat_map(lines)
                .collect(),
        )
    }
}

pub fn show(permit: &Permit) -> TextBuilder {
    let Permit { object, snapshot, .. } = permit;
    let mut out = TextBuilder::default();
    let mut line = |label: &str, value: Option<String>| {
        if let Some(value) = value.filter(|value| !value.is_empty()) {
            writeln!(out, "{label:>15}: {value}").ok();
        }
    };
    line("Type", Some(object.object_type.clone()));
    line("Name", Some(object.name.clone()));
    let mut acls: Vec<lookup::Acl> = Vec::new();
    for (slot, label) in Slot::ALL.into_iter().zip(ACL_LABELS) {
        let Some(acl) =
            object.acl(slot).and_then(|id| lookup::find(snapshot, Reference::Id(id)).ok())
        else {
            continue;
        };
        line(label, Some(acl.name.clone()));
        if acls.iter().all(|listed| listed.id != acl.id) {
            acls.push(acl);
        }
    }
    for (label, value) in object
        .cover(Reader(Some(snapshot)))
        .into_iter()
        .flat_map(|cover| folder_lines(snapshot, cover))
    {
        line(label, value);
    }
    line("Expires", object.expires.map(|expires| expires.to_string()));
    line("Comment", object.comment.as_deref().map(|comment| wrap(comment).join(CONTINUATION)));
    line("Flags", Some(object.flags().join(" ")));
    for attribute in attribute::of_type(&object.object_type) {
        let separator = if attribute.is_one_line { " " } else { CONTINUATION };
        line(attribute.label, Some(attribute.values(snapshot, object).join(separator)));
    }
    line("Duo key", duo::key(snapshot, object));
    let sql = "SELECT ob_created_by, ob_created_from, ob_created_on, ob_stored_by, ob_stored_from, ob_stored_on,
                      ob_downloaded_by, ob_downloaded_from, ob_downloaded_on
               FROM wallet.object_details WHERE ob_id = $1";
    for (label, value) in
        snapshot.row(sql, &[&object.id]).into_iter().flat_map(|Traces(lines)| lines)
    {
        line(&label, value);
    }
    for acl in &acls {
        writeln!(out).ok();
        acl::render::write(&mut out, snapshot, acl);
    }
    out
}

/// Only the names of a folder's ACLs: who is on them is not for each of its readers to see.
fn folder_lines(snapshot: &Snapshot, cover: &Cover) -> Vec<(&'static str, Option<String>)> {
    let folder = &cover.folder;
    let mut lines = vec![("Folder", Some(folder.prefix.clone()))];
    if folder.scope_type.is_some() {
        lines.push(("Scope", cover.scope.and_then(scope::name).or(Some("none".to_owned()))));
    }
    let describe = |id| match folder.scope_type {
        Some(_) => PRIVILEGE.name(id).map(|name| format!("privilege {name}")),
        None => lookup::name_of(snapshot, id),
    };
    let names = folder.grants.map(|id| id.and_then(describe));
    lines.extend(["Readers", "Writers", "Managers"].into_iter().zip(names));
    lines
}

/// Breaks at the last space that fits, or within a word that is longer than a line.
fn wrap(mut text: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    while let Some((end, next)) = text.char_indices().nth(VALUE_WIDTH) {
        let space = text[..end + next.len_utf8()].rfind(' ');
        lines.push(&text[..space.unwrap_or(end)]);
        text = &text[space.map_or(end, |space| space + 1)..];
    }
    lines.extend(Some(text).filter(|rest| !rest.is_empty()));
    lines
}

struct Change {
    trace: Trace,
    action: String,
    field: Option<String>,
    attribute: Option<String>,
    old: Option<String>,
    new: Option<String>,
}

impl Row for Change {
    fn from_tuple(row: Tuple<'_>) -> Self {
        let trace = Trace::of(row);
        Self {
            trace,
            action: row.column(5),
            field: row.column(6),
            attribute: row.column(7),
            old: row.column(8),
            new: row.column(9),
        }
    }
}

impl Change {
    fn describe(&self) -> String {
        let attribute = self.attribute.as_deref().unwrap_or_default();
        match (self.field.as_deref(), &self.old, &self.new) {
            (Some("flags"), _, Some(new)) => format!("set flag {new}"),
            (Some("flags"), Some(old), None) => format!("clear flag {old}"),
            (Some("type_data"), Some(old), Some(new)) => {
                format!("set attribute {attribute} to {new} (was {old})")
            }
            (Some("type_data"), Some(old), None) => {
                format!("remove {old} from attribute {attribute}")
            }
            (Some("type_data"), None, Some(new)) => format!("add {new} to attribute {attribute}"),
            (Some(field), Some(old), Some(new)) => format!("set {field} to {new} (was {old})"),
            (Some(field), None, Some(new)) => format!("set {field} to {new}"),
            (Some(field), Some(old), None) => format!("unset {field} (was {old})"),
            (None, Some(old), _) => format!("{} from {old}", self.action),
            _ => self.action.clone(),
        }
    }
}

pub fn history(permit: &Permit) -> TextBuilder {
    // "+ 0" keeps the planner from walking the whole table's primary key for its order.
    let sql =
        "SELECT oh_by, oh_from, oh_on, oh_via, oh_action, oh_field, oh_type_field, oh_old, oh_new
               FROM wallet.object_history WHERE oh_object = $1 ORDER BY oh_id + 0";
    let mut names: HashMap<i32, Option<String>> = HashMap::default();
    let mut out = TextBuilder::default();
    permit.snapshot.each(sql, &[&permit.object.id], |mut change: Change| {
        if Slot::ALL.iter().any(|slot| change.field.as_deref() == Some(slot.field())) {
            for value in [&mut change.old, &mut change.new].into_iter().flatten() {
                // A destroyed ACL is left as its id.
                if let Ok(id) = value.parse()
                    && let Some(name) =
                        names.entry(id).or_insert_with(|| lookup::name_of(&permit.snapshot, id))
                {
                    *value = format!("{name} ({id})");
                }
            }
        }
        change.trace.write(&mut out, &change.describe());
    });
    out
}
