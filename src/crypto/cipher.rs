//! XChaCha20-Poly1305, and the stored format: a format byte, a nonce, the ciphertext and its tag.

use std::ops::Range;

use chacha20poly1305::aead::{AeadInPlace, KeyInit};
use chacha20poly1305::{Tag, XChaCha20Poly1305, XNonce};
use zeroize::Zeroizing;

use super::{Secret, random};
use crate::error::{Error, Result};
use crate::pg::buffer::Buffer;

const FORMAT: u8 = 1;
const NONCE_BYTES: usize = 24;
const TAG_BYTES: usize = 16;
pub const KEY_BYTES: usize = 32;
/// How much longer a ciphertext is than its plaintext.
pub const OVERHEAD: usize = 1 + NONCE_BYTES + TAG_BYTES;

/// What a ciphertext is bound to, so that it opens nowhere else.
#[derive(Clone, Copy)]
pub enum Place {
    DataKey { id: i32 },
    Version { object: i64, version: i32 },
    Issuer { id: i32 },
}

impl Place {
    fn associated_data(self) -> Vec<u8> {
        match self {
            Self::DataKey { id } => [&[FORMAT, b'k'][..], &id.to_be_bytes()].concat(),
            Self::Issuer { id } => [&[FORMAT, b'i'][..], &id.to_be_bytes()].concat(),
            Self::Version { object, version } => {
                [&[FORMAT, b'v'][..], &object.to_be_bytes(), &version.to_be_bytes()].concat()
            }
        }
    }
}

/// Wiped when it is dropped.
pub struct Key(XChaCha20Poly1305);

impl Key {
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        XChaCha20Poly1305::new_from_slice(bytes).ok().map(Self)
    }

    /// For what is as small as a key.
    pub fn seal(&self, place: Place, plaintext: &[u8]) -> Result<Vec<u8>> {
        let mut sealed = Zeroizing::new(vec![0; OVERHEAD + plaintext.len()]);
        sealed[body(OVERHEAD + plaintext.len())].copy_from_slice(plaintext);
        self.seal_in_place(place, &mut sealed)?;
        Ok(sealed.to_vec())
    }

    pub fn seal_large(&self, place: Place, plaintext: &[u8]) -> Result<Buffer> {
        let mut sealed = Buffer::zeroed(OVERHEAD + plaintext.len());
        sealed[body(OVERHEAD + plaintext.len())].copy_from_slice(plaintext);
        self.seal_in_place(place, &mut sealed)?;
        Ok(sealed)
    }

    /// For what is as small as a key. `None` unless this key sealed exactly these bytes for this place.
    pub fn open(&self, place: Place, sealed: &[u8]) -> Option<Secret> {
        let mut bytes = Zeroizing::new(sealed.to_vec());
        self.open_in_place(place, &mut bytes)?;
        Some(Zeroizing::new(bytes[body(sealed.len())].to_vec()))
    }

    /// Like `open`, with no copy.
    pub fn open_large(&self, place: Place, mut sealed: Buffer) -> Option<Buffer> {
        self.open_in_place(place, &mut sealed)?;
        sealed.keep(body(sealed.len()));
        Some(sealed)
    }

    /// Moves a ciphertext from `old` to this key without handing out the plaintext.
    pub fn reseal(&self, old: &Self, place: Place, mut sealed: Buffer) -> Result<Option<Buffer>> {
        if old.open_in_place(place, &mut sealed).is_none() {
            return Ok(None);
        }
        self.seal_in_place(place, &mut sealed)?;
        Ok(Some(sealed))
    }

    /// Encrypts the body, and fills in what surrounds it.
    fn seal_in_place(&self, place: Place, sealed: &mut [u8]) -> Result<()> {
        let (nonce, body) = (random::<NONCE_BYTES>()?, body(sealed.len()));
        let bound_to = place.associated_data();
        let tag = self
            .0
            .encrypt_in_place_detached(&nonce.into(), &bound_to, &mut sealed[body.clone()])
            .map_err(|_| Error::past_limit("data is too large to encrypt"))?;
        sealed[0] = FORMAT;
        sealed[1..body.start].copy_from_slice(&nonce);
        sealed[body.end..].copy_from_slice(&tag);
        Ok(())
    }

    fn open_in_place(&self, place: Place, sealed: &mut [u8]) -> Option<()> {
        let [FORMAT, rest @ ..] = sealed else { return None };
        let (nonce, rest) = rest.split_first_chunk_mut::<NONCE_BYTES>()?;
        let (body, tag) = rest.split_last_chunk_mut::<TAG_BYTES>()?;
        let (nonce, tag) = (XNonce::from(*nonce), Tag::from(*tag));
        self.0.decrypt_in_place_detached(&nonce, &place.associated_data(), body, &tag).ok()
    }
}

/// Where the data lies in a ciphertext of this length.
fn body(length: usize) -> Range<usize> {
    1 + NONCE_BYTES..length - TAG_BYTES
}

#[cfg(test)]
mod tests {
    use super::*;

    const PLACE: Place = Place::Version { object: 7, version: 2 };

    #[test]
    fn a_ciphertext_opens_only_unaltered_in_its_place_with_its_key() {
        let key = Key::from_bytes(&[1; KEY_BYTES]).unwrap();
        let sealed = key.seal(PLACE, b"secret").unwrap();
        assert_eq!(sealed.len(), 6 + OVERHEAD);
        assert_eq!(key.open(PLACE, &sealed).unwrap().as_slice(), b"secret");
        assert_ne!(sealed, key.seal(PLACE, b"secret").unwrap());

        for index in 0..sealed.len() {
            let mut altered = sealed.clone();
            altered[index] ^= 1;
            assert!(key.open(PLACE, &altered).is_none());
            assert!(key.open(PLACE, &sealed[..index]).is_none());
        }
        assert!(key.open(Place::Version { object: 8, version: 2 }, &sealed).is_none());
        assert!(key.open(Place::Version { object: 7, version: 3 }, &sealed).is_none());
        assert!(Key::from_bytes(&[2; KEY_BYTES]).unwrap().open(PLACE, &sealed).is_none());
    }
}
