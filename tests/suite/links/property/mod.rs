//! Random transactions on linked tables. After each, the wallet equals a rebuild from the rows.
//!
//! `LINKS_SEED` fixes every choice, and `LINKS_TRANSACTIONS` is the length.

mod script;
mod steps;

use std::collections::BTreeMap;

use postgres::Statement;
use postgres::error::DbError;
use wallet_tests::{Conn, Wallet};

use crate::soak::number;
use script::{KEYS, Script, TABLES};
use steps::{KINDS, Kind, TIDYING};

const USERS: [&str; 5] = ["ann", "bea", "login:1", "login:2", "keeper"];

/// All that a link writes.
const HELD: &str = "
    SELECT t::text FROM wallet.scopes t UNION ALL SELECT t::text FROM wallet.scope_parents t
    UNION ALL SELECT t::text FROM wallet.assignments t UNION ALL SELECT t::text FROM wallet.links t
    UNION ALL SELECT t::text FROM wallet.waiting_rows t UNION ALL SELECT count(*)::text FROM wallet.admin_history
    ORDER BY 1";

struct Run {
    script: Script,
    superuser: Conn,
    /// They stay connected, so that what they have cached must be given up.
    users: Vec<(&'static str, Conn)>,
    /// Planning these takes longer than running them.
    prepared: BTreeMap<&'static str, Statement>,
    counts: BTreeMap<&'static str, u64>,
}

impl Run {
    fn on(wallet: &Wallet, seed: u64) -> Self {
        let superuser = wallet.superuser();
        superuser.run(
            "GRANT CREATE ON SCHEMA public TO PUBLIC;
             CREATE FUNCTION replicate(role text) RETURNS text SECURITY DEFINER
                 RETURN set_config('session_replication_role', role, true)",
        );
        let mut script = Script::new(wallet.admin(), seed);
        script.conn.run("SET jit = off; SET client_min_messages = error");
        script.conn.run(include_str!("schema.sql"));
        script.conn.run(include_str!("rebuild.sql"));
        let links =
            script.expand("{link org}; {link team}; {link project}; {link member}; {link helper}");
        script.run(&links);
        let users = USERS.map(|user| (user, wallet.login(user))).into();
        Self { script, superuser, users, prepared: BTreeMap::new(), counts: BTreeMap::new() }
    }

    fn count(&mut self, what: &'static str) {
        *self.counts.entry(what).or_default() += 1;
    }

    fn ask(&mut self, sql: &'static str) -> Vec<String> {
        let mut client = self.script.conn.client();
        let statement = self.prepared.entry(sql).or_insert_with(|| client.prepare(sql).unwrap());
        client.query(statement, &[]).unwrap().iter().map(|row| row.get(0)).collect()
    }

    fn kind(&mut self) -> &'static Kind {
        let mut lot = self.script.dice.below(KINDS.iter().map(|kind| kind.weight).sum());
        KINDS
            .iter()
            .find(|kind| lot.checked_sub(kind.weight).map(|rest| lot = rest).is_none())
            .unwrap()
    }

    /// False if it failed, and took the transaction with it.
    fn step(&mut self) -> bool {
        let kind = self.kind();
        let form = self.script.dice.pick(kind.forms);
        let (sql, is_guarded) = (self.script.expand(form), !self.script.one_in(3));
        if is_guarded {
            self.script.run("SAVEPOINT step");
        }
        self.count("step");
        match self.script.attempt(&sql) {
            Ok(0) if kind.needs_rows => {}
            Ok(_) => self.count(kind.name),
            Err(error) => {
                assert!(is_excused(kind, &error), "{error}");
                if !is_guarded {
                    return false;
                }
                self.script.run("ROLLBACK TO step");
            }
        }
        true
    }

    fn steps(&mut self) -> bool {
        let mut savepoints = 0;
        for _ in 0..=self.script.dice.below(8) {
            match self.script.dice.below(12) {
                0 | 1 => {
                    self.script.run("SAVEPOINT outer_work");
                    savepoints += 1;
                }
                2 | 3 if savepoints > 0 => {
                    self.script.run("ROLLBACK TO outer_work");
                    self.count("rollback to savepoint");
                }
                4 if savepoints > 0 => {
                    self.script.run("RELEASE outer_work");
                    savepoints -= 1;
                }
                _ => {}
            }
            if !self.step() {
                return false;
            }
        }
        true
    }

