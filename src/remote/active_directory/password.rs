//! An account's password, and the Kerberos keys that the domain derives from it (RFC 3962).

use base64::Engine;
use openssl::error::ErrorStack;
use openssl::hash::MessageDigest;
use openssl::pkcs5::pbkdf2_hmac;
use openssl::symm::{self, Cipher};
use zeroize::Zeroizing;

use crate::remote::Result;
use crate::remote::kadmin::Enctype;
use crate::remote::kadmin::keytab::Key;

const ITERATIONS: usize = 4096;
/// The word "kerberos", folded to one block as RFC 3961 says.
const KERBEROS: &[u8; 16] = b"kerberos\x7b\x9b\x5b\x2b\x93\x13\x2b\x93";

/// The encryption types that the wallet makes keys of. The domain's others are broken.
#[derive(Clone, Copy)]
pub struct Aes {
    number: u16,
    /// In `msDS-SupportedEncryptionTypes`.
    bit: u32,
    cipher: fn() -> Cipher,
}

impl Aes {
    /// The strongest first.
    pub const ALL: [Self; 2] = [
        Self { number: 18, bit: 0x10, cipher: Cipher::aes_256_ecb },
        Self { number: 17, bit: 0x08, cipher: Cipher::aes_128_ecb },
    ];

    /// All of them, if none is named.
    pub fn chosen(enctypes: &[Enctype]) -> Result<Vec<Self>> {
        let find = |wanted: &Enctype| {
            Self::ALL.into_iter().find(|aes| aes.number == wanted.number).ok_or_else(|| {
                format!("Active Directory keytabs cannot have keys of type {}", wanted.name)
            })
        };
        if enctypes.is_empty() {
            return Ok(Self::ALL.into());
        }
        let chosen: Vec<Self> = enctypes.iter().map(find).collect::<Result<_>>()?;
        // The domain asks a client for the strongest key that the account has.
        if chosen.iter().all(|aes| aes.number != Self::ALL[0].number) {
            return Err(
                "Active Directory keytabs need a key of type aes256-cts-hmac-sha1-96".to_owned()
            );
        }
        Ok(chosen)
    }

    pub fn mask(types: &[Self]) -> u32 {
        types.iter().fold(0, |mask, aes| mask | aes.bit)
    }
}

pub struct Password(Zeroizing<String>);

impl Password {
    pub fn random() -> Result<Self> {
        let mut random = Zeroizing::new([0; 48]);
        getrandom::fill(&mut *random)
            .map_err(|error| format!("cannot get random bytes: {error}"))?;
        let mut text = Zeroizing::new(String::with_capacity(80));
        // Every class of character that the domain's complexity rule can ask for.
        text.push_str("Aa1-");
        base64::prelude::BASE64_STANDARD.encode_string(&random[..], &mut text);
        Ok(Self(text))
    }

    /// As `unicodePwd` takes it: in quotes, and in UTF-16.
    pub fn encoded(&self) -> Vec<u8> {
        let units = ["\"", &self.0, "\""].into_iter().flat_map(str::encode_utf16);
        units.flat_map(u16::to_le_bytes).collect()
    }

    pub fn keys(&self, salt: &str, types: &[Aes]) -> Result<Vec<Key>> {
        let keys = types.iter().map(|&aes| self.key(salt, aes));
        keys.map(|key| key.map_err(|error| format!("cannot derive a key: {error}"))).collect()
    }

    fn key(&self, salt: &str, aes: Aes) -> std::result::Result<Key, ErrorStack> {
        let cipher = (aes.cipher)();
        let mut seed = Zeroizing::new(vec![0; cipher.key_len()]);
        pbkdf2_hmac(
            self.0.as_bytes(),
            salt.as_bytes(),
            ITERATIONS,
            MessageDigest::sha1(),
            &mut seed,
        )?;
        let mut bytes = Zeroizing::new(Vec::with_capacity(seed.len()));
        while bytes.len() < seed.len() {
            let last = bytes.last_chunk().unwrap_or(KERBEROS);
            let padded = Zeroizing::new(symm::encrypt(cipher, &seed, None, last)?);
            bytes.extend(&padded[..KERBEROS.len()]);
        }
        Ok(Key { enctype: aes.number, bytes })
    }
}
