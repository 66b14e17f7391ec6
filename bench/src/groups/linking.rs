//! Linking tables that already have their rows.

use crate::bench::{Bench, settle};
use crate::measure::{Samples, assert_same_rows, seconds};
use crate::report::{Report, Row, Target, Unit, grouped};
use crate::sql::Sql;

const SQL: Sql = Sql::file("linking");

/// Once, since each takes many seconds.
pub fn large_tables(bench: &Bench, report: &mut Report) {
    let (wallet, rows) = (bench.wallet(), bench.size(1_000_000));
    let owner = wallet.admin();
    wallet.superuser().run("GRANT CREATE ON SCHEMA public TO PUBLIC");
    owner.run(&SQL.fill("set up", &[("rows", &rows)]));
    for (table, what) in [("projects", "scopes with parents"), ("members", "assignments")] {
        let [ours, copy] = [SQL.get(table), SQL.fill("copy", &[("table", &table)])].map(|sql| {
            settle(&wallet);
            Samples(vec![seconds(&owner, &sql)])
        });
        let work = &format!("Linking {} rows as {what}", grouped(rows));
        let peer = ("copying them under two indexes", &copy);
        report.add(Row { work, unit: Unit::Seconds, ours: &ours, peer, target: Target::Cost(5.0) });
    }
    assert_same_rows(
        "linked rows",
        &wallet.superuser().rows(&SQL.get("counts")),
        &[format!("{rows}|{rows}")],
    );
}
