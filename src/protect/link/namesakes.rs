//! Whom a username in a table's rows means, where it has not always meant the same user.

use std::cell::RefCell;

use foldhash::{HashMap, HashSet};

use super::claim::RoleClaim;
use super::given;
use super::waiting::{Holder, State};
use crate::pg::{Oid, db};

/// SQL for what the links of the table `$1` have given, withhold or remember.
fn records() -> String {
    format!(
        "SELECT source, username, holder, is_stale FROM {} JOIN wallet.links ON li_id = link
         WHERE li_table = $1::oid AND holder IS NOT NULL
         UNION ALL SELECT wr_source, wr_username, wr_user, coalesce(wr_username <> us_name, wr_state = 'orphaned')
         FROM wallet.waiting_rows LEFT JOIN wallet.users ON us_id = wr_user
         WHERE wr_table = $1::oid AND wr_username IS NOT NULL",
        given::all()
    )
}

/// Before the links end: keeps whom each such name meant, in case their rows are linked again.
pub fn remember(links: &Vec<i32>) {
    let sql = "SELECT DISTINCT li_table::oid FROM wallet.links WHERE li_id = ANY ($1)";
    for root in db::rows::<Oid>(sql, &[links]) {
        let names: Vec<String> = Namesakes::of(root).holders.into_keys().collect();
        given::copy(
            State::Held,
            ("holder", "NULL"),
            "link = ANY ($1) AND username = ANY ($2)",
            &[links, &names],
        );
        db::write(
            "UPDATE wallet.waiting_rows SET wr_link = NULL, wr_state = CASE wr_state WHEN 'orphaned' THEN wr_state ELSE 'held' END
             WHERE wr_link = ANY ($1) AND wr_username = ANY ($2)",
            &[links, &names],
        );
    }
}

/// Whether a row with just these values means someone who has been renamed or deleted. Nothing would
/// tell a new row like it from that one.
pub fn has_stale_twin(link: i32, source: &str) -> bool {
    let sql = format!(
        "SELECT FROM {} WHERE link = $1 AND source = $2 AND is_stale
         UNION ALL SELECT FROM wallet.waiting_rows LEFT JOIN wallet.users ON us_id = wr_user
         WHERE wr_link = $1 AND wr_source = $2 AND coalesce(wr_username <> us_name, wr_state = 'orphaned') LIMIT 1",
        given::all()
    );
    db::row::<()>(&sql, &[&link, &source]).is_some()
}

/// Makes the links' rows with that username mean nobody.
pub fn orphan(links: &Vec<i32>, username: &str) {
    given::withdraw(
        State::Orphaned,
        "NULL",
        "link = ANY ($1) AND username = $2",
        &[links, &username],
    );
    let sql = "UPDATE wallet.waiting_rows SET wr_state = 'orphaned', wr_user = NULL WHERE wr_link = ANY ($1) AND wr_username = $2";
    db::write(sql, &[links, &username]);
}

/// The names in one table whose users have been renamed or deleted.
pub struct Namesakes {
    root: Oid,
    /// By username and source.
    holders: HashMap<String, HashMap<String, Holder>>,
    used: RefCell<HashSet<String>>,
}

impl Namesakes {
    pub fn of(root: Oid) -> Self {
        let sql = format!(
            "WITH records AS NOT MATERIALIZED ({})
             SELECT username, source, CASE WHEN count(holder) = count(*) AND min(holder) = max(holder) THEN min(holder) END
             FROM records WHERE username IN (SELECT username FROM records WHERE is_stale) GROUP BY 1, 2",
            records()
        );
        let mut holders: HashMap<String, HashMap<String, Holder>> = HashMap::default();
        for (username, source, user) in db::rows(&sql, &[&root]) {
            holders.entry(username).or_default().insert(source, Holder::of(user, State::Orphaned));
        }
        Self { root, holders, used: RefCell::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.holders.is_empty()
    }

    /// Whether the name means one user in some rows, and not in others.
    pub fn is_ambiguous(&self, username: &str) -> bool {
        let mut holders = self.holders.get(username).into_iter().flat_map(HashMap::values);
        holders.next().is_some_and(|first| holders.any(|other| other != first))
    }

    /// A row that has such a name and is not known by its values means `likely`, or else nobody.
    pub fn holder(&self, claim: &RoleClaim, likely: Option<Holder>) -> Holder {
        let Some(by_source) = self.holders.get(&claim.username) else { return Holder::Named };
        self.used.borrow_mut().insert(claim.username.clone());
        by_source.get(&claim.source).copied().or(likely).unwrap_or(Holder::Nobody)
    }

    /// What a link has taken up again needs no other record.
    pub fn forget_used(self) {
        let used: Vec<String> = self.used.take().into_iter().collect();
        let sql = "DELETE FROM wallet.waiting_rows WHERE wr_link IS NULL AND wr_table = $1::oid AND wr_username = ANY ($2)";
        db::write(sql, &[&self.root, &used]);
    }
}
