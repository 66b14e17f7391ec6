//! Ending links, and what is kept in case the table is linked again.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::definition::Link;

use super::{duplicates, namesakes};
use crate::pg::transaction::{self, Local};
use crate::pg::{Oid, db, memory};

/// What a scope has that no link gave it: a table, and SQL for its rows of the scope `sc_id`.
const HAND_MADE: [(&str, &str); 6] = [
    ("scope_parents", "(sp_scope = sc_id OR sp_parent = sc_id) AND NOT sp_linked"),
    ("role_aliases", "ra_scope = sc_id"),
    ("role_roles", "rr_scope = sc_id"),
    ("assignments", "ag_scope = sc_id AND ag_link IS NULL"),
    ("acl_entries", "ae_scope = sc_id"),
    ("object_scopes", "os_scope = sc_id"),
];

/// What was attached by hand to the scopes of a table that this transaction has unlinked.
struct Detached {
    root: Oid,
    /// By type and key.
    scopes: HashMap<(i32, String), i32>,
    /// Each a table's name, its scope and the row as JSON.
    rows: Vec<(&'static str, i32, String)>,
}

thread_local! {
    static DETACHED: Local<Vec<Rc<Detached>>> = const { Local::unset() };
}

fn plural(count: i64, one: &str, many: &str) -> Option<String> {
    (count > 0).then(|| format!("{count} {}", if count == 1 { one } else { many }))
}

/// What ending the links would take back, in words, if anything.
pub fn losses(links: &Vec<i32>) -> Option<String> {
    let (scopes, assignments, entries, members, secrets): (i64, i64, i64, i64, i64) = db::row(
        "WITH gone AS (SELECT sc_id FROM wallet.scopes WHERE sc_link = ANY ($1))
         SELECT (SELECT count(*) FROM gone),
                (SELECT count(*) FROM (SELECT ctid FROM wallet.assignments WHERE ag_link = ANY ($1) UNION
                                       SELECT ctid FROM wallet.assignments WHERE ag_scope IN (TABLE gone)) a),
                (SELECT count(*) FROM wallet.acl_entries WHERE ae_scope IN (TABLE gone)),
                (SELECT count(*) FROM wallet.linked_members WHERE lm_link = ANY ($1)),
                (SELECT count(DISTINCT os_object) FROM wallet.object_scopes WHERE os_scope IN (TABLE gone))",
        &[links],
    )?;
    let counts = [
        plural(scopes, "scope", "scopes"),
        plural(assignments, "assignment", "assignments"),
        plural(entries, "ACL entry", "ACL entries"),
        plural(members, "membership", "memberships"),
        plural(secrets, "secret's tie to its scope", "secrets' ties to their scopes"),
    ];
    Some(counts.into_iter().flatten().collect::<Vec<_>>().join(", "))
        .filter(|text| !text.is_empty())
}

/// Takes back all that the links gave. Rows whose user has been renamed or deleted are remembered.
pub fn end(links: &Vec<i32>) {
    namesakes::remember(links);
    db::write("DELETE FROM wallet.links WHERE li_id = ANY ($1)", &[links]);
    duplicates::offer_all();
}

/// Before a table is unlinked: lets this transaction link it again with nothing lost.
pub fn remember(root: Oid, links: &Vec<i32>) {
    let mut detached = Detached { root, scopes: HashMap::default(), rows: Vec::new() };
    for (table, of_scope) in HAND_MADE {
        let sql = format!(
            "SELECT sc_type, sc_key, sc_id, to_jsonb(t)::text FROM wallet.scopes JOIN wallet.{table} t ON {of_scope}
             WHERE sc_link = ANY ($1)"
        );
        for (kind, key, scope, json) in db::rows::<(i32, String, i32, String)>(&sql, &[links]) {
            memory::require(detached.scopes.try_reserve(1));
            detached.scopes.insert((kind, key), scope);
            memory::push(&mut detached.rows, (table, scope, json));
        }
    }
    let mut all = DETACHED.with(Local::get).unwrap_or_default();
    all.retain(|other| other.root != root);
    all.push(Rc::new(detached));
    DETACHED.with(|local| local.set(all));
}

fn detached(root: Oid) -> Option<Rc<Detached>> {
    DETACHED.with(Local::get)?.into_iter().find(|detached| detached.root == root)
}

/// The id that the scope had, if something that was attached to it is remembered.
pub fn former_id(link: &Link, key: &str) -> Option<i32> {
    detached(link.root)?.scopes.get(&(link.kind, key.to_owned())).copied()
}

/// After the table has been linked to scopes of that type again. A row whose user, role or ACL has
/// gone meanwhile is left out.
pub fn reattach(root: Oid, kind: i32) {
    let Some(detached) = detached(root) else { return };
    let of_kind = detached.scopes.iter().filter(|(key, _)| key.0 == kind).map(|(_, &scope)| scope);
    let scopes: HashSet<i32> = memory::collect_set(of_kind);
    for (table, _, json) in detached.rows.iter().filter(|row| scopes.contains(&row.1)) {
        let sql = format!(
            "INSERT INTO wallet.{table} SELECT * FROM jsonb_populate_record(NULL::wallet.{table}, $1::jsonb)
             ON CONFLICT DO NOTHING"
        );
        transaction::catch(|| db::write(&sql, &[json])).ok();
    }
}
