//! The commands on objects.

use clap::{Args, Subcommand};

use crate::error::Result;
use crate::file::FileOptions;
use crate::name::Object;
use crate::output::{cell, time, unprefixed};
use crate::session::{self, Session};
use crate::{expiry, secret};

#[derive(Subcommand)]
pub enum Command {
    /// Print a secret, or write it to the file that -f names
    ///
    /// A missing object is autocreated. A new file has mode 0600. An old one keeps its links, owner
    /// and group, and its data stays as FILE.bak. A keytab's keys are added to those in the file.
    Get {
        #[command(flatten)]
        object: Object,
        /// An earlier version, as `wallet versions` lists them
        #[arg(long, value_name = "N")]
        version: Option<i32>,
    },
    /// Store a secret from the argument, the file that -f names, or standard input
    ///
    /// A missing object is autocreated. The bytes are kept exactly as they are.
    Store {
        #[command(flatten)]
        object: Object,
        #[command(flatten)]
        input: secret::Input,
    },
    /// Generate a new secret, even for an unchanging object, and give it as get does
    Update(Object),
    /// Print yes if the object exists, or no
    Check(Object),
    /// Print an object's metadata and ACLs
    Show(Object),
    /// Print an object's history
    History(Object),
    /// List the versions that are kept: number, time, size, and who stored it from where
    Versions(Object),
    /// Make an object
    Create(Object),
    /// Make an object with the owner that the site's default_owner hook gives it
    Autocreate(Object),
    /// Rename an object
    Rename {
        #[command(flatten)]
        object: Object,
        /// Its new name
        new_name: String,
    },
    /// Destroy an object; its history stays
    Destroy(Object),
    /// Bring back a destroyed object, with its versions and ACLs; `wallet ls --destroyed` lists them
    Restore(Object),
    /// Remove for good what is kept of a destroyed object
    Purge(Object),
    /// Print or set an object's owner
    Owner {
        #[command(flatten)]
        object: Object,
        /// The new owner ACL, or '' for none
        acl: Option<String>,
    },
    /// Print the ACL that alone decides an action
    Getacl(Action),
    /// Set the ACL that alone decides an action
    Setacl {
        #[command(flatten)]
        action: Action,
        /// An ACL's name or id, or '' for none
        acl: String,
    },
    /// Print or set an object's comment
    Comment {
        #[command(flatten)]
        object: Object,
        /// The new comment, or '' for none
        comment: Option<String>,
    },
    /// Print or set when an object expires
    Expires {
        #[command(flatten)]
        object: Object,
        /// Such as 2037-01-31, '31 Jan 2037' or 2037-01-31T12:00:00+01:00, or '' for never
        date: Option<String>,
        /// Such as 12:00 or 12:00:00+01:00; UTC unless it has a zone
        time: Option<String>,
    },
    /// Set or clear a flag
    #[command(subcommand)]
    Flag(FlagCommand),
    /// Print the values of an attribute, one on each line
    Getattr(Attribute),
    /// Replace the values of an attribute
    Setattr {
        #[command(flatten)]
        attribute: Attribute,
        /// The new values, or '' for none
        #[arg(required = true)]
        values: Vec<String>,
    },
}

#[derive(Subcommand)]
pub enum FlagCommand {
    /// Set a flag
    Set(Flag),
    /// Clear a flag
    Clear(Flag),
}

#[derive(Args)]
pub struct Action {
    #[command(flatten)]
    object: Object,
    /// get, store, show, destroy or flags
    action: String,
}

#[derive(Args)]
pub struct Flag {
    #[command(flatten)]
    object: Object,
    /// locked or unchanging
    flag: String,
}

#[derive(Args)]
pub struct Attribute {
    #[command(flatten)]
    object: Object,
    /// enctypes or sync, on a keytab
    attribute: String,
}

const SHOW_AS_JSON: &str = "json_build_object(
        'type', ob_type, 'name', ob_name, 'owner', wallet_object_owner($1, $2),
        'acls', (SELECT json_object_agg(action, wallet_object_acl($1, $2, action))
                 FROM unnest('{get,store,show,destroy,flags}'::text[]) action),
        'expires', ob_expires, 'comment', ob_comment, 'flags', ob_flags, 'version', ob_version,
        'created_by', ob_created_by, 'created_from', ob_created_from, 'created_on', ob_created_on,
        'stored_by', ob_stored_by, 'stored_from', ob_stored_from, 'stored_on', ob_stored_on,
        'downloaded_by', ob_downloaded_by, 'downloaded_from', ob_downloaded_from,
        'downloaded_on', ob_downloaded_on)
    FROM wallet.object_details WHERE ob_type = $1 AND ob_name = $2";

