//! The wallet keeps database roles by name, so a role inherits whatever names an earlier namesake.

use pgrx::pg_sys::Datum;

use super::finding::{FEW, require_none};
use crate::acl::authority::Authority;
use crate::acl::check::Source;
use crate::auth::caller;
use crate::config;
use crate::error::Result;
use crate::pg::ddl_hooks::RoleChange;
use crate::pg::{connection, db, installed, report, roles, transaction, visit};

/// All that `MENTIONS` reads.
const TABLES: [&str; 8] =
    ["acls", "acl_entries", "users", "policies", "hooks", "types", "acl_schemes", "auth_methods"];

/// A role's name is its principal unless it is linked to another, or Kerberos is required.
const MENTIONS: &str = "
    WITH principal (name) AS (
        SELECT $1 WHERE NOT EXISTS (SELECT FROM wallet.users WHERE us_db_role = $1 AND us_name <> $1) AND NOT EXISTS (
            SELECT FROM wallet.policies WHERE po_name = 'require_gssapi' AND lower(po_value) IN ('on', 'true', 'yes', '1')))
    SELECT mention FROM (
        SELECT ac_id, format('a %s entry on ACL %s', ae_scheme, ac_name) FROM wallet.acl_entries JOIN wallet.acls ON ac_id = ae_id
        WHERE ae_scheme IN ('krb5', 'pg-role') AND ae_identifier = $1 AND (ae_expires > now()) IS NOT FALSE
          AND (ae_scheme = 'pg-role' OR EXISTS (TABLE principal))
        UNION ALL SELECT 1, 'the user ' || us_name FROM wallet.users WHERE us_db_role = $1 OR us_name = (TABLE principal)
        UNION ALL SELECT 1, 'the owner of the registered function ' || signature FROM (
            SELECT ho_function, ho_function_owner FROM wallet.hooks
            UNION SELECT ty_function, ty_function_owner FROM wallet.types
            UNION SELECT as_function, as_function_owner FROM wallet.acl_schemes
            UNION SELECT am_function, am_function_owner FROM wallet.auth_methods
            UNION SELECT am_supplemental, am_supplemental_owner FROM wallet.auth_methods) functions (signature, owner)
        WHERE owner = $1) mentions (rank, mention)
    ORDER BY rank, mention LIMIT $2";

/// A `krb5` entry is taken for a role's only if nothing else is set up to be that principal:
/// Kerberos, a front end, or a user. On ADMIN, audit and delegate, a user must be able to log in,
/// and a front end excuses only a Kerberos name.
const NAMING_NO_ROLE: &str = "
    WITH RECURSIVE powerful (id) AS (
        (SELECT 1 UNION SELECT ga_acl FROM wallet.global_acls)
        UNION SELECT ae_nested FROM powerful JOIN wallet.acl_entries ON ae_id = id WHERE ae_nested IS NOT NULL),
    site (has_kerberos, has_front_end) AS (
        SELECT EXISTS (SELECT FROM pg_hba_file_rules WHERE auth_method = 'gss'),
               EXISTS (SELECT FROM wallet.global_acls WHERE ga_capability = 'delegate'))
    SELECT mention FROM (
        SELECT ac_id, format('%s %s on ACL %s', ae_scheme, ae_identifier, ac_name)
        FROM site, wallet.acl_entries JOIN wallet.acls ON ac_id = ae_id LEFT JOIN powerful ON id = ae_id
        WHERE ae_scheme IN ('krb5', 'pg-role') AND (ae_expires > now()) IS NOT FALSE
          AND ae_identifier NOT IN (SELECT rolname::text FROM pg_roles)
          AND (ae_scheme = 'pg-role' OR NOT $1 AND octet_length(ae_identifier) < 64
               AND CASE WHEN strpos(ae_identifier, '@') > 0 THEN NOT (has_kerberos OR has_front_end)
                        ELSE id IS NOT NULL OR NOT has_front_end END
               AND NOT EXISTS (SELECT FROM wallet.users LEFT JOIN wallet.passwords ON pw_user = us_id
                               WHERE us_name = ae_identifier AND (id IS NULL OR us_db_role IS NOT NULL OR pw_hash IS NOT NULL)))
        UNION ALL SELECT 1, format('role %s of user %s', us_db_role, us_name) FROM wallet.users
        WHERE us_db_role NOT IN (SELECT rolname::text FROM pg_roles)) mentions (rank, mention)
    ORDER BY rank, mention LIMIT $2";

const REMEDY: &str = "Whoever next has a role of that name gets its access. Remove or change what is meant for nobody.";

pub(super) fn examine() -> Result<String> {
    let needs_kerberos = config::current().policies.require_gssapi;
    let offenders = db::rows(NAMING_NO_ROLE, &[&needs_kerberos, &(FEW as i64 + 1)]);
    require_none(&offenders, "these name no database role", REMEDY)?;
    Ok("nothing found".to_owned())
}

/// What to say of each of these names that this database's wallet holds.
fn mentions<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    if !installed::hold(&TABLES) {
        return Vec::new();
    }
    let describe = |name| {
        let mentions = db::rows(MENTIONS, &[&name, &(FEW as i64 + 1)]);
        require_none(&mentions, &format!("the name {name}"), "").err().map(|error| error.message)
    };
    names.filter_map(describe).collect()
}

/// In the worker. No name holds a NUL, so that separates them.
pub fn hand_over_mentions(argument: Datum) {
    visit::answer(argument, |names| Some(mentions(names.split('\0')).join("\0")));
}

/// Even that a name is worth taking is kept from those who may not read the ACLs.
fn tell(may_see: bool, message: String, hint: &str) {
    if may_see {
        report::warn(message, hint);
    } else {
        report::log(message);
    }
}

/// It never fails the statement, and waits for no lock on the wallet's tables.
pub fn after_change(change: &RoleChange) {
    let is_superuser = roles::is_superuser(connection::session_role());
    let freed = || change.freed.iter().map(String::as_str);
    if installed::has_wallet() {
        let _ = transaction::catch(|| {
            if change.taken.as_deref() == Some("wallet") {
                super::risks::warn_of_search_path();
            }
            let (left, taken) = (mentions(freed()), mentions(change.taken.as_deref().into_iter()));
            if left.is_empty() && taken.is_empty() {
                return;
            }
            let may_see = is_superuser
                || caller::for_policy()
                    .is_some_and(|caller| Authority::Audit.is_held(&caller, &Source::cache()));
            for mention in left {
                tell(may_see, format!("the wallet still holds {mention}"), REMEDY);
            }
            for mention in taken {
                let hint =
                    "If that was meant for an earlier role of this name, remove or change it.";
                tell(
                    may_see,
                    format!("this role inherits what the wallet holds under {mention}"),
                    hint,
                );
            }
        });
    }
    // Not for CREATE ROLE, of which a restore runs thousands.
    if change.freed.is_empty() {
        return;
    }
    let names = freed().chain(change.taken.as_deref()).collect::<Vec<_>>().join("\0");
    let answers = transaction::catch(|| visit::ask_each("wallet_role_worker", &names));
    for (database, answer) in answers.unwrap_or_default() {
        for mention in answer.unwrap_or_default().split_terminator('\0') {
            tell(
                is_superuser,
                format!("the wallet in database {database} holds {mention}"),
                REMEDY,
            );
        }
    }
}
