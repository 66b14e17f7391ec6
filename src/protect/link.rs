//! Making and ending links, and keeping one row of `wallet.links` for each part of a table.

use super::table::{KEYS, NAMES, Table, identifier, run_ddl};
use super::{follow, link_scopes, policy};
use crate::acl::authority::Authority;
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::input::required;
use crate::named::{ROLE, SCOPE_TYPE};
use crate::pg::value::{Row, Tuple};
use crate::pg::{self, Oid, db, report, transaction};
use crate::role::{self, GLOBAL, scope};

#[derive(Clone, PartialEq)]
pub(super) enum Gives {
    /// With the type of the parents, and the column of their keys.
    Scopes {
        parent: Option<(i32, String)>,
    },
    Roles {
        user_column: String,
        roles: Vec<i32>,
        role_column: Option<String>,
    },
}

#[derive(Clone)]
pub(super) struct Link {
    pub id: i32,
    pub root: Oid,
    pub kind: i32,
    /// Only roles in the global scope have none.
    pub key_column: Option<String>,
    pub gives: Gives,
}

impl Row for Link {
    fn from_tuple(row: Tuple<'_>) -> Self {
        let gives = match row.get("li_user_column") {
            Some(user_column) => Gives::Roles {
                user_column,
                roles: row.get("li_roles"),
                role_column: row.get("li_role_column"),
            },
            None => Gives::Scopes {
                parent: row.get::<Option<i32>>("li_parent_type").zip(row.get("li_parent_column")),
            },
        };
        Self {
            id: row.get("li_id"),
            root: row.get("root"),
            kind: row.get("li_type"),
            key_column: row.get("li_key_column"),
            gives,
        }
    }
}

impl Link {
    /// Scopes come first, since the same row may assign roles in its own.
    pub fn of_part(part: Oid) -> Vec<Self> {
        db::rows(
            "SELECT *, li_table::oid AS root FROM wallet.links WHERE li_part = $1::oid
             ORDER BY li_user_column IS NOT NULL, li_id",
            &[&part],
        )
    }

    /// The key's column, the parent's or user's, and the role's.
    pub fn columns(&self) -> [Option<&str>; 3] {
        let (second, third) = match &self.gives {
            Gives::Scopes { parent } => (parent.as_ref().map(|parent| &*parent.1), None),
            Gives::Roles { user_column, role_column, .. } => {
                (Some(&**user_column), role_column.as_deref())
            }
        };
        [self.key_column.as_deref(), second, third]
    }

    pub fn is_twin_of(&self, other: &Self) -> bool {
        (self.kind, &self.key_column, &self.gives) == (other.kind, &other.key_column, &other.gives)
    }

    /// Gives one part of the table this link, and takes in the rows that it has.
    fn extend_to(&self, part: &Table, may_adopt: bool) -> Result<()> {
        let (parent, roles) = match &self.gives {
            Gives::Scopes { parent } => (parent.clone(), None),
            Gives::Roles { roles, .. } => (None, Some(roles.clone())),
        };
        let ([key, second, role], (parent_type, parent_column)) = (self.columns(), parent.unzip());
        let id = db::write_returning(
            "INSERT INTO wallet.links VALUES ($10, $1::oid, $2::oid, $3, $4, $5, $6, $7, $8, $9)
             RETURNING li_id",
            &[
                &self.root,
                &part.id,
                &self.kind,
                &key,
                &parent_type,
                &parent_column,
                &second.filter(|_| roles.is_some()),
                &roles,
                &role,
                &crate::ids::next("link_ids"),
            ],
        );
        let link = Self { id: id.unwrap_or_default(), ..self.clone() };
        if !part.holds_rows {
            return Ok(());
        }
        pg::table::scan(part.id, |row| follow::take_in(&link, row, may_adopt))
    }
}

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

/// Gives each part the links that it lacks, and takes them from those that have left.
pub(super) fn match_parts(root: &Table) -> Result<()> {
    let (links, parts) = (Link::of_part(root.id), root.parts());
    require_followable(root, &parts)?;
    let known: Vec<Oid> = db::rows(
        "SELECT DISTINCT li_part::oid FROM wallet.links WHERE li_table = $1::oid",
        &[&root.id],
    );
    for &left in known.iter().filter(|&&id| !parts.iter().any(|part| part.id == id)) {
        db::write("DELETE FROM wallet.links WHERE li_part = $1::oid", &[&left]);
        drop_triggers(&Table::find(left)?);
    }
    let joined: Vec<&Table> = parts.iter().filter(|part| !known.contains(&part.id)).collect();
    for link in &links {
        joined.iter().try_for_each(|part| link.extend_to(part, false))?;
        link_scopes::settle()?;
    }
    joined.into_iter().for_each(add_statement_trigger);
    Ok(())
}

fn add_statement_trigger(part: &Table) {
    let sql = format!(
        "CREATE OR REPLACE TRIGGER wallet_follow_statement AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON {}
         EXECUTE FUNCTION wallet.follow_link()",
        part.name
    );
    run_ddl(part.owner, &sql);
}