pub fn run(session: &Session, command: &Command, file: &FileOptions) -> Result<()> {
    let change = |function: &str, object: &Object, more: &[&String]| {
        let params = object.and(more);
        session.change(&format!("wallet_object_{function}({})", places(1, params.len())), &params)
    };
    match command {
        Command::Get { object, version } => secret::get(session, object, *version, file),
        Command::Store { object, input } => secret::store(session, object, input, file),
        Command::Update(object) => secret::update(session, object, file),
        Command::Check(object) => {
            session.print_exists("wallet_object_exists($1, $2)", &object.and(&[]))
        }
        Command::Show(object) => {
            session.print_layout("wallet_object_show($1, $2)", SHOW_AS_JSON, &object.and(&[]))
        }
        Command::History(object) => history(session, object),
        Command::Versions(object) => {
            session.print_rows("wallet_object_versions($1, $2)", &object.and(&[]), |row| {
                let [version, size, by, from] =
                    ["version", "size", "stored_by", "stored_from"].map(|key| cell(&row[key]));
                format!("{version}  {}  {size} bytes  by {by} from {from}", time(&row["stored_on"]))
            })
        }
        Command::Restore(object) => change("restore", object, &[]),
        Command::Purge(object) => change("purge", object, &[]),
        Command::Create(object) => change("create", object, &[]),
        Command::Autocreate(object) => change("autocreate", object, &[]),
        Command::Rename { object, new_name } => change("rename", object, &[new_name]),
        Command::Destroy(object) => change("destroy", object, &[]),
        Command::Owner { object, acl: Some(acl) } => change("set_owner", object, &[acl]),
        Command::Owner { object, acl: None } => {
            session.print_field("owner", "wallet_object_owner($1, $2)", &object.and(&[]))
        }
        Command::Getacl(Action { object, action }) => {
            session.print_field("ACL", "wallet_object_acl($1, $2, $3)", &object.and(&[action]))
        }
        Command::Setacl { action: Action { object, action }, acl } => {
            change("set_acl", object, &[action, acl])
        }
        Command::Comment { object, comment: Some(text) } => change("set_comment", object, &[text]),
        Command::Comment { object, comment: None } => {
            session.print_field("comment", "wallet_object_comment($1, $2)", &object.and(&[]))
        }
        Command::Expires { object, date: Some(date), time } => {
            set_expiry(session, object, date, time.as_deref())
        }
        Command::Expires { object, date: None, .. } => {
            let time = "date_trunc('second', wallet_object_expires($1, $2))";
            let call = if session.json {
                format!("to_json({time}) #>> '{{}}'")
            } else {
                format!("{time}::timestamp")
            };
            session.print_field("expiration", &call, &object.and(&[]))
        }
        Command::Flag(FlagCommand::Set(Flag { object, flag })) => {
            change("set_flag", object, &[flag])
        }
        Command::Flag(FlagCommand::Clear(Flag { object, flag })) => {
            change("clear_flag", object, &[flag])
        }
        Command::Getattr(Attribute { object, attribute }) => session.print_layout(
            "string_agg(value || chr(10), '') FROM unnest(wallet_object_attr($1, $2, $3)) value",
            "to_json(wallet_object_attr($1, $2, $3))",
            &object.and(&[attribute]),
        ),
        Command::Setattr { attribute: Attribute { object, attribute }, values } => {
            let values = if *values == [""] { &[][..] } else { values };
            let more: Vec<_> = [attribute].into_iter().chain(values).collect();
            let array = places(4, 3 + values.len());
            let call = format!("wallet_object_set_attr($1, $2, $3, ARRAY[{array}]::text[])");
            session.change(&call, &object.and(&more))
        }
    }
}

/// `$first, ..., $last`.
fn places(first: usize, last: usize) -> String {
    (first..=last).map(|number| format!("${number}")).collect::<Vec<_>>().join(", ")
}

fn history(session: &Session, object: &Object) -> Result<()> {
    let as_json = format!(
        "to_json(ARRAY(SELECT {} FROM wallet.object_history h JOIN wallet.objects ON oh_object = ob_id
                       WHERE ob_type = $1 AND ob_name = $2 ORDER BY oh_id + 0))",
        unprefixed("h")
    );
    session.print_layout("wallet_object_history($1, $2)", &as_json, &object.and(&[]))
}

fn set_expiry(session: &Session, object: &Object, date: &str, time: Option<&str>) -> Result<()> {
    let text = time.map_or_else(|| date.to_owned(), |time| format!("{date} {time}"));
    let text = expiry::normalize(&text);
    let order = expiry::field_order(&text)?;
    session.transaction(|connection| {
        session::value(connection, "set_config('DateStyle', $1, true)", &[order.into()])?;
        let call = "wallet_object_set_expires($1, $2, $3::text)";
        session::value(connection, call, &object.and(&[&text]))
    })?;
    session.done()
}
