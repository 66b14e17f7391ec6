//! ACLs and their history as text.

use std::fmt::Write;

use super::lookup::Acl;
use crate::history::layout::Trace;
use crate::pg::buffer::TextBuilder;
use crate::pg::db::Snapshot;
use crate::pg::memory;
use crate::pg::time::Timestamp;
use crate::pg::value::{Row, Tuple};

/// Each entry's scheme, identifier and expiry, in order.
pub fn list(snapshot: &Snapshot, acl: i32) -> Vec<(String, String, Option<Timestamp>)> {
    let entries = super::load::entries(snapshot, acl, usize::MAX).into_iter();
    memory::collect(
        entries.map(|entry| (entry.scheme.into(), entry.identifier.into(), entry.expires)),
    )
}

fn entry_text(scheme: &str, identifier: &str, expires: Option<Timestamp>) -> String {
    let expiry = expires.map(|expires| format!(" (expires {expires})")).unwrap_or_default();
    format!("{scheme} {identifier}{expiry}")
}

pub fn show(snapshot: &Snapshot, acl: &Acl) -> TextBuilder {
    let mut out = TextBuilder::default();
    write(&mut out, snapshot, acl);
    out
}

pub fn write(out: &mut TextBuilder, snapshot: &Snapshot, acl: &Acl) {
    writeln!(out, "Members of ACL {} (id: {}) are:", acl.name, acl.id).ok();
    let comment: Option<Option<String>> =
        snapshot.row("SELECT ac_comment FROM wallet.acls WHERE ac_id = $1", &[&acl.id]);
    if let Some(comment) = comment.flatten() {
        writeln!(out, "comment: {comment}").ok();
    }
    let sql = "SELECT ae_scheme, ae_identifier, ae_expires FROM wallet.acl_entries
               WHERE ae_id = $1 ORDER BY 1, 2";
    snapshot.each(sql, &[&acl.id], |(scheme, identifier, expires): (String, String, _)| {
        writeln!(out, "  {}", entry_text(&scheme, &identifier, expires)).ok();
    });
}

struct Change(Trace, String);

impl Row for Change {
    fn from_tuple(row: Tuple<'_>) -> Self {
        let text = |column: &str| row.get::<Option<String>>(column).unwrap_or_default();
        let action = text("ah_action");
        let description = match action.as_str() {
            "add" | "remove" => {
                format!(
                    "{action} {}",
                    entry_text(&text("ah_scheme"), &text("ah_identifier"), row.get("ah_expires"))
                )
            }
            "rename" => format!("rename from {}", text("ah_name")),
            "comment" if text("ah_comment").is_empty() => "unset comment".to_owned(),
            "comment" => format!("set comment to {}", text("ah_comment")),
            _ => action,
        };
        Self(Trace::of(row), description)
    }
}

pub fn history(acl: i32) -> TextBuilder {
    let mut out = TextBuilder::default();
    let sql = "SELECT ah_by, ah_from, ah_on, ah_via, ah_action, ah_name, ah_scheme, ah_identifier, ah_expires, ah_comment
               FROM wallet.acl_history WHERE ah_acl = $1 ORDER BY ah_id + 0";
    Snapshot::fresh().each(sql, &[&acl], |Change(trace, description)| {
        trace.write(&mut out, &description);
    });
    out
}
