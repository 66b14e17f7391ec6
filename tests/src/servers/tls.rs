//! TLS for stand-ins.

use openssl::asn1::Asn1Time;
use openssl::ec::{EcGroup, EcKey};
use openssl::error::ErrorStack;
use openssl::hash::MessageDigest;
use openssl::nid::Nid;
use openssl::pkey::{PKey, Private};
use openssl::ssl::{SslAcceptor, SslMethod};
use openssl::x509::extension::SubjectAlternativeName;
use openssl::x509::{X509, X509Name};

/// A key and its self-signed certificate for that IP address.
pub fn self_signed(address: &str) -> Result<(PKey<Private>, X509), ErrorStack> {
    let curve = EcGroup::from_curve_name(Nid::X9_62_PRIME256V1)?;
    let key = PKey::from_ec_key(EcKey::generate(&curve)?)?;
    let mut name = X509Name::builder()?;
    name.append_entry_by_text("CN", "stand-in")?;
    let (name, mut draft) = (name.build(), X509::builder()?);
    draft.set_version(2)?;
    draft.set_subject_name(&name)?;
    draft.set_issuer_name(&name)?;
    draft.set_pubkey(&key)?;
    draft.set_not_before(&*Asn1Time::from_unix(0)?)?;
    draft.set_not_after(&*Asn1Time::days_from_now(1)?)?;
    let host =
        SubjectAlternativeName::new().ip(address).build(&draft.x509v3_context(None, None))?;
    draft.append_extension(host)?;
    draft.sign(&key, MessageDigest::sha256())?;
    Ok((key, draft.build()))
}

/// A server's side of TLS, and as PEM the certificate that a client must trust.
pub fn self_signed_tls(address: &str) -> (SslAcceptor, Vec<u8>) {
    let make = || {
        let (key, certificate) = self_signed(address)?;
        let mut tls = SslAcceptor::mozilla_intermediate_v5(SslMethod::tls())?;
        tls.set_private_key(&key)?;
        tls.set_certificate(&certificate)?;
        Ok::<_, ErrorStack>((tls.build(), certificate.to_pem()?))
    };
    make().expect("cannot make a certificate")
}
