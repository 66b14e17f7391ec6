//! Comparing a table with the assignments that it gives.

use foldhash::{HashMap, HashSet};

use super::{Differences, Digest, Mode, Sync, entry};
use crate::error::Result;
use crate::pg::value::{Row, Tuple};
use crate::pg::{db, memory};
use crate::protect::link::claim::{Claim, RoleClaim, digest};
use crate::protect::link::definition::{Gives, Link};
use crate::protect::link::given;
use crate::protect::link::namesakes::{self, Namesakes};
use crate::protect::link::roles;
use crate::protect::link::waiting::{Holder, State};

/// An assignment of a link's, or one that waits.
struct Record {
    table: String,
    position: String,
    link: i32,
    source: String,
    role: Option<i32>,
    key: String,
    username: String,
    holder: Holder,
    is_stale: bool,
}

fn records() -> String {
    format!(
        "SELECT ledger, place::text, link, source, role, sc_key, coalesce(username, ''), holder, 'waiting', is_stale
         FROM {} JOIN wallet.scopes ON sc_id = scope WHERE link = ANY ($1)
         UNION ALL
         SELECT 'waiting_rows', w.ctid::text, wr_link, wr_source, wr_role, wr_key, coalesce(wr_username, ''), wr_user,
                wr_state, coalesce(wr_username <> us_name, wr_state = 'orphaned')
         FROM wallet.waiting_rows w LEFT JOIN wallet.users ON us_id = wr_user WHERE wr_link = ANY ($1)",
        given::all()
    )
}

impl Row for Record {
    fn from_tuple(row: Tuple<'_>) -> Self {
        Self {
            table: row.column(1),
            position: row.column(2),
            link: row.column(3),
            source: row.column::<Option<String>>(4).unwrap_or_default(),
            role: row.column(5),
            key: row.column(6),
            username: row.column(7),
            holder: Holder::of(row.column(8), State::named(&row.column::<String>(9))),
            is_stale: row.column(10),
        }
    }
}

/// How many more records there are than rows, of one role from rows that are alike.
#[derive(Default)]
struct Balance {
    surplus: i64,
    username: Digest,
}

fn balance_key(link: i32, source: &str, slot: Option<i32>, key: &str) -> Digest {
    digest(&[&format!("{link} {slot:?}"), source, key])
}

