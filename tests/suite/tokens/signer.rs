//! Signs JWTs with OpenSSL, which the extension does not verify with.

use openssl::bn::{BigNum, BigNumContext};
use openssl::ec::{EcGroup, EcKey};
use openssl::ecdsa::EcdsaSig;
use openssl::hash::MessageDigest;
use openssl::nid::Nid;
use openssl::pkey::{PKey, Private};
use openssl::rsa::{Padding, Rsa};
use openssl::sign::{self, RsaPssSaltlen};
use serde_json::{Value, json};

pub const ISSUER: &str = "https://id.example.com";
pub const SHARED_KEY: &[u8] = b"a shared key of at least 32 bytes";

pub fn encode(bytes: impl AsRef<[u8]>) -> String {
    openssl::base64::encode_block(bytes.as_ref())
        .replace('+', "-")
        .replace('/', "_")
        .replace('=', "")
}

pub fn now() -> u64 {
    std::time::UNIX_EPOCH.elapsed().unwrap().as_secs()
}

/// Good claims for `ann`, with these changes. A null leaves a claim out.
pub fn claims(changes: Value) -> Value {
    let mut claims = json!({ "iss": ISSUER, "aud": "shop", "sub": "ann", "exp": now() + 3600 });
    let members = claims.as_object_mut().unwrap();
    members.extend(changes.as_object().unwrap().clone());
    members.retain(|_, value| !value.is_null());
    claims
}

pub struct Signer {
    pub algorithm: &'static str,
    pub id: &'static str,
    key: PKey<Private>,
    pub jwk: Value,
}

impl Signer {
    pub fn new(algorithm: &'static str, id: &'static str) -> Self {
        let (key, mut jwk) = match algorithm {
            "HS256" => (PKey::hmac(SHARED_KEY), json!({ "kty": "oct", "k": encode(SHARED_KEY) })),
            "EdDSA" => {
                let key = PKey::generate_ed25519().unwrap();
                let x = encode(key.raw_public_key().unwrap());
                (Ok(key), json!({ "kty": "OKP", "crv": "Ed25519", "x": x }))
            }
            "ES256" => {
                let curve = EcGroup::from_curve_name(Nid::X9_62_PRIME256V1).unwrap();
                let (key, [mut x, mut y]) =
                    (EcKey::generate(&curve).unwrap(), [(); 2].map(|()| BigNum::new().unwrap()));
                key.public_key()
                    .affine_coordinates(&curve, &mut x, &mut y, &mut BigNumContext::new().unwrap())
                    .unwrap();
                let [x, y] = [x, y].map(|number| encode(number.to_vec_padded(32).unwrap()));
                (PKey::from_ec_key(key), json!({ "kty": "EC", "crv": "P-256", "x": x, "y": y }))
            }
            _ => {
                let key = Rsa::generate(2048).unwrap();
                let jwk = json!({ "kty": "RSA", "alg": algorithm, "n": encode(key.n().to_vec()), "e": encode(key.e().to_vec()) });
                (PKey::from_rsa(key), jwk)
            }
        };
        jwk["kid"] = id.into();
        Self { algorithm, id, key: key.unwrap(), jwk }
    }

    pub fn sign(&self, claims: &Value) -> String {
        self.sign_with(&json!({ "alg": self.algorithm, "kid": self.id }), claims)
    }

    /// An RSA key pads as the header says.
    pub fn sign_with(&self, header: &Value, claims: &Value) -> String {
        let message = format!("{}.{}", encode(header.to_string()), encode(claims.to_string()));
        let mut signer = match self.algorithm {
            "EdDSA" => sign::Signer::new_without_digest(&self.key).unwrap(),
            _ => sign::Signer::new(MessageDigest::sha256(), &self.key).unwrap(),
        };
        if header["alg"] == "PS256" {
            signer
                .set_rsa_padding(Padding::PKCS1_PSS)
                .and_then(|()| signer.set_rsa_pss_saltlen(RsaPssSaltlen::DIGEST_LENGTH))
                .unwrap();
        }
        let mut signature = signer.sign_oneshot_to_vec(message.as_bytes()).unwrap();
        if self.algorithm == "ES256" {
            let pair = EcdsaSig::from_der(&signature).unwrap();
            signature =
                [pair.r(), pair.s()].map(|number| number.to_vec_padded(32).unwrap()).concat();
        }
        format!("{message}.{}", encode(signature))
    }
}

pub fn key_set(signers: &[&Signer]) -> String {
    json!({ "keys": signers.iter().map(|signer| &signer.jwk).collect::<Vec<_>>() }).to_string()
}
