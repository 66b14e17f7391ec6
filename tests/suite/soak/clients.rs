//! The soak's clients, and their ledger of what the server acknowledged.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::sleep;
use std::time::Duration;

use postgres::{Client, Error};
use wallet_tests::{ADMIN, SUPERUSER, Wallet};

use super::{Dice, OBJECTS, maintenance};

pub const ROLES: [&str; 4] = [ADMIN, "owner", "front", "guest"];

/// How an ACL change is refused when it no longer makes sense.
const LOST_RACE: [&str; 7] = ["22023", "23503", "23505", "2BP01", "40P01", "42704", "42710"];

pub struct Store {
    pub name: String,
    pub version: i32,
    pub digest: String,
}

pub struct Get {
    pub name: String,
    /// Made up for this get alone, so that its own history row can be found.
    pub host: String,
    pub digest: String,
}

#[derive(Default)]
pub struct Ledger {
    pub stores: Vec<Store>,
    pub gets: Vec<Get>,
    pub guest_changes: usize,
    pub acl_changes: usize,
    pub keys: Vec<i32>,
    pub reencrypted: i64,
    /// How many of the maintenance chores, which go round in order, have finished.
    pub chores: usize,
    pub faults: Vec<String>,
}

impl Ledger {
    pub fn progress(&self) -> [usize; 4] {
        [self.stores.len(), self.gets.len(), self.guest_changes, self.keys.len()]
    }
}

pub struct Soak<'a> {
    pub wallet: &'a Wallet,
    pub is_over: AtomicBool,
    pub ledger: Mutex<Ledger>,
}

/// A client's connections, one for each of its roles, and a name for this turn of its work.
pub struct Turn<'a> {
    pub soak: &'a Soak<'a>,
    pub conns: &'a mut [Client],
    dice: &'a mut Dice,
    tag: String,
}

type Work = fn(Turn<'_>) -> Result<(), Error>;

pub const ALL: [(&[&str], Work); 9] = [
    (&["owner"], store),
    (&["owner"], store),
    (&["front"], get),
    (&["front"], get),
    (&[ADMIN, "guest"], grant_or_revoke),
    (&[ADMIN], race_over_acls),
    (&[ADMIN], race_over_acls),
    (&[ADMIN], change_keys),
    (&[SUPERUSER], maintenance::next_chore),
];

impl Soak<'_> {
    pub fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn run(&self, id: usize, (roles, work): (&[&str], Work), mut dice: Dice) {
        let connect = |role: &&str| self.wallet.cluster().try_connect(self.wallet.name(), role);
        let mut conns: Option<Vec<Client>> = None;
        for serial in (0..).take_while(|_| !self.is_over.load(Ordering::Relaxed)) {
            sleep(Duration::from_millis(dice.below(if conns.is_some() { 10 } else { 100 })));
            conns = conns.or_else(|| roles.iter().map(connect).collect());
            let Some(open) = &mut conns else { continue };
            let turn =
                Turn { soak: self, conns: open, dice: &mut dice, tag: format!("c{id}-{serial}") };
            if let Err(error) = work(turn) {
                // Only a kill may fail a call.
                if let Some(error) =
                    error.as_db_error().filter(|error| !error.code().code().starts_with("57P"))
                {
                    self.ledger()
                        .faults
                        .push(format!("client {id}: {} {error}", error.code().code()));
                }
                conns = None;
            }
        }
    }
}

impl Turn<'_> {
    fn object(&mut self) -> String {
        format!("o{}", self.dice.below(OBJECTS))
    }

    fn begin(&mut self) -> Result<(), Error> {
        let level = self.dice.pick(&["off", "local", "on"]);
        self.conns[0].batch_execute(&format!("BEGIN; SET LOCAL synchronous_commit = {level}"))
    }
}

fn is_one_of(error: &Error, sqlstates: &[&str]) -> bool {
    error.code().is_some_and(|code| sqlstates.contains(&code.code()))
}

