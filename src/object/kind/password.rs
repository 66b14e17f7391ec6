//! `password`: random letters and digits, which no configuration format needs quoted.

use crate::config;
use crate::crypto::{self, Secret};
use crate::error::Result;

pub fn generate() -> Result<Secret> {
    let length = config::current().policies.password_length;
    let mut password = Secret::new(Vec::with_capacity(length));
    while password.len() < length {
        // Discarding the other bytes, rather than folding them in, keeps the choice even.
        let usable = crypto::random::<256>()?.into_iter().filter(u8::is_ascii_alphanumeric);
        let missing = length - password.len();
        password.extend(usable.take(missing));
    }
    Ok(password)
}
