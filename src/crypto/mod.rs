//! Encryption: a master key outside the database wraps data keys inside it, which seal secrets.

pub mod cipher;
pub mod data_key;
mod key_file;
pub mod master_key;

use zeroize::Zeroizing;

use crate::error::{Error, Result};

/// Plaintext, which is wiped when it is dropped.
pub type Secret = Zeroizing<Vec<u8>>;

pub fn random<const N: usize>() -> Result<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes)
        .map_err(|error| Error::external(format!("cannot get random bytes: {error}")))?;
    Ok(bytes)
}
