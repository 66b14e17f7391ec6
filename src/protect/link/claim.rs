//! What one row says, as one link reads it.

use sha2::{Digest, Sha256};

use super::definition::{Gives, Link};
use crate::error::{Error, Result};
use crate::input;
use crate::named::USER;
use crate::pg::value::Tuple;

/// A type of scope, and a key.
pub type Parent = (i32, String);

#[derive(Clone, PartialEq)]
pub struct ScopeClaim {
    pub key: String,
    /// In order, and each once.
    pub parents: Vec<Parent>,
}

#[derive(Clone, PartialEq)]
pub struct RoleClaim {
    /// A digest of the row's values, by which what it gave is found again after a rename.
    pub source: String,
    /// Empty for the global scope.
    pub key: String,
    pub username: String,
    pub role: Option<String>,
}

#[derive(Clone, PartialEq)]
pub enum Claim {
    Scope(ScopeClaim),
    Role(RoleClaim),
}

pub fn digest(parts: &[&str]) -> [u8; 16] {
    let whole = Sha256::digest(parts.join("\0"));
    std::array::from_fn(|at| whole[at])
}

impl Claim {
    /// `None` if the row gives nothing: it has a NULL, or, unless `is_strict` makes that an error,
    /// text that no name can be.
    pub fn of(link: &Link, row: Tuple<'_>, is_strict: bool) -> Result<Option<Self>> {
        let text = |column: &str| {
            row.key_text(column).ok_or_else(|| {
                Error::wrong_state(format!("linked column {column} has been renamed or dropped"))
                    .hint("Give it back its name, or unlink the table and link it again.")
            })
        };
        let is_usable = |checked: Result<&str>| match checked {
            Err(error) if is_strict => Err(error),
            checked => Ok(checked.is_ok()),
        };
        let key = link.key_column.as_deref().map_or(Ok(Some(String::new())), text)?;
        let Some(key) = key else { return Ok(None) };
        match &link.gives {
            Gives::Scopes { parents: columns } => {
                let mut parents = Vec::new();
                for (kind, column) in columns {
                    if let Some(key) = text(column)?
                        && is_usable(input::printable("key", &key))?
                    {
                        parents.push((*kind, key));
                    }
                }
                parents.sort_unstable();
                parents.dedup();
                let is_usable = is_usable(input::new_name("scope key", &key))?;
                Ok(is_usable.then_some(Self::Scope(ScopeClaim { key, parents })))
            }
            Gives::Roles { user_column, prefix, role_column, .. } => {
                let (user, role) =
                    (text(user_column)?, role_column.as_deref().map(text).transpose()?);
                let (Some(user), None | Some(Some(_))) = (user, &role) else { return Ok(None) };
                let (username, role) = (format!("{prefix}{user}"), role.flatten());
                let chosen = role.as_deref().unwrap_or_default();
                let is_usable = is_usable(USER.checked(&username))?
                    && is_usable(input::printable("key", &key))?
                    && is_usable(input::printable("role name", chosen))?;
                let source = hex::encode(digest(&[&key, &user, chosen]));
                Ok(is_usable.then_some(Self::Role(RoleClaim { source, key, username, role })))
            }
        }
    }
}
