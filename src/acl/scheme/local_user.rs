//! From a principal to the names that external systems know users by.

use crate::config::settings::REALM;
use crate::error::Result;
use crate::external_call;

/// The principal without its realm, if that is `wallet.realm`. A principal of another realm, or
/// of none, is not the local user of the same name. Nor is one with an escape or a second `@`,
/// which the external system might read as a separator.
pub fn without_realm(principal: &str) -> Result<Option<&str>> {
    let realm = external_call::required(&REALM)?;
    let name = principal.strip_suffix(&realm).and_then(|rest| rest.strip_suffix('@'));
    Ok(name.filter(|name| !name.is_empty() && !name.contains(['@', '\\'])))
}

/// `user@REALM` for `user/root@REALM`, and `None` for any other principal.
pub fn without_root(principal: &str) -> Option<String> {
    let (name, realm) = principal.split_once('@')?;
    let user = name
        .strip_suffix("/root")
        .filter(|user| !user.is_empty() && !user.contains(['/', '\\']))?;
    Some(format!("{user}@{realm}"))
}
