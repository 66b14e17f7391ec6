//! A folder's secrets in one call.

use crate::bench::{Bench, settle};
use crate::measure::{assert_same_rows, interleave, rate};
use crate::report::{Report, Row, Target, Unit};
use crate::sql::Sql;

const SQL: Sql = Sql::file("batch");
const FOLDERS: u64 = 50;

pub fn beside_one_get(bench: &Bench, report: &mut Report) {
    let wallet = bench.wallet();
    let sql = |section| SQL.fill(section, &[("folders", &FOLDERS)]);
    let reader = wallet.login("reader");
    wallet.admin().run(&sql("store"));
    settle(&wallet);

    let secrets = |section| reader.rows(&SQL.get(section));
    assert_same_rows("secrets", &secrets("batch secrets"), &secrets("single secrets"));
    assert_eq!(wallet.admin().value(&SQL.get("records")), "40");

    let seconds = |section| 1.0 / rate(&wallet, "reader", 1, &sql(section));
    let [ours, single] = interleave(bench.runs(), [&|| seconds("batch"), &|| seconds("single")]);
    report.add(Row {
        work: "`get_all` of 20 secrets of 1 KiB",
        unit: Unit::Seconds,
        ours: &ours,
        peer: ("one `get`", &single),
        target: Target::Cost(3.0),
    });
}