    fn transaction(&mut self) {
        let before = self.superuser.rows(HELD);
        let level = self.script.dice.pick(&[
            "READ COMMITTED",
            "READ COMMITTED",
            "REPEATABLE READ",
            "SERIALIZABLE",
        ]);
        self.script.run(&format!("BEGIN ISOLATION LEVEL {level}"));
        let is_committed = if self.steps() && !self.script.one_in(15) {
            self.commit()
        } else {
            self.script.run("ROLLBACK");
            self.count("rollback");
            false
        };
        if is_committed {
            self.compare();
            self.sample_privileges();
            self.sync_changes_nothing();
        } else {
            assert_eq!(self.superuser.rows(HELD), before);
        }
    }

    fn commit(&mut self) -> bool {
        if !self.script.one_in(3) {
            let form = self.script.dice.pick(TIDYING);
            let sql = self.script.expand(form);
            self.script.run(&sql);
        }
        let faults = self.ask("TABLE faults");
        // Where an application's trigger has got ahead of the link's, only the commit is promised.
        let is_in_order = self
            .script
            .conn
            .is("SELECT current_setting('app.meddle', true) IS DISTINCT FROM 'done'");
        if is_in_order && faults.iter().all(|fault| fault == "missing") {
            self.compare();
            self.count("comparison before commit");
        }
        let outcome = self.script.attempt("COMMIT");
        if let Err(error) = &outcome {
            let fault = match error.code().code() {
                "23505" | "42710" => "duplicate",
                "23503" | "42704" => "missing",
                "22023" => "circle",
                _ => panic!("{error}"),
            };
            assert!(
                faults.iter().any(|found| found == fault),
                "{error}, though the rows have {faults:?}"
            );
            self.count("failed commit");
        } else {
            self.count("commit");
            if !faults.is_empty() {
                self.count("commit of rows that give nothing");
            }
        }
        outcome.is_ok()
    }

    #[track_caller]
    fn compare(&mut self) {
        let differences = self.ask("TABLE differences");
        assert!(differences.is_empty(), "{differences:#?}");
    }

    fn sample_privileges(&mut self) {
        let due = self.ask("SELECT concat_ws(' ', who, privilege, scope) FROM due_privileges");
        let (user, conn) = &self.users[self.script.dice.below(USERS.len() as u64) as usize];
        let mut due: Vec<String> =
            due.into_iter().filter(|line| line.split(' ').next() == Some(user)).collect();
        let mut held = conn.rows(&format!(
            "SELECT format('{user} %s %s:%s', privilege, type, key)
             FROM unnest('{{read,write}}'::text[]) privilege, unnest('{{org,team,project}}'::text[]) type,
                  generate_series(1, {KEYS}) key
             WHERE wallet_has_privilege(privilege, type, key::text)"
        ));
        due.sort();
        held.sort();
        assert_eq!(held, due);
        if !held.is_empty() {
            self.count("user with privileges");
        }
    }

    fn sync_changes_nothing(&mut self) {
        if self.script.one_in(3) {
            let table = self.script.dice.pick(&TABLES);
            let sql = self.script.expand(&format!("SELECT wallet_link_sync('{table}')"));
            assert_eq!(self.script.conn.value(&sql), "0", "{sql}");
            self.count("sync");
        }
    }
}

/// PostgreSQL's own constraints may fail a statement. A link waits for the commit, unless it is
/// given rows that have one key twice.
fn is_excused(kind: &Kind, error: &DbError) -> bool {
    match error.code().code() {
        "23503" | "23505" => error.schema() == Some("public"),
        "42710" => kind.name == "attach",
        _ => false,
    }
}

#[test]
fn after_each_commit_the_wallet_equals_a_rebuild_from_the_rows() {
    let (seed, length) = (number("LINKS_SEED", 1), number("LINKS_TRANSACTIONS", 200));
    let wallet = Wallet::new();
    let mut run = Run::on(&wallet, seed);
    (0..length).for_each(|_| run.transaction());
    println!("LINKS_SEED={seed}: {:?}", run.counts);

    let count = |what: &str| run.counts.get(what).copied().unwrap_or_default();
    assert!(count("commit") > length / 2, "{:?}", run.counts);
    let outcomes = [
        "rollback",
        "rollback to savepoint",
        "failed commit",
        "commit of rows that give nothing",
        "comparison before commit",
        "user with privileges",
        "sync",
    ];
    for what in KINDS.iter().map(|kind| kind.name).chain(outcomes) {
        assert!(count(what) >= length / 50, "too few of {what:?}: {:?}", run.counts);
    }
}
