//! The row-level security policies of a protected table.

use serde_json::{Value, json};

use super::link;
use super::table::{ACL_IDS, Column, KEYS, Table, literal, run_ddl};
use crate::error::{Error, Result};
use crate::history;
use crate::identity::Caller;
use crate::named::{PRIVILEGE, SCOPE_TYPE};
use crate::pg::{Oid, connection, db, report};
use crate::role::GLOBAL;

/// What the owner asked for. It is kept as the comment on the policy `wallet_select`, and so is
/// dumped with the table. The owner can edit that, so it is only ever acted on with their rights.
pub enum Protection {
    Acl { read: String, write: String },
    Scope { kind: String, column: String, read: String, write: Option<String> },
}

/// The conditions of the four policies.
struct Conditions {
    select: String,
    insert: String,
    /// On a row as it is, for an update or delete.
    change: String,
    /// On a row as an update leaves it.
    result: String,
}

impl Protection {
    fn to_json(&self) -> Value {
        match self {
            Self::Acl { read, write } => json!({ "read_column": read, "write_column": write }),
            Self::Scope { kind, column, read, write } => {
                json!({ "type": kind, "column": column, "read_privilege": read, "write_privilege": write })
            }
        }
    }

    pub(super) fn of(table: Oid) -> Option<Self> {
        let sql = "SELECT obj_description(oid, 'pg_policy') FROM pg_policy WHERE polrelid = $1 AND polname = 'wallet_select'";
        let json: Value =
            serde_json::from_str(&db::row::<Option<String>>(sql, &[&table])??).ok()?;
        let field = |name: &str| Some(json.get(name)?.as_str()?.to_owned());
        Some(match field("type") {
            None => Self::Acl { read: field("read_column")?, write: field("write_column")? },
            Some(kind) => Self::Scope {
                kind,
                column: field("column")?,
                read: field("read_privilege")?,
                write: field("write_privilege"),
            },
        })
    }

    pub(super) fn columns(&mut self) -> Vec<&mut String> {
        match self {
            Self::Acl { read, write } => vec![read, write],
            Self::Scope { column, .. } => vec![column],
        }
    }

    fn conditions(&self, table: &Table) -> Result<Conditions> {
        let plain = |select: String, write: String| Conditions {
            select,
            insert: write.clone(),
            change: write.clone(),
            result: write,
        };
        match self {
            Self::Acl { read, write } => {
                let on_acl = |column: &str| -> Result<String> {
                    let column = table.column(column, &ACL_IDS)?.quoted;
                    Ok(format!("wallet.in_set({column}::integer, (SELECT wallet.acl_keys()))"))
                };
                Ok(plain(on_acl(read)?, on_acl(write)?))
            }
            Self::Scope { kind, column, read, write } => {
                let kind_id = SCOPE_TYPE.hold(kind)?;
                if kind_id == GLOBAL {
                    return Err(Error::invalid("the global scope has no key for a column to hold")
                        .hint("Write a policy USING ((SELECT wallet_has_privilege(...)))."));
                }
                for privilege in [read].into_iter().chain(write) {
                    PRIVILEGE.hold(privilege)?;
                }
                let key = table.column(column, &KEYS)?;
                let write_here =
                    write.as_ref().map_or("false".into(), |write| holds(write, kind, &key));
                let mut conditions = plain(holds(read, kind, &key), write_here);
                if let Some(parents) = link::parents_of_own_scopes(table.id, kind_id, column) {
                    let parent = parents.into_iter().next();
                    let parent = parent.map(|(kind, column)| {
                        table
                            .column(&column, &KEYS)
                            .map(|column| (SCOPE_TYPE.name(kind).unwrap_or_default(), column))
                    });
                    conditions.make_way_for_scopes(
                        kind,
                        &key,
                        parent.transpose()?,
                        read,
                        write.as_deref(),
                    );
                }
                Ok(conditions)
            }
        }
    }

    /// Replaces the policies of the table and of each of its partitions.
    pub(super) fn apply(&self, table: &Table, role: Oid) -> Result<()> {
        let Conditions { select, insert, change, result } = self.conditions(table)?;
        let comment = literal(&self.to_json().to_string());
        for part in table.parts().into_iter().filter(|part| part.is_table) {
            let (role, Table { id, name, .. }) = (part.least_role(role), part);
            drop_policies(id, &name, role);
            force_row_security(id, &name, role);
            run_ddl(
                role,
                &format!(
                    "CREATE POLICY wallet_select ON {name} FOR SELECT USING ({select});
                     CREATE POLICY wallet_insert ON {name} FOR INSERT WITH CHECK ({insert});
                     CREATE POLICY wallet_update ON {name} FOR UPDATE USING ({change}) WITH CHECK ({result});
                     CREATE POLICY wallet_delete ON {name} FOR DELETE USING ({change});
                     COMMENT ON POLICY wallet_select ON {name} IS {comment}"
                ),
            );
        }
        Ok(())
    }
}

