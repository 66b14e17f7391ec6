//! `wallet folder`.

use clap::Subcommand;

use crate::error::Result;
use crate::name;
use crate::output::cell;
use crate::session::Session;

#[derive(Subcommand)]
pub enum Command {
    /// Give a folder to ACLs, in place of whoever had it
    ///
    /// A folder decides for the objects below it that have no owner.
    Grant {
        #[command(flatten)]
        folder: Folder,
        #[command(flatten)]
        acls: Acls,
    },
    /// Give PREFIX + KEY/ to those who hold privileges in the scope TYPE:KEY, for every KEY
    GrantByScope {
        #[command(flatten)]
        folder: Folder,
        /// A scope type
        #[arg(value_name = "TYPE")]
        scope_type: String,
        /// The privilege of readers
        read: String,
        /// The privilege of writers
        write: Option<String>,
        /// The privilege of managers
        manage: Option<String>,
    },
    /// Take a folder's grants away; its objects stay, and a folder above it takes them over
    Revoke(Folder),
    /// List the folders, and who has them
    List,
}

#[derive(clap::Args)]
pub struct Folder {
    /// The folder, such as shop/
    #[arg(value_parser = name::folder)]
    prefix: String,
}

#[derive(clap::Args)]
#[group(required = true)]
pub struct Acls {
    /// Who may get and show
    #[arg(long, value_name = "ACL")]
    readers: Option<String>,
    /// Who may also store and create
    #[arg(long, value_name = "ACL")]
    writers: Option<String>,
    /// Who may also rename, destroy and restore
    #[arg(long, value_name = "ACL")]
    managers: Option<String>,
}

/// Readers, writers and managers are ACLs, or in a folder by scope privileges.
const FOLDERS: &str = "(
    SELECT fo_prefix AS prefix, sy_name AS scope_type,
           coalesce(r.ac_name, rp.pr_name) AS readers, coalesce(w.ac_name, wp.pr_name) AS writers,
           coalesce(m.ac_name, mp.pr_name) AS managers
    FROM wallet.folders
    LEFT JOIN wallet.scope_types ON sy_id = fo_scope_type
    LEFT JOIN wallet.acls r ON r.ac_id = fo_readers
    LEFT JOIN wallet.acls w ON w.ac_id = fo_writers
    LEFT JOIN wallet.acls m ON m.ac_id = fo_managers
    LEFT JOIN wallet.privileges rp ON rp.pr_id = fo_read_privilege
    LEFT JOIN wallet.privileges wp ON wp.pr_id = fo_write_privilege
    LEFT JOIN wallet.privileges mp ON mp.pr_id = fo_manage_privilege
    ORDER BY fo_prefix)";

pub fn run(session: &Session, command: &Command) -> Result<()> {
    match command {
        Command::Grant { folder, acls: Acls { readers, writers, managers } } => {
            let [readers, writers, managers] = [readers, writers, managers].map(Option::as_deref);
            let params = [(&folder.prefix).into(), readers.into(), writers.into(), managers.into()];
            session.change("wallet_folder_by_acl($1, $2, $3, $4)", &params)
        }
        Command::GrantByScope { folder, scope_type, read, write, manage } => {
            let [write, manage] = [write, manage].map(|privilege| privilege.as_deref().into());
            let params = [(&folder.prefix).into(), scope_type.into(), read.into(), write, manage];
            session.change("wallet_folder_by_scope($1, $2, $3, $4, $5)", &params)
        }
        Command::Revoke(Folder { prefix }) => {
            session.change("wallet_folder_delete($1)", &[prefix.into()])
        }
        Command::List => session.print_rows(FOLDERS, &[], |row| {
            let mut line = cell(&row["prefix"]);
            for column in ["scope_type", "readers", "writers", "managers"] {
                if !row[column].is_null() {
                    line += &format!("  {}: {}", column.replace('_', " "), cell(&row[column]));
                }
            }
            line
        }),
    }
}
