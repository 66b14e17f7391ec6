//! Users who take turns on one connection.

use std::cell::Cell;

use wallet_tests::{Wallet, transcript};

use super::scan::{SCOPES, VEIL2};
use crate::bench::{Bench, loader, settle};
use crate::measure::{assert_same_answers, interleave};
use crate::report::{Report, Row, Target, Unit, grouped};
use crate::sql::Sql;

const SQL: Sql = Sql::file("session");
/// Timed turns for each user in a run. One more comes first, to warm the connection.
const LAPS: u64 = 2;

/// The sessions of one system. Its SQL file has the sections `log in` and `turn`.
struct Sessions<'a> {
    wallet: &'a Wallet,
    sql: Sql,
    users: u64,
    next_nonce: Cell<u64>,
}

impl<'a> Sessions<'a> {
    fn log_in(wallet: &'a Wallet, sql: Sql, users: u64) -> Self {
        let conn = wallet.login("application");
        for user in 1..=users {
            conn.run(&sql.fill("log in", &[("user", &user)]));
        }
        let sessions = Self { wallet, sql, users, next_nonce: Cell::new(1) };
        sessions.run();
        sessions
    }

    /// A turn for each user, with proofs worked out beforehand, as a client would.
    fn lap(&self) -> String {
        let nonce = self.next_nonce.replace(self.next_nonce.get() + 1);
        let turns = self.sql.fill("turn", &[("nonce", &nonce)]);
        self.wallet.login("application").rows(&turns).join("\n")
    }

    /// Returns the seconds that a turn takes, after checking every answer.
    fn run(&self) -> f64 {
        let (warm_up, clock) = (self.lap(), SQL.get("clock"));
        let laps: String = (0..LAPS).map(|_| self.lap()).collect();
        let mut psql = self.wallet.command("psql");
        psql.args(["--no-psqlrc", "--set=ON_ERROR_STOP=1", "-At", "--username=application"]);
        let printed = transcript(psql, &format!("{warm_up}\n{clock}\n{laps}\n{clock}\n"));

        let marked = |mark| printed.lines().filter_map(move |line| line.strip_prefix(mark));
        let answers: Vec<_> = marked("answer|").map(str::to_owned).collect();
        let lap = (1..=self.users).map(|user| if user % 2 == 0 { "t" } else { "f" }.to_owned());
        let due: Vec<_> = (0..=LAPS).flat_map(|_| lap.clone()).collect();
        assert_same_answers("sessions", &answers, &due);
        let times: Vec<f64> = marked("clock|").filter_map(|time| time.parse().ok()).collect();
        (times[1] - times[0]) / (LAPS * self.users) as f64
    }
}

pub fn reopening(bench: &Bench, report: &mut Report) {
    let wallet = bench.wallet();
    let users = bench.size(1_000).max(2);
    let superuser = wallet.superuser();
    superuser.run(&(SCOPES.get("tree") + &SQL.fill("holdings", &[("users", &users)])));
    loader(&wallet).run(&SCOPES.get("load"));
    wallet.admin().run(&SQL.get("passwords"));
    let ours = Sessions::log_in(&wallet, SQL, users);
    let veil2 = bench.veil2_version().map(|_| {
        superuser.run(&(VEIL2.get("set up") + &VEIL2.get("passwords")));
        superuser.run("ANALYZE");
        Sessions::log_in(&wallet, VEIL2, users)
    });
    settle(&wallet);

    let work = &format!("Reopening a session and one check, among {} users", grouped(users));
    let (unit, target) = (Unit::Seconds, Target::Speed(5.0));
    if let Some(veil2) = veil2 {
        let [ours, veil2] = interleave(bench.runs(), [&|| ours.run(), &|| veil2.run()]);
        report.add(Row { work, unit, ours: &ours, peer: ("Veil2", &veil2), target });
    } else {
        let [ours] = interleave(bench.runs(), [&|| ours.run()]);
        report.add_without("Veil2", work, unit, &ours, target);
    }
}
