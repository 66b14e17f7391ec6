//! The text layout that object and ACL history share.

use std::fmt::Write;

use crate::pg::time::Timestamp;
use crate::pg::value::Tuple;

/// Who made a change, from where and when.
pub struct Trace {
    by: String,
    from: String,
    on: Timestamp,
    via: Option<String>,
}

impl Trace {
    /// From a history row whose first four columns are by, from, on and via.
    pub fn of(row: Tuple<'_>) -> Self {
        Self { by: row.column(1), from: row.column(2), on: row.column(3), via: row.column(4) }
    }

    pub fn write(&self, out: &mut impl Write, description: &str) {
        let Self { by, from, on, via } = self;
        let via = via.as_ref().map(|via| format!(" via {via}")).unwrap_or_default();
        writeln!(out, "{on}  {description}\n    by {by} from {from}{via}").ok();
    }
}