fn store(mut turn: Turn<'_>) -> Result<(), Error> {
    // Some are large enough for the TOAST table.
    let (name, data) = (turn.object(), turn.tag.repeat(turn.dice.pick(&[1, 1, 20, 600])));
    let ending = turn.dice.pick(&["COMMIT", "COMMIT", "COMMIT", "ROLLBACK"]);
    turn.begin()?;
    let sql = "SELECT wallet_object_store('file', $1, $2::text), md5($2)";
    let row = turn.conns[0].query_one(sql, &[&name, &data])?;
    turn.conns[0].batch_execute(ending)?;
    if ending == "COMMIT" {
        turn.soak.ledger().stores.push(Store { name, version: row.get(0), digest: row.get(1) });
    }
    Ok(())
}

fn get(mut turn: Turn<'_>) -> Result<(), Error> {
    let name = turn.object();
    turn.begin()?;
    turn.conns[0].execute("SELECT wallet_act_as('owner', $1)", &[&turn.tag])?;
    let row = turn.conns[0].query_one("SELECT md5(wallet_object_get('file', $1))", &[&name])?;
    turn.soak.ledger().gets.push(Get { name, host: turn.tag, digest: row.get(0) });
    turn.conns[0].batch_execute(turn.dice.pick(&["COMMIT", "ROLLBACK"]))
}

/// The guest's very next get must obey.
fn grant_or_revoke(mut turn: Turn<'_>) -> Result<(), Error> {
    let name = turn.object();
    let was_in: bool =
        turn.conns[0].query_one("SELECT wallet_acl_check('guest', 'guests')", &[])?.get(0);
    let change = if was_in { "remove" } else { "add" };
    turn.conns[0]
        .batch_execute(&format!("SELECT wallet_acl_{change}('guests', 'krb5', 'guest')"))?;
    turn.soak.ledger().guest_changes += 1;
    let is_served = match turn.conns[1].execute("SELECT wallet_object_get('file', $1)", &[&name]) {
        Err(error) if !is_one_of(&error, &["42501"]) => return Err(error),
        outcome => outcome.is_ok(),
    };
    if is_served == was_in {
        turn.soak.ledger().faults.push(format!("{}: the guest's get ignored {change}", turn.tag));
    }
    Ok(())
}

/// Two of these make, nest and destroy the same few ACLs.
fn race_over_acls(turn: Turn<'_>) -> Result<(), Error> {
    let [one, other] = [(); 2].map(|()| turn.dice.below(3));
    let call = match turn.dice.below(6) {
        0 | 1 => format!("create('t{one}')"),
        2 => format!("destroy('t{one}')"),
        3 => format!("add('t{one}', 'nested', 't{other}')"),
        4 => format!("remove('t{one}', 'nested', 't{other}')"),
        _ => format!("{}('owners', 'nested', 't{one}')", turn.dice.pick(&["add", "remove"])),
    };
    match turn.conns[0].batch_execute(&format!("SELECT wallet_acl_{call}")) {
        Ok(()) => turn.soak.ledger().acl_changes += 1,
        Err(error) if is_one_of(&error, &LOST_RACE) => {}
        Err(error) => return Err(error),
    }
    Ok(())
}

fn change_keys(mut turn: Turn<'_>) -> Result<(), Error> {
    let (rotates, batch) = (turn.dice.below(8) == 0, 1 + turn.dice.below(40));
    let call = if rotates { "rotate()".to_owned() } else { format!("reencrypt({batch})") };
    turn.begin()?;
    let result: i32 = turn.conns[0].query_one(&format!("SELECT wallet_key_{call}"), &[])?.get(0);
    turn.conns[0].batch_execute("COMMIT")?;
    match rotates {
        true => turn.soak.ledger().keys.push(result),
        false => turn.soak.ledger().reencrypted += i64::from(result),
    }
    Ok(())
}
