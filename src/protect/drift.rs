//! Where the wallet differs from the rows of its linked tables.

use super::follow;
use super::link::{Gives, Link};
use crate::pg::db::{self, Snapshot};
use crate::pg::value::Tuple;
use crate::pg::{Oid, table, transaction};

/// With whether its parent is the row's, or NULL if it has none. Each `+ 0` rules out a poor index.
const SCOPE_OF_ROW: &str = "
    SELECT sc_id::bigint, (SELECT bool_or(p.sc_key = $5) FROM wallet.scope_parents JOIN wallet.scopes p ON p.sc_id = sp_parent
                           WHERE sp_scope = s.sc_id AND p.sc_type + 0 = $4)
    FROM wallet.scopes s WHERE sc_type = $2 AND sc_key = $3 AND sc_link + 0 = $1";

const SCOPES_WITH_NO_ROW: &str = "
    SELECT 'scope ' || sc_key FROM wallet.scopes
    WHERE sc_id IN (SELECT sc_id FROM wallet.scopes WHERE sc_link = $1 EXCEPT SELECT unnest($2)) ORDER BY 1 LIMIT $3";

/// By the row's digest, or else by name, since renaming an enum's label changes the digest.
const ROLES_OF_ROW: &str = "
    SELECT hashtextextended(ag_source, 0), count(DISTINCT ag_role) FROM wallet.assignments
    WHERE ag_link = $1 AND ag_source = coalesce(
        (SELECT ag_source FROM wallet.assignments WHERE ag_link = $1 AND ag_source = $2 LIMIT 1),
        (SELECT ag_source FROM wallet.users JOIN wallet.assignments ON ag_user = us_id
         JOIN wallet.scopes ON sc_id = ag_scope JOIN wallet.roles ON ro_id = ag_role
         WHERE ag_link + 0 = $1 AND sc_key = coalesce($3, '') AND us_name = $4
           AND (ro_name = $5 OR ro_id IN (SELECT ra_role FROM wallet.role_aliases WHERE ra_name = $5)) LIMIT 1))
    GROUP BY ag_source";

const ROLES_WITH_NO_ROW: &str = "
    SELECT DISTINCT format('role %s of %s in scope %s', ro_name, us_name, coalesce(nullif(sc_key, ''), 'global'))
    FROM wallet.assignments LEFT JOIN wallet.users ON us_id = ag_user LEFT JOIN wallet.roles ON ro_id = ag_role
    LEFT JOIN wallet.scopes ON sc_id = ag_scope
    WHERE ag_link = $1 AND (ag_source IS NULL OR ag_role <> ALL (SELECT unnest(li_roles) FROM wallet.links WHERE li_id = $1))
    UNION SELECT format('role %s of %s in scope %s', ro_name, us_name, coalesce(nullif(sc_key, ''), 'global'))
    FROM (SELECT hashtextextended(ag_source, 0), row_number() OVER (PARTITION BY ag_source, ag_role)
          FROM wallet.assignments WHERE ag_link = $1
          EXCEPT SELECT id, row_number() OVER (PARTITION BY id) FROM unnest($2) id) excess (id, twin)
    JOIN wallet.assignments ON ag_link = $1 AND hashtextextended(ag_source, 0) = id
    LEFT JOIN wallet.users ON us_id = ag_user LEFT JOIN wallet.roles ON ro_id = ag_role
    LEFT JOIN wallet.scopes ON sc_id = ag_scope ORDER BY 1 LIMIT $3";

#[derive(Default)]
pub struct Drift {
    pub rows: u64,
    /// What the wallet holds though no row gives it, and tables that cannot be read.
    pub excess: Vec<String>,
    /// Rows whose scope, parent or roles the wallet lacks.
    pub lacking: Vec<String>,
    most: usize,
}

/// Names at most `most` differences of each kind.
pub fn find(most: usize) -> Drift {
    let mut drift = Drift { most, ..Drift::default() };
    let sql = "SELECT DISTINCT oid, li_part::text FROM wallet.links JOIN pg_class ON oid = li_part
               WHERE relkind = 'r' ORDER BY 2";
    for (part, name) in db::rows::<(Oid, String)>(sql, &[]) {
        let compared = transaction::catch(|| {
            // Before the snapshot, to which a table that was rewritten meanwhile would look empty.
            table::lock(part);
            Link::of_part(part).iter().try_for_each(|link| drift.compare(link, part, &name))
        });
        if let Err(cause) = compared.flatten() {
            drift.excess.push(format!("{name} cannot be read ({cause})"));
        }
    }
    drift
}

impl Drift {
    /// Both sides are read through one snapshot, so changes that are under way make no difference.
    fn compare(&mut self, link: &Link, part: Oid, name: &str) -> Result<(), String> {
        let (snapshot, mut matched) = (Snapshot::fresh(), Vec::<i64>::new());
        table::scan_at(&snapshot, part, |row| {
            self.rows += 1;
            matched.try_reserve(1).map_err(|_| "out of memory".to_owned())?;
            matched.extend(self.compare_row(&snapshot, link, row, name));
            Ok::<(), String>(())
        })?;
        let sql = match link.gives {
            Gives::Scopes { .. } => SCOPES_WITH_NO_ROW,
            Gives::Roles { .. } => ROLES_WITH_NO_ROW,
        };
        let room = self.most.saturating_sub(self.excess.len()) as i64;
        let excess = snapshot.rows::<String>(sql, &[&link.id, &matched, &room]);
        self.excess.extend(excess.iter().map(|given| format!("{name} has no row for {given}")));
        Ok(())
    }

    /// Returns the id of the row's scope, or a hash of the source of its assignments.
    fn compare_row(
        &mut self,
        snapshot: &Snapshot,
        link: &Link,
        row: Tuple<'_>,
        name: &str,
    ) -> Option<i64> {
        let values = link.columns().map(|column| row.text(column?));
        let [key, second, role] = &values;
        let most = self.most;
        let note = |list: &mut Vec<String>, fault: &str| {
            if list.len() < most {
                let values: Vec<&str> = values.iter().flatten().map(String::as_str).collect();
                list.push(format!("{name} row ({}){fault}", values.join(", ")));
            }
        };
        let (id, is_whole) = match &link.gives {
            Gives::Scopes { parent } => {
                let parent_type = parent.as_ref().map(|parent| parent.0);
                let found: Option<(i64, Option<bool>)> = snapshot.row(
                    SCOPE_OF_ROW,
                    &[&link.id, &link.kind, key.as_ref()?, &parent_type, second],
                );
                if let Some((_, Some(false))) = found {
                    note(&mut self.excess, " has its scope below another parent");
                }
                found.map(|(id, has_parent)| (id, second.is_none() || has_parent.is_some())).unzip()
            }
            // A row with NULL in any of its columns gives nothing.
            _ if values.iter().flatten().count() < link.columns().iter().flatten().count() => {
                return None;
            }
            Gives::Roles { roles, .. } => {
                let expected = if role.is_some() { 1 } else { roles.len() as i64 };
                let found: Option<(i64, i64)> = snapshot
                    .row(ROLES_OF_ROW, &[&link.id, &follow::digest(link, row), key, second, role]);
                found.map(|(id, given)| (id, given >= expected)).unzip()
            }
        };
        if is_whole != Some(true) {
            note(&mut self.lacking, "");
        }
        id
    }
}
