//! The one policy of 0.1.0 that no index can serve: reading a table whose rows are its own scopes.

use super::own_scopes::OwnScopes;
use super::protection::Protection;
use super::record;
use super::write;
use crate::error::{Error, Result};
use crate::protect::table::{Table, run_ddl};

/// It fails if someone has changed the policy, and must then be rolled back.
pub fn rewrite_select(table: &Table) -> Result<()> {
    for part in write::parts(table) {
        let [Protection::Scope { kind, column: Some(column), read, write, inherit: true }] =
            &record::protections(part.id)[..]
        else {
            continue;
        };
        let Some(own) = OwnScopes::of(&part, kind, column)? else { continue };
        let after_setting = |condition: &str| {
            run_ddl(
                part.owner,
                &format!("ALTER POLICY wallet_select ON {} USING ({condition})", part.name),
            );
            write::existing(part.id)
        };
        let before = write::existing(part.id);
        let as_first_written = after_setting(&own.first_select(read));
        if after_setting(&own.conditions(read, write.as_deref(), true).select) != before
            && as_first_written != before
        {
            return Err(Error::wrong_state("its policy wallet_select has been altered"));
        }
    }
    Ok(())
}