impl Sync {
    pub(super) fn roles(&self, differences: &mut Differences) -> Result<()> {
        let slots = roles::slots(&self.twins[0]);
        let key_of = |record: &Record| {
            let slot = record.role.filter(|_| slots != [None]);
            balance_key(record.link, &record.source, slot, &record.key)
        };
        let mut balances: HashMap<Digest, Balance> = HashMap::default();
        self.snapshot.each(&records(), &[&self.ids], |record: Record| {
            let balance = entry(&mut balances, key_of(&record));
            *balance =
                Balance { surplus: balance.surplus + 1, username: digest(&[&record.username]) };
        });
        let mut renamed = Vec::new();
        self.each_role(&slots, |link, claim, slot| {
            let balance =
                entry(&mut balances, balance_key(link.id, &claim.source, slot, &claim.key));
            if balance.surplus > 0 && balance.username != digest(&[&claim.username]) {
                memory::push(&mut renamed, (link.id, claim.clone()));
            }
            balance.surplus -= 1;
            Ok(())
        })?;
        let count: usize =
            balances.values().map(|balance| balance.surplus.unsigned_abs() as usize).sum();
        differences.count += count;
        if self.mode == Mode::Count {
            if count == 0 {
                return Ok(());
            }
            self.snapshot.each(&records(), &[&self.ids], |record: Record| {
                if take(&mut balances, key_of(&record), 1) {
                    differences.describe(|| {
                        format!("no row gives {}", self.spelt(&record.username, &record.key))
                    });
                }
            });
            return self.each_role(&slots, |link, claim, slot| {
                if take(&mut balances, balance_key(link.id, &claim.source, slot, &claim.key), -1) {
                    differences.describe(|| {
                        format!("a row should give {}", self.spelt(&claim.username, &claim.key))
                    });
                }
                Ok(())
            });
        }
        if count > 0 {
            let namesakes = Namesakes::of(self.twins[0].root);
            // Rows that changed unseen may have taken each other's values.
            let mut unsure = HashSet::default();
            if !namesakes.is_empty() && balances.values().any(|balance| balance.surplus < 0) {
                self.snapshot.each(&records(), &[&self.ids], |record: Record| {
                    if balances[&key_of(&record)].surplus > 0
                        && namesakes.is_ambiguous(&record.username)
                    {
                        unsure.insert(record.username);
                    }
                });
            }
            let mut names = self.take_back_surplus(|record| take(&mut balances, key_of(record), 1));
            names.retain(|_, (_, is_stale)| *is_stale);

            self.each_role(&slots, |link, claim, slot| {
                if !take(&mut balances, balance_key(link.id, &claim.source, slot, &claim.key), -1) {
                    return Ok(());
                }
                let holder = namesakes.holder(claim, names.get(&claim.username).map(|name| name.0));
                roles::give(link, claim, slot, holder, self.mode.state())
            })?;
            namesakes.forget_used();
            unsure.iter().for_each(|username| namesakes::orphan(&self.ids, username));
        }
        // 0.1.0 did not note the name that a renamed user's row still has.
        for (link, claim) in renamed {
            db::write(
                "UPDATE wallet.assignments SET ag_former_name = nullif($3, us_name) FROM wallet.users
                 WHERE us_id = ag_user AND ag_link = $1 AND ag_source = $2",
                &[&link, &claim.source, &claim.username],
            );
        }
        Ok(())
    }

    fn spelt(&self, username: &str, key: &str) -> String {
        let holder = if username.is_empty() { "a group" } else { username };
        match &self.twins[0].gives {
            Gives::Roles(grants) if grants.roles.is_empty() => {
                format!("{holder} a place in a group")
            }
            _ => format!(
                "{holder} a role in {}",
                if key.is_empty() { "the global scope" } else { key }
            ),
        }
    }

    fn each_role(
        &self,
        slots: &[Option<i32>],
        mut visit: impl FnMut(&Link, &RoleClaim, Option<i32>) -> Result<()>,
    ) -> Result<()> {
        self.each_claim(|link, claim| match claim {
            Claim::Role(claim) => slots.iter().try_for_each(|&slot| visit(link, &claim, slot)),
            Claim::Scope(_) => Ok(()),
        })
    }

    /// Returns whom each username meant in the records that went, and whether that is not its
    /// present owner. The rows may only have changed their other columns. Where a name meant two
    /// people, it is given to neither.
    fn take_back_surplus(
        &self,
        mut is_surplus: impl FnMut(&Record) -> bool,
    ) -> HashMap<String, (Holder, bool)> {
        let mut names: HashMap<String, (Holder, bool)> = HashMap::default();
        self.snapshot.each(&records(), &[&self.ids], |record: Record| {
            if is_surplus(&record) {
                db::write(
                    &format!("DELETE FROM wallet.{} WHERE ctid = $1::tid", record.table),
                    &[&record.position],
                );
                memory::require(names.try_reserve(1));
                let (holder, is_stale) =
                    names.entry(record.username).or_insert((record.holder, false));
                *holder = if *holder == record.holder { record.holder } else { Holder::Nobody };
                *is_stale |= record.is_stale;
            }
        });
        names
    }
}

/// Brings a balance one nearer to zero, if it is on the side that `sign` says.
fn take(balances: &mut HashMap<Digest, Balance>, key: Digest, sign: i64) -> bool {
    let balance = balances.get_mut(&key).filter(|balance| balance.surplus.signum() == sign);
    balance.map(|balance| balance.surplus -= sign).is_some()
}
