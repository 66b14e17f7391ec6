//! Listing what is one's own, in wallets that hold more and less of other people's.

use crate::bench::{Bench, settle};
use crate::measure::{assert_same_rows, interleave, seconds};
use crate::report::{Report, Row, Target, Unit, grouped};
use crate::sql::Sql;

const SQL: Sql = Sql::file("own");
const LISTS: [&str; 5] = [
    "`wallet.objects`",
    "`wallet.object_details`",
    "`wallet_my_objects`",
    "`wallet.object_history`",
    "`wallet.acl_entries`",
];

pub fn listing(bench: &Bench, report: &mut Report) {
    let owners = bench.size(30);
    let wallets = [10 * owners, owners].map(|owners| {
        let wallet = bench.wallet();
        wallet.admin().run(&SQL.fill("objects", &[("owners", &owners)]));
        settle(&wallet);
        wallet
    });
    let [large, small] = wallets.each_ref().map(|wallet| wallet.login("reader"));
    for list in LISTS {
        let sql = SQL.get(list);
        assert_same_rows(list, &large.rows(&sql), &small.rows(&sql));
        let [ours, peer] =
            interleave(bench.many_runs(), [&|| seconds(&large, &sql), &|| seconds(&small, &sql)]);
        report.add(Row {
            work: &format!("{list}, for the owner of 100 objects among {}", grouped(1000 * owners)),
            unit: Unit::Seconds,
            ours: &ours,
            peer: (&format!("among {}", grouped(100 * owners)), &peer),
            target: Target::Cost(1.5),
        });
    }
}
