//! Password hashes: Argon2id as the wallet writes it, and those of Django, PHP and node.

use argon2::password_hash::{self, Output, ParamsString, PasswordHash, Salt, SaltString};
use argon2::{Algorithm, Argon2, Block, Params, Version};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use openssl::hash::MessageDigest;
use openssl::{memcmp, pkcs5};
use sha2::{Digest, Sha256};

use crate::crypto::random;
use crate::error::{Error, Result};
use crate::pg::memory;

// A hash cannot be cancelled, so these keep a loaded one to a few seconds and 256 MB.
const MOST_BCRYPT_COST: u32 = 15;
const MOST_KB: u32 = 256 << 10;
const MOST_PASSES: u32 = 10;
const MOST_ITERATIONS: usize = 5_000_000;
/// bcrypt ignores the rest.
const BCRYPT_BYTES: usize = 72;

/// A hash that some password could match.
pub enum Hash<'a> {
    Argon2 {
        argon2: Argon2<'static>,
        salt: Salt<'a>,
        output: Output,
        is_own: bool,
    },
    /// Django's `bcrypt_sha256` hashes the hex of the password's digest.
    Bcrypt {
        text: &'a str,
        cost: u32,
        of_sha256: bool,
    },
    Pbkdf2 {
        digest: MessageDigest,
        iterations: usize,
        salt: &'a str,
        output: Vec<u8>,
    },
    Scrypt {
        n: u32,
        r: u32,
        p: u32,
        salt: &'a str,
        output: Vec<u8>,
    },
}

/// The crate would allocate the blocks itself, and abort if it could not.
fn argon2_output(
    argon2: &Argon2<'_>,
    password: &str,
    salt: Salt<'_>,
) -> password_hash::Result<Output> {
    let (cost, mut decoded, mut blocks) = (argon2.params(), [0; 64], Vec::new());
    let salt = salt.decode_b64(&mut decoded)?;
    memory::require(blocks.try_reserve_exact(cost.block_count()));
    blocks.resize(cost.block_count(), Block::default());
    Output::init_with(cost.output_len().unwrap_or(Params::DEFAULT_OUTPUT_LEN), |output| {
        Ok(argon2.hash_password_into_with_memory(password.as_bytes(), salt, output, &mut blocks)?)
    })
}

/// The crate's default cost is OWASP's: 19 MB, two passes and one lane.
pub fn make(password: &str) -> Result<String> {
    let failed =
        |error: &dyn std::fmt::Display| Error::external(format!("cannot hash a password: {error}"));
    let salt = SaltString::encode_b64(&random::<16>()?).map_err(|error| failed(&error))?;
    let argon2 = Argon2::default();
    let hash = PasswordHash {
        algorithm: Algorithm::default().ident(),
        version: Some(Version::default().into()),
        params: ParamsString::try_from(argon2.params()).map_err(|error| failed(&error))?,
        salt: Some(salt.as_salt()),
        hash: Some(
            argon2_output(&argon2, password, salt.as_salt()).map_err(|error| failed(&error))?,
        ),
    };
    Ok(hash.to_string())
}

