//! Putting the triggers on a linked table, and keeping them there.

use super::definition::Link;
use crate::pg::{self, db};
use crate::protect::table::{Table, identifier, run_ddl};

/// Triggers fire in the order of their names. This one is ahead of the application's own, which
/// may need the scope or role that the new row gives.
const INSERTS: &str = "!wallet_follow_inserts";
const DELETES: &str = "wallet_follow_rows";
const UPDATES: &str = "wallet_follow_updates";
const STATEMENTS: &str = "wallet_follow_statement";
/// These fire always, under `session_replication_role` and for a subscription too.
pub const FOLLOWERS: [&str; 4] = [INSERTS, DELETES, UPDATES, STATEMENTS];
/// This one never fires, and is the owner's to disable. That says that rows may name what is not there.
pub const CHECK: &str = "wallet_check_rows";

const CALL: &str = "EXECUTE FUNCTION wallet.follow_link()";

pub fn names() -> Vec<String> {
    FOLLOWERS.into_iter().chain([CHECK]).map(str::to_owned).collect()
}

/// Each trigger of ours on the part: its name, how it is enabled, and whether it is a copy of the
/// parent's.
fn found_on(part: &Table) -> Vec<(String, String, bool)> {
    db::rows(
        "SELECT tgname::text, tgenabled::text, tgparentid <> 0 FROM pg_trigger
         WHERE tgrelid = $1 AND tgfoid = 'wallet.follow_link'::regproc",
        &[&part.id],
    )
}

fn drop_where(part: &Table, is_unwanted: impl Fn(&str) -> bool) {
    for (name, _, is_copy) in found_on(part) {
        if !is_copy && is_unwanted(&name) {
            run_ddl(part.owner, &format!("DROP TRIGGER {} ON {}", identifier(&name), part.name));
        }
    }
}

/// A partition's copies of the row triggers go with the originals.
pub fn remove(part: &Table) {
    drop_where(part, |_| true);
}

pub fn has_any(part: &Table) -> bool {
    !found_on(part).is_empty()
}

/// The condition also stops a linked column from being dropped or rewritten unnoticed. Unlike
/// `UPDATE OF` it sees what other triggers did to the row, and it compares text as the link does.
fn changes(root: &Table) -> String {
    let links = Link::of_part(root.id);
    let differs = |column: &str| {
        let column = identifier(column);
        format!(
            "OLD.{column}::text COLLATE \"C\" IS DISTINCT FROM NEW.{column}::text COLLATE \"C\""
        )
    };
    links.iter().flat_map(Link::columns).map(differs).collect::<Vec<_>>().join(" OR ")
}

fn follow_updates(root: &Table, condition: &str) {
    let name = &root.name;
    run_ddl(
        root.owner,
        &format!(
            "CREATE OR REPLACE TRIGGER {UPDATES} AFTER UPDATE ON {name} FOR EACH ROW WHEN ({condition}) {CALL}"
        ),
    );
}

/// Writes them all afresh. PostgreSQL copies the row triggers to the partitions.
pub fn install(root: &Table) {
    let (name, parts) = (&root.name, root.parts());
    for part in &parts {
        drop_where(part, |name| name != CHECK && !FOLLOWERS.contains(&name));
        let events = "INSERT OR UPDATE OR DELETE OR TRUNCATE";
        let sql = format!(
            "CREATE OR REPLACE TRIGGER {STATEMENTS} AFTER {events} ON {} {CALL}",
            part.name
        );
        run_ddl(part.owner, &sql);
    }
    let mut sql = format!(
        "CREATE OR REPLACE TRIGGER {} AFTER INSERT ON {name} FOR EACH ROW {CALL};
         CREATE OR REPLACE TRIGGER {DELETES} AFTER DELETE ON {name} FOR EACH ROW {CALL};",
        identifier(INSERTS)
    );
    if !found_on(root).iter().any(|(name, ..)| name == CHECK) {
        sql += &format!(
            "CREATE OR REPLACE TRIGGER {CHECK} AFTER INSERT ON {name} FOR EACH ROW WHEN (false) {CALL}"
        );
    }
    run_ddl(root.owner, &sql);
    follow_updates(root, &changes(root));
    parts.iter().for_each(switch_on);
}

/// Lets the linked columns change type, until the next `install`.
pub fn loosen(root: &Table) {
    follow_updates(root, "true");
    root.parts().iter().for_each(switch_on);
}

pub fn switch_on(part: &Table) {
    for (name, enabled, _) in found_on(part) {
        if enabled != "A" && FOLLOWERS.contains(&&*name) {
            pg::trigger::enable_always(part.id, part.owner, &name);
        }
    }
}

/// Undoes whatever a command has done to them. Returns whether one had gone.
pub fn keep(root: &Table) -> bool {
    let parts = root.parts();
    let is_whole = |part: &Table| {
        let found = found_on(part);
        let is_expected = |name: &str| name == CHECK || FOLLOWERS.contains(&name);
        found.len() == FOLLOWERS.len() + 1 && found.iter().all(|(name, ..)| is_expected(name))
    };
    let are_whole = parts.iter().all(is_whole);
    if are_whole {
        parts.iter().for_each(switch_on);
    } else {
        install(root);
    }
    !are_whole
}
