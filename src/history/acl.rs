//! `wallet.acl_history`.

use super::table::ACLS;
use super::uncommitted;
use crate::identity::Caller;
use crate::pg::time::Timestamp;
use crate::pg::{connection, db};

#[derive(Default)]
pub struct Event<'a> {
    pub action: &'a str,
    pub scheme: Option<&'a str>,
    pub identifier: Option<&'a str>,
    pub expires: Option<Timestamp>,
    pub comment: Option<&'a str>,
}

impl<'a> Event<'a> {
    pub fn of(action: &'a str) -> Self {
        Self { action, ..Self::default() }
    }
}

pub fn record(caller: &Caller, acl: i32, name: &str, event: &Event<'_>) {
    let Event { action, scheme, identifier, expires, comment } = event;
    db::write(
        "INSERT INTO wallet.acl_history VALUES ($1, $2, $3, $4, $5, $6, $7, $8, clock_timestamp(), $9, $10, $11, $12)",
        &[
            &uncommitted::next_id(&ACLS),
            &acl,
            &name,
            action,
            scheme,
            identifier,
            &caller.principal,
            &caller.host,
            &caller.via,
            expires,
            comment,
            &connection::login_name(),
        ],
    );
}
