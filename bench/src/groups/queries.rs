//! What applications ask of protected tables, beside the floor: the same query on an unprotected
//! copy, with the caller's rows picked by a `WHERE`.

use std::env;
use std::fmt::Write;
use std::time::Instant;

use wallet_tests::{Wallet, output};

use crate::bench::{Bench, loader, settle};
use crate::measure::{Samples, assert_same_rows, interleave, pgbench, seconds};
use crate::report::{Report, Row, Target, Unit};
use crate::sql::Sql;

const SQL: Sql = Sql::file("queries");
const PROJECTS: u64 = 100_000;
const FIRST_KEY: u64 = 10;
const FLOOR: &str = "floor";
const ROUNDS: u64 = 3;
const TURNS: u64 = 1_000;
const QUERIES: [&str; 9] = [
    "By key",
    "A page of one scope",
    "The latest 20",
    "The first 20 of one's own projects",
    "A join of three tables",
    "A join of three tables, for the latest 20",
    "A correlated count",
    "A one-row insert",
    "A one-row update",
];
/// With 1,000 projects its floor takes a hundred times as long as the others', so it runs less often.
const SLOW_QUERY: usize = 5;

/// A user, and how many projects they hold. Those are the first ones.
type Caller = (&'static str, u64);

const CALLERS: [Caller; 8] = [
    ("direct_1", 1),
    ("direct_1000", 1_000),
    ("direct_50000", 50_000),
    ("inherited_1", 1),
    ("inherited_1000", 1_000),
    ("inherited_50000", 50_000),
    ("global", PROJECTS),
    ("grouped_1000", 1_000),
];
/// The kinds of which there are a thousand. Each holds the next run of projects.
const TAKING_TURNS: [Caller; 5] = [CALLERS[0], CALLERS[4], CALLERS[5], CALLERS[6], CALLERS[7]];

#[derive(Clone, Copy, PartialEq)]
enum When {
    Quiet,
    AfterChange,
    TakingTurns,
}

#[derive(Clone, Copy)]
struct Case {
    caller: Caller,
    schema: &'static str,
    protocol: &'static str,
    when: When,
}

/// For each query: our times and the floor's.
type Times = Vec<(Samples, Samples)>;

impl Case {
    fn all(when: When) -> Vec<Self> {
        let callers: &[Caller] = if when == When::TakingTurns { &TAKING_TURNS } else { &CALLERS };
        let mut cases = Vec::new();
        for &caller in callers {
            for schema in ["scope", "acl"] {
                cases.extend(["simple", "prepared"].map(|protocol| Self {
                    caller,
                    schema,
                    protocol,
                    when,
                }));
            }
        }
        cases
    }

    fn name(self) -> String {
        format!("`{}`, by {}, {}", self.caller.0, self.schema.replace("acl", "ACL"), self.protocol)
    }

    fn sql(self, query: &str, schema: &str) -> String {
        let (held, last) = (self.caller.1, FIRST_KEY + self.caller.1 - 1);
        let own = |column: &str| match (held, self.when) {
            _ if schema != FLOOR || held == PROJECTS => "true".to_owned(),
            (1, When::TakingTurns) => format!("{column} = :first"),
            (1, _) => format!("{column} = {FIRST_KEY}"),
            (_, When::TakingTurns) => format!("{column} BETWEEN :first AND :last"),
            _ => format!("{column} BETWEEN {FIRST_KEY} AND {last}"),
        };
        let [task, project, comment] = ["t.project", "p.id", "c.project"].map(own);
        SQL.fill(
            query,
            &[
                ("schema", &schema),
                ("t.project", &task),
                ("p.id", &project),
                ("c.project", &comment),
            ],
        )
    }

    fn check(self, wallet: &Wallet) {
        let conn = wallet.login(self.caller.0);
        let project = FIRST_KEY + self.caller.1 / 2;
        for query in QUERIES {
            let rows = |schema| {
                let sql = self.sql(query, schema).replace(":project", &project.to_string());
                conn.rows(&sql.replace(":task", &(project * 7919 % PROJECTS).to_string()))
            };
            assert_same_rows(query, &rows(self.schema), &rows(FLOOR));
        }
    }

    /// One statement, with new keys, and whatever must come around it. Its label marks pgbench's report.
    fn statement(self, query: usize, schema: &str, round: u64) -> String {
        let (name, held) = self.caller;
        let user = if self.when == When::TakingTurns {
            format!("(:turn * 7 + {query}) % {TURNS}")
        } else {
            "0".to_owned()
        };
        let (before, after) = match self.when {
            When::Quiet => (String::new(), ""),
            When::AfterChange => ("SELECT elsewhere();\n".to_owned(), ""),
            When::TakingTurns => {
                (format!("BEGIN;\nSELECT wallet_act_as('{name}_' || :user);\n"), "COMMIT;\n")
            }
        };
        format!(
            "\\set user {user}\n\\set first {FIRST_KEY} + :user * {held} % {PROJECTS}\n\\set last :first + {held} - 1\n\
             \\set project random(:first, :last)\n\\set task random(0, 4) * {PROJECTS} + :project * 7919 % {PROJECTS}\n\
             {before}/* {query} {schema} {round} */ {};\n{after}",
            self.sql(QUERIES[query], schema)
        )
    }

    /// Round 0 warms the connection up. The sides take turns to go first.
    fn measure(self, wallet: &Wallet) -> Times {
        let (warm_up, each) = match self.when {
            When::Quiet => (200, 100),
            When::AfterChange => (10, 20),
            When::TakingTurns => (TURNS / 2, 100),
        };
        let mut script = "\\set turn :turn + 1\n".to_owned();
        for round in 0..=ROUNDS {
            let word = if round == 0 { "if" } else { "elif" };
            writeln!(script, "\\{word} :turn <= {}", warm_up + round * each)
                .expect("a string takes anything");
            let sides = if round % 2 == 0 { [self.schema, FLOOR] } else { [FLOOR, self.schema] };
            for query in 0..QUERIES.len() {
                let both = sides.map(|side| self.statement(query, side, round)).concat();
                let every = if query == SLOW_QUERY && self.caller.1 == 1_000 { 10 } else { 1 };
                script += &format!("\\if :turn % {every} = 0\n{both}\\endif\n");
            }
        }
        let role = if self.when == When::TakingTurns { "pool" } else { self.caller.0 };
        let printed = output(
            pgbench(wallet, role, &(script + "\\endif\n"))
                .env("PGOPTIONS", "-c synchronous_commit=off")
                .args([
                    "--report-per-command",
                    "--define=turn=0",
                    "--random-seed=1",
                    "--protocol",
                    self.protocol,
                ])
                .arg(format!("--transactions={}", warm_up + ROUNDS * each)),
        );
        let samples = |query: usize, side: &str| {
            let time = |round| {
                let line = printed
                    .lines()
                    .find(|line| line.contains(&format!("/* {query} {side} {round} */")));
                line.and_then(|line| line.split_whitespace().next()?.parse::<f64>().ok())
                    .expect("pgbench gave no time")
                    / 1e3
            };
            Samples((1..=ROUNDS).map(time).collect())
        };
        (0..QUERIES.len())
            .map(|query| (samples(query, self.schema), samples(query, FLOOR)))
            .collect()
    }
}

fn measure_all(wallet: &Wallet, when: When) -> Vec<(Case, Times)> {
    let measure = |case: Case| {
        let started = Instant::now();
        let times = case.measure(wallet);
        if env::var_os("BENCH_DETAIL").is_some() {
            let ratios =
                times.iter().map(|(ours, floor)| format!(" {:.2}", ours.median() / floor.median()));
            eprintln!(
                "{}, in {:.0?}:{}",
                case.name(),
                started.elapsed(),
                ratios.collect::<String>()
            );
        }
        (case, times)
    };
    Case::all(when).into_iter().map(measure).collect()
}

/// A row for each query: its worst case, or with `BENCH_DETAIL` every one.
fn add_rows(report: &mut Report, results: &[(Case, Times)], when: &str, peer: &str, most: f64) {
    for (query, name) in QUERIES.iter().enumerate() {
        let ratio = |times: &Times| times[query].0.median() / times[query].1.median();
        let mut cases: Vec<&(Case, Times)> = results.iter().collect();
        cases.sort_by(|one, other| ratio(&other.1).total_cmp(&ratio(&one.1)));
        let met = cases.iter().filter(|case| ratio(&case.1) <= most).count();
        let summary = format!(
            "{met} of {} cases met, median {:.2}×; worst",
            cases.len(),
            ratio(&cases[cases.len() / 2].1)
        );
        let shown = if env::var_os("BENCH_DETAIL").is_some() { cases.len() } else { 1 };
        for (at, (case, times)) in cases.into_iter().take(shown).enumerate() {
            let work =
                &format!("{name}{when}: {} {}", if at == 0 { &summary } else { "" }, case.name());
            let (ours, theirs) = &times[query];
            report.add(Row {
                work,
                unit: Unit::Seconds,
                ours,
                peer: (peer, theirs),
                target: Target::Cost(most),
            });
        }
    }
}

fn set_up(bench: &Bench) -> Wallet {
    let wallet = bench.wallet();
    let superuser = wallet.superuser();
    superuser.run(&SQL.fill("tables", &[("projects", &PROJECTS)]));
    for (section, schemas) in [("copy", &["scope", "acl"][..]), ("index", &[FLOOR, "scope", "acl"])]
    {
        schemas.iter().for_each(|schema| superuser.run(&SQL.fill(section, &[("schema", schema)])));
    }
    superuser.run(&SQL.get("wallet"));
    loader(&wallet)
        .run(&SQL.fill("acls", &[("from", &FIRST_KEY), ("to", &(FIRST_KEY + PROJECTS - 1))]));
    settle(&wallet);
    wallet
}

fn first_queries(bench: &Bench, report: &mut Report, wallet: &Wallet) {
    let first = |caller: Caller| {
        let case = Case { caller, schema: "scope", protocol: "simple", when: When::Quiet };
        seconds(&wallet.login(caller.0), &case.sql(QUERIES[2], case.schema))
    };
    for caller in [CALLERS[2], CALLERS[5], CALLERS[6]] {
        let [ours, peer] = interleave(bench.runs(), [&|| first(caller), &|| first(CALLERS[0])]);
        let work = &format!("The latest 20, first on a new connection: `{}`", caller.0);
        report.add(Row {
            work,
            unit: Unit::Seconds,
            ours: &ours,
            peer: ("`direct_1`", &peer),
            target: Target::Cost(2.0),
        });
    }
}

pub fn beside_the_floor(bench: &Bench, report: &mut Report) {
    let wallet = set_up(bench);
    Case::all(When::Quiet).into_iter().for_each(|case| case.check(&wallet));
    let quiet = measure_all(&wallet, When::Quiet);
    add_rows(report, &quiet, "", FLOOR, 1.5);
    first_queries(bench, report, &wallet);
    add_rows(report, &measure_all(&wallet, When::TakingTurns), ", 1,000 users in turn", FLOOR, 2.0);
    add_rows(
        report,
        &measure_all(&wallet, When::AfterChange),
        ", after another tenant's change",
        FLOOR,
        2.0,
    );

    wallet.superuser().run(&SQL.fill("more scopes", &[("projects", &PROJECTS)]));
    loader(&wallet).run(&SQL.fill(
        "acls",
        &[("from", &(FIRST_KEY + PROJECTS)), ("to", &(FIRST_KEY + 10 * PROJECTS - 1))],
    ));
    settle(&wallet);
    let mut grown = measure_all(&wallet, When::Quiet);
    for ((_, now), (_, before)) in grown.iter_mut().zip(&quiet) {
        for ((_, floor), (ours_before, floor_before)) in now.iter_mut().zip(before) {
            // The machine's speed drifts between the two, by as much as the floor's has.
            let drift = floor.median() / floor_before.median();
            *floor = Samples(ours_before.0.iter().map(|time| time * drift).collect());
        }
    }
    add_rows(report, &grown, ", among 1,000,000 scopes", "100,000", 1.2);
}
