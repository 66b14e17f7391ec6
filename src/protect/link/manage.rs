//! Making, mending and ending the links of one table.

use super::definition::{Gives, Grants, Link, own_scopes};
use super::sync::{self, Mode};
use super::waiting::State;
use super::{backlog, removal, retry, triggers};
use crate::entity::{ROLE, SCOPE_TYPE};
use crate::error::{Error, Result};
use crate::input::{self, required};
use crate::pg::{Oid, db, report};
use crate::protect::table::{KEYS, NAMES, TIMES, Table};
use crate::role::{self, GLOBAL, scope};

/// Every change to its rows must fire a trigger on the table or on one of its partitions.
pub(super) fn require_followable(root: &Table, parts: &[Table]) -> Result<()> {
    let fault = if root.has_parent || root.has_heirs {
        "it is a partition, or uses inheritance"
    } else if !parts.iter().all(|part| part.is_table && part.is_permanent) {
        "it or a partition is temporary, unlogged or foreign"
    } else {
        return Ok(());
    };
    Err(Error::invalid(format!("{} cannot be a linked table: {fault}", root.name)))
}

fn require_columns(table: &Table, link: &Link) -> Result<()> {
    let (keys, names): (Vec<&String>, Vec<&String>) = match &link.gives {
        Gives::Scopes { parents } => (parents.iter().map(|parent| &parent.1).collect(), Vec::new()),
        Gives::Roles(grants) => {
            grants
                .expires_column
                .iter()
                .try_for_each(|column| table.column(column, &TIMES).map(drop))?;
            (Vec::new(), grants.name_columns().collect())
        }
    };
    names.into_iter().try_for_each(|column| table.column(column, &NAMES).map(drop))?;
    link.key_column.iter().chain(keys).try_for_each(|column| table.column(column, &KEYS).map(drop))
}

fn column_name(name: &str) -> Result<String> {
    input::name("column name", name).map(str::to_owned)
}

fn add(table: &Table, kind: i32, key_column: Option<&str>, gives: Gives) -> Result<()> {
    let key_column = key_column.map(column_name).transpose()?;
    let link =
        Link { id: 0, root: table.id, part: table.id, kind, key_column, gives, creator_role: None };
    let parts = table.parts();
    require_columns(table, &link)?;
    require_followable(table, &parts)?;
    let repeats = |old: &Link| match (&old.gives, &link.gives) {
        // The same scopes may be linked again, with another parent column.
        (Gives::Scopes { parents }, Gives::Scopes { parents: more }) if old.kind == kind => {
            old.key_column != link.key_column || more.iter().all(|parent| parents.contains(parent))
        }
        _ => old.is_twin_of(&link),
    };
    let earlier = Link::of_part(table.id);
    if earlier.iter().any(repeats) {
        return Err(Error::exists(format!("{} is already linked in that way", table.name)));
    }
    parts.iter().for_each(|part| link.extend_to(part.id));
    triggers::install(table);
    if earlier.iter().any(|old| old.is_twin_of(&link)) {
        return sync::run(table.id, Mode::Link, |other| other.is_twin_of(&link)).map(drop);
    }
    sync::run_first(&link)?;
    if link.makes_scopes() {
        removal::reattach(table.id, kind);
    }
    Ok(())
}

pub fn link_scopes(
    table: &Table,
    kind: &str,
    key_column: &str,
    parent: (Option<&str>, Option<&str>),
    creator_role: Option<&str>,
) -> Result<()> {
    let kind = scope::require_own_type(SCOPE_TYPE.hold(kind)?)?;
    let parents = match parent {
        (None | Some("global"), None) => Vec::new(),
        (kind, column) => {
            let (kind, column) =
                (required("parent_type", kind)?, required("parent_column", column)?);
            vec![(SCOPE_TYPE.hold(kind)?, column_name(column)?)]
        }
    };
    let Some(role) = creator_role.map(|role| ROLE.hold(role)).transpose()? else {
        return add(table, kind, Some(key_column), Gives::Scopes { parents });
    };
    role::triggers::require_assignable(role)?;
    // Linking again may change only the creator's role.
    let known = own_scopes(table.id, kind, key_column).filter(|_| !table.has_parent);
    if !known.is_some_and(|(known, _)| parents.iter().all(|parent| known.contains(parent))) {
        add(table, kind, Some(key_column), Gives::Scopes { parents })?;
    }
    let sql = "UPDATE wallet.links SET li_creator_role = $3 WHERE li_table = $1::oid AND li_type = $2 AND li_roles IS NULL";
    db::write(sql, &[&table.id, &kind, &role]);
    Ok(())
}

/// The arguments of `wallet_link_roles`.
pub struct RoleColumns<'a> {
    pub user_column: Option<&'a str>,
    pub group_column: Option<&'a str>,
    pub expires_column: Option<&'a str>,
    pub prefix: &'a str,
    pub roles: &'a [String],
    pub kind: &'a str,
    pub key_column: Option<&'a str>,
    pub role_column: Option<&'a str>,
}

