//! Durable, recorded gets.

use super::acl::{self, Chains, FLAT};
use crate::bench::{Bench, settle};
use crate::measure::{assert_same_rows, interleave, rate, rate_over_tcp};
use crate::openbao::OpenBao;
use crate::report::{Report, Row, Target, Unit, grouped};
use crate::sql::Sql;

const SQL: Sql = Sql::file("get");
const OURS: &str = "wallet_object_get";
const PLAIN: &str = "plain.get";
const OBJECTS: u64 = 1_000;

pub fn one_client(bench: &Bench, report: &mut Report) {
    gets(bench, report, 1, "1 client", 5.0);
}

pub fn eight_clients(bench: &Bench, report: &mut Report) {
    gets(bench, report, 8, "8 clients", 6.0);
}

fn gets(bench: &Bench, report: &mut Report, clients: u32, who: &str, times_openbao: f64) {
    let wallet = bench.wallet();
    let sql = |section, get: &str, objects: u64| {
        SQL.fill(section, &[("get", &get), ("objects", &objects)])
    };
    Chains { count: 10, ..FLAT }.load(&wallet);
    wallet.admin().run(&sql("store", "", OBJECTS));
    wallet.superuser().run(&(acl::SQL.get("plain") + &sql("plain", "", OBJECTS)));
    settle(&wallet);

    let secrets = |get| wallet.login("reader").rows(&sql("secrets", get, OBJECTS));
    assert_same_rows("secrets", &secrets(OURS), &secrets(PLAIN));
    let records = |section| wallet.superuser().rows(&SQL.get(section));
    assert_same_rows("records", &records("our records"), &records("plain records"));
    for get in [OURS, PLAIN] {
        wallet.login("stranger").fails(&sql("secrets", get, 1), "42501", "not authorized");
    }

    let spread_out = format!("over {} objects", grouped(OBJECTS));
    for (objects, spread) in [(OBJECTS, spread_out.as_str()), (1, "on one object")] {
        let run = |section, get| rate(&wallet, "reader", clients, &sql(section, get, objects));
        let [ours, insert, plain] = interleave(
            bench.runs(),
            [&|| run("pgbench", OURS), &|| run("insert", ""), &|| run("pgbench", PLAIN)],
        );
        let work = &format!("`get` of 1 KiB, {who}, {spread}");
        for (peer, target) in [
            (("bare `INSERT`", &insert), Target::Speed(0.85)),
            (("plain SQL", &plain), Target::Faster),
        ] {
            report.add(Row { work, unit: Unit::PerSecond, ours: &ours, peer, target });
        }
    }

    let (work, target) =
        (&format!("`get` of 1 KiB, {who}, over TCP"), Target::Speed(times_openbao));
    let ours = || rate_over_tcp(&wallet, "reader", clients, &sql("pgbench", OURS, OBJECTS));
    let Some(openbao) = OpenBao::start(OBJECTS) else {
        let [ours] = interleave(bench.runs(), [&ours]);
        return report.add_without("OpenBao", work, Unit::PerSecond, &ours, target);
    };
    let [ours, peer] = interleave(bench.runs(), [&ours, &|| openbao.rate(clients)]);
    report.add(Row { work, unit: Unit::PerSecond, ours: &ours, peer: ("OpenBao", &peer), target });
}
