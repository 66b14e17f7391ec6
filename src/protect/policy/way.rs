//! One way in to a protected table, as its owner asked for it.

use serde::{Deserialize, Serialize};

/// Its JSON is what the history shows.
#[derive(Clone, PartialEq, Serialize)]
#[serde(tag = "by", rename_all = "lowercase")]
pub enum Way {
    Acl {
        #[serde(rename = "read_column")]
        read: String,
        #[serde(rename = "write_column")]
        write: String,
    },
    /// Only the global scope has no column.
    Scope {
        #[serde(rename = "type")]
        kind: String,
        column: Option<String>,
        #[serde(rename = "read_privilege")]
        read: String,
        #[serde(rename = "write_privilege")]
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

    /// Reads the comment that a dump of 0.1.0 puts on the policy `wallet_select`.
    pub(super) fn from_comment(comment: &str) -> Option<Self> {
        #[derive(Deserialize)]
        #[serde(untagged)]
        enum Comment {
            Scope {
                r#type: String,
                column: String,
                read_privilege: String,
                write_privilege: Option<String>,
            },
            Acl {
                read_column: String,
                write_column: String,
            },
        }
        // PostgreSQL's text cannot hold a NUL.
        Some(match serde_json::from_str(comment).ok().filter(|_| !comment.contains("\\u0000"))? {
            Comment::Acl { read_column: read, write_column: write } => Self::Acl { read, write },
            Comment::Scope {
                r#type: kind,
                column,
                read_privilege: read,
                write_privilege: write,
            } => Self::Scope { kind, column: Some(column), read, write, inherit: true },
        })
    }
}
