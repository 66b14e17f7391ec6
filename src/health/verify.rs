//! `wallet_verify`: whether all that the wallet holds is whole. It reads every row, and writes none.

use super::finding::{Depth, Finding};
use super::invariants::{self, INVARIANTS};
use super::{keys, keytabs, references, secrets};
use crate::acl::authority::Authority;
use crate::auth::token::issuer;
use crate::config;
use crate::error::Result;
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::protect::link;

pub fn examine(caller: &Caller) -> Result<Vec<Finding>> {
    if let Some(uninitialized) = admit(caller, "verify")? {
        return Ok(vec![uninitialized]);
    }
    let mut findings = vec![keys::examine_master_key().0];
    findings.extend(examine_contents(Depth::Whole));
    findings.extend(INVARIANTS.iter().map(|rule| Finding::of(rule.check, "error", rule.examine())));
    findings.extend(
        issuer::verify_secrets().map(|outcome| Finding::of("issuers' keys", "error", outcome)),
    );
    findings.extend(keytabs::examine(Depth::Whole));
    findings.push(Finding::of("linked rows", "error", link::health::verify()));
    Ok(findings)
}

/// Lets in ADMIN and auditors. Of a wallet that is not initialized, there is only one thing to say.
pub(super) fn admit(caller: &Caller, action: &str) -> Result<Option<Finding>> {
    config::require_own_settings()?;
    if !caller.is_superuser {
        config::require_ready()?;
    }
    Authority::Audit.require(
        caller,
        Attempt::new(action, None),
        &format!("run wallet_{action}"),
    )?;
    Ok(config::require_ready()
        .err()
        .map(|error| Finding::of("initialization", "error", Err(error))))
}

/// The checks that the doctor shares.
pub(super) fn examine_contents(depth: Depth) -> [Finding; 5] {
    [
        Finding::of("secrets", "error", secrets::examine(depth)),
        Finding::of("references", "error", references::examine(depth)),
        Finding::of("sequences", "error", references::examine_sequences()),
        Finding::of("administrators", "error", invariants::examine_administrators()),
        Finding::of("policies", "error", invariants::examine_policies()),
    ]
}
