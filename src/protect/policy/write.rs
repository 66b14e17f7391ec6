//! Writing the four policies of one table or partition.

use super::conditions::{self, Conditions};
use super::own_scopes::OwnScopes;
use super::parent::ForeignKey;
use super::protection::Protection;
use super::record;
use crate::error::Result;
use crate::pg::{Oid, db};
use crate::protect::table::{KEYS, Table, run_ddl};

pub const OURS: &str =
    "polname IN ('wallet_select', 'wallet_insert', 'wallet_update', 'wallet_delete')";

fn conditions_of(protection: &Protection, table: &Table) -> Result<Conditions> {
    Ok(match protection {
        Protection::Acl { read, write } => Conditions::plain(
            conditions::on_acl(table, read)?,
            Some(conditions::on_acl(table, write)?),
        ),
        Protection::Scope { column: None, read, write, .. } => Conditions::plain(
            conditions::holds_globally(read),
            write.as_deref().map(conditions::holds_globally),
        ),
        Protection::Scope { kind, column: Some(column), read, write, inherit } => {
            if let Some(own) = OwnScopes::of(table, kind, column)? {
                return Ok(own.conditions(read, write.as_deref(), *inherit));
            }
            let key = table.column(column, &KEYS)?;
            let holds = |privilege: &str| conditions::holds(privilege, kind, &key, *inherit);
            Conditions::plain(holds(read), write.as_deref().map(holds))
        }
        Protection::User { column, writable, prefix } => {
            let is_own = conditions::is_own(table, column, prefix)?;
            Conditions::plain(is_own.clone(), writable.then_some(is_own))
        }
        // It stays on record without its foreign key, which a migration may be about to add again.
        Protection::Parent { column } => ForeignKey::find(table, column)
            .map_or_else(|_| Conditions::closed(), |key| key.conditions(table, column)),
    })
}

/// Replaces the part's policies and its record. With no protections, nobody gets in.
pub fn policies(part: &Table, protections: &[Protection], role: Oid) -> Result<()> {
    let each = protections
        .iter()
        .map(|protection| conditions_of(protection, part))
        .collect::<Result<Vec<_>>>()?;
    let Conditions { select, insert, change, result } = Conditions::any_of(&each);
    let name = &part.name;
    drop_policies(part, role);
    force_row_security(part, role);
    run_ddl(
        part.least_role(role),
        &format!(
            "CREATE POLICY wallet_select ON {name} FOR SELECT USING ({select});
             CREATE POLICY wallet_insert ON {name} FOR INSERT WITH CHECK ({insert});
             CREATE POLICY wallet_update ON {name} FOR UPDATE USING ({change}) WITH CHECK ({result});
             CREATE POLICY wallet_delete ON {name} FOR DELETE USING ({change})"
        ),
    );
    record::keep(part, protections);
    Ok(())
}

/// Only if need be, since `ALTER TABLE` fails while the table has deferred triggers to fire.
pub fn force_row_security(part: &Table, role: Oid) {
    let sql = "SELECT FROM pg_class WHERE oid = $1 AND relrowsecurity AND relforcerowsecurity";
    if db::row::<()>(sql, &[&part.id]).is_none() {
        let name = &part.name;
        run_ddl(
            part.least_role(role),
            &format!("ALTER TABLE ONLY {name} ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY"),
        );
    }
}

/// False if there were none.
pub fn drop_policies(part: &Table, role: Oid) -> bool {
    let policies = existing(part.id);
    for (policy, _) in &policies {
        run_ddl(part.least_role(role), &format!("DROP POLICY {policy} ON {}", part.name));
    }
    !policies.is_empty()
}

/// The name of each of the wallet's policies on the table, and all that it says.
pub fn existing(table: Oid) -> Vec<(String, String)> {
    let sql = format!(
        "SELECT polname::text, concat_ws(' ', polcmd, polpermissive, polroles,
                                         pg_get_expr(polqual, polrelid), pg_get_expr(polwithcheck, polrelid))
         FROM pg_policy WHERE polrelid = $1 AND {OURS} ORDER BY polname"
    );
    db::rows(&sql, &[&table])
}

/// Whether a migration has closed the policy, as `existing` gives it, for a column to change type.
pub fn awaits_migration(policy: &str) -> bool {
    policy.ends_with(" (NOT true)")
}

/// The table and its partitions and heirs, but for foreign ones, which can have no policy.
pub fn parts(table: &Table) -> impl Iterator<Item = Table> {
    table.parts().into_iter().filter(|part| part.is_table)
}
