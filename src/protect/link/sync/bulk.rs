//! The first filling of a new link, thousands of rows to a statement.
//!
//! Row triggers and foreign keys are off, so it takes only rows that need neither, and locks what
//! they name itself. It writes the history that the triggers would. The rest is left to `sync`.

use super::Sync;
use crate::error::Result;
use crate::pg::{db, memory};
use crate::protect::link::claim::{Claim, RoleClaim, ScopeClaim};
use crate::protect::link::definition::{Gives, Grants, Link};
use crate::protect::link::namesakes::Namesakes;
use crate::protect::link::{backlog, removal, retry};
use crate::{history, identity, ids};

const BATCH: usize = 10_000;

const SCOPES: &str = "
    added AS (
        INSERT INTO wallet.scopes (sc_id, sc_type, sc_key, sc_link)
        SELECT id, $3, key, $4 FROM unnest($1, $2) claim (id, key) ON CONFLICT (sc_type, sc_key) DO NOTHING RETURNING *),
    changes AS (
        SELECT jsonb_build_object('type', (SELECT sy_name FROM wallet.scope_types WHERE sy_id = $3), 'sc_id', sc_id,
                                  'sc_type', sc_type, 'sc_key', sc_key, 'sc_user', sc_user, 'sc_link', sc_link)
        FROM added)";

/// A parent must have the lower id. No older scope is below a new one, so that leaves no circle.
const PARENTS: &str = "
    siblings AS MATERIALIZED (
        SELECT (SELECT sc_id FROM wallet.scopes WHERE sc_type = kind AND sc_key = parent_key FOR KEY SHARE) AS parent,
               (SELECT sy_name FROM wallet.scope_types WHERE sy_id = kind) || ':' || parent_key AS name,
               array_agg(child) AS children, array_agg(key) AS keys
        FROM unnest($1, $2, $3, $4) claim (child, key, kind, parent_key) WHERE kind <> 1 GROUP BY kind, parent_key),
    found AS MATERIALIZED (
        SELECT child, key, parent, name FROM siblings, unnest(children, keys) sibling (child, key)
        WHERE parent < child ORDER BY child),
    added AS (INSERT INTO wallet.scope_parents SELECT child, parent, true FROM found),
    changes AS (
        SELECT jsonb_build_object('scope', (SELECT sy_name FROM wallet.scope_types WHERE sy_id = $5) || ':' || key,
                                  'parent', name, 'sp_scope', child, 'sp_parent', parent, 'sp_linked', true)
        FROM found)";

/// An empty role stands for each that the link gives.
const ASSIGNMENTS: &str = "
    found AS MATERIALIZED (
        SELECT us_id, ro_id, sc_id, source, username, ro_name, key FROM unnest($1, $2, $3, $4) claim (source, key, username, role)
        JOIN wallet.roles ON ro_id = ANY ($7) AND role IN ('', ro_name),
        LATERAL (SELECT us_id FROM wallet.users WHERE us_name = username FOR KEY SHARE) holder,
        LATERAL (SELECT sc_id FROM wallet.scopes WHERE sc_type = $5 AND sc_key = key FOR KEY SHARE) scope),
    added AS (INSERT INTO wallet.assignments SELECT us_id, ro_id, sc_id, $6, source FROM found),
    changes AS (
        SELECT jsonb_build_object('user', username, 'role', ro_name,
                                  'scope', concat_ws(':', (SELECT sy_name FROM wallet.scope_types WHERE sy_id = $5), nullif(key, '')),
                                  'ag_user', us_id, 'ag_role', ro_id, 'ag_scope', sc_id, 'ag_link', $6, 'ag_source', source,
                                  'ag_former_name', NULL, 'ag_group', NULL, 'ag_everyone', false, 'ag_expires', NULL)
        FROM found)";

fn column<C, T>(claims: &[C], value: impl Fn(&C) -> T) -> Vec<T> {
    memory::collect(claims.iter().map(value))
}

