//! Streaming the source's rows into the extension's temporary tables.

use std::borrow::Cow;
use std::collections::BTreeMap;

use indicatif::ProgressBar;

use super::schema::Schema;
use super::source::Source;
use super::tables::{TABLES, Table};
use super::{progress, text};
use crate::error::{Error, Result};
use crate::pq::{Connection, CopyIn};

const FLUSH_AT: usize = 64 << 10;

/// Rows in the text format of `COPY`.
pub struct Writer<'a> {
    copy: CopyIn<'a>,
    buffer: Vec<u8>,
}

impl<'a> Writer<'a> {
    pub fn new(wallet: &'a Connection, table: &str) -> Result<Self> {
        let copy = wallet.copy_in(&format!("COPY pg_temp.import_{table} FROM STDIN"))?;
        Ok(Self { copy, buffer: Vec::new() })
    }

    pub fn text(&mut self, text: Option<&str>) {
        for byte in text.unwrap_or_default().bytes() {
            match byte {
                b'\\' => self.buffer.extend(b"\\\\"),
                b'\t' => self.buffer.extend(b"\\t"),
                b'\n' => self.buffer.extend(b"\\n"),
                b'\r' => self.buffer.extend(b"\\r"),
                _ => self.buffer.push(byte),
            }
        }
        self.buffer.extend(if text.is_some() { "\t" } else { "\\N\t" }.bytes());
    }

    pub fn bytes(&mut self, bytes: Option<&[u8]>) {
        let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
        self.text(bytes.map(|bytes| format!("\\x{}", hex(bytes))).as_deref());
    }

    pub fn end_row(&mut self) -> Result<()> {
        self.buffer.pop();
        self.buffer.push(b'\n');
        if self.buffer.len() >= FLUSH_AT {
            self.copy.write(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        self.copy.write(&self.buffer)?;
        self.copy.finish().map(drop)
    }
}

/// How a value had to be changed to be read at all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Repair {
    Latin1,
    Nul,
    ZeroAsNull,
    ZeroAsEpoch,
}

impl Repair {
    fn kind_and_outcome(self) -> (&'static str, &'static str) {
        match self {
            Self::Latin1 => ("encoding", "not UTF-8, so read as Latin-1"),
            Self::Nul => ("encoding", "NUL bytes are now U+FFFD"),
            Self::ZeroAsNull => ("zero date", "now unset"),
            Self::ZeroAsEpoch => ("zero date", "now 1970-01-01"),
        }
    }
}

/// `zone` is the time zone of the source's times, if the user has named one.
pub fn tables(wallet: &Connection, source: &mut dyn Source, zone: Option<&str>) -> Result<()> {
    let schema = Schema::of(source)?;
    let (mut total, mut queries) = (0, Vec::new());
    for table in &TABLES {
        let Some(select) = schema.select(source, table)? else { continue };
        queries.push((table, select));
        let sql = format!("SELECT count(*) FROM {}", table.name);
        let counted = source.each_row(&sql, &mut |row| {
            total += text::decode(row[0].unwrap_or_default()).parse().unwrap_or(0);
            Ok(())
        });
        counted.map_err(|error| about(table, error))?;
    }
    let set_zone =
        |zone: &str| wallet.query("SELECT set_config('timezone', $1, true)", &[zone.into()]);
    // PostgreSQL would also take +02:00, and read it as POSIX does: west of Greenwich.
    let known = "SELECT FROM pg_timezone_names WHERE lower(name) = lower($1)";
    if let Some(zone) = zone
        && wallet.query(known, &[zone.into()])?.iter().next().is_none()
    {
        return Err(Error::new(format!("{zone} is not the name of a zone, such as Europe/Paris")));
    }
    set_zone(zone.unwrap_or("UTC"))?;
    let bar = progress("Reading", Some(total));
    for (table, select) in &queries {
        copy(wallet, source, (table, select), &bar).map_err(|error| about(table, error))?;
    }
    set_zone("UTC")?;
    if schema.has_local_times() && zone.is_none() {
        wallet.batch(
            "INSERT INTO import_notes VALUES ('time zone', 'every time',
                 'read as UTC, though this schema has the local time of Wallet''s server. Name that zone with --time-zone.')",
        )?;
    }
    if schema.has_one_duo_type() {
        wallet.batch(
            "INSERT INTO import_notes SELECT 'Duo layout', 'type duo',
                 'a get gives the labelled keys and host, as since Wallet 1.2. Only duo-pam gives pam_duo.conf.'
             WHERE EXISTS (SELECT FROM import_duo)",
        )?;
    }
    Ok(())
}

fn about(table: &Table, error: Error) -> Error {
    Error { message: format!("cannot read Wallet's table {}: {error}", table.name), ..error }
}

fn copy(
    wallet: &Connection,
    source: &mut dyn Source,
    (table, select): (&Table, &str),
    bar: &ProgressBar,
) -> Result<()> {
    let columns: Vec<_> = table.columns.split(", ").collect();
    let name = columns.iter().position(|&column| column == "ob_name");
    // Each with its count, and the start of the first such row.
    let mut repairs = BTreeMap::<_, (u64, String)>::new();
    let mut writer = Writer::new(wallet, table.name)?;
    source.each_row(select, &mut |row| {
        let key = || {
            let start = row.iter().take(2).map(|value| text::decode(value.unwrap_or_default()));
            text::escaped(&start.collect::<Vec<_>>().join(" "))
        };
        for (&column, &value) in columns.iter().zip(row) {
            let note =
                |repair| repairs.entry((column, repair)).or_insert_with(|| (0, key())).0 += 1;
            let value = value.map(|bytes| read(column, bytes, note)).transpose();
            let value = value.map_err(|error| Error {
                detail: Some(format!("The row begins with {}.", key())),
                ..error
            });
            writer.text(value?.flatten().as_deref());
        }
        if let Some(name) = name {
            writer.bytes(row[name]);
        }
        bar.inc(1);
        writer.end_row()
    })?;
    writer.finish()?;
    for ((column, repair), (count, first)) in repairs {
        let (kind, outcome) = repair.kind_and_outcome();
        let subject = format!("{}.{column}", table.name);
        let outcome = format!("{outcome} (rows: {count}; the first begins with {first})");
        let note = [kind.into(), (&subject).into(), (&outcome).into()];
        wallet.query("INSERT INTO import_notes VALUES ($1, $2, $3)", &note)?;
    }
    Ok(())
}

fn read<'a>(
    column: &str,
    bytes: &'a [u8],
    mut note: impl FnMut(Repair),
) -> Result<Option<Cow<'a, str>>> {
    let mut value = text::decode(bytes);
    if matches!(value, Cow::Owned(_)) {
        note(Repair::Latin1);
    }
    if value.contains('\0') {
        note(Repair::Nul);
        value = value.replace('\0', "\u{fffd}").into();
    }
    if !column.ends_with("_on") && column != "ob_expires" {
        return Ok(Some(value));
    }
    if value.is_empty() || value.starts_with("0000-00-00") {
        let is_required = matches!(column, "ah_on" | "oh_on" | "ob_created_on" | "ob_stored_on");
        note(if is_required { Repair::ZeroAsEpoch } else { Repair::ZeroAsNull });
        return Ok(is_required.then(|| "1970-01-01".into()));
    }
    if !text::is_iso_time(&value) {
        let message = format!("{column} holds {}, which is not a time", text::escaped(&value));
        return Err(Error::new(message).with_hint("Write it as 2037-01-31 12:00:00, in UTC."));
    }
    Ok(Some(value))
}
