//! How long a connection keeps an identity that it has assumed.

use crate::identity::Lifetime;
use crate::pg::{report, transaction};

pub fn warn_if_fleeting(lifetime: Lifetime, hint: &str) {
    if lifetime == Lifetime::Transaction && transaction::ends_with_this_call() {
        report::warn(
            "this identity ends with the statement, since no transaction block is open",
            hint,
        );
    }
}
