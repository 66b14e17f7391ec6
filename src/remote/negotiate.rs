//! Accepting the Kerberos or SPNEGO token that a user gave an application.

use base64::Engine;
use libgssapi::context::{SecurityContext, ServerCtx};
use libgssapi::credential::Cred;
use libgssapi::oid::GSS_MECH_KRB5;

/// The principal that the token proves. It is base64, as in HTTP's `Authorization` header, with
/// or without the word `Negotiate`, in any case. The replay cache accepts each token once.
pub fn principal(credential: Cred, token: &str) -> super::Result<String> {
    let mut words = token.split_ascii_whitespace().peekable();
    words.next_if(|word| word.eq_ignore_ascii_case("Negotiate"));
    let token: String = words.collect();
    let token =
        base64::prelude::BASE64_STANDARD.decode(token).map_err(|_| "the token is not base64")?;
    let failed = |error: libgssapi::error::Error| error.to_string();
    let mut context = ServerCtx::new(Some(credential));
    context.step(&token).map_err(failed)?;
    // SPNEGO can also settle on NTLM, whose names are not principals.
    if !context.is_complete() || *context.mechanism().map_err(failed)? != GSS_MECH_KRB5 {
        return Err("the token is not a complete Kerberos exchange".to_owned());
    }
    let name = context.source_name().and_then(|name| name.display_name()).map_err(failed)?;
    String::from_utf8(name.to_vec()).map_err(|_| "the principal is not UTF-8".to_owned())
}
