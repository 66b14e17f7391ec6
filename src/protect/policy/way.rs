//! One way in to a protected table, as its owner asked for it.

use serde_json::{Value, json};

#[derive(Clone, PartialEq)]
pub enum Way {
    Acl {
        read: String,
        write: String,
    },
    /// Only the global scope has no column.
    Scope {
        kind: String,
        column: Option<String>,
        read: String,
        write: Option<String>,
        inherit: bool,
    },
    User {
        column: String,
        writable: bool,
        prefix: String,
    },
    Parent {
        column: String,
    },
}

impl Way {
    pub(super) fn columns(&self) -> Vec<&String> {
        match self {
            Self::Acl { read, write } => vec![read, write],
            Self::Scope { column, .. } => column.iter().collect(),
            Self::User { column, .. } | Self::Parent { column } => vec![column],
        }
    }

    pub(super) fn rename(&mut self, old: &str, new: &str) {
        let columns = match self {
            Self::Acl { read, write } => vec![read, write],
            Self::Scope { column, .. } => column.iter_mut().collect(),
            Self::User { column, .. } | Self::Parent { column } => vec![column],
        };
        columns
            .into_iter()
            .filter(|column| *column == old)
            .for_each(|column| new.clone_into(column));
    }

    /// For the history.
    pub(super) fn to_json(&self) -> Value {
        match self {
            Self::Acl { read, write } => {
                json!({ "by": "acl", "read_column": read, "write_column": write })
            }
            Self::Scope { kind, column, read, write, inherit } => json!({
                "by": "scope", "type": kind, "column": column,
                "read_privilege": read, "write_privilege": write, "inherit": inherit,
            }),
            Self::User { column, writable, prefix } => {
                json!({ "by": "user", "column": column, "writable": writable, "prefix": prefix })
            }
            Self::Parent { column } => json!({ "by": "parent", "column": column }),
        }
    }

    /// Reads the comment that a dump of 0.1.0 puts on the policy `wallet_select`.
    pub(super) fn from_comment(comment: &str) -> Option<Self> {
        let json: Value = serde_json::from_str(comment).ok()?;
        let field = |name: &str| {
            Some(json.get(name)?.as_str().filter(|text| !text.contains('\0'))?.to_owned())
        };
        Some(match field("type") {
            None => Self::Acl { read: field("read_column")?, write: field("write_column")? },
            Some(kind) => Self::Scope {
                kind,
                column: Some(field("column")?),
                read: field("read_privilege")?,
                write: field("write_privilege"),
                inherit: true,
            },
        })
    }
}