fn holds(privilege: &str, kind: &str, Column { quoted, sql_type }: &Column) -> String {
    let (privilege, kind) = (literal(privilege), literal(kind));
    format!(
        "wallet.in_set({quoted}::{sql_type}, (SELECT wallet.scope_keys({privilege}, {kind}, NULL::{sql_type})))"
    )
}

impl Conditions {
    /// For a table whose rows are the very scopes that protect them. A new row's scope does not
    /// exist yet, so its parent decides; and so does the new parent of a row that moves.
    fn make_way_for_scopes(
        &mut self,
        kind: &str,
        key: &Column,
        parent: Option<(String, Column)>,
        read: &str,
        write: Option<&str>,
    ) {
        let above = |privilege: &str| {
            let globally = format!("(SELECT wallet.holds_globally({}))", literal(privilege));
            let held = match &parent {
                Some((kind, column)) => format!("{} OR {globally}", holds(privilege, kind, column)),
                None => globally,
            };
            format!("{} IS NOT NULL AND ({held})", key.quoted)
        };
        self.select = format!("{} OR {}", self.select, above(read));
        let Some(write) = write else { return };
        let stays = match &parent {
            Some((parent_kind, parent)) => format!(
                "wallet.has_parent({}, {}::text, {}, {}::text, {})",
                literal(kind),
                key.quoted,
                literal(parent_kind),
                parent.quoted,
                literal(write)
            ),
            None => self.change.clone(),
        };
        self.insert = above(write);
        self.result = format!("{} OR {stays}", self.insert);
    }
}

const OURS: &str =
    "polname IN ('wallet_select', 'wallet_insert', 'wallet_update', 'wallet_delete')";

/// Only if need be, since `ALTER TABLE` fails while the table has deferred triggers to fire.
fn force_row_security(table: Oid, name: &str, role: Oid) {
    let sql = "SELECT FROM pg_class WHERE oid = $1 AND relrowsecurity AND relforcerowsecurity";
    if db::row::<()>(sql, &[&table]).is_none() {
        let sql =
            format!("ALTER TABLE ONLY {name} ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY");
        run_ddl(role, &sql);
    }
}

/// False if there were none.
fn drop_policies(table: Oid, name: &str, role: Oid) -> bool {
    let policies: Vec<String> = db::rows(
        &format!("SELECT polname::text FROM pg_policy WHERE polrelid = $1 AND {OURS}"),
        &[&table],
    );
    for policy in &policies {
        run_ddl(role, &format!("DROP POLICY {policy} ON {name}"));
    }
    !policies.is_empty()
}

fn record(caller: &Caller, action: &str, table: &Table, mut row: Value) {
    row["table"] = table.name.as_str().into();
    history::admin::record(caller, "protected tables", action, None, Some(&row.to_string()));
}

/// Protecting a table again replaces its policies.
pub fn protect(caller: &Caller, table: Oid, protection: &Protection) -> Result<()> {
    let table = Table::owned(caller, table, "protect")?;
    protection.apply(&table, connection::current_role())?;
    record(caller, "protect", &table, protection.to_json());
    let sql = format!(
        "SELECT polname::text FROM pg_policy WHERE polrelid = $1 AND polpermissive AND NOT {OURS}"
    );
    for other in db::rows::<String>(&sql, &[&table.id]) {
        report::warn(
            format!("policy {other} on {} also lets rows through", table.name),
            "Drop it, or make it AS RESTRICTIVE, unless that is what you want.",
        );
    }
    let sql =
        "SELECT inhparent::regclass::text FROM pg_inherits JOIN pg_class c ON c.oid = inhparent
               WHERE inhrelid = $1 AND NOT relrowsecurity";
    for parent in db::rows::<String>(sql, &[&table.id]) {
        report::warn(
            format!("a query on {parent} still shows every row of {}", table.name),
            "Protect that table instead.",
        );
    }
    Ok(())
}

pub fn unprotect(caller: &Caller, table: Oid) -> Result<()> {
    let (table, role) = (Table::owned(caller, table, "unprotect")?, connection::current_role());
    for part in table.parts() {
        let (role, Table { id, name, .. }) = (part.least_role(role), part);
        let was_protected = drop_policies(id, &name, role);
        if !was_protected && id == table.id {
            return Err(Error::not_found(format!("{name} is not protected")));
        }
        if was_protected
            && db::row::<()>("SELECT FROM pg_policy WHERE polrelid = $1", &[&id]).is_none()
        {
            run_ddl(
                role,
                &format!(
                    "ALTER TABLE ONLY {name} DISABLE ROW LEVEL SECURITY, NO FORCE ROW LEVEL SECURITY"
                ),
            );
        }
    }
    record(caller, "unprotect", &table, json!({}));
    Ok(())
}

/// Writes the policies again, since they depend on the table's links.
pub(super) fn refresh(table: &Table) -> Result<()> {
    match Protection::of(table.id) {
        Some(protection @ Protection::Scope { .. }) => protection.apply(table, table.owner),
        _ => Ok(()),
    }
}
