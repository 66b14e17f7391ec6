//! Encryption types. Only the names in this table ever reach `kadmin`.

#[derive(Clone, Copy, PartialEq)]
pub struct Enctype {
    pub(in crate::remote) number: u16,
    pub(in crate::remote) name: &'static str,
}

/// Each type's assigned number, the name to give `kadmin`, and its other names.
const KNOWN: &[(u16, &str, &[&str])] = &[
    (1, "des-cbc-crc", &[]),
    (2, "des-cbc-md4", &[]),
    (3, "des-cbc-md5", &[]),
    (16, "des3-cbc-sha1", &["des3-hmac-sha1", "des3-cbc-sha1-kd"]),
    (17, "aes128-cts-hmac-sha1-96", &["aes128-cts", "aes128-sha1"]),
    (18, "aes256-cts-hmac-sha1-96", &["aes256-cts", "aes256-sha1"]),
    (19, "aes128-cts-hmac-sha256-128", &["aes128-sha2"]),
    (20, "aes256-cts-hmac-sha384-192", &["aes256-sha2"]),
    (23, "arcfour-hmac-md5", &["arcfour-hmac", "rc4-hmac"]),
    (25, "camellia128-cts-cmac", &["camellia128-cts"]),
    (26, "camellia256-cts-cmac", &["camellia256-cts"]),
];

impl Enctype {
    pub fn named(wanted: &str) -> Option<Self> {
        let known =
            KNOWN.iter().find(|(_, name, others)| *name == wanted || others.contains(&wanted));
        known.map(|&(number, name, _)| Self { number, name })
    }

    pub(super) fn numbered(wanted: u16) -> Option<Self> {
        let known = KNOWN.iter().find(|(number, ..)| *number == wanted);
        known.map(|&(number, name, _)| Self { number, name })
    }
}