/// PostgreSQL copies these to the partitions. The condition also stops a linked column from being
/// dropped or rewritten, and unlike `UPDATE OF` it sees what other triggers did to the row.
pub(super) fn add_row_triggers(root: &Table) {
    let links = Link::of_part(root.id);
    let columns = links.iter().flat_map(Link::columns).flatten().map(identifier);
    let changes: Vec<String> =
        columns.map(|column| format!("OLD.{column} IS DISTINCT FROM NEW.{column}")).collect();
    let (name, call) = (&root.name, "EXECUTE FUNCTION wallet.follow_link()");
    let sql = format!(
        "CREATE OR REPLACE TRIGGER wallet_follow_rows AFTER INSERT OR DELETE ON {name} FOR EACH ROW {call};
         CREATE OR REPLACE TRIGGER wallet_follow_updates AFTER UPDATE ON {name} FOR EACH ROW WHEN ({}) {call}",
        changes.join(" OR ")
    );
    run_ddl(root.owner, &sql);
}

/// A partition's copies of the row triggers go with the originals.
pub(super) fn drop_triggers(part: &Table) {
    let sql = "SELECT quote_ident(tgname) FROM pg_trigger
               WHERE tgrelid = $1 AND tgparentid = 0 AND tgfoid = 'wallet.follow_link'::regproc";
    for trigger in db::rows::<String>(sql, &[&part.id]) {
        run_ddl(part.owner, &format!("DROP TRIGGER {trigger} ON {}", part.name));
    }
}

fn add(table: &Table, kind: i32, key_column: Option<&str>, gives: Gives) -> Result<()> {
    let link =
        Link { id: 0, root: table.id, kind, key_column: key_column.map(str::to_owned), gives };
    let parts = table.parts();
    require_followable(table, &parts)?;
    let makes_scopes =
        |link: &Link| link.kind == kind && matches!(link.gives, Gives::Scopes { .. });
    if Link::of_part(table.id)
        .iter()
        .any(|old| old.is_twin_of(&link) || makes_scopes(old) && makes_scopes(&link))
    {
        return Err(Error::exists(format!("{} is already linked in that way", table.name)));
    }
    for part in &parts {
        link.extend_to(part, true)?;
        add_statement_trigger(part);
    }
    link_scopes::settle()?;
    add_row_triggers(table);
    policy::refresh(table)
}

fn open(caller: &Caller, table: Oid) -> Result<Table> {
    let name = Table::find(table)?.name;
    Authority::Admin.require(caller, Attempt::new("link", Some(&name)), &format!("link {name}"))?;
    Table::owned(caller, table, "link")
}

pub fn scopes(
    caller: &Caller,
    table: Oid,
    kind: &str,
    key_column: &str,
    parent: (Option<&str>, Option<&str>),
) -> Result<()> {
    let table = open(caller, table)?;
    let kind = scope::require_own_type(SCOPE_TYPE.hold(kind)?)?;
    table.column(key_column, &KEYS)?;
    let parent = match parent {
        (None | Some("global"), None) => None,
        (kind, column) => {
            let (kind, column) =
                (required("parent_type", kind)?, required("parent_column", column)?);
            table.column(column, &KEYS)?;
            Some((SCOPE_TYPE.hold(kind)?, column.to_owned()))
        }
    };
    add(&table, kind, Some(key_column), Gives::Scopes { parent })
}

pub fn roles(
    caller: &Caller,
    table: Oid,
    user_column: &str,
    roles: &[String],
    (kind, key_column): (&str, Option<&str>),
    role_column: Option<&str>,
) -> Result<()> {
    let table = open(caller, table)?;
    for column in [user_column].into_iter().chain(role_column) {
        table.column(column, &NAMES)?;
    }
    let kind = SCOPE_TYPE.hold(kind)?;
    if kind != GLOBAL {
        table.column(required("key_column", key_column)?, &KEYS)?;
    } else if key_column.is_some() {
        return Err(Error::invalid("the global scope has no key, so key_column must be NULL"));
    }
    let mut roles = roles.iter().map(|role| ROLE.hold(role)).collect::<Result<Vec<i32>>>()?;
    roles.iter().try_for_each(|&role| role::rows::require_assignable(role))?;
    roles.sort_unstable();
    roles.dedup();
    if roles.is_empty() {
        return Err(Error::invalid("roles may not be empty"));
    }
    let (user_column, role_column) = (user_column.to_owned(), role_column.map(str::to_owned));
    add(&table, kind, key_column, Gives::Roles { user_column, roles, role_column })
}

pub fn unlink(caller: &Caller, table: Oid) -> Result<()> {
    let table = Table::find(table)?;
    if !table.is_callers() {
        Authority::Admin.require(
            caller,
            Attempt::new("unlink", Some(&table.name)),
            &format!("unlink {}", table.name),
        )?;
    }
    // Nothing that the owner has done to the table or its policies may keep the link alive.
    let _ = transaction::catch(|| table.lock());
    if db::write("DELETE FROM wallet.links WHERE li_table = $1::oid", &[&table.id]) == 0 {
        return Err(Error::not_found(format!("{} is not linked", table.name)));
    }
    let tidied = transaction::catch(|| {
        table.parts().iter().for_each(drop_triggers);
        policy::refresh(&table).map_err(|error| error.message)
    });
    if let Err(cause) = tidied.flatten() {
        report::warn(
            format!("{} is unlinked, but its triggers or policies stay: {cause}", table.name),
            "Its owner should protect it again.",
        );
    }
    Ok(())
}
