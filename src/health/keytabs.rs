//! The keytabs that can no longer be fetched, each with its remedy.

use super::finding::{Depth, Finding};
use crate::error::Error;
use crate::object::kind::keytab::unusable;

const CHECK: &str = "unusable keytabs";
/// How many the doctor lists.
const MANY: usize = 100;

pub(super) fn examine(depth: Depth) -> Vec<Finding> {
    let warning = |error| Finding::of(CHECK, "warning", Err(error));
    let mut found = match unusable::find() {
        Ok(found) if found.is_empty() => {
            return vec![Finding::of(CHECK, "warning", Ok("nothing found".to_owned()))];
        }
        Ok(found) => found,
        Err(error) => return vec![warning(error)],
    };
    let left_out = (depth == Depth::Sample && found.len() > MANY).then(|| {
        let count = found.split_off(MANY).len();
        Error::wrong_state(format!("{count} more keytabs cannot be fetched"))
            .hint("wallet_verify() lists them all.")
    });
    found.into_iter().map(|(_, error)| error).chain(left_out).map(warning).collect()
}
