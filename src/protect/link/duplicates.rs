//! Two rows of one table with the same key, which is allowed until the commit.
//!
//! Rows that swap keys pass through that, and so may any under a deferred unique constraint. The
//! later row's scope has a stand-in for its key until the key is free. Each scope stays with its
//! own row throughout, and with it what was given there by hand.

use super::backlog;
use super::claim::ScopeClaim;
use super::definition::Link;
use crate::entity::SCOPE_TYPE;
use crate::error::{Error, Result};
use crate::pg::{db, version};
use crate::role::scope::Place;

pub fn taken(kind: i32, key: &str) -> Error {
    Place { kind: &SCOPE_TYPE.name(kind).unwrap_or_default(), key: Some(key) }.exists()
}

/// A key that no row has. It is an error if the claim's own belongs to anything but the same table.
pub fn stand_in(link: &Link, claim: &ScopeClaim) -> Result<String> {
    let sql = "SELECT 'duplicate ' || gen_random_uuid() WHERE NOT EXISTS (
                   SELECT FROM wallet.scopes LEFT JOIN wallet.links ON li_id = sc_link
                   WHERE sc_type = $1 AND sc_key = $2 AND li_table::oid IS DISTINCT FROM $3)";
    db::row(sql, &[&link.kind, &claim.key, &link.root]).ok_or_else(|| taken(link.kind, &claim.key))
}

/// Notes that the scope, which has a stand-in, waits for the claim's key.
pub fn wait(link: &Link, scope: i32, claim: &ScopeClaim) {
    let (block, item) = claim.position;
    db::write(
        "INSERT INTO wallet.waiting_rows (wr_table, wr_link, wr_state, wr_type, wr_key, wr_child, wr_source)
         VALUES ($1::oid, $2, 'duplicate', $3, $4, $5, pg_relation_filenode($6::oid) || $7)",
        &[&link.root, &link.id, &link.kind, &claim.key, &scope, &link.part, &format!(" {block} {item}")],
    );
    backlog::add(|backlog| backlog.has_duplicates = true);
}

/// If the row is one whose scope waits for its key, ends the wait and returns the scope.
pub fn withdraw(link: &Link, claim: &ScopeClaim) -> Result<Option<i32>> {
    if !backlog::read(|backlog| backlog.has_duplicates) {
        return Ok(None);
    }
    let waiting: Vec<(i32, bool, i64, i32)> = db::rows(
        "SELECT wr_child, place[1]::oid = pg_relation_filenode($3::oid), place[2]::bigint, place[3]::integer
         FROM wallet.waiting_rows, string_to_array(wr_source, ' ') place
         WHERE wr_state = 'duplicate' AND wr_link = $1 AND wr_key = $2",
        &[&link.id, &claim.key, &link.part],
    );
    for (scope, is_same_file, block, item) in waiting {
        if !is_same_file {
            let detail = "The table was rewritten while two of its rows had that key.";
            return Err(taken(link.kind, &claim.key).detail(detail));
        }
        let last = |position| version::last(link.part, position);
        if last((block as u32, item as u16)) == last(claim.position) {
            end_wait(scope);
            return Ok(Some(scope));
        }
    }
    Ok(None)
}

fn end_wait(scope: i32) {
    db::write(
        "DELETE FROM wallet.waiting_rows WHERE wr_child = $1 AND wr_state = 'duplicate'",
        &[&scope],
    );
}

/// Gives the key, if it is free, to a scope that waits for it.
pub fn offer(kind: i32, key: &str) {
    let sql = "SELECT wr_child FROM wallet.waiting_rows WHERE wr_state = 'duplicate' AND wr_type = $1 AND wr_key = $2
                   AND NOT EXISTS (SELECT FROM wallet.scopes WHERE sc_type = $1 AND sc_key = $2) LIMIT 1";
    if backlog::read(|backlog| backlog.has_duplicates)
        && let Some(scope) = db::row(sql, &[&kind, &key])
    {
        end_wait(scope);
        db::write("UPDATE wallet.scopes SET sc_key = $2 WHERE sc_id = $1", &[&scope, &key]);
    }
}

fn awaited() -> Vec<(i32, String)> {
    let sql = "SELECT wr_type, wr_key FROM wallet.waiting_rows WHERE wr_state = 'duplicate'";
    if backlog::read(|backlog| backlog.has_duplicates) { db::rows(sql, &[]) } else { Vec::new() }
}

/// After scopes have gone in bulk.
pub fn offer_all() {
    awaited().iter().for_each(|(kind, key)| offer(*kind, key));
}

pub fn require_none() -> Result<()> {
    awaited().first().map_or(Ok(()), |(kind, key)| Err(taken(*kind, key)))
}
