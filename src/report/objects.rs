//! Lists of objects, by type and name. Each holds only what the caller may show.

use crate::acl::authority::Authority;
use crate::acl::check::Source;
use crate::error::{Error, Result};
use crate::hook::Function;
use crate::identity::Caller;
use crate::input;
use crate::object::visibility;
use crate::pg::{db, memory};

/// The query gives ids, types and names. This asks what the policy on `wallet.objects` does.
fn visible(caller: &Caller, sql: &str) -> impl Iterator<Item = (String, String)> {
    let sees_all = Authority::Audit.is_held(caller, &Source::cache());
    db::rows::<(i64, String, String)>(sql, &[])
        .into_iter()
        .filter(move |(id, ..)| sees_all || visibility::sees_object(caller, *id))
        .map(|(_, object_type, name)| (object_type, name))
}

pub fn unused(caller: &Caller) -> Vec<(String, String)> {
    // OFFSET keeps it to one look-up for each object, however stale the statistics. The journal has
    // no index, so it is read once.
    let sql = "SELECT ob_id, ob_type, ob_name FROM wallet.objects
               WHERE NOT EXISTS (SELECT FROM ONLY wallet.object_history
                                 WHERE oh_object = ob_id AND oh_action = 'get' OFFSET 0)
                 AND ob_id NOT IN (SELECT oh_object FROM wallet.object_journal
                                   WHERE oh_action = 'get' AND oh_object IS NOT NULL)
               ORDER BY 2, 3";
    memory::collect(visible(caller, sql))
}

pub fn for_host(caller: &Caller, host: &str) -> Result<Vec<(String, String)>> {
    input::name("host", host)?;
    let hook = Function::hook("is_for_host")?.ok_or_else(|| {
        Error::unconfigured("no host-based policy defined")
            .hint("A superuser sets the hook is_for_host with wallet_hook_set.")
    })?;
    let objects =
        visible(caller, "SELECT ob_id, ob_type, ob_name FROM wallet.objects ORDER BY 2, 3");
    Ok(memory::collect(objects.filter(|(object_type, name)| {
        hook.call::<Option<bool>>(&[object_type, name, &host]) == [Some(true)]
    })))
}
