//! Comparing a table with the scopes that it gives.

use foldhash::HashMap;

use super::{Differences, Digest, Mode, Sync, entry};
use crate::error::Result;
use crate::pg::db;
use crate::protect::link::claim::{Claim, Parent, ScopeClaim, digest};
use crate::protect::link::definition::Link;
use crate::protect::link::waiting::State;
use crate::protect::link::{duplicates, removal, scopes};
use crate::role::scope;

#[derive(Default)]
struct KnownScope {
    id: i32,
    link: i32,
    parents: Digest,
    has_row: bool,
}

fn digest_of_parents(mut parents: Vec<String>) -> Digest {
    parents.sort_unstable();
    digest(&parents.iter().map(String::as_str).collect::<Vec<_>>())
}

fn spelt((kind, key): &Parent) -> String {
    format!("{kind}:{key}")
}

impl Sync {
    pub(super) fn scopes(&self, differences: &mut Differences) -> Result<()> {
        let mut known: HashMap<Digest, KnownScope> = HashMap::default();
        let sql = format!(
            "SELECT sc_id, sc_link, sc_key, ARRAY(SELECT sc_type || ':' || sc_key FROM ({}) p)
             FROM wallet.scopes child WHERE sc_link = ANY ($1)",
            scopes::LINKED_PARENTS
        );
        self.snapshot.each(
            &sql,
            &[&self.ids],
            |(id, link, key, parents): (i32, i32, String, Vec<String>)| {
                let parents = digest_of_parents(parents);
                *entry(&mut known, digest(&[&key])) =
                    KnownScope { id, link, parents, has_row: false };
            },
        );
        let may_write = self.mode != Mode::Count;
        self.each_claim(|link, claim| {
            let Claim::Scope(claim) = claim else { return Ok(()) };
            let Some(scope) = known.get_mut(&digest(&[&claim.key])).filter(|scope| !scope.has_row)
            else {
                differences.add(|| format!("row {} has no scope", claim.key));
                return self.add_scope(link, &claim);
            };
            scope.has_row = true;
            let has_moved = scope.link != link.id;
            let has_other_parents =
                scope.parents != digest_of_parents(claim.parents.iter().map(spelt).collect());
            let only_lacks_marks =
                || !may_write && scopes::only_lacks_marks(scope.id, &claim.parents);
            if has_moved || has_other_parents && !only_lacks_marks() {
                differences.add(|| format!("the scope of row {} is in another place", claim.key));
            }
            if has_moved && may_write {
                scopes::move_to(link, scope.id);
            }
            if has_other_parents && may_write {
                scopes::set_parents(link, scope.id, &claim.parents, self.mode.state());
            }
            Ok(())
        })?;
        for scope in known.values().filter(|scope| !scope.has_row) {
            differences
                .add(|| format!("no row has scope {}", scope::name(scope.id).unwrap_or_default()));
            if may_write {
                db::write("DELETE FROM wallet.scopes WHERE sc_id = $1", &[&scope.id]);
            }
        }
        Ok(())
    }

    fn add_scope(&self, link: &Link, claim: &ScopeClaim) -> Result<()> {
        let (state, is_linking) = (self.mode.state(), self.mode == Mode::Link);
        let id = is_linking.then(|| removal::former_id(link, &claim.key)).flatten();
        if state == State::Held || scopes::insert(link, claim, id, state).is_some() {
            return Ok(());
        }
        let sql = "UPDATE wallet.scopes SET sc_link = $3 WHERE sc_type = $1 AND sc_key = $2 AND sc_link IS NULL RETURNING sc_id";
        let adopted = is_linking
            .then(|| db::write_returning(sql, &[&link.kind, &claim.key, &link.id]))
            .flatten();
        let scope = adopted.ok_or_else(|| duplicates::taken(link.kind, &claim.key))?;
        scopes::set_parents(link, scope, &claim.parents, state);
        Ok(())
    }
}
