//! What `wallet_doctor` and `wallet_verify` say of links.

use super::sync::{self, Differences, Mode};
use super::{given, manage, triggers};
use crate::error::{Error, Result};
use crate::pg::db;
use crate::protect::table::Table;

const SYNC: &str = "Call wallet_link_sync for each of them.";

fn find(offenders: &str, found: &str, hint: &str) -> Result<()> {
    let sql =
        format!("SELECT string_agg(name, ', ' ORDER BY name) FROM ({offenders} LIMIT 50) o (name)");
    match db::row::<Option<String>>(&sql, &[]).flatten() {
        Some(offenders) => Err(Error::wrong_state(format!("{found}: {offenders}")).hint(hint)),
        None => Ok(()),
    }
}

/// SQL for how many of the triggers that follow rows the link's part has, enabled in those ways.
fn followers(enabled: &str) -> String {
    format!(
        "(SELECT count(*) FROM pg_trigger WHERE tgrelid = li_part AND tgfoid = 'wallet.follow_link'::regproc
          AND tgname IN ('{}') AND tgenabled IN ({enabled}))",
        triggers::FOLLOWERS.join("', '")
    )
}

/// Faults that only going behind the event triggers can cause.
pub fn errors() -> Result<()> {
    // 0.1.0 made only three, which a restored dump still has.
    let expected = format!(
        "(SELECT 3 + count(*) FROM pg_trigger WHERE tgrelid = li_part AND tgname = '{}')",
        triggers::CHECK
    );
    find(
        &format!(
            "SELECT DISTINCT li_part::text FROM wallet.links WHERE {} < {expected}",
            followers("'A', 'O'")
        ),
        "scopes or roles no longer follow the rows of these tables, whose triggers are off or gone",
        SYNC,
    )?;
    find(
        "SELECT DISTINCT li_part::text || '.' || name FROM wallet.links,
             unnest(ARRAY[li_key_column, li_parent_column, li_user_column, li_role_column, li_group_column, li_expires_column]) name
         WHERE name IS NOT NULL AND NOT EXISTS (SELECT FROM pg_attribute WHERE attrelid = li_part AND attname::text = name)",
        "these linked columns are gone",
        "Give each back its name, or unlink its table and link it again.",
    )
}

pub fn warnings() -> Result<()> {
    find(
        &format!("SELECT DISTINCT li_table::text FROM wallet.links WHERE {} < 4", followers("'A'")),
        "links would miss changes by a subscription or under session_replication_role to these tables",
        SYNC,
    )?;
    find(
        "SELECT DISTINCT tgrelid::regclass::text FROM pg_trigger
         WHERE tgfoid = 'wallet.follow_link'::regproc AND tgrelid NOT IN (SELECT li_part::oid FROM wallet.links)",
        "these tables have a link's triggers but no link, so their rows give no scopes or roles",
        "A schema-only copy leaves links out. Link each table again, or call wallet_unlink.",
    )?;
    find(
        "SELECT format('%s (%s)', wr_table, count(*)) FROM wallet.waiting_rows WHERE wr_link IS NOT NULL GROUP BY wr_table",
        "rows of these tables give nothing, since a user, scope or role that they name is missing or withheld",
        "wallet.waiting_rows lists them. Mend or delete those rows, and call wallet_link_sync.",
    )?;
    find(
        &format!(
            "SELECT format('%s (%s)', li_table, count(*)) FROM {} JOIN wallet.links ON li_id = link WHERE is_stale GROUP BY li_table",
            given::all()
        ),
        "rows of these tables name users who have been renamed, and who still hold their roles",
        "Update the rows. ag_former_name in wallet.assignments has the old names.",
    )?;
    find(
        &format!(
            "SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = '{}' AND tgenabled = 'D'",
            triggers::CHECK
        ),
        "triggers are disabled on these tables, so their rows are followed but not checked",
        "Run ALTER TABLE … ENABLE TRIGGER USER.",
    )
}

/// Reads every linked table whole.
pub fn verify() -> Result<String> {
    let (tables, mut faults) = (manage::tables(), Vec::new());
    for &root in &tables {
        let name = Table::find(root)?.name;
        let Differences { count, examples } = sync::run(root, Mode::Count, |_| true)?;
        if count > 0 {
            faults.push(format!("{name} ({count}: {})", examples.join("; ")));
        }
    }
    if faults.is_empty() {
        return Ok(format!("{} linked tables match their rows", tables.len()));
    }
    Err(Error::wrong_state(format!(
        "the wallet differs from the rows of these tables: {}",
        faults.join(", ")
    ))
    .hint(SYNC))
}
