//! `wallet ls`.

use serde_json::Value;

use crate::error::Result;
use crate::output::{cell, time};
use crate::session::Session;

#[derive(clap::Args)]
pub struct Args {
    /// Only the names that begin with this
    prefix: Option<String>,
    /// Add what you may do to each
    #[arg(short, long)]
    long: bool,
    /// List the destroyed objects that can be restored, and until when
    #[arg(long, conflicts_with = "long")]
    destroyed: bool,
}

pub fn run(session: &Session, args: &Args) -> Result<()> {
    let function = if args.destroyed { "wallet_destroyed_objects" } else { "wallet_my_objects" };
    let rows = format!(
        "(SELECT * FROM {function}() WHERE starts_with(name, $1)
          ORDER BY name COLLATE \"C\", type COLLATE \"C\")"
    );
    session.print_rows(&rows, &[args.prefix.as_deref().unwrap_or_default().into()], |row| {
        let object = format!("{} {}", cell(&row["type"]), cell(&row["name"]));
        if args.destroyed {
            format!("{object}  kept until {}", time(&row["kept_until"]))
        } else if args.long {
            let actions = row["actions"].as_array().into_iter().flatten().filter_map(Value::as_str);
            format!("{object}  {}", actions.collect::<Vec<_>>().join(","))
        } else {
            object
        }
    })
}
