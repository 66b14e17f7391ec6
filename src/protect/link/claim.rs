//! What one row says, as one link reads it.

use sha2::{Digest, Sha256};

use super::definition::{Gives, Link};
use crate::entity::USER;
use crate::error::{Error, Result};
use crate::input;
use crate::pg::time::Timestamp;
use crate::pg::value::Tuple;
use crate::pg::version::Position;

/// A type of scope, and a key.
pub type Parent = (i32, String);

#[derive(Clone)]
pub struct ScopeClaim {
    pub key: String,
    /// In order, and each once.
    pub parents: Vec<Parent>,
    /// It tells apart two rows with one key, and is no part of what the row says.
    pub position: Position,
}

impl PartialEq for ScopeClaim {
    fn eq(&self, other: &Self) -> bool {
        (&self.key, &self.parents) == (&other.key, &other.parents)
    }
}

#[derive(Clone, PartialEq)]
pub struct RoleClaim {
    /// A digest of the row's values, by which what it gave is found again after a rename.
    pub source: String,
    /// Empty for the global scope.
    pub key: String,
    /// Empty if the role is a group's.
    pub username: String,
    pub group: Option<String>,
    pub role: Option<String>,
    pub expires: Option<Timestamp>,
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
        let gone = |column: &str| {
            Error::wrong_state(format!("linked column {column} has been renamed or dropped"))
                .hint("Give it back its name, or unlink the table and link it again.")
        };
        let text = |column: &str| row.key_text(column).ok_or_else(|| gone(column));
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
                Ok(is_usable.then_some(Self::Scope(ScopeClaim {
                    key,
                    parents,
                    position: row.position(),
                })))
            }
            Gives::Roles(grants) => {
                let [user, group, role] =
                    [&grants.user_column, &grants.group_column, &grants.role_column]
                        .map(|column| column.as_deref().map(text).transpose());
                let texts = [user?, group?, role?];
                if texts.contains(&Some(None)) {
                    return Ok(None);
                }
                let [user, group, role] = texts.map(Option::flatten);
                let expires = grants
                    .expires_column
                    .as_deref()
                    .map(|column| row.time(column).ok_or_else(|| gone(column)));
                let expires = expires.transpose()?.flatten();
                let (chosen, time) =
                    (role.as_deref().unwrap_or_default(), expires.map(|time| time.0.to_string()));
                // Only what a link has is in it, so that it is still what 0.1.0 made.
                let parts =
                    [Some(&*key), user.as_deref(), Some(chosen), group.as_deref(), time.as_deref()];
                let source = hex::encode(digest(&parts.into_iter().flatten().collect::<Vec<_>>()));
                let [username, group] =
                    [user, group].map(|name| Some(format!("{}{}", grants.prefix, name?)));
                let is_usable =
                    is_usable(username.as_deref().map_or(Ok(""), |name| USER.checked(name)))?
                        && is_usable(
                            group
                                .as_deref()
                                .map_or(Ok(""), |name| input::new_name("group name", name)),
                        )?
                        && is_usable(input::printable("key", &key))?
                        && is_usable(input::printable("role name", chosen))?;
                let username = username.unwrap_or_default();
                Ok(is_usable.then_some(Self::Role(RoleClaim {
                    source,
                    key,
                    username,
                    group,
                    role,
                    expires,
                })))
            }
        }
    }
}
