//! Taking measurements, and checking that the sides of a comparison agree.

use std::fs;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use wallet_tests::{Conn, Database, output};

/// One figure for each round.
#[derive(Clone, Default)]
pub struct Samples(pub Vec<f64>);

impl Samples {
    pub fn median(&self) -> f64 {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        (sorted[(sorted.len() - 1) / 2] + sorted[sorted.len() / 2]) / 2.0
    }

    pub fn range(&self) -> (f64, f64) {
        let widen = |(low, high): (f64, f64), &value: &f64| (low.min(value), high.max(value));
        self.0.iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen)
    }
}

/// Runs each side once a round. They take turns to go first, so that drift favours none.
pub fn take_turns<T, const N: usize>(rounds: usize, sides: [&dyn Fn() -> T; N]) -> [Vec<T>; N] {
    let mut results = [(); N].map(|()| Vec::new());
    for round in 0..rounds {
        for side in (0..N).map(|turn| (round + turn) % N) {
            results[side].push(sides[side]());
        }
    }
    results
}

pub fn interleave<const N: usize>(rounds: usize, sides: [&dyn Fn() -> f64; N]) -> [Samples; N] {
    take_turns(rounds, sides).map(Samples)
}

/// Ends the benchmark unless both sides gave the same rows, and some.
#[track_caller]
pub fn assert_same_rows(work: &str, ours: &[String], peer: &[String]) {
    assert!(!peer.is_empty(), "{work}: the peer returned no rows");
    if let Some(row) = (0..ours.len().max(peer.len())).find(|&i| ours.get(i) != peer.get(i)) {
        panic!("{work}: row {row} is {:?}, but the peer's is {:?}", ours.get(row), peer.get(row));
    }
}

/// `assert_same_rows` for yes-or-no answers, which must include both.
#[track_caller]
pub fn assert_same_answers(work: &str, ours: &[String], peer: &[String]) {
    assert_same_rows(work, ours, peer);
    for answer in ["t", "f"] {
        assert!(ours.iter().any(|row| row == answer), "{work}: no answer is {answer}");
    }
}

/// Seconds to parse, plan and run a statement, by the server's clock.
pub fn seconds(conn: &Conn, sql: &str) -> f64 {
    // Statements that are sent together share a statement_timestamp.
    let elapsed = "SELECT date_part('epoch', clock_timestamp() - statement_timestamp())";
    conn.value(&format!("{sql}\n;{elapsed}")).parse().expect("the time is a number")
}

/// Transactions a second under pgbench, with prepared statements.
///
/// Each run has new connections, so the rate comes from its log, less the time for warming up.
pub fn rate(database: &Database, role: &str, clients: u32, script: &str) -> f64 {
    rate_with(database, role, clients, script, &[])
}

pub fn rate_over_tcp(database: &Database, role: &str, clients: u32, script: &str) -> f64 {
    rate_with(database, role, clients, script, &["--host=127.0.0.1"])
}

/// The command, less its options for how to run.
pub fn pgbench(database: &Database, role: &str, script: &str) -> Command {
    database.cluster().ensure_role(role);
    let mut command = database.command("pgbench");
    command
        .args(["--no-vacuum", "--username", role, "--file"])
        .arg(database.cluster().write_file("script.sql", script));
    command
}

fn rate_with(database: &Database, role: &str, clients: u32, script: &str, options: &[&str]) -> f64 {
    const WARM_UP: f64 = 0.25;
    let cluster = database.cluster();
    output(
        pgbench(database, role, script)
            .args(["--protocol=prepared", "--time=1", "--log", "--client", &clients.to_string()])
            .args(options),
    );
    let log = fs::read_dir(cluster.dir())
        .expect("cannot list the cluster's folder")
        .filter_map(|entry| Some(entry.ok()?.path()))
        .find(|path| path.file_stem().is_some_and(|stem| stem == "pgbench_log"))
        .expect("pgbench left no log");
    let text = fs::read_to_string(&log).expect("cannot read pgbench's log");
    fs::remove_file(log).expect("cannot remove pgbench's log");

    // The fifth and sixth fields are when the transaction ended, in seconds and microseconds.
    let ended = |line: &str| {
        let mut fields = line.split(' ').skip(4).map(str::parse::<f64>);
        Some(fields.next()?.ok()? + fields.next()?.ok()? / 1e6)
    };
    let ends: Vec<f64> = text.lines().map(|line| ended(line).expect("a bad log line")).collect();
    let (first, last) = (ends[0], ends[ends.len() - 1]);
    // A stall can leave a run shorter than its warm-up.
    let from = first + WARM_UP.min((last - first) / 2.0);
    ends.iter().filter(|&&end| end > from).count() as f64 / (last - from)
}

/// A connection's server process.
pub struct Backend(String);

impl Backend {
    pub fn of(conn: &Conn) -> Self {
        Self(conn.value("SELECT pg_backend_pid()"))
    }

    /// Resident bytes that are its own, so without shared buffers and code.
    pub fn memory(&self) -> f64 {
        private_memory(&self.0).expect("cannot read a backend's memory from /proc")
    }
}

/// The same for any process, unless it has ended.
pub fn private_memory(pid: &str) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{pid}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("RssAnon:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0)
}

pub struct Cost {
    pub seconds: f64,
    pub peak_memory: f64,
}

/// What a long statement costs, with its commit.
pub fn cost(conn: &Conn, sql: &str) -> Cost {
    let backend = Backend::of(conn);
    let mut peak_memory = backend.memory();
    let seconds = meanwhile(
        Duration::from_millis(5),
        || peak_memory = peak_memory.max(backend.memory()),
        || {
            let started = Instant::now();
            conn.run(sql);
            started.elapsed().as_secs_f64()
        },
    );
    Cost { seconds, peak_memory: peak_memory.max(backend.memory()) }
}

/// Calls `tick` once a period, on another thread, for as long as `work` runs.
pub fn meanwhile<T>(
    period: Duration,
    mut tick: impl FnMut() + Send,
    work: impl FnOnce() -> T,
) -> T {
    /// Stops the ticks even if the work panics.
    struct Stop<'a>(&'a AtomicBool);
    impl Drop for Stop<'_> {
        fn drop(&mut self) {
            self.0.store(true, Ordering::Relaxed);
        }
    }

    let is_done = AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(|| {
            let mut next = Instant::now();
            while !is_done.load(Ordering::Relaxed) {
                tick();
                next += period;
                thread::sleep(next.saturating_duration_since(Instant::now()));
            }
        });
        let _stop = Stop(&is_done);
        work()
    })
}
