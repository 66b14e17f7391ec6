//! Whether the server's other databases still need the previous master key.
//!
//! Each hands over its data keys, still wrapped, and they are tried here. So the answer is about
//! this very key, whatever settings those databases have.

use pgrx::pg_sys::Datum;

use crate::crypto::data_key;
use crate::error::{Error, Result};
use crate::pg::{db, installed, visit};

/// In the worker: a line for each data key.
pub fn hand_over_keys(argument: Datum) {
    visit::answer(argument, |_| {
        if !installed::has_wallet() {
            return Some(String::new());
        }
        let sql = "SELECT dk_id || ' ' || encode(dk_wrapped, 'hex') FROM wallet.data_keys";
        installed::hold(&["data_keys"]).then(|| db::rows::<String>(sql, &[]).join("\n"))
    });
}

fn parse(line: &str) -> Option<(i32, Vec<u8>)> {
    let (id, wrapped) = line.split_once(' ')?;
    Some((id.parse().ok()?, hex::decode(wrapped).ok()?))
}

/// Fails unless it is certain that none does.
pub fn require_unneeded_elsewhere() -> Result<()> {
    let is_left_behind = data_key::left_behind_test()?;
    let (mut needing, mut unknown) = (Vec::new(), Vec::new());
    for (database, answer) in visit::ask_each("wallet_key_worker", "") {
        let needs = answer.and_then(|keys| {
            keys.lines().try_fold(false, |needs, line| {
                let (id, wrapped) = parse(line).ok_or("it could not be read")?;
                Ok(needs
                    || is_left_behind(id, &wrapped).ok_or("the previous key cannot be read")?)
            })
        });
        match needs {
            Ok(false) => {}
            Ok(true) => needing.push(database),
            Err(cause) => unknown.push(format!("{database} ({cause})")),
        }
    }
    let faults: Vec<String> = [
        ("other databases still need the previous master key", needing),
        ("cannot tell whether these databases need the previous master key", unknown),
    ]
    .iter()
    .filter(|(_, databases)| !databases.is_empty())
    .map(|(fault, databases)| format!("{fault}: {}", databases.join(", ")))
    .collect();
    if faults.is_empty() {
        return Ok(());
    }
    Err(Error::wrong_state(faults.join("; ")).hint(
        "Keep the key and its setting until wallet_key_rewrap() has run in each that has a wallet.",
    ))
}
