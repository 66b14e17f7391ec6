//! The rows of `wallet.links`. A partitioned table has them for itself and for each partition.

use crate::ids;
use crate::pg::value::{Row, Tuple};
use crate::pg::{Oid, db};
use crate::protect::table::Table;

/// A type of scope, and the column that holds a key of that type.
pub type ParentColumn = (i32, String);

#[derive(Clone, PartialEq)]
pub(super) enum Gives {
    Scopes { parents: Vec<ParentColumn> },
    Roles(Grants),
}

/// Roles for a user, roles for a group or, with both columns and no roles, a user's place in a group.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Grants {
    pub user_column: Option<String>,
    pub group_column: Option<String>,
    pub prefix: String,
    pub roles: Vec<i32>,
    pub role_column: Option<String>,
    pub expires_column: Option<String>,
}

impl Grants {
    pub fn name_columns(&self) -> impl Iterator<Item = &String> {
        [&self.user_column, &self.group_column, &self.role_column].into_iter().flatten()
    }
}

/// The columns of `wallet.links` that name the table's.
pub(super) const COLUMNS: [&str; 6] = [
    "li_key_column",
    "li_parent_column",
    "li_user_column",
    "li_role_column",
    "li_group_column",
    "li_expires_column",
];

/// One link of one part of a table.
#[derive(Clone)]
pub(super) struct Link {
    pub id: i32,
    pub root: Oid,
    pub part: Oid,
    pub kind: i32,
    /// Only roles in the global scope have none.
    pub key_column: Option<String>,
    pub gives: Gives,
    pub creator_role: Option<i32>,
}

impl Row for Link {
    fn from_tuple(row: Tuple<'_>) -> Self {
        let gives = match row.get("li_roles") {
            Some(roles) => Gives::Roles(Grants {
                user_column: row.get("li_user_column"),
                group_column: row.get("li_group_column"),
                prefix: row.get("li_prefix"),
                roles,
                role_column: row.get("li_role_column"),
                expires_column: row.get("li_expires_column"),
            }),
            None => {
                let parent =
                    row.get::<Option<i32>>("li_parent_type").zip(row.get("li_parent_column"));
                Gives::Scopes { parents: parent.into_iter().collect() }
            }
        };
        Self {
            id: row.get("li_id"),
            root: row.get("root"),
            part: row.get("part"),
            kind: row.get("li_type"),
            key_column: row.get("li_key_column"),
            gives,
            creator_role: row.get("li_creator_role"),
        }
    }
}

impl Link {
    /// Scopes come first, since the same row may assign roles in its own. A row of `wallet.links`
    /// that only adds a parent column is folded into the first of its type.
    fn select(column: &str, table: Oid) -> Vec<Self> {
        let sql = format!(
            "SELECT *, li_table::oid AS root, li_part::oid AS part FROM wallet.links WHERE {column} = $1::oid
             ORDER BY li_roles IS NOT NULL, li_id"
        );
        let mut links: Vec<Self> = Vec::new();
        for link in db::rows::<Self>(&sql, &[&table]) {
            let first =
                links.iter_mut().find(|first| first.part == link.part && first.is_twin_of(&link));
            match (first.map(|first| &mut first.gives), &link.gives) {
                (Some(Gives::Scopes { parents }), Gives::Scopes { parents: more }) => {
                    parents.extend_from_slice(more);
                }
                _ => links.push(link),
            }
        }
        links
    }

    pub fn of_part(part: Oid) -> Vec<Self> {
        Self::select("li_part", part)
    }

    /// Of all the table's parts.
    pub fn of_root(root: Oid) -> Vec<Self> {
        Self::select("li_table", root)
    }

    pub fn columns(&self) -> Vec<&str> {
        let others: Vec<&String> = match &self.gives {
            Gives::Scopes { parents } => parents.iter().map(|parent| &parent.1).collect(),
            Gives::Roles(grants) => grants.name_columns().chain(&grants.expires_column).collect(),
        };
        self.key_column.iter().chain(others).map(String::as_str).collect()
    }

    pub fn makes_scopes(&self) -> bool {
        matches!(self.gives, Gives::Scopes { .. })
    }

    /// Whether the two give the same things, perhaps from different partitions.
    pub fn is_twin_of(&self, other: &Self) -> bool {
        (self.kind, &self.key_column) == (other.kind, &other.key_column)
            && (self.makes_scopes() && other.makes_scopes() || self.gives == other.gives)
    }

    /// Gives one part of the table this link.
    pub fn extend_to(&self, part: Oid) {
        let insert = |parent: Option<&ParentColumn>| {
            let (parent_type, parent_column) = parent.cloned().unzip();
            let (grants, roles) = match &self.gives {
                Gives::Scopes { .. } => (&Grants::default(), None),
                Gives::Roles(grants) => (grants, Some(&grants.roles)),
            };
            db::write(
                "INSERT INTO wallet.links VALUES ($1, $2::oid, $3::oid, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14)",
                &[
                    &ids::next("link_ids"),
                    &self.root,
                    &part,
                    &self.kind,
                    &self.key_column,
                    &parent_type,
                    &parent_column,
                    &grants.user_column,
                    &roles,
                    &grants.role_column,
                    &grants.prefix,
                    &grants.group_column,
                    &grants.expires_column,
                    &self.creator_role,
                ],
            );
        };
        match &self.gives {
            Gives::Scopes { parents } if !parents.is_empty() => {
                parents.iter().map(Some).for_each(insert)
            }
            _ => insert(None),
        }
    }
}

/// Whether the table, or the one that it is a partition of, has links.
pub fn is_linked(table: Oid) -> bool {
    !Link::of_part(table).is_empty()
}

/// If the table's rows are the scopes of that type which `column` names: the columns of their parents,
/// and whether any user may create one that has none.
pub fn own_scopes(table: Oid, kind: i32, column: &str) -> Option<(Vec<ParentColumn>, bool)> {
    Table::lineage(table).into_iter().flat_map(Link::of_part).find_map(|link| match link.gives {
        Gives::Scopes { parents }
            if link.kind == kind && link.key_column.as_deref() == Some(column) =>
        {
            Some((parents, link.creator_role.is_some()))
        }
        _ => None,
    })
}
