//! `wallet.admin_history`.

use serde::Serialize;

use super::table::ADMIN;
use super::uncommitted;
use crate::identity::Caller;
use crate::pg::{connection, db};

/// `old` and `new` are JSON. An update that changed nothing is left out.
pub fn record(caller: &Caller, subject: &str, action: &str, old: Option<&str>, new: Option<&str>) {
    if old.is_some() && old == new {
        return;
    }
    db::write(
        "INSERT INTO wallet.admin_history VALUES ($1, $2, $3, $4::jsonb, $5::jsonb, $6, $7, clock_timestamp(), $8, $9)",
        &[
            &uncommitted::next_id(&ADMIN),
            &subject,
            &action,
            &old,
            &new,
            &caller.principal,
            &caller.host,
            &caller.via,
            &connection::login_name(),
        ],
    );
}

/// For an action that is no change to one row. `facts` become `ad_new`.
pub fn record_facts(caller: &Caller, subject: &str, action: &str, facts: &impl Serialize) {
    record(caller, subject, action, None, serde_json::to_string(facts).ok().as_deref());
}

/// Inserts up to `most` rows in load mode, and returns how many. `queries` are those of a `WITH`
/// that does so, and whose last, `changes`, gives each row as JSON.
pub fn load_and_record(
    caller: &Caller,
    table: &str,
    queries: &str,
    params: db::Params<'_>,
    most: usize,
) -> usize {
    if most == 0 {
        return 0;
    }
    let (first, login) = (uncommitted::next_ids(&ADMIN, most), connection::login_name());
    let own: [_; 6] = [
        &first as _,
        &table as _,
        &caller.principal as _,
        &caller.host as _,
        &caller.via as _,
        &login as _,
    ];
    let [first, table, by, from, via, login] = std::array::from_fn(|at| params.len() + 1 + at);
    let sql = format!(
        "WITH {queries} INSERT INTO wallet.admin_history
         SELECT ${first} - 1 + row_number() OVER (), ${table}, 'insert', NULL, change, ${by}, ${from}, clock_timestamp(), ${via}, ${login}
         FROM changes c (change)"
    );
    db::load_rows(&sql, &[params, &own].concat()) as usize
}