pub fn link_roles(table: &Table, columns: &RoleColumns<'_>) -> Result<()> {
    let kind = SCOPE_TYPE.hold(columns.kind)?;
    if kind != GLOBAL {
        required("key_column", columns.key_column)?;
    } else if columns.key_column.is_some() {
        return Err(Error::invalid("the global scope has no key, so key_column must be NULL"));
    }
    let mut roles =
        columns.roles.iter().map(|role| ROLE.hold(role)).collect::<Result<Vec<i32>>>()?;
    roles.iter().try_for_each(|&role| role::triggers::require_assignable(role))?;
    roles.sort_unstable();
    roles.dedup();
    if roles.is_empty() {
        return Err(Error::invalid("roles may not be empty"));
    }
    required("username_column", columns.user_column.or(columns.group_column))?;
    let named = |column: Option<&str>| column.map(column_name).transpose();
    let terms = Grants {
        prefix: input::printable("prefix", columns.prefix)?.to_owned(),
        roles,
        role_column: named(columns.role_column)?,
        expires_column: named(columns.expires_column)?,
        ..Grants::default()
    };
    // One link for each, so that a row may name either or both.
    let for_users = Grants { user_column: named(columns.user_column)?, ..terms.clone() };
    let for_groups = Grants { group_column: named(columns.group_column)?, ..terms.clone() };
    let mut wanted = [for_users, for_groups].into_iter().filter(|grants| *grants != terms);
    wanted.try_for_each(|grants| add(table, kind, columns.key_column, Gives::Roles(grants)))
}

pub fn link_groups(
    table: &Table,
    group_column: &str,
    user_column: &str,
    prefix: &str,
) -> Result<()> {
    let grants = Grants {
        user_column: Some(column_name(user_column)?),
        group_column: Some(column_name(group_column)?),
        prefix: input::printable("prefix", prefix)?.to_owned(),
        ..Grants::default()
    };
    add(table, GLOBAL, None, Gives::Roles(grants))
}

pub(super) fn link_ids(column: &str, table: Oid) -> Vec<i32> {
    db::rows(&format!("SELECT li_id FROM wallet.links WHERE {column} = $1::oid"), &[&table])
}

fn not_linked(table: &Table) -> Error {
    Error::not_found(format!("{} is not linked", table.name))
}

/// Takes back what the table gave. Its triggers stay until `remove_triggers`.
pub fn unlink(table: &Table) -> Result<()> {
    let links = link_ids("li_table", table.id);
    // A schema-only copy has the triggers alone.
    if links.is_empty() && (table.has_parent || !triggers::has_any(table)) {
        return Err(not_linked(table));
    }
    if let Some(losses) = removal::losses(&links) {
        report::warn(
            format!("unlinking {} takes back {losses}", table.name),
            "Linking it again in this transaction restores them all. Later, only what linked rows give \
             comes back. To change a column's type, use wallet_migration_begin() instead.",
        );
    }
    removal::remember(table.id, &links);
    removal::end(&links);
    Ok(())
}

pub fn remove_triggers(table: &Table) {
    table.parts().iter().for_each(triggers::remove);
}

/// Gives each part the links that it lacks, and takes them from those that have left.
pub(super) fn match_parts(root: &Table) -> Result<()> {
    let (links, parts) = (Link::of_root(root.id), root.parts());
    require_followable(root, &parts)?;
    let mut left: Vec<Oid> = links.iter().map(|link| link.part).collect();
    let joined: Vec<Oid> =
        parts.iter().map(|part| part.id).filter(|id| !left.contains(id)).collect();
    left.retain(|&id| !parts.iter().any(|part| part.id == id));
    left.sort_unstable_by_key(|id| id.to_u32());
    left.dedup();
    for part in left {
        removal::end(&link_ids("li_part", part));
        Table::find(part).iter().for_each(triggers::remove);
    }
    for link in links.iter().filter(|link| link.part == root.id) {
        joined.iter().for_each(|&part| link.extend_to(part));
    }
    sync::run(root.id, Mode::Attach, |link| joined.contains(&link.part)).map(drop)
}

fn repair(table: &Table, mode: Mode) -> Result<usize> {
    let links = Link::of_part(table.id);
    if links.first().is_none_or(|link| link.root != table.id) {
        return Err(not_linked(table));
    }
    links.iter().try_for_each(|link| require_columns(table, link))?;
    match_parts(table)?;
    triggers::install(table);
    Ok(sync::run(table.id, mode, |_| true)?.count)
}

/// `wallet_link_sync`: returns how many things it changed.
pub fn sync(table: &Table) -> Result<usize> {
    let changed = repair(table, Mode::Repair)?;
    let withheld = "wr_table = $1::oid AND wr_state IN ('waiting', 'held')";
    Ok(changed + retry::some(withheld, &[&table.id], |_| State::New))
}

/// For a table that 0.1.0 linked. It takes back what no row gives, and gives nothing.
pub fn upgrade(table: &Table) -> Result<()> {
    repair(table, Mode::Upgrade).map(drop)
}

/// Lets the linked columns of the table, or of the one that it is a part of, change type. Returns
/// that table, which `tighten` must be given before the commit.
pub fn loosen(table: Oid) -> Result<Option<Table>> {
    let Some(link) = Link::of_part(table).pop() else { return Ok(None) };
    let root = Table::find(link.root)?;
    triggers::loosen(&root);
    backlog::doubt(root.id);
    Ok(Some(root))
}

/// Checks the columns' new types, and follows what the change did to their values.
pub fn tighten(root: &Table) -> Result<usize> {
    if super::is_linked(root.id) { repair(root, Mode::Repair) } else { Ok(0) }
}

/// The columns that the links of the table or partition read.
pub fn columns(table: Oid) -> Vec<String> {
    Link::of_part(table).iter().flat_map(Link::columns).map(str::to_owned).collect()
}

/// Every linked table.
pub fn tables() -> Vec<Oid> {
    db::rows("SELECT DISTINCT li_table::oid FROM wallet.links", &[])
}
