//! Taking over a Wallet site. The client fills temporary tables with the source's rows, the scripts
//! here decide what becomes of each, and then the client sends the secrets, which no such table holds.

pub mod secrets;

use crate::acl::authority::Authority;
use crate::acl::scheme;
use crate::error::{Error, Result};
use crate::history::{self, denial::Attempt};
use crate::identity::Caller;
use crate::input;
use crate::object::kind::keytab::unusable;
use crate::pg::time::Timestamp;
use crate::pg::transaction::{self, Local};
use crate::pg::{db, load_mode};

/// In order. Each adds to `import_notes` whatever it cannot carry over exactly.
const STEPS: [&str; 6] = [
    include_str!("names.sql"),
    include_str!("acls.sql"),
    include_str!("history.sql"),
    include_str!("files.sql"),
    include_str!("objects.sql"),
    include_str!("settle.sql"),
];

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Closed,
    Staging,
    /// The wallet had no objects, so every secret in it is one that this transaction sent.
    Loaded,
}

thread_local! {
    static PHASE: Local<Phase> = const { Local::unset() };
}

fn enter(phase: Phase) {
    PHASE.with(|current| current.set(phase));
}

fn require(caller: &Caller, phase: Phase) -> Result<()> {
    Authority::Superuser.require(caller, Attempt::new("import", None), "import")?;
    if !load_mode::triggers_are_off() || PHASE.with(Local::get).unwrap_or(Phase::Closed) != phase {
        return Err(Error::wrong_state(
            "this step of an import is out of order, or outside load mode",
        )
        .hint("Use the command wallet import."));
    }
    Ok(())
}

pub fn begin(caller: &Caller) -> Result<()> {
    require(caller, Phase::Closed)?;
    db::load(include_str!("stage.sql"));
    // Now, if that is sure already, and not after the whole source has been read.
    if db::row::<()>("SELECT FROM wallet.admin_history WHERE ad_action = 'import'", &[]).is_none() {
        require_unused()?;
    }
    enter(Phase::Staging);
    Ok(())
}

/// ACL ids are kept, so even one that only the history remembers could collide.
fn require_unused() -> Result<()> {
    let obstacle: Option<String> = db::row(
        "(SELECT format('the object %s:%s', ob_type, ob_name) FROM wallet.objects LIMIT 1)
         UNION ALL (SELECT format('the destroyed object %s:%s', do_type, do_name) FROM wallet.destroyed_objects LIMIT 1)
         UNION ALL (SELECT format('the folder %s', fo_prefix) FROM wallet.folders LIMIT 1)
         UNION ALL (SELECT format('the ACL %s (id %s)', ac_name, ac_id) FROM wallet.acls WHERE ac_id <> 1 LIMIT 1)
         UNION ALL (SELECT format('history of the object %s:%s', oh_type, oh_name) FROM wallet.object_history LIMIT 1)
         UNION ALL (SELECT format('history of the ACL id %s', ah_acl) FROM wallet.acl_history WHERE ah_acl <> 1 LIMIT 1)",
        &[],
    );
    obstacle.map_or(Ok(()), |obstacle| {
        Err(Error::wrong_state(format!("cannot import: the wallet already holds {obstacle}"))
            .hint("Import into a new database, straight after wallet init."))
    })
}

/// Returns when the same rows were imported before, if they were. Then nothing changes.
pub fn load(caller: &Caller, source: &str) -> Result<Option<String>> {
    require(caller, Phase::Staging)?;
    db::load(include_str!("survey.sql"));
    let earlier: Option<(Timestamp, bool)> = db::row(
        "SELECT ad_on, ad_new->>'fingerprint' = (SELECT fingerprint FROM pg_temp.import_survey)
         FROM wallet.admin_history WHERE ad_action = 'import'",
        &[],
    );
    match earlier {
        Some((on, true)) => {
            enter(Phase::Closed);
            return Ok(Some(on.to_string()));
        }
        Some((on, false)) => {
            return Err(Error::wrong_state(format!(
                "cannot import: the wallet already holds an import of other data, made on {on}"
            ))
            .detail("The source's rows or files are not the ones that were imported then.")
            .hint("Import into a new database, straight after wallet init."));
        }
        None => require_unused()?,
    }
    stop_at_obstacle()?;
    for step in STEPS {
        db::load(step);
        stop_at_obstacle()?;
    }
    list_unusable_keytabs();
    secrets::check_sizes()?;
    secrets::generate_passwords(caller)?;
    record(caller, source);
    transaction::commit_durably();
    enter(Phase::Loaded);
    Ok(None)
}

fn list_unusable_keytabs() {
    let note = |subject: &str, error: Error| {
        let remedy = error.hint.or(error.detail).map(|remedy| format!(". {remedy}"));
        let outcome = format!("{}{}", error.message, remedy.unwrap_or_default());
        let sql = "INSERT INTO pg_temp.import_notes VALUES ('unusable keytab', $1, $2)";
        db::write(sql, &[&subject, &outcome]);
    };
    match unusable::find() {
        Ok(found) => {
            found.into_iter().for_each(|(name, error)| note(&format!("keytab:{name}"), error))
        }
        Err(error) => note("every keytab", error),
    }
}

fn stop_at_obstacle() -> Result<()> {
    let obstacle: Option<(String, String)> =
        db::row("SELECT message, hint FROM pg_temp.import_obstacles", &[]);
    obstacle.map_or(Ok(()), |(message, hint)| {
        Err(Error::invalid(format!("cannot import: {}", input::tamed(&message, 1000))).hint(hint))
    })
}

fn record(caller: &Caller, source: &str) {
    let (old, new): (String, String) = db::row(
        "SELECT (SELECT jsonb_build_object('policies', jsonb_object_agg(name, old)) FROM pg_temp.import_policies)::text,
                jsonb_build_object(
                    'source', $1,
                    'fingerprint', (SELECT fingerprint FROM pg_temp.import_survey),
                    'policies', (SELECT jsonb_object_agg(name, new) FROM pg_temp.import_policies),
                    'counts', (SELECT jsonb_object_agg(what, count) FROM pg_temp.import_counts),
                    'notes', (SELECT count(*) FROM pg_temp.import_notes))::text",
        &[&input::tamed(source, input::MAX_CHARACTERS)],
    )
    .unwrap_or_default();
    history::admin::record(caller, "wallet", "import", Some(&old), Some(&new));
}

/// What the checks that load mode skips would have said.
pub fn flaw(
    caller: &Caller,
    kind: &str,
    value: &str,
    scheme: Option<&str>,
) -> Result<Option<String>> {
    require(caller, Phase::Staging)?;
    let verdict = match kind {
        "name" => input::name("the name", value).map(drop),
        "keyword" => input::keyword("name", value).map(drop),
        "entry" => {
            let name = input::required("scheme", scheme)?;
            scheme::validate(name, value).map(drop)
        }
        _ => return Err(Error::invalid("kind must be name, keyword or entry")),
    };
    Ok(verdict.err().map(|error| match error.detail {
        Some(detail) => format!("{}. {}", error.message, detail.trim_end_matches('.')),
        None => error.message,
    }))
}

pub fn finish(caller: &Caller) -> Result<()> {
    require(caller, Phase::Loaded)?;
    secrets::require_all_verified()?;
    enter(Phase::Closed);
    Ok(())
}