impl<'a> Hash<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let bytes = |encoded: &str, length: usize| {
            BASE64_STANDARD.decode(encoded).ok().filter(|bytes| bytes.len() == length)
        };
        let pbkdf2 = |digest: MessageDigest, rest: &'a str| {
            let [iterations, salt, output] = rest.split('$').collect::<Vec<_>>()[..] else {
                return None;
            };
            let iterations = iterations.parse().ok().filter(|&count| count > 0)?;
            Some(Self::Pbkdf2 { digest, iterations, salt, output: bytes(output, digest.size())? })
        };
        match text.split_once('$')? {
            ("", rest) if rest.starts_with('2') => Self::bcrypt(text, false),
            ("", _) => Self::argon2(text, true),
            ("argon2", _) => Self::argon2(text.strip_prefix("argon2")?, false),
            ("bcrypt", rest) => Self::bcrypt(rest, false),
            ("bcrypt_sha256", rest) => Self::bcrypt(rest, true),
            ("pbkdf2_sha256", rest) => pbkdf2(MessageDigest::sha256(), rest),
            ("pbkdf2_sha1", rest) => pbkdf2(MessageDigest::sha1(), rest),
            ("scrypt", rest) => {
                let [n, salt, r, p, output] = rest.split('$').collect::<Vec<_>>()[..] else {
                    return None;
                };
                let [n, r, p] =
                    [n, r, p].map(|number| number.parse::<u32>().ok().filter(|&it| it > 0));
                let (n, r, p) = (n?, r?, p?);
                let is_valid = n > 1 && n.is_power_of_two() && n.ilog2() / 16 < r;
                is_valid.then_some(Self::Scrypt { n, r, p, salt, output: bytes(output, 64)? })
            }
            _ => None,
        }
    }

    fn bcrypt(text: &'a str, of_sha256: bool) -> Option<Self> {
        // 2x marks hashes from a faulty implementation, which a sound one cannot verify.
        let rest =
            ["$2a$", "$2b$", "$2y$"].iter().find_map(|version| text.strip_prefix(version))?;
        let (cost, encoded) = rest.split_once('$').filter(|_| text.is_ascii())?;
        // Only verifying decodes the salt and the digest, so do that at the least cost.
        bcrypt::verify("", &format!("$2b$04${encoded}")).ok()?;
        Some(Self::Bcrypt { text, cost: cost.parse().ok().filter(|&cost| cost >= 4)?, of_sha256 })
    }

    fn argon2(text: &'a str, is_bare: bool) -> Option<Self> {
        let hash = PasswordHash::new(text).ok()?;
        let (algorithm, cost) =
            (Algorithm::try_from(hash.algorithm).ok()?, Params::try_from(&hash).ok()?);
        // The first version did not write its number.
        let version = hash.version.map_or(Ok(Version::V0x10), Version::try_from).ok()?;
        let (salt, output) = (hash.salt?, hash.hash?);
        // A key id says that it was made with a secret, which the wallet does not have.
        if salt.decode_b64(&mut [0; 64]).ok()?.len() < argon2::MIN_SALT_LEN
            || !cost.keyid().is_empty()
        {
            return None;
        }
        let is_own = is_bare
            && (algorithm, version) == Default::default()
            && (cost.m_cost(), cost.t_cost()) == (Params::DEFAULT_M_COST, Params::DEFAULT_T_COST);
        Some(Self::Argon2 { argon2: Argon2::new(algorithm, version, cost), salt, output, is_own })
    }

    pub fn require_affordable(&self) -> Result<()> {
        let is_affordable = match *self {
            Self::Argon2 { ref argon2, .. } => {
                argon2.params().m_cost() <= MOST_KB && argon2.params().t_cost() <= MOST_PASSES
            }
            Self::Bcrypt { cost, .. } => cost <= MOST_BCRYPT_COST,
            Self::Pbkdf2 { iterations, .. } => iterations <= MOST_ITERATIONS,
            Self::Scrypt { n, r, p, .. } => {
                u64::from(n) * u64::from(r) / 8 <= MOST_KB.into() && r <= 64 && p <= MOST_PASSES
            }
        };
        if is_affordable {
            return Ok(());
        }
        Err(Error::past_limit("the hash is too costly to verify").detail(format!(
            "The limits are cost {MOST_BCRYPT_COST} for bcrypt, {MOST_ITERATIONS} iterations for PBKDF2, \
             and {MOST_KB} kB and {MOST_PASSES} passes for Argon2 and scrypt."
        )))
    }

    /// Outputs are compared in constant time.
    pub fn matches(&self, password: &str) -> bool {
        let gives = |expected: &[u8], derive: &dyn Fn(&mut [u8]) -> bool| {
            let mut actual = vec![0; expected.len()];
            derive(&mut actual) && memcmp::eq(&actual, expected)
        };
        match *self {
            Self::Argon2 { ref argon2, salt, output, .. } => {
                argon2_output(argon2, password, salt) == Ok(output)
            }
            Self::Bcrypt { text, of_sha256: true, .. } => {
                bcrypt::verify(hex::encode(Sha256::digest(password)), text).unwrap_or(false)
            }
            Self::Bcrypt { text, .. } => bcrypt::verify(password, text).unwrap_or(false),
            Self::Pbkdf2 { digest, iterations, salt, ref output } => gives(output, &|actual| {
                pkcs5::pbkdf2_hmac(password.as_bytes(), salt.as_bytes(), iterations, digest, actual)
                    .is_ok()
            }),
            Self::Scrypt { n, r, p, salt, ref output } => gives(output, &|actual| {
                let (password, most) = (password.as_bytes(), 2048 * u64::from(MOST_KB));
                pkcs5::scrypt(password, salt.as_bytes(), n.into(), r.into(), p.into(), most, actual)
                    .is_ok()
            }),
        }
    }

    pub fn is_own(&self) -> bool {
        matches!(self, Self::Argon2 { is_own: true, .. })
    }

    /// Whether a match proves all of the password, so that a new hash of it locks nobody out.
    pub fn covers(&self, password: &str) -> bool {
        !matches!(self, Self::Bcrypt { of_sha256: false, .. }) || password.len() < BCRYPT_BYTES
    }
}
