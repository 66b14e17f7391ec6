//! Counting the rows of a protected table.

use wallet_tests::{Conn, Wallet};

use crate::bench::{Bench, loader, settle};
use crate::measure::{assert_same_rows, interleave, seconds};
use crate::report::{Report, Row, Target, Unit, grouped};
use crate::sql::Sql;

const SQL: Sql = Sql::file("scan");
pub const SCOPES: Sql = Sql::file("scopes");
pub const VEIL2: Sql = Sql::file("veil2");

const ROWS: u64 = 1_000_000;
/// How many ACLs, and how many projects, the rows are spread over.
const KEYS: u64 = 20_000;
/// Each of our tables, with what protects it.
const PROTECTED: [(&str, &str); 2] = [("by_acl", "ACL"), ("by_scope", "inherited scope")];

/// A wallet with these tables, all with the same rows. Each has a section of `scan.sql`.
fn set_up(bench: &Bench, tables: &[&str], with_veil2: bool) -> Wallet {
    let wallet = bench.wallet();
    let superuser = wallet.superuser();
    superuser.run(&(SCOPES.get("tree") + &SQL.get("holdings")));
    loader(&wallet).run(&(SCOPES.get("load") + &SQL.get("acls")));
    if with_veil2 {
        superuser.run(&VEIL2.get("set up"));
    }
    superuser.run(&SQL.fill("unprotected", &[("rows", &bench.size(ROWS))]));
    for table in tables {
        superuser.run(&(on("copy", table) + &SQL.get(table)));
    }
    wallet
}

fn on(section: &str, table: &str) -> String {
    SQL.fill(section, &[("table", &table)])
}

/// Someone who holds `held` of the keys, evenly spaced.
struct Reader {
    conn: Conn,
    held: u64,
}

impl Reader {
    fn new(wallet: &Wallet, how: &str, held: u64) -> Self {
        Self { conn: wallet.login(&format!("{how}_{held}")), held }
    }

    /// Checks that the table shows the unprotected table's rows for the keys held, and no others.
    fn check(&self, table: &str) {
        let due = SQL.fill("rows due", &[("stride", &(KEYS / self.held))]);
        let digest = |rows| self.conn.rows(&on("digest", rows));
        assert_same_rows(table, &digest(table), &digest(&due));
    }

    fn time(&self, table: &str) -> f64 {
        seconds(&self.conn, &on("count", table))
    }

    fn plan_has(&self, table: &str, text: &str) -> bool {
        let plan = self.conn.rows(&format!("EXPLAIN {}", on("count", table)));
        plan.iter().any(|line| line.contains(text))
    }
}

fn work(bench: &Bench, by: &str, held: u64) -> String {
    format!("Scan of {} rows by {by}, {} held", grouped(bench.size(ROWS)), grouped(held))
}

pub fn beside_unprotected(bench: &Bench, report: &mut Report) {
    let wallet = set_up(bench, &["by_acl", "by_scope"], false);
    settle(&wallet);
    for (table, by) in PROTECTED {
        for held in [10, 10_000] {
            let reader = Reader::new(&wallet, "inherited", held);
            reader.check(table);
            let [ours, unprotected] = interleave(
                bench.many_runs(),
                [&|| reader.time(table), &|| reader.time("unprotected")],
            );
            let is_parallel =
                |table| reader.plan_has(table, &format!("Parallel Seq Scan on {table}"));
            report.add_requiring(
                Row {
                    work: &work(bench, by, held),
                    unit: Unit::Seconds,
                    ours: &ours,
                    peer: ("unprotected", &unprotected),
                    target: Target::Cost(1.3),
                },
                is_parallel("unprotected").then(|| ("parallel plan", is_parallel(table))),
            );
        }
    }
}

pub fn beside_veil2(bench: &Bench, report: &mut Report) {
    let has_veil2 = bench.veil2_version().is_some();
    let tables = ["by_scope", "veil2_inherited", "veil2_direct"];
    let wallet = set_up(bench, if has_veil2 { &tables } else { &tables[..1] }, has_veil2);
    settle(&wallet);
    for (how, runs, target) in [
        ("inherited", bench.few_runs(), Target::Speed(100.0)),
        ("direct", bench.many_runs(), Target::Speed(1.0)),
    ] {
        for held in [10, 10_000] {
            let work = work(bench, &format!("{how} scope"), held);
            let reader = Reader::new(&wallet, how, held);
            reader.check("by_scope");
            let time_ours = || reader.time("by_scope");
            if !has_veil2 {
                let [ours] = interleave(runs, [&time_ours]);
                report.add_without("Veil2", &work, Unit::Seconds, &ours, target);
                continue;
            }
            let table = format!("veil2_{how}");
            assert!(reader.conn.is(&VEIL2.get("hello")), "Veil2 does not know the reader");
            reader.check(&table);
            let [ours, veil2] = interleave(runs, [&time_ours, &|| reader.time(&table)]);
            let peer = ("Veil2", &veil2);
            report.add(Row { work: &work, unit: Unit::Seconds, ours: &ours, peer, target });
        }
    }
}

pub fn with_an_index(bench: &Bench, report: &mut Report) {
    let tables = ["by_acl", "by_scope", "hand_by_acl", "hand_by_scope"];
    let wallet = set_up(bench, &tables, false);
    for table in tables {
        wallet.superuser().run(&on("index", table));
    }
    settle(&wallet);
    let reader = Reader::new(&wallet, "inherited", KEYS / 100);
    for (table, by) in PROTECTED {
        let by_hand = format!("hand_{table}");
        reader.check(table);
        reader.check(&by_hand);
        let [ours, peer] =
            interleave(bench.many_runs(), [&|| reader.time(table), &|| reader.time(&by_hand)]);
        report.add_requiring(
            Row {
                work: &format!("{} indexed rows by {by}, 1% visible", grouped(bench.size(ROWS))),
                unit: Unit::Seconds,
                ours: &ours,
                peer: ("`= ANY(ARRAY(…))`", &peer),
                target: Target::Cost(1.5),
            },
            Some(("index condition", reader.plan_has(table, "Index Cond: (key"))),
        );
    }
}
