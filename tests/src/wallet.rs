//! A database with a wallet in it.

use std::collections::BTreeMap;
use std::ops::Deref;

use postgres::error::DbError;

use crate::{ADMIN, Cluster, Conn, Database};

/// The row count and digest of each table, by name.
pub type State = BTreeMap<String, String>;

/// A fresh [`Database`] after `CREATE EXTENSION` and `wallet_init`.
pub struct Wallet(Database);

impl Wallet {
    /// On the shared cluster.
    #[expect(clippy::new_without_default, reason = "it creates a database")]
    #[track_caller]
    pub fn new() -> Self {
        Self::install(Database::new())
    }

    /// On a cluster of its own, which the test may reconfigure, stop or kill.
    #[track_caller]
    pub fn private() -> Self {
        Self::on(&Cluster::new())
    }

    #[track_caller]
    pub fn on(cluster: &Cluster) -> Self {
        Self::install(Database::on(cluster))
    }

    #[track_caller]
    pub fn install(database: Database) -> Self {
        let superuser = database.superuser();
        superuser.run("CREATE EXTENSION wallet_ext");
        superuser.run(&format!("SELECT wallet_init('{ADMIN}')"));
        Self(database)
    }

    /// A database that already holds a wallet, such as a restored one or a standby's.
    pub fn existing(database: Database) -> Self {
        Self(database)
    }

    /// A new connection of the wallet's administrator, who is no superuser.
    #[track_caller]
    pub fn admin(&self) -> Conn {
        self.login(ADMIN)
    }

    /// What is committed in schema `wallet`, but for the tables that a refusal adds to, the journals,
    /// whose rows show in their parents, and on a standby the unlogged tables, which it cannot read.
    #[track_caller]
    pub fn state(&self) -> State {
        let superuser = self.superuser();
        let tables = superuser.rows(
            "SELECT format('wallet.%I', tablename) FROM pg_tables
             WHERE schemaname = 'wallet' AND tablename !~ '^(denials|login_.*|.*_journal)$'
               AND NOT (pg_is_in_recovery() AND tablename IN (
                   SELECT relname FROM pg_class
                   WHERE relnamespace = 'wallet'::regnamespace AND relpersistence = 'u'))",
        );
        assert!(!tables.is_empty(), "schema wallet has no tables");
        let mut state = State::new();
        for table in tables {
            let digest = superuser.value(&format!(
                "SELECT format('%s rows %s', count(*), md5(string_agg(digest, '' ORDER BY digest)))
                 FROM (SELECT md5(ROW(t.*)::text) AS digest FROM {table} t) digests"
            ));
            state.insert(table, digest);
        }
        state
    }

    /// Asserts that `action` leaves [`Wallet::state`] as it was.
    #[track_caller]
    pub fn unchanged_by<T>(&self, action: impl FnOnce() -> T) -> T {
        let before = self.state();
        let result = action();
        self.assert_state(&before, "the action");
        result
    }

    /// Asserts that the SQL [fails](Conn::fails) in this way and changes nothing.
    #[track_caller]
    pub fn refuses(&self, conn: &Conn, sql: &str, sqlstate: &str, fragment: &str) -> DbError {
        let before = self.state();
        let error = conn.fails(sql, sqlstate, fragment);
        self.assert_state(&before, sql);
        error
    }

    #[track_caller]
    fn assert_state(&self, before: &State, cause: &str) {
        let after = self.state();
        let changed: Vec<_> = after
            .iter()
            .filter(|&(table, digest)| before.get(table) != Some(digest))
            .map(|(table, _)| table)
            .collect();
        assert!(*before == after, "{cause:.1000}\nchanged {changed:?}");
    }
}

impl Deref for Wallet {
    type Target = Database;

    fn deref(&self) -> &Database {
        &self.0
    }
}
