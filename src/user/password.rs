//! Passwords: hashed with Argon2id, or loaded as the hashes of another system.

use argon2::password_hash::{self, Output, ParamsString, PasswordHash, Salt, SaltString};
use argon2::{Algorithm, Argon2, Block, Params, Version};

use crate::crypto::random;
use crate::error::{Error, Result};
use crate::history;
use crate::identity::Caller;
use crate::named::USER;
use crate::pg::{db, memory};

pub const MAX_BYTES: usize = 1024;
/// A hash cannot be cancelled, so these keep a loaded one to a few seconds and 256 MB.
const MOST_BCRYPT_COST: u32 = 15;
const MOST_ARGON2_KB: u32 = 256 << 10;
const MOST_ARGON2_PASSES: u32 = 10;

/// The crate would allocate the blocks itself, and abort if it could not.
fn digest(argon2: &Argon2<'_>, password: &str, salt: Salt<'_>) -> password_hash::Result<Output> {
    let (cost, mut decoded, mut blocks) = (argon2.params(), [0; 64], Vec::new());
    let salt = salt.decode_b64(&mut decoded)?;
    memory::require(blocks.try_reserve_exact(cost.block_count()));
    blocks.resize(cost.block_count(), Block::default());
    Output::init_with(cost.output_len().unwrap_or(Params::DEFAULT_OUTPUT_LEN), |output| {
        Ok(argon2.hash_password_into_with_memory(password.as_bytes(), salt, output, &mut blocks)?)
    })
}

/// The crate's default cost is OWASP's: 19 MB, two passes and one lane.
fn hash(password: &str) -> Result<String> {
    let failed =
        |error: &dyn std::fmt::Display| Error::outside(format!("cannot hash a password: {error}"));
    let salt = SaltString::encode_b64(&random::<16>()?).map_err(|error| failed(&error))?;
    let argon2 = Argon2::default();
    let hash = PasswordHash {
        algorithm: Algorithm::default().ident(),
        version: Some(Version::default().into()),
        params: ParamsString::try_from(argon2.params()).map_err(|error| failed(&error))?,
        salt: Some(salt.as_salt()),
        hash: Some(digest(&argon2, password, salt.as_salt()).map_err(|error| failed(&error))?),
    };
    Ok(hash.to_string())
}

fn matches(password: &str, hash: &str) -> bool {
    if hash.starts_with("$2") {
        return bcrypt::verify(password, hash).unwrap_or(false);
    }
    let compare = || {
        let hash = PasswordHash::new(hash).ok()?;
        let version = hash.version.map(Version::try_from).transpose().ok()?.unwrap_or_default();
        let argon2 =
            Argon2::new(hash.algorithm.try_into().ok()?, version, (&hash).try_into().ok()?);
        // Outputs are compared in constant time.
        Some(digest(&argon2, password, hash.salt?).ok()? == hash.hash?)
    };
    compare().unwrap_or(false)
}

/// Does as much hashing for a user who is unknown, or has no password, as for one of ours.
pub fn verify(username: &str, password: &str) -> bool {
    if password.len() > MAX_BYTES {
        return false;
    }
    let stored: Option<String> = db::row(
        "SELECT pw_hash FROM wallet.passwords JOIN wallet.users ON us_id = pw_user WHERE us_name = $1",
        &[&username],
    )
    .flatten();
    let Some(stored) = stored else {
        drop(std::hint::black_box(hash(password)));
        return false;
    };
    matches(password, &stored)
}

/// `None` clears it.
pub fn set(caller: &Caller, username: &str, password: Option<&str>) -> Result<()> {
    match password.map(str::len) {
        Some(0) => Err(Error::invalid("password may not be empty").hint("NULL means no password.")),
        Some(length) if length > MAX_BYTES => {
            Err(Error::past_limit(format!("password is too long: the limit is {MAX_BYTES} bytes")))
        }
        _ => store(caller, username, password.map(hash).transpose()?.as_deref()),
    }
}

pub fn load(caller: &Caller, username: &str, hash: &str) -> Result<()> {
    let as_bcrypt = || {
        // 2x marks hashes from a faulty implementation, which a sound one cannot verify.
        let rest =
            ["$2a$", "$2b$", "$2y$"].iter().find_map(|version| hash.strip_prefix(version))?;
        let (cost, encoded) = rest.split_once('$')?;
        // Only verifying decodes the salt and the digest, so do that at the least cost.
        bcrypt::verify("", &format!("$2b$04${encoded}")).ok()?;
        cost.parse::<u32>().ok().filter(|&cost| cost >= 4).map(|cost| cost <= MOST_BCRYPT_COST)
    };
    let as_argon2 = || {
        let parsed = PasswordHash::new(hash).ok()?;
        let cost = Params::try_from(&parsed).ok()?;
        parsed.version.map(Version::try_from).transpose().ok()?;
        let salt_bytes = parsed.salt?.decode_b64(&mut [0; 64]).ok()?.len();
        let is_whole = parsed.hash.is_some() && salt_bytes >= argon2::MIN_SALT_LEN;
        (parsed.algorithm == argon2::ARGON2ID_IDENT && is_whole)
            .then_some(cost.m_cost() <= MOST_ARGON2_KB && cost.t_cost() <= MOST_ARGON2_PASSES)
    };
    match (hash.len() <= MAX_BYTES && hash.is_ascii()).then(|| as_bcrypt().or_else(as_argon2)).flatten() {
        Some(true) => store(caller, username, Some(hash)),
        Some(false) => Err(Error::past_limit("the hash is too costly to verify").detail(format!(
            "The limits are cost {MOST_BCRYPT_COST} for bcrypt, and m={MOST_ARGON2_KB},t={MOST_ARGON2_PASSES} for Argon2id."
        ))),
        None => Err(Error::invalid("the hash is neither bcrypt nor Argon2id")
            .hint("It begins with $2a$, $2b$, $2y$ or $argon2id$.")),
    }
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
    let row = serde_json::json!({ "pw_user": user, "user": username }).to_string();
    let action = if hash.is_some() { "set password" } else { "clear password" };
    history::admin::record(caller, "passwords", action, None, Some(&row));
    Ok(())
}
