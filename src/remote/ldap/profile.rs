//! What a server says of itself.

use super::failure::Outcome;
use super::request::Requests;

/// The capability by which a server says that it is Active Directory, or Samba in its place.
const ACTIVE_DIRECTORY: &str = "1.2.840.113556.1.4.800";

pub struct Profile {
    pub is_active_directory: bool,
    pub suffixes: Vec<String>,
}

impl Profile {
    pub fn read(ldap: &mut Requests<'_>) -> Outcome<Self> {
        // Others may keep this to themselves, but Active Directory tells anyone.
        let root = ldap.root(&["supportedCapabilities", "namingContexts"])?;
        let texts = |attribute| root.iter().flat_map(move |root| root.texts(attribute));
        Ok(Self {
            is_active_directory: texts("supportedCapabilities").any(|oid| oid == ACTIVE_DIRECTORY),
            suffixes: texts("namingContexts").map(str::to_owned).collect(),
        })
    }
}
