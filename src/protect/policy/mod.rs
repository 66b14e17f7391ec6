//! Protected tables. Each has one or more protections, kept in `wallet.protections`, from which its four
//! row-level security policies are written. The policies alone decide access.

mod conditions;
mod follow;
mod manage;
mod own_scopes;
mod parent;
mod protection;
mod record;
mod upgrade;
mod write;

pub use conditions::own_key;
pub use follow::{follow_ddl, follow_rename, forget_dropped, refresh};
pub use manage::{protect, unprotect};
pub use parent::is_followed;
pub use protection::Protection;
pub use upgrade::rewrite_select;
