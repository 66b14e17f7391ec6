//! Stores, gets, ACL changes, key changes and maintenance at once, on a server that is killed again and again.
//!
//! `SOAK_SEED` fixes each client's choices and the killer's, though not how they interleave.
//! `SOAK_SECONDS` is the length.

mod audit;
mod clients;
mod maintenance;

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{env, thread};

use wallet_tests::{Cluster, Wallet, wait_until};

use clients::{Ledger, ROLES, Soak};

const OBJECTS: u64 = 6;

/// SplitMix64.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, limit: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed ^ (mixed >> 31)) % limit
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }
}

pub fn number(variable: &str, default: u64) -> u64 {
    let parse =
        |text: String| text.parse().unwrap_or_else(|_| panic!("{variable} must be a whole number"));
    env::var(variable).map_or(default, parse)
}

fn stocked() -> Wallet {
    // Small, so that pages are evicted and checkpoints are under way when a kill comes.
    let settings =
        "shared_preload_libraries = 'wallet_ext'\nshared_buffers = 4MB\nmax_wal_size = 32MB
                    min_wal_size = 32MB\nautovacuum_naptime = 1s\ndeadlock_timeout = 100ms";
    let wallet = Wallet::on(&Cluster::builder().config(settings).start());
    ROLES.iter().for_each(|role| wallet.cluster().ensure_role(role));
    wallet.superuser().run(&format!(
        "SELECT wallet_policy_set('versions_kept', '1000000');
         SELECT wallet_acl_create(name) FROM unnest('{{owners,guests,fronts}}'::text[]) name;
         SELECT wallet_acl_add('owners', 'krb5', 'owner'), wallet_acl_add('owners', 'nested', 'guests'),
                wallet_acl_add('fronts', 'krb5', 'front'), wallet_global_acl_set('delegate', 'fronts');
         SELECT wallet_object_create('file', 'o' || n, 'owners'), wallet_object_store('file', 'o' || n, 'first')
         FROM generate_series(0, {OBJECTS} - 1) n"
    ));
    wallet
}

/// Stops the clients however the killer ends.
struct Stop<'a>(&'a AtomicBool);

impl Drop for Stop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Returns how many times it killed the whole server, and how many times one process.
fn kill_repeatedly(soak: &Soak<'_>, mut dice: Dice, length: Duration) -> [u32; 2] {
    let (cluster, end) = (soak.wallet.cluster(), Instant::now() + length);
    let mut kills = [0, 0];
    while Instant::now() < end || kills.contains(&0) {
        let before = soak.ledger().progress();
        wait_until("each kind of client gets work done", || {
            let ledger = soak.ledger();
            assert!(ledger.faults.is_empty(), "{:#?}", ledger.faults);
            ledger.progress().iter().zip(before).all(|(now, before)| *now > before)
        });
        thread::sleep(Duration::from_millis(dice.below(1500)));
        let victim = dice.pick(&[
            "",
            "",
            "",
            "client backend",
            "client backend",
            "walwriter",
            "checkpointer",
        ]);
        if victim.is_empty() {
            cluster.crash_and_recover();
        } else {
            // The clients keep their connections, unlike the superuser.
            let pids = cluster.superuser().rows(&format!(
                "SELECT pid FROM pg_stat_activity WHERE backend_type = '{victim}'
                 AND usename IS DISTINCT FROM 'postgres' ORDER BY pid"
            ));
            cluster.kill_backend(pids[dice.below(pids.len() as u64) as usize].parse().unwrap());
        }
        kills[usize::from(!victim.is_empty())] += 1;
    }
    kills
}

#[test]
fn nothing_acknowledged_is_lost_to_kill_9() {
    let (seed, seconds) = (number("SOAK_SEED", 1), number("SOAK_SECONDS", 12));
    println!("soak: seed {seed}, {seconds} s");
    let wallet = stocked();
    let soak =
        Soak { wallet: &wallet, is_over: AtomicBool::new(false), ledger: Default::default() };
    let mut seeds = Dice(seed);
    let [servers, processes] = thread::scope(|scope| {
        let _stop = Stop(&soak.is_over);
        for (id, client) in clients::ALL.into_iter().enumerate() {
            let (soak, dice) = (&soak, Dice(seeds.below(u64::MAX)));
            scope.spawn(move || soak.run(id, client, dice));
        }
        let kills = kill_repeatedly(&soak, seeds, Duration::from_secs(seconds));
        let goal = soak.ledger().chores + maintenance::CHORES.len();
        wait_until("each chore has been done undisturbed", || {
            let ledger = soak.ledger();
            ledger.chores >= goal || !ledger.faults.is_empty()
        });
        kills
    });

    let ledger: &Ledger = &soak.ledger();
    assert!(ledger.faults.is_empty(), "{:#?}", ledger.faults);
    audit::everything(&wallet, ledger);
    let [stores, gets, revocations, rotations] = ledger.progress();
    println!(
        "soak: killed the server {servers} times and one process {processes} times; {stores} stores, \
         {gets} gets, {revocations} grants and revocations, {} other ACL changes, {rotations} rotations \
         and {} re-encrypted versions were acknowledged beside {} maintenance chores; none was lost",
        ledger.acl_changes, ledger.reencrypted, ledger.chores
    );
}
