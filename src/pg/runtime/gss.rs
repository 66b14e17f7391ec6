//! Kerberos credentials from a keytab, which `libgssapi` can take only from the environment.

use std::ffi::CStr;
use std::ptr;

use libgssapi::credential::Cred;
use libgssapi::error::{Error, MajorFlags};
use libgssapi_sys as gss;

use crate::pg::c_string;

/// Whom the wallet calls a service as.
#[derive(Clone, Debug, PartialEq)]
pub struct Client {
    pub keytab: String,
    /// Without it, the keytab's first.
    pub principal: Option<String>,
}

impl Client {
    /// The library gets a ticket whenever the last has expired, and keeps it in this process's
    /// memory. It may wait for the KDC.
    pub fn credential(&self) -> Result<Cred, String> {
        let (keytab, principal) = (&self.keytab, self.principal.as_deref());
        let cache = format!("MEMORY:wallet_ext:{keytab}:{}", principal.unwrap_or_default());
        let store = [(c"client_keytab", &*c_string(keytab)), (c"ccache", &*c_string(&cache))];
        acquire(gss::GSS_C_INITIATE, principal, &store).map_err(|error| {
            let whose = principal.map(|name| format!(" for {name}")).unwrap_or_default();
            format!("cannot get a ticket{whose} with {keytab}: {error}")
        })
    }
}

/// For accepting tickets for any principal in the keytab, each once. The library's replay cache
/// is named, so that nothing in the server's environment can switch it off.
pub fn acceptor(keytab: &str, replay_file: &str) -> Result<Cred, Error> {
    let replays = c_string(&format!("file2:{replay_file}"));
    acquire(gss::GSS_C_ACCEPT, None, &[(c"keytab", &c_string(keytab)), (c"rcache", &replays)])
}

/// A name as the library holds it, or null for the default. `libgssapi` keeps its own to itself.
struct Name(gss::gss_name_t);

impl Name {
    fn import(principal: Option<&str>) -> Result<Self, Error> {
        let (mut minor, mut name) = (0, Self(ptr::null_mut()));
        let Some(principal) = principal else { return Ok(name) };
        let mut text = gss::gss_buffer_desc {
            length: principal.len(),
            value: principal.as_ptr().cast_mut().cast(),
        };
        // SAFETY: the library only reads the text, and copies it. A null type means a principal.
        let major =
            unsafe { gss::gss_import_name(&mut minor, &mut text, ptr::null_mut(), &mut name.0) };
        completed(major, minor).map(|()| name)
    }
}

impl Drop for Name {
    fn drop(&mut self) {
        if !self.0.is_null() {
            // SAFETY: the name came from `gss_import_name`, and is released once.
            unsafe { gss::gss_release_name(&mut 0, &mut self.0) };
        }
    }
}

fn completed(major: u32, minor: u32) -> Result<(), Error> {
    if major == gss::GSS_S_COMPLETE {
        return Ok(());
    }
    Err(Error { major: MajorFlags::from_bits_retain(major), minor })
}

fn acquire(usage: u32, principal: Option<&str>, store: &[(&CStr, &CStr)]) -> Result<Cred, Error> {
    let name = Name::import(principal)?;
    let mut elements: Vec<_> = store
        .iter()
        .map(|(key, value)| gss::gss_key_value_element_desc {
            key: key.as_ptr(),
            value: value.as_ptr(),
        })
        .collect();
    let store = gss::gss_key_value_set_desc {
        count: elements.len() as u32,
        elements: elements.as_mut_ptr(),
    };
    let (mut minor, mut credential) = (0, ptr::null_mut());
    // SAFETY: the name and the store's strings outlive the call, the nulls ask for defaults or decline
    // outputs, and on success `Cred` takes over the handle.
    let major = unsafe {
        gss::gss_acquire_cred_from(
            &mut minor,
            name.0,
            gss::_GSS_C_INDEFINITE,
            ptr::null_mut(),
            usage as gss::gss_cred_usage_t,
            &store,
            &mut credential,
            ptr::null_mut(),
            ptr::null_mut(),
        )
    };
    completed(major, minor).map(|()| Cred::from(credential))
}
