//! Schemes whose verifier is a SQL function.

use super::Question;
use crate::config;
use crate::error::{Error, Result};
use crate::hook::{self, Function};

pub fn verify(scheme: &str, identifier: &str, question: &Question<'_>) -> Result<bool> {
    let registered = config::current().schemes.get(scheme).cloned().flatten();
    let registered = registered
        .ok_or_else(|| Error::not_found(format!("ACL scheme {scheme} has no verifier")))?;
    let Question { principal, object_type, object_name, .. } = question;
    let verifier = Function::trusted(&registered, &hook::VERIFIER)?;
    let answer: Option<Option<bool>> =
        verifier.try_call(&[principal, &identifier, object_type, object_name])?;
    answer
        .flatten()
        .ok_or_else(|| Error::external(format!("{} returned NULL", registered.signature)))
}
