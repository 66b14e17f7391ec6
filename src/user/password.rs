//! Setting, loading and verifying users' passwords.

use unicode_normalization::UnicodeNormalization;
use zeroize::Zeroizing;

use super::password_hash::{self, Hash};
use crate::cache::Topic;
use crate::entity::USER;
use crate::error::{Error, Result};
use crate::history;
use crate::identity::{self, Caller};
use crate::pg::{self, db, transaction};

pub const MAX_BYTES: usize = 1024;

/// As PostgreSQL's SCRAM does it: SASLprep, or the bytes as they are if that forbids them.
fn prepared(password: &str) -> Zeroizing<String> {
    let prepared = stringprep::saslprep(password).ok().filter(|text| !text.is_empty());
    Zeroizing::new(prepared.map_or_else(|| password.to_owned(), String::from))
}

/// The prepared form first. A hash from 0.1.0 or another system is of whatever a keyboard sent.
fn spellings(password: &str) -> Vec<Zeroizing<String>> {
    let mut spellings = vec![prepared(password)];
    for other in [password.to_owned(), password.nfc().collect(), password.nfd().collect()]
        .map(Zeroizing::new)
    {
        if !spellings.contains(&other) {
            spellings.push(other);
        }
    }
    spellings
}

/// Does as much hashing for a user who is unknown, disabled or has no password as for one of ours.
pub fn verify(username: &str, password: &str) -> bool {
    if password.len() > MAX_BYTES {
        return false;
    }
    let stored: Option<(i32, String)> = db::row(
        "SELECT us_id, pw_hash FROM wallet.passwords JOIN wallet.users ON us_id = pw_user
         WHERE us_name = $1 AND NOT us_disabled AND pw_hash IS NOT NULL",
        &[&username],
    );
    let spellings = spellings(password);
    let Some((user, text, hash)) =
        stored.as_ref().and_then(|(user, text)| Some((*user, text, Hash::parse(text)?)))
    else {
        spellings
            .iter()
            .for_each(|spelling| drop(std::hint::black_box(password_hash::make(spelling))));
        return false;
    };
    let matches = |spelling: &Zeroizing<String>| {
        pg::check_for_interrupts();
        hash.matches(spelling)
    };
    let Some(found) = spellings.iter().position(matches) else { return false };
    if (found > 0 || !hash.is_own()) && hash.covers(&spellings[found]) {
        rehash(user, username, text, &spellings[0]);
    }
    true
}

/// It is the same password, so sessions and tokens go on. If it cannot be done now, the next login does it.
fn rehash(user: i32, username: &str, old: &str, password: &str) {
    if transaction::is_read_only() || transaction::in_parallel_mode() {
        return;
    }
    let Ok(new) = password_hash::make(password) else { return };
    let sql = "UPDATE wallet.passwords SET pw_hash = $3 WHERE pw_user = (
                   SELECT pw_user FROM wallet.passwords WHERE pw_user = $1 AND pw_hash = $2 FOR NO KEY UPDATE SKIP LOCKED)";
    let _ = transaction::catch(|| {
        if db::write(sql, &[&user, &old, &new]) == 1 {
            let caller = identity::current().unwrap_or_else(|_| identity::unproven().into());
            record(&caller, "rehash password", user, username);
        }
    });
}

/// `None` clears it.
pub fn set(caller: &Caller, username: &str, password: Option<&str>) -> Result<()> {
    match password.map(str::len) {
        Some(0) => Err(Error::invalid("password may not be empty").hint("NULL means no password.")),
        Some(length) if length > MAX_BYTES => {
            Err(Error::past_limit(format!("password is too long: the limit is {MAX_BYTES} bytes")))
        }
        _ => {
            let hash =
                password.map(|password| password_hash::make(&prepared(password))).transpose()?;
            store(caller, username, hash.as_deref())
        }
    }
}

pub fn load(caller: &Caller, username: &str, text: &str) -> Result<()> {
    let hash = (text.len() <= MAX_BYTES && text.is_ascii()).then(|| Hash::parse(text)).flatten();
    let hash = hash.ok_or_else(|| {
        Error::invalid("the hash is neither bcrypt nor Argon2 nor one of Django's, or is damaged").hint(
            "It begins with $2a$, $2b$, $2y$, $argon2, argon2$, bcrypt$, bcrypt_sha256$, pbkdf2_sha256$, \
             pbkdf2_sha1$ or scrypt$.",
        )
    })?;
    hash.require_affordable()?;
    store(caller, username, Some(text))
}

fn store(caller: &Caller, username: &str, hash: Option<&str>) -> Result<()> {
    let user = USER.hold(username)?;
    match hash {
        Some(hash) => db::write(
            "INSERT INTO wallet.passwords VALUES ($1, $2, clock_timestamp())
             ON CONFLICT (pw_user) DO UPDATE SET pw_hash = $2, pw_set_on = clock_timestamp()",
            &[&user, &hash],
        ),
        // The row stays, or sessions from before the first password would hold again.
        None => db::write(
            "UPDATE wallet.passwords SET pw_hash = NULL, pw_set_on = clock_timestamp()
             WHERE pw_user = $1 AND pw_hash IS NOT NULL",
            &[&user],
        ),
    };
    Topic::User(username).announce();
    record(caller, if hash.is_some() { "set password" } else { "clear password" }, user, username);
    Ok(())
}

fn record(caller: &Caller, action: &str, user: i32, username: &str) {
    #[derive(serde::Serialize)]
    struct Whose<'a> {
        pw_user: i32,
        user: &'a str,
    }
    history::admin::record_facts(
        caller,
        "passwords",
        action,
        &Whose { pw_user: user, user: username },
    );
}
