//! `wallet.admin_history`.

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
