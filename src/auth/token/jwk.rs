//! Keys as RFC 7517 spells them. Each key has one algorithm, whatever a token asks for.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use jsonwebtoken::{Algorithm, AlgorithmFamily, DecodingKey};
use serde::Deserialize;
use serde_json::Value;

use super::Verdict;

const MOST_KEYS: usize = 100;

#[derive(Clone)]
pub struct Key {
    pub id: Option<String>,
    pub algorithm: Algorithm,
    pub decoding: DecodingKey,
}

#[derive(Deserialize)]
struct Jwk {
    kty: String,
    kid: Option<String>,
    alg: Option<String>,
    crv: Option<String>,
    #[serde(rename = "use")]
    purpose: Option<String>,
    key_ops: Option<Vec<String>>,
    n: Option<String>,
    e: Option<String>,
    x: Option<String>,
    y: Option<String>,
    k: Option<String>,
    d: Option<String>,
}

/// The members of a JWK set, or a single key.
pub fn members(json: &str) -> Verdict<Vec<Value>> {
    match serde_json::from_str(json) {
        Ok(key @ Value::Object(_)) if key.get("kty").is_some() => Ok(vec![key]),
        Ok(Value::Object(mut set)) => match set.remove("keys") {
            Some(Value::Array(keys)) if keys.len() <= MOST_KEYS => Ok(keys),
            Some(Value::Array(_)) => Err(format!("there are more than {MOST_KEYS} keys")),
            _ => Err("it is not a JWK set".to_owned()),
        },
        _ => Err("it is not a JWK set".to_owned()),
    }
}

pub fn is_shared_secret(member: &Value) -> bool {
    member["kty"] == "oct"
}

/// The keys among these that can verify a signature.
pub fn usable<'a>(members: impl IntoIterator<Item = &'a Value>) -> Vec<Key> {
    members.into_iter().filter_map(|member| parse(member).ok().flatten()).collect()
}

/// `None` for a key that is meant for encryption.
pub fn parse(member: &Value) -> Verdict<Option<Key>> {
    let jwk = Jwk::deserialize(member).map_err(|_| "a key is malformed")?;
    if jwk.d.is_some() {
        return Err("a key is private: give only its public half".to_owned());
    }
    let verifies = jwk.key_ops.as_ref().is_none_or(|uses| uses.iter().any(|it| it == "verify"));
    if !verifies || jwk.purpose.as_ref().is_some_and(|purpose| purpose != "sig") {
        return Ok(None);
    }
    let (usual, decoding) = jwk.material()?;
    let algorithm = match jwk.alg.as_deref() {
        None => Some(usual),
        Some("Ed25519") => Some(Algorithm::EdDSA),
        Some(name) => name.parse().ok(),
    };
    // A curve has one algorithm, while other keys have a family.
    let fits = |it: &Algorithm| {
        *it == usual || it.family() == usual.family() && usual.family() != AlgorithmFamily::Ec
    };
    let algorithm =
        algorithm.filter(fits).ok_or("a key has an algorithm that does not fit its type")?;
    Ok(Some(Key { id: jwk.kid, algorithm, decoding }))
}

impl Jwk {
    /// The key, and the algorithm that it has unless it names one.
    fn material(&self) -> Verdict<(Algorithm, DecodingKey)> {
        let bytes = |part: &Option<String>| {
            let decoded = part
                .as_ref()
                .and_then(|text| BASE64_URL_SAFE_NO_PAD.decode(text.trim_end_matches('=')).ok());
            decoded.filter(|bytes| !bytes.is_empty()).ok_or("a key is incomplete")
        };
        let coordinate = |part: &Option<String>, length: usize| {
            bytes(part)
                .ok()
                .filter(|bytes| bytes.len() == length)
                .ok_or("a key does not fit its curve")
        };
        let point = |length: usize| -> Verdict<DecodingKey> {
            Ok(DecodingKey::from_ec_der(
                &[vec![4], coordinate(&self.x, length)?, coordinate(&self.y, length)?].concat(),
            ))
        };
        match (&*self.kty, self.crv.as_deref()) {
            ("RSA", _) => {
                let modulus: Vec<u8> =
                    bytes(&self.n)?.into_iter().skip_while(|&byte| byte == 0).collect();
                if !(256..=1024).contains(&modulus.len()) {
                    return Err("an RSA key must have 2048 to 8192 bits".to_owned());
                }
                Ok((
                    Algorithm::RS256,
                    DecodingKey::from_rsa_raw_components(&modulus, &bytes(&self.e)?),
                ))
            }
            ("EC", Some("P-256")) => Ok((Algorithm::ES256, point(32)?)),
            ("EC", Some("P-384")) => Ok((Algorithm::ES384, point(48)?)),
            ("OKP", Some("Ed25519")) => {
                Ok((Algorithm::EdDSA, DecodingKey::from_ed_der(&coordinate(&self.x, 32)?)))
            }
            ("oct", _) => {
                let secret = zeroize::Zeroizing::new(bytes(&self.k)?);
                let key = DecodingKey::from_secret(&secret).ok().filter(|_| secret.len() >= 32);
                Ok((Algorithm::HS256, key.ok_or("a shared key must have at least 32 bytes")?))
            }
            _ => Err("a key has an unknown type or curve".to_owned()),
        }
    }
}
