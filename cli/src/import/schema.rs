//! Which of Wallet's schemas the source has, and how to read it as the newest.

use super::source::Source;
use super::tables::Table;
use super::text;
use crate::error::{Error, Result};

/// In order, which is also their order as text.
const KNOWN: [&str; 4] = ["0.07", "0.08", "0.09", "0.10"];
const VERSIONS: &str = "dbix_class_schema_versions";

/// The columns that 0.07 lacks: each with the schema that brought it, and what stands in for it.
const ADDED: [(&str, &str, &str); 3] =
    [("ob_comment", "0.08", "NULL"), ("ah_name", "0.09", "NULL"), ("du_type", "0.10", "''")];

pub struct Schema(&'static str);

impl Schema {
    pub fn of(source: &mut dyn Source) -> Result<Self> {
        // It has a row for each upgrade.
        let mut versions = Vec::new();
        if !source.columns(VERSIONS)?.is_empty() {
            source.each_row(&format!("SELECT version FROM {VERSIONS}"), &mut |row| {
                versions.push(text::escaped(&text::decode(row[0].unwrap_or_default())));
                Ok(())
            })?;
        }
        // Wallet kept no version before 1.0, and its last such schema is the one with this table.
        if versions.is_empty() && !source.columns("flag_names")?.is_empty() {
            return Ok(Self(KNOWN[0]));
        }
        let version = versions.iter().max().map_or("none", String::as_str);
        KNOWN.into_iter().find(|known| *known == version).map(Self).ok_or_else(|| {
            Error::new(format!("the source has schema version {version}")).with_hint(
                "The source must be a Wallet database with a schema from 0.07 to 0.10, whose tables the login may read.",
            )
        })
    }

    /// Wallet wrote times in its server's zone until 1.1, and in UTC since.
    pub fn has_local_times(&self) -> bool {
        self.0 < "0.09"
    }

    /// Until 1.2, the type `duo` was what `duo-pam` is now.
    pub fn has_one_duo_type(&self) -> bool {
        self.0 < "0.10"
    }

    /// The query for a table, unless the source rightly lacks it. An upgrade that failed halfway has
    /// left some newer columns behind, so whatever is there is read.
    pub fn select(&self, source: &mut dyn Source, table: &Table) -> Result<Option<String>> {
        let present = source.columns(table.name)?;
        if present.is_empty() && table.name == "duo" && self.0 < "0.09" {
            return Ok(None);
        }
        let read = |column| match ADDED.iter().find(|(added, ..)| *added == column) {
            Some(&(_, since, stand_in))
                if self.0 < since && !present.iter().any(|it| it == column) =>
            {
                stand_in
            }
            _ => column,
        };
        let columns: Vec<_> = table.columns.split(", ").map(read).collect();
        Ok(Some(format!("SELECT {} FROM {}", columns.join(", "), table.name)))
    }
}
