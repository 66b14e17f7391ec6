//! A connection to a wallet, on which each piece of work is one transaction.

use std::cell::OnceCell;

use crate::error::{Error, Result};
use crate::pq::{Connection, Param};

/// The settings last as long as the transaction, which suits a pooler. They find the functions in
/// whichever schema has them, ahead of anything on the user's own path.
const PREPARE: &str = "
    SELECT pg_catalog.set_config('search_path', pg_catalog.format(
               'pg_catalog, %s, pg_temp', extnamespace::pg_catalog.regnamespace), true),
           pg_catalog.set_config('TimeZone', 'UTC', true),
           pg_catalog.set_config('DateStyle', 'ISO, MDY', true)
    FROM pg_catalog.pg_extension WHERE extname OPERATOR(pg_catalog.=) 'wallet_ext'";

/// Whom a front end acts for.
pub struct Client {
    pub principal: String,
    pub host: String,
}

/// Who the caller is.
pub enum Identity {
    /// Whoever the connection logged in as.
    Login,
    Token(String),
    Client(Client),
}

pub struct Session {
    connection: Connection,
    identity: Identity,
    /// The front end's own principal.
    delegate: OnceCell<String>,
    pub json: bool,
}

impl Session {
    pub fn open(dbname: Option<&str>, identity: Identity, json: bool) -> Result<Self> {
        Ok(Self {
            connection: Connection::open(dbname)?,
            identity,
            delegate: OnceCell::new(),
            json,
        })
    }

    pub fn acts_for_a_client(&self) -> bool {
        matches!(self.identity, Identity::Client(_))
    }

    /// Wallet's history does not name its own server, and its clients' scripts read that layout.
    /// Any other front end is still named.
    pub fn without_own_name(&self, history: String) -> String {
        let Some(delegate) = self.delegate.get() else { return history };
        let suffix = format!(" via {delegate}");
        let trim = |line: &str| {
            let trace = line.strip_suffix(&suffix).filter(|_| line.starts_with("    by "));
            format!("{}\n", trace.unwrap_or(line))
        };
        history.split_terminator('\n').map(trim).collect()
    }

    /// Returns only once the work is committed, so that nobody is handed data that was not kept.
    pub fn transaction<T>(&self, work: impl FnOnce(&Connection) -> Result<T>) -> Result<T> {
        self.transaction_after("", work)
    }

    /// Does the work, and rolls it back.
    pub fn rehearsal<T>(&self, work: impl FnOnce(&Connection) -> Result<T>) -> Result<T> {
        let outcome = self.begin("").and_then(|()| work(&self.connection));
        let end = self.connection.batch("ROLLBACK");
        outcome.and_then(|value| end.map(|()| value))
    }

    /// Like `transaction`, but `first` runs before the extension is looked for.
    pub fn transaction_after<T>(
        &self,
        first: &str,
        work: impl FnOnce(&Connection) -> Result<T>,
    ) -> Result<T> {
        let outcome = self.begin(first).and_then(|()| work(&self.connection));
        let end = self.connection.batch(if outcome.is_ok() { "COMMIT" } else { "ROLLBACK" });
        outcome.and_then(|value| end.map(|()| value))
    }

    fn begin(&self, first: &str) -> Result<()> {
        self.connection.batch(&format!("BEGIN; {first}"))?;
        if self.connection.query(PREPARE, &[])?.affected() == 0 {
            return Err(Error::new(
                "this database has no wallet (run wallet init, or use --dbname)",
            ));
        }
        if let Identity::Token(token) = &self.identity {
            self.connection.query("SELECT wallet_token_login($1)", &[token.into()])?;
        }
        if let Identity::Client(Client { principal, host }) = &self.identity {
            let delegate = value(&self.connection, "wallet_whoami()", &[])?;
            self.delegate.get_or_init(|| delegate.unwrap_or_default());
            let client = [principal.into(), host.into()];
            self.connection.query("SELECT wallet_act_as($1, $2)", &client)?;
        }
        Ok(())
    }

    /// The value of a SQL expression, as text.
    pub fn value(&self, expression: &str, params: &[Param]) -> Result<Option<String>> {
        self.transaction(|connection| value(connection, expression, params))
    }
}

pub fn value(
    connection: &Connection,
    expression: &str,
    params: &[Param],
) -> Result<Option<String>> {
    let rows = connection.query(&format!("SELECT {expression}"), params)?;
    Ok(rows.one()?.text(0)?.map(str::to_owned))
}

/// Work whose failure leaves the transaction usable.
pub fn attempt<T>(connection: &Connection, work: impl FnOnce() -> Result<T>) -> Result<T> {
    connection.batch("SAVEPOINT attempt")?;
    let outcome = work();
    let end =
        if outcome.is_ok() { "RELEASE attempt" } else { "ROLLBACK TO attempt; RELEASE attempt" };
    let end = connection.batch(end);
    outcome.and_then(|value| end.map(|()| value))
}