fn insert(table: &str, queries: &str, params: db::Params<'_>, most: usize) -> Result<usize> {
    Ok(history::admin::load_and_record(&*identity::current()?, table, queries, params, most))
}

/// Whether that was all of them.
fn add_scopes(link: &Link, claims: &[ScopeClaim]) -> Result<bool> {
    let first = ids::next_run("scope_ids", claims.len()) as i32;
    let ids = memory::collect((first..).take(claims.len()));
    let keys = column(claims, |claim| claim.key.clone());
    let added = insert("scopes", SCOPES, &[&ids, &keys, &link.kind, &link.id], claims.len())?;
    backlog::add(|backlog| backlog.new_scopes.extend(ids.iter().map(|&id| id as u32)));
    if added < claims.len() {
        return Ok(false);
    }
    let edges = ids
        .iter()
        .zip(claims)
        .flat_map(|(&id, claim)| claim.parents.iter().map(move |parent| (id, &claim.key, parent)));
    let edges = memory::collect(edges);
    let (children, keys) = (column(&edges, |edge| edge.0), column(&edges, |edge| edge.1.clone()));
    let (kinds, parents) =
        (column(&edges, |edge| edge.2.0), column(&edges, |edge| edge.2.1.clone()));
    Ok(insert(
        "scope_parents",
        PARENTS,
        &[&children, &keys, &kinds, &parents, &link.kind],
        edges.len(),
    )? == edges.len())
}

fn add_roles(link: &Link, claims: &[RoleClaim]) -> Result<bool> {
    let Gives::Roles(Grants { roles, role_column, .. }) = &link.gives else { return Ok(false) };
    let wanted = claims.len() * if role_column.is_some() { 1 } else { roles.len() };
    let (sources, keys) =
        (column(claims, |claim| claim.source.clone()), column(claims, |claim| claim.key.clone()));
    let usernames = column(claims, |claim| claim.username.clone());
    let chosen = column(claims, |claim| claim.role.clone().unwrap_or_default());
    let params = [
        &sources as _,
        &keys as _,
        &usernames as _,
        &chosen as _,
        &link.kind as _,
        &link.id as _,
        roles as _,
    ];
    Ok(insert("assignments", ASSIGNMENTS, &params, wanted)? == wanted)
}

#[derive(Default)]
struct Batch {
    scopes: Vec<ScopeClaim>,
    roles: Vec<RoleClaim>,
    has_left_some: bool,
}

impl Batch {
    fn write(&mut self, link: &Link) -> Result<()> {
        let (scopes, roles) = (std::mem::take(&mut self.scopes), std::mem::take(&mut self.roles));
        self.has_left_some |= !scopes.is_empty() && !add_scopes(link, &scopes)?;
        self.has_left_some |= !roles.is_empty() && !add_roles(link, &roles)?;
        Ok(())
    }
}

impl Sync {
    /// For a link that has given nothing yet. Returns whether the wallet now matches the rows.
    pub(super) fn fill(&self) -> Result<bool> {
        let first = &self.twins[0];
        if !first.makes_scopes() && !Namesakes::of(first.root).is_empty() {
            return Ok(false);
        }
        let mut batch = Batch::default();
        for link in &self.twins {
            self.each_claim_of(link, |claim| {
                match claim {
                    Claim::Scope(claim) if removal::former_id(link, &claim.key).is_none() => {
                        batch.scopes.push(claim)
                    }
                    Claim::Role(claim)
                        if claim.role.as_deref() != Some("")
                            && claim.group.is_none()
                            && claim.expires.is_none() =>
                    {
                        batch.roles.push(claim)
                    }
                    _ => batch.has_left_some = true,
                }
                if batch.scopes.len() + batch.roles.len() == BATCH {
                    batch.write(link)
                } else {
                    Ok(())
                }
            })?;
            batch.write(link)?;
        }
        if first.makes_scopes() {
            retry::some(
                &format!("wr_type = $1 AND {}", retry::EXPECTANT),
                &[&first.kind],
                |state| state,
            );
        }
        Ok(!batch.has_left_some)
    }
}
