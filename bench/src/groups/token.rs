//! Logging in by a token and asking one question, as each request of an application does.

use crate::bench::Bench;
use crate::measure::{interleave, rate};
use crate::report::{Report, Row, Target, Unit};
use crate::sql::Sql;

const SQL: Sql = Sql::file("token");

pub fn logging_in(bench: &Bench, report: &mut Report) {
    let wallet = bench.wallet();
    let superuser = wallet.superuser();
    superuser.run(&SQL.get("set up"));
    for (section, kind) in [("own", "the wallet's token"), ("jwt", "a JWT")] {
        let login = SQL.fill("login", &[("token", &superuser.value(&SQL.get(section)))]);
        let request = login + "\n" + &SQL.get("check");
        assert_eq!(wallet.login("application").value(&request), "t");
        let seconds = |script: &str| 1.0 / rate(&wallet, "application", 1, script);
        let [ours, floor] =
            interleave(bench.runs(), [&|| seconds(&request), &|| seconds(&SQL.get("floor"))]);
        report.add(Row {
            work: &format!("A login by {kind} and one check, warm"),
            unit: Unit::Seconds,
            ours: &ours,
            peer: ("two `SELECT 1`s", &floor),
            target: Target::Cost(1.3),
        });
    }
}
