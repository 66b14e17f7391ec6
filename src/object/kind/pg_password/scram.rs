//! SCRAM-SHA-256 verifiers, as `pg_authid` holds them (RFC 5802 and RFC 7677).

use base64::prelude::{BASE64_STANDARD, Engine};
use hmac::{Hmac, Mac};
use openssl::hash::MessageDigest;
use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

use crate::crypto;
use crate::error::{Error, Result};

/// PostgreSQL's default. A random password of this length needs no more.
const ITERATIONS: usize = 4096;

/// The password must be ASCII, which SASLprep leaves as it is.
pub fn verifier(password: &[u8]) -> Result<String> {
    let failed = || Error::external("cannot compute a SCRAM verifier");
    let (salt, mut salted) = (crypto::random::<16>()?, Zeroizing::new([0; 32]));
    openssl::pkcs5::pbkdf2_hmac(password, &salt, ITERATIONS, MessageDigest::sha256(), &mut *salted)
        .map_err(|_| failed())?;
    let key = |label: &[u8]| {
        let mac = Hmac::<Sha256>::new_from_slice(&*salted).map_err(|_| failed())?;
        Ok(mac.chain_update(label).finalize().into_bytes())
    };
    let (stored, server) = (Sha256::digest(key(b"Client Key")?), key(b"Server Key")?);
    let [salt, stored, server] =
        [&salt[..], &stored[..], &server[..]].map(|bytes| BASE64_STANDARD.encode(bytes));
    Ok(format!("SCRAM-SHA-256${ITERATIONS}:{salt}${stored}:{server}"))
}
