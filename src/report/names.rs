//! Existing names, held up to the naming hooks. As in Wallet, a hook is given no principal, and
//! with no hook every name passes.

use crate::error::{Error, Result};
use crate::hook::Function;
use crate::pg::{db, memory};

const NO_PRINCIPAL: Option<&str> = None;

fn hook(name: &str) -> Result<Option<Function>> {
    match Function::hook(name)? {
        Some(hook) if hook.is_strict => Err(Error::unconfigured(format!(
            "cannot audit names: {} is STRICT",
            hook.registered.signature
        ))
        .detail("An audit passes NULL as the principal, so it would accept every name.")
        .hint("Declare the function CALLED ON NULL INPUT.")),
        hook => Ok(hook),
    }
}

/// The type and name of each object that is rejected, and the reason.
pub fn of_objects() -> Result<Vec<(String, String, String)>> {
    let Some(hook) = hook("verify_name")? else { return Ok(Vec::new()) };
    let objects: Vec<(String, String)> =
        db::rows("SELECT ob_type, ob_name FROM wallet.objects ORDER BY 1, 2", &[]);
    let rejected = objects.into_iter().filter_map(|(object_type, name)| {
        let reason = hook.objection(&[&object_type, &name, &NO_PRINCIPAL])?;
        Some((object_type, name, reason))
    });
    Ok(memory::collect(rejected))
}

/// The id and name of each ACL that is rejected, and the reason.
pub fn of_acls() -> Result<Vec<(i32, String, String)>> {
    let Some(hook) = hook("verify_acl_name")? else { return Ok(Vec::new()) };
    let acls: Vec<(i32, String)> =
        db::rows("SELECT ac_id, ac_name FROM wallet.acls ORDER BY 1", &[]);
    let rejected = acls.into_iter().filter_map(|(id, name)| {
        let reason = hook.objection(&[&name, &NO_PRINCIPAL])?;
        Some((id, name, reason))
    });
    Ok(memory::collect(rejected))
}
