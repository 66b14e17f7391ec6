//! `wallet report`: the extension's reports, in the layouts of `wallet-report`.

use std::io::{self, BufWriter, Write};

use clap::Subcommand;

use crate::error::{Context, Result};
use crate::name::Object;
use crate::output::CANNOT_PRINT;
use crate::pq::Param;
use crate::session::Session;

#[derive(Subcommand)]
pub enum Command {
    /// All ACLs
    Acls {
        #[command(subcommand)]
        search: Option<Acls>,
    },
    /// All objects
    Objects {
        #[command(subcommand)]
        search: Option<Objects>,
    },
    /// Names that the site's hooks reject
    #[command(subcommand)]
    Audit(Audit),
    /// The entries of the ACLs that own the matching objects
    Owners {
        /// A pattern for LIKE, such as %
        #[arg(value_name = "TYPE")]
        object_type: String,
        /// A pattern for LIKE, such as db/%
        name: String,
    },
    /// Who can reach an object, and through which entry
    Access(Object),
    /// The schemes of ACL entry
    Schemes,
    /// The types of object
    Types,
}

#[derive(Subcommand)]
pub enum Acls {
    /// Sets of ACLs that have the same entries
    Duplicate,
    /// ACLs with no entries
    Empty,
    /// ACLs with a matching entry
    Entry {
        /// The entry's scheme
        scheme: String,
        /// Part of its identifier [default: any]
        identifier: Option<String>,
    },
    /// ACLs in which this one is nested
    Nesting {
        /// An ACL's name or id
        acl: String,
    },
    /// ACLs that no object names
    Unused,
}

#[derive(Subcommand)]
pub enum Objects {
    /// Objects that name the ACL as owner or for any action
    Acl {
        /// An ACL's name or id
        acl: String,
    },
    /// Objects that expire soon or have expired
    Expiring {
        /// A number of days, or an interval such as '12 hours'
        #[arg(default_value = "30")]
        within: String,
    },
    /// Objects with the flag set
    Flag {
        /// locked or unchanging
        flag: String,
    },
    /// The history of all objects
    History,
    /// Objects that the is_for_host hook gives to the host
    Host {
        /// The host's name
        host: String,
    },
    /// Objects that the ACL owns
    Owner {
        /// An ACL's name or id, or null for objects with no owner
        acl: String,
    },
    /// Objects of one type
    Type {
        /// Such as file or keytab
        #[arg(value_name = "TYPE")]
        object_type: String,
    },
    /// Files in which nothing has ever been stored
    Unstored,
    /// Objects that nobody has ever fetched
    Unused,
}

#[derive(Subcommand)]
pub enum Audit {
    /// Audit the ACLs
    #[command(subcommand)]
    Acls(Rule),
    /// Audit the objects
    #[command(subcommand)]
    Objects(Rule),
}

#[derive(Subcommand)]
pub enum Rule {
    /// Those whose names the site's hook rejects
    Name,
}

// Each is SQL for the line that a row makes.
const ACL: &str = "format('%s (ACL ID: %s)', name, id)";
const ACL_NAMES: &str = "array_to_string(names, ' ')";
const OBJECT: &str = "concat_ws(' ', type, name)";
const EXPIRY: &str = "concat_ws(' ', type, name, expires::timestamp(0))";
const EVENT: &str = "concat_ws(' ', date_trunc('second', happened)::timestamp, principal, type, name, action, host)";
const ENTRY: &str = "concat_ws(' ', scheme, identifier)";
const CLASS: &str = "concat_ws(' ', name, class)";
const ACCESS: &str = "concat_ws(' ', action, coalesce(principal, '*'), source, acl,
    '(' || scheme || ' ' || identifier || coalesce(' in ' || nullif(entry_acl, acl), '') || ')',
    'until ' || expires::timestamp(0), 'blocked: ' || blocked)";

pub fn run(session: &Session, command: &Command) -> Result<()> {
    let list = |call, layout, params: &[Param]| list(session, call, layout, params);
    match command {
        Command::Acls { search } => match search {
            None => list("acls()", ACL, &[]),
            Some(Acls::Duplicate) => list("acls_duplicate()", ACL_NAMES, &[]),
            Some(Acls::Empty) => list("acls_empty()", ACL, &[]),
            Some(Acls::Entry { scheme, identifier }) => {
                let identifier = identifier.as_deref().unwrap_or_default();
                list("acls_entry($1, $2)", ACL, &[scheme.into(), identifier.into()])
            }
            Some(Acls::Nesting { acl }) => list("acls_nesting($1)", ACL, &[acl.into()]),
            Some(Acls::Unused) => list("acls_unused()", ACL, &[]),
        },
        Command::Objects { search } => match search {
            None => list("objects()", OBJECT, &[]),
            Some(Objects::Acl { acl }) => list("objects_acl($1)", OBJECT, &[acl.into()]),
            Some(Objects::Expiring { within }) => {
                // The server would take a bare number for seconds.
                let unit = if within.trim().parse::<f64>().is_ok() { " days" } else { "" };
                list("objects_expiring($1)", EXPIRY, &[Param::Text(&format!("{within}{unit}"))])
            }
            Some(Objects::Flag { flag }) => list("objects_flag($1)", OBJECT, &[flag.into()]),
            Some(Objects::History) => list("objects_history()", EVENT, &[]),
            Some(Objects::Host { host }) => list("objects_host($1)", OBJECT, &[host.into()]),
            Some(Objects::Owner { acl }) if acl.eq_ignore_ascii_case("null") => {
                list("objects_unowned()", OBJECT, &[])
            }
            Some(Objects::Owner { acl }) => list("objects_owner($1)", OBJECT, &[acl.into()]),
            Some(Objects::Type { object_type }) => {
                list("objects_type($1)", OBJECT, &[object_type.into()])
            }
            Some(Objects::Unstored) => list("objects_unstored()", OBJECT, &[]),
            Some(Objects::Unused) => list("objects_unused()", OBJECT, &[]),
        },
        Command::Audit(Audit::Acls(Rule::Name)) => list("audit_acl_names()", ACL, &[]),
        Command::Audit(Audit::Objects(Rule::Name)) => list("audit_object_names()", OBJECT, &[]),
        Command::Owners { object_type, name } => {
            list("owners($1, $2)", ENTRY, &[object_type.into(), name.into()])
        }
        Command::Access(object) => list("access($1, $2)", ACCESS, &object.and(&[])),
        Command::Schemes => list("schemes()", CLASS, &[]),
        Command::Types => list("types()", CLASS, &[]),
    }
}

/// Prints each row as it arrives, since the history can be far larger than memory.
fn list(session: &Session, call: &str, layout: &str, params: &[Param]) -> Result<()> {
    let (column, open, between, after, close) = match session.json {
        true => ("to_json(r)", "[", ",\n", "", "]\n"),
        false => (layout, "", "", "\n", ""),
    };
    let sql = format!("SELECT {column} FROM wallet_report_{call} r");
    let mut out = BufWriter::new(io::stdout().lock());
    let mut is_empty = true;
    session.transaction(|connection| {
        connection.for_each_row(&sql, params, |row| {
            let before = if std::mem::take(&mut is_empty) { open } else { between };
            write!(out, "{before}{}{after}", row.text(0)?.unwrap_or_default()).context(CANNOT_PRINT)
        })
    })?;
    let before = if is_empty { open } else { "" };
    write!(out, "{before}{close}").and_then(|()| out.flush()).context(CANNOT_PRINT)
}
